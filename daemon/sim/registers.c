/* The GPIO register blocks of the BCM283x and BCM2711, and of the Pi 5's RP1. */
#include <inttypes.h>

#include "model.h"

enum {
	BCM_FSEL0 = 0x00,
	BCM_FSEL5 = 0x14,
	BCM_SET0 = 0x1C,
	BCM_SET1 = 0x20,
	BCM_CLR0 = 0x28,
	BCM_CLR1 = 0x2C,
	BCM_LEV0 = 0x34,
	BCM_LEV1 = 0x38,
	BCM_PINS_PER_FSEL = 10,
	BCM_FUNCTION_OUTPUT = 1,
};

enum {
	RP1_OUT = 0x10000,
	RP1_OE = 0x10004,
	RP1_IN = 0x10008,
	RP1_PADS = 0x20000,
	RP1_ALIAS = 0x3000,
	RP1_XOR = 0x1000,
	RP1_SET = 0x2000,
	RP1_CLR = 0x3000,
	RP1_PINS = 28,
	RP1_FUNCTION_RIO = 5,
	RP1_FUNCTION_NONE = 0x1F,
	RP1_PAD_ENABLED = 0x52, /* input enabled, 4 mA, Schmitt trigger */
	RP1_PAD_DISABLED = 0x92,
};

#define RP1_BANK (SIM_NET(RP1_PINS) - 1)

/* The pins that are the host's to drive. */
static uint64_t wired_pins(const struct sim *sim)
{
	const uint64_t *of = sim->nets.of;

	return (sim->nets.data | of[SIM_WR] | of[SIM_RD] | of[SIM_DC] | of[SIM_CS] | of[SIM_RESET] |
	        of[SIM_BACKLIGHT]) &
	       SIM_GPIO_NETS;
}

static void change_pins(struct sim *sim, uint64_t *state, uint64_t mask, uint64_t values)
{
	uint64_t unwired = mask & ~wired_pins(sim);

	if (unwired)
		sim_violation(&sim->monitor, SIM_RULE_HOST,
		              "a register store reached GPIO %d, which is not wired to the panel",
		              __builtin_ctzll(unwired));
	*state = sim_blend(mask & SIM_GPIO_NETS, values, *state);
	sim_settle(sim);
}

static void refuse_store(struct sim *sim, uint32_t offset)
{
	sim_violation(&sim->monitor, SIM_RULE_HOST,
	              "a store changed the register at 0x%" PRIX32 ", which is the kernel's",
	              offset);
}

static uint32_t bcm_load(struct sim *sim, uint32_t offset)
{
	uint32_t functions = 0;

	if (offset == BCM_LEV0 || offset == BCM_LEV1)
		return sim_sample(sim) >> (offset - BCM_LEV0) * 8;
	if (offset > BCM_FSEL5)
		return 0;

	uint64_t outputs =
		(sim->nets.host_drives & SIM_GPIO_NETS) >> offset / 4 * BCM_PINS_PER_FSEL;

	for (int i = 0; i < BCM_PINS_PER_FSEL; i++)
		functions |= (outputs >> i & 1) * BCM_FUNCTION_OUTPUT << 3 * i;
	return functions;
}

/* It works, but it is a read-modify-write that races with the kernel and other programs. */
static void bcm_select_functions(struct sim *sim, uint32_t offset, uint32_t value)
{
	int first = offset / 4 * BCM_PINS_PER_FSEL;
	uint64_t pins = (SIM_NET(BCM_PINS_PER_FSEL) - 1) << first & SIM_GPIO_NETS;
	uint64_t outputs = 0;

	if (value != bcm_load(sim, offset))
		refuse_store(sim, offset);
	for (int i = 0; i < BCM_PINS_PER_FSEL; i++)
		if ((value >> 3 * i & 7) == BCM_FUNCTION_OUTPUT)
			outputs |= SIM_NET(first + i);
	sim->nets.host_drives = sim_blend(pins, outputs, sim->nets.host_drives);
	sim_settle(sim);
}

