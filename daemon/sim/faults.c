/* What goes wrong on a real bench. */
#include <limits.h>

#include "model.h"

#define FLAG(field) .flag = offsetof(struct sim, field)
#define NUMBER(field) .number = offsetof(struct sim, field)
#define WIRE(field) .usage = " SIGNAL", .signals = 1, .wires = offsetof(struct sim, field)

/* A fault is kept in a field of struct sim. One of the three offsets says which, or else none. */
static const struct kind {
	const char *name, *usage;
	int signals;
	size_t flag, number, wires; /* of a bool, an int, or a uint64_t with a bit for each net */
} kinds[] = {
	{ .name = "none" },
	{ .name = "stuck-low", WIRE(nets.damage.stuck_low) },
	{ .name = "stuck-high", WIRE(nets.damage.stuck_high) },
	{ .name = "open", WIRE(nets.damage.open) },
	{ .name = "bridge", .usage = " SIGNAL SIGNAL", .signals = 2 },
	{ .name = "no-panel", FLAG(faults.no_panel) },
	{ .name = "no-readback", FLAG(faults.no_readback) },
	{ .name = "max-hz", .usage = " N", NUMBER(faults.max_hz) },
	{ .name = "min-write-ns", .usage = " N", NUMBER(faults.min_write_ns) },
	{ .name = "long-wires", .usage = " NS", NUMBER(faults.long_wires_ns) },
	{ .name = "stray-clock", FLAG(faults.stray_clock) },
	{ .name = "te-silent", FLAG(controller.scan.te_silent) },
	{ .name = "scanline-stuck", FLAG(controller.scan.line_stuck) },
	{ .name = "scanline-noisy", FLAG(controller.scan.line_noisy) },
	{ .name = "no-touch", FLAG(faults.no_touch) },
	{ .name = "touch-sticks", FLAG(faults.touch_sticks) },
	{ .name = "io-error", FLAG(faults.io_error) },
	{ .name = "weak-supply", FLAG(controller.has_weak_supply) },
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

static void repair_all(struct sim *sim)
{
	sim->nets.damage = (struct sim_damage){ 0 };
	sim->faults = (struct sim_faults){ 0 };
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (kinds[i].flag)
			*(bool *)sim_field_at(sim, kinds[i].flag) = false;
}

static int inject(struct sim *sim, const struct kind *kind, uint64_t nets, int number,
                  struct error *error)
{
	sim_scan_catch_up(&sim->controller);
	if (kind->flag)
		*(bool *)sim_field_at(sim, kind->flag) = true;
	else if (kind->number)
		*(int *)sim_field_at(sim, kind->number) = number;
	else if (kind->wires)
		*(uint64_t *)sim_field_at(sim, kind->wires) |= nets;
	else if (kind->signals)
		return add_bridge(&sim->nets.damage, nets, error);
	else
		repair_all(sim);

	if (kind->flag == offsetof(struct sim, faults.no_panel)) {
		sim_controller_lose_power(&sim->controller);
		sim_nets_module_release(&sim->nets, ~sim->nets.of[SIM_IRQ]);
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

	if (count != 1 + kind->signals + !!kind->number)
		return error_set(error, -EINVAL, "write it as \"%s%s\"", kind->name,
		                 kind->usage ?: "");
	for (int i = 1; r == 0 && i <= kind->signals; i++)
		r = add_net(sim, words[i], &nets, error);
	if (kind->number)
		r = sim_parse_number(words[1], 1, INT_MAX, &number, error);
	if (r == 0)
		r = inject(sim, kind, nets, number, error);
	if (r == 0)
		take_effect(sim);
	return r;
}

bool sim_io_fails(struct sim *sim)
{
	return sim->io_fails;
}
