#include "nets.h"

const char *const sim_signal_names[SIM_SIGNAL_COUNT] = {
	"D0",  "D1",  "D2",    "D3",   "D4",   "D5",   "D6",        "D7",  "D8", "D9",
	"D10", "D11", "D12",   "D13",  "D14",  "D15",  "D16",       "D17", "WR", "RD",
	"DC",  "CS",  "RESET", "MOSI", "MISO", "SCLK", "BACKLIGHT", "IRQ", "TE", "TOUCH_RESET",
};

/* Where bridged outputs disagree the low one wins, as it usually does in CMOS. */
static uint64_t apply_shorts(const struct sim_damage *damage, uint64_t driven, uint64_t levels)
{
	for (int i = 0; i < damage->bridge_count; i++) {
		uint64_t bridge = damage->bridges[i];
		uint64_t deciding = bridge & driven ? bridge & driven : bridge;
		bool high = (levels & deciding) == deciding || (bridge & damage->stuck_high);

		levels = high && !(bridge & damage->stuck_low) ? levels | bridge : levels & ~bridge;
	}
	return (levels | damage->stuck_high) & ~damage->stuck_low;
}

/* If only one end of a touch panel's plate is driven, the other follows it, against any pull. */
static uint64_t apply_plates(const struct sim_nets *nets, uint64_t driven, uint64_t levels)
{
	for (int i = 0; i < SIM_TOUCH_PLATES; i++) {
		uint64_t source = nets->plates[i] & driven;

		if (source)
			levels = sim_blend(nets->plates[i] & ~driven,
			                   levels & source ? UINT64_MAX : 0, levels);
	}
	return levels;
}

int sim_nets_plate_load(const struct sim_nets *nets)
{
	int count = 0;

	for (int i = 0; i < SIM_TOUCH_PLATES; i++) {
		uint64_t high = nets->plates[i] & nets->at_module;

		count += high && high != nets->plates[i];
	}
	return count;
}

void sim_nets_resolve(struct sim_nets *nets)
{
	uint64_t open = nets->damage.open;
	uint64_t from_module = nets->module_drives & ~open;
	uint64_t levels = (nets->at_host | nets->pulled_up) & ~nets->pulled_down;

	levels = (levels | (nets->module_pulls_up & ~open)) & ~(nets->module_pulls_down & ~open);
	levels = sim_blend(from_module, nets->module_levels, levels);
	levels = sim_blend(nets->host_drives, nets->host_levels, levels);
	if (nets->plates[0])
		levels = apply_plates(nets, nets->host_drives | from_module, levels);
	if (nets->damaged) {
		uint64_t cut_off = sim_blend(nets->module_drives, nets->module_levels,
		                             nets->at_module | nets->module_pulls_up);

		nets->at_host =
			apply_shorts(&nets->damage, nets->host_drives | from_module, levels);
		nets->at_module = sim_blend(open, cut_off, nets->at_host);
	} else {
		nets->at_host = nets->at_module = levels;
	}
}

void sim_nets_module_drive(struct sim_nets *nets, uint64_t mask, uint64_t levels)
{
	nets->module_drives |= mask;
	nets->module_levels = sim_blend(mask, levels, nets->module_levels);
	sim_nets_resolve(nets);
}

void sim_nets_module_release(struct sim_nets *nets, uint64_t mask)
{
	nets->module_drives &= ~mask;
	sim_nets_resolve(nets);
}
