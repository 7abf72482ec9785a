/* What goes wrong on a real bench. */
#include <limits.h>

#include "model.h"

enum fault {
	NONE,
	STUCK_LOW,
	STUCK_HIGH,
	OPEN,
	BRIDGE,
	NO_PANEL,
	NO_READBACK,
	MAX_HZ,
	MIN_WRITE_NS,
	LONG_WIRES,
	STRAY_CLOCK,
	TE_SILENT,
	SCANLINE_STUCK,
	SCANLINE_NOISY,
	NO_TOUCH,
	TOUCH_STICKS,
	IO_ERROR,
	WEAK_SUPPLY,
};

static const struct kind {
	const char *name, *usage;
	int signals, numbers;
} kinds[] = {
	[NONE] = { "none", "" },
	[STUCK_LOW] = { "stuck-low", " SIGNAL", .signals = 1 },
	[STUCK_HIGH] = { "stuck-high", " SIGNAL", .signals = 1 },
	[OPEN] = { "open", " SIGNAL", .signals = 1 },
	[BRIDGE] = { "bridge", " SIGNAL SIGNAL", .signals = 2 },
	[NO_PANEL] = { "no-panel", "" },
	[NO_READBACK] = { "no-readback", "" },
	[MAX_HZ] = { "max-hz", " N", .numbers = 1 },
	[MIN_WRITE_NS] = { "min-write-ns", " N", .numbers = 1 },
	[LONG_WIRES] = { "long-wires", " NS", .numbers = 1 },
	[STRAY_CLOCK] = { "stray-clock", "" },
	[TE_SILENT] = { "te-silent", "" },
	[SCANLINE_STUCK] = { "scanline-stuck", "" },
	[SCANLINE_NOISY] = { "scanline-noisy", "" },
	[NO_TOUCH] = { "no-touch", "" },
	[TOUCH_STICKS] = { "touch-sticks", "" },
	[IO_ERROR] = { "io-error", "" },
	[WEAK_SUPPLY] = { "weak-supply", "" },
};

int sim_fault_check_name(const char *name, struct error *error)
{
	int row = SIM_CHOOSE(name, kinds, error);

	return MIN(row, 0);
}

uint32_t sim_glitch(struct sim *sim, uint32_t word, enum sim_rarity rarity)
{
	uint32_t random = sim_scramble(sim->glitches++);

	return random % rarity ? word : word ^ 8U << random / rarity % 5;
}

static int add_net(const struct sim *sim, const char *name, uint64_t *nets, struct error *error)
{
	int signal = sim_choose_row(name, sim_signal_names, SIM_IRQ + 1, sizeof(char *), error);

	if (signal < 0)
		return signal;
	if (!sim->nets.of[signal])
		return error_set(error, -EINVAL, "this bus has no %s", sim_signal_names[signal]);
	if (*nets & sim->nets.of[signal])
		return error_set(error, -EINVAL, "a bridge joins two different signals");
	*nets |= sim->nets.of[signal];
	return 0;
}

/* Bridges that share a wire become one. */
static int add_bridge(struct sim_damage *damage, uint64_t nets, struct error *error)
{
	for (int i = damage->bridge_count - 1; i >= 0; i--) {
		if (damage->bridges[i] & nets) {
			nets |= damage->bridges[i];
			damage->bridges[i] = damage->bridges[--damage->bridge_count];
		}
	}
	if (damage->bridge_count == SIM_BRIDGES_MAX)
		return error_set(error, -ENOSPC, "there are %d bridges already", SIM_BRIDGES_MAX);
	damage->bridges[damage->bridge_count++] = nets;
	return 0;
}

static int inject(struct sim *sim, enum fault fault, uint64_t nets, int number, struct error *error)
{
	struct sim_damage *damage = &sim->nets.damage;
	struct sim_faults *faults = &sim->faults;
	struct sim_scan *scan = &sim->controller.scan;

	sim_scan_catch_up(&sim->controller);
	switch (fault) {
	case NONE:
		*damage = (struct sim_damage){ 0 };
		*faults = (struct sim_faults){ 0 };
		scan->te_silent = scan->line_stuck = scan->line_noisy = false;
		sim->controller.has_weak_supply = false;
		break;
	case STUCK_LOW:
		damage->stuck_low |= nets;
		break;
	case STUCK_HIGH:
		damage->stuck_high |= nets;
		break;
	case OPEN:
		damage->open |= nets;
		break;
	case BRIDGE:
		return add_bridge(damage, nets, error);
	case NO_PANEL:
		faults->no_panel = true;
		sim_controller_lose_power(&sim->controller);
		sim_nets_module_release(&sim->nets, ~sim->nets.of[SIM_IRQ]);
		break;
	case NO_READBACK:
		faults->no_readback = true;
		break;
	case MAX_HZ:
		faults->max_hz = number;
		break;
	case MIN_WRITE_NS:
		faults->min_write_ns = number;
		break;
	case LONG_WIRES:
		faults->long_wires_ns = number;
		break;
	case STRAY_CLOCK:
		faults->stray_clock = true;
		break;
	case TE_SILENT:
		scan->te_silent = true;
		break;
	case SCANLINE_STUCK:
		scan->line_stuck = true;
		break;
	case SCANLINE_NOISY:
		scan->line_noisy = true;
		break;
	case NO_TOUCH:
		faults->no_touch = true;
		break;
	case TOUCH_STICKS:
		faults->touch_sticks = true;
		break;
	case IO_ERROR:
		faults->io_error = true;
		break;
	case WEAK_SUPPLY:
		sim->controller.has_weak_supply = true;
		break;
	}
	return 0;
}

static void take_effect(struct sim *sim)
{
	const struct sim_damage *damage = &sim->nets.damage;
	const struct sim_faults *faults = &sim->faults;
	bool was_faulty = sim->monitor.bus_faulty;

	sim_update_resistors(sim);
	sim->io_fails = faults->io_error;
	sim->nets.damaged =
		damage->stuck_low || damage->stuck_high || damage->open || damage->bridge_count;
	/* The edges that a fault or its repair causes are not the host's doing. */
	sim->monitor.bus_faulty = true;
	sim_settle(sim);
	sim_touch_update(sim);
	sim->monitor.bus_faulty = sim->nets.damaged || faults->no_panel || faults->io_error ||
	                          faults->max_hz || faults->min_write_ns || faults->stray_clock;
	if (was_faulty)
		sim->monitor.state_unknown = true;
}

int sim_fault_command(struct sim *sim, char **words, int count, struct error *error)
{
	int fault = SIM_CHOOSE(words[0], kinds, error);

	if (fault < 0)
		return fault;

	const struct kind *kind = &kinds[fault];
	uint64_t nets = 0;
	int number = 0, r = 0;

	if (count != 1 + kind->signals + kind->numbers)
		return error_set(error, -EINVAL, "write it as \"%s%s\"", kind->name, kind->usage);
	for (int i = 1; r == 0 && i <= kind->signals; i++)
		r = add_net(sim, words[i], &nets, error);
	if (kind->numbers)
		r = sim_parse_number(words[1], 1, INT_MAX, &number, error);
	if (r == 0)
		r = inject(sim, fault, nets, number, error);
	if (r == 0)
		take_effect(sim);
	return r;
}

bool sim_io_fails(struct sim *sim)
{
	return sim->io_fails;
}