static void bcm_store(struct sim *sim, uint32_t offset, uint32_t value)
{
	uint64_t *levels = &sim->nets.host_levels;

	if (offset == BCM_SET0 || offset == BCM_SET1)
		change_pins(sim, levels, (uint64_t)value << (offset - BCM_SET0) * 8, UINT64_MAX);
	else if (offset == BCM_CLR0 || offset == BCM_CLR1)
		change_pins(sim, levels, (uint64_t)value << (offset - BCM_CLR0) * 8, 0);
	else if (offset <= BCM_FSEL5)
		bcm_select_functions(sim, offset, value);
	else
		refuse_store(sim, offset);
}

static bool is_wired(const struct sim *sim, uint32_t pin)
{
	return pin < RP1_PINS && (wired_pins(sim) & SIM_NET(pin));
}

static uint32_t rp1_load(struct sim *sim, uint32_t offset)
{
	offset &= ~RP1_ALIAS;
	if (offset == RP1_OUT)
		return sim->nets.host_levels & RP1_BANK;
	if (offset == RP1_OE)
		return sim->nets.host_drives & RP1_BANK;
	if (offset == RP1_IN)
		return sim_sample(sim) & RP1_BANK;
	if (offset > RP1_PADS)
		return is_wired(sim, (offset - RP1_PADS) / 4 - 1) ? RP1_PAD_ENABLED
		                                                  : RP1_PAD_DISABLED;
	if (offset < RP1_OUT && offset % 8 == 4)
		return is_wired(sim, offset / 8) ? RP1_FUNCTION_RIO : RP1_FUNCTION_NONE;
	return 0;
}

static void rp1_store(struct sim *sim, uint32_t offset, uint32_t value)
{
	uint32_t alias = offset & RP1_ALIAS, target = offset & ~RP1_ALIAS;
	uint64_t *state = target == RP1_OUT ? &sim->nets.host_levels : &sim->nets.host_drives;
	uint64_t mask = value & RP1_BANK;

	if (target != RP1_OUT && target != RP1_OE) {
		if (alias ? value != 0 : value != rp1_load(sim, offset))
			refuse_store(sim, offset);
	} else if (alias == RP1_XOR) {
		change_pins(sim, state, mask, ~*state);
	} else if (alias) {
		change_pins(sim, state, mask, alias == RP1_SET ? UINT64_MAX : 0);
	} else {
		change_pins(sim, state, (*state ^ value) & RP1_BANK, value);
	}
}

static bool can_access(struct sim *sim, uint32_t offset)
{
	if (sim->settings.host->registers != SIM_REGISTERS_NONE && offset % 4 == 0)
		return true;
	sim_violation(&sim->monitor, SIM_RULE_HOST, "this board has no register at 0x%" PRIX32,
	              offset);
	return false;
}

void sim_register_store(struct sim *sim, uint32_t offset, uint32_t value)
{
	SIM_LOCK(sim);
	const struct sim_host *host = sim->settings.host;

	if (!can_access(sim, offset))
		return;
	sim->monitor.now_ps += host->store_ps * 100 / sim->cpu_percent;
	sim->monitor.counters.register_stores++;
	if (host->registers == SIM_REGISTERS_RP1)
		rp1_store(sim, offset, value);
	else
		bcm_store(sim, offset, value);
}

/* The pins are sampled halfway through the round trip. */
uint32_t sim_register_load(struct sim *sim, uint32_t offset)
{
	SIM_LOCK(sim);
	const struct sim_host *host = sim->settings.host;

	if (!can_access(sim, offset))
		return 0;
	sim->monitor.now_ps += host->load_ps / 2;

	uint32_t value = host->registers == SIM_REGISTERS_RP1 ? rp1_load(sim, offset)
	                                                      : bcm_load(sim, offset);

	sim->monitor.now_ps += host->load_ps / 2;
	return value;
}
