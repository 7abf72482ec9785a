/* What all families share: resets, the supply, and the way in and out for bus words. */
#include "controller.h"

#include <string.h>

#define RESET_PULSE_PS (10 * PS_PER_US)

static void reset(struct sim_controller *controller)
{
	const struct sim_chip *chip = &controller->chip;

	controller->modes = (struct sim_modes){
		.pixel_format = SIM_FORMAT_666,
		.columns = { 0, chip->width - 1 },
		.pages = { 0, chip->height - 1 },
		.scroll.height = chip->height,
		.front_porch = 2,
		.back_porch = 2,
	};
	controller->registers = (struct sim_registers){ 0 };
	controller->opcode = SIM_NOP;
	controller->phase = controller->resumable = SIM_PARAMETERS;
	controller->reset_ps = controller->sleep_change_ps = SIM_LONG_AGO;
	chip->family->reset(controller);
	sim_scan_catch_up(controller);
}

void sim_controller_reset(struct sim_controller *controller)
{
	reset(controller);
	controller->reset_ps = controller->monitor->now_ps;
	controller->monitor->state_unknown = false;
}

static size_t cell_count(const struct sim_controller *controller)
{
	return (size_t)controller->chip.width * controller->chip.height;
}

int sim_controller_init(struct sim_controller *controller)
{
	controller->memory = calloc(cell_count(controller), SIM_CELL_SIZE);
	reset(controller);
	return controller->memory ? 0 : -ENOMEM;
}

void sim_controller_finish(struct sim_controller *controller)
{
	free(TAKE(controller->memory));
}

void sim_controller_reset_pin(struct sim_controller *controller, bool level)
{
	controller->held_in_reset = !level;
	if (level)
		sim_require_time(controller->monitor, SIM_RULE_BUS, controller->reset_fell_ps,
		                 RESET_PULSE_PS, "the RESET pulse");
	else
		controller->reset_fell_ps = controller->monitor->now_ps;
	sim_controller_reset(controller);
}

void sim_controller_lose_power(struct sim_controller *controller)
{
	controller->garbage_seed = sim_scramble(controller->garbage_seed);
	reset(controller);
	memset(controller->memory, 0, cell_count(controller) * SIM_CELL_SIZE);
	controller->judge.on = false;
	controller->monitor->counters.brown_outs++;
	controller->monitor->state_unknown = true;
}

void sim_controller_show(struct sim_controller *controller, bool awake, bool display_on)
{
	struct sim_modes *modes = &controller->modes;
	bool was_visible = modes->awake && modes->display_on;

	/* Its voltage converters draw the most current as they start. */
	if (awake && !modes->awake && controller->has_weak_supply) {
		sim_controller_lose_power(controller);
		return;
	}
	modes->awake = awake;
	modes->display_on = display_on;
	if (was_visible || !awake || !display_on)
		return;
	if (sim_glass_shows_garbage(controller))
		SIM_OBJECT(controller, "the display came on showing memory that was never written");
	controller->monitor->state_unknown = false;
}

void sim_controller_write(struct sim_controller *controller, bool is_data, uint32_t word)
{
	if (controller->held_in_reset) {
		SIM_OBJECT(controller, "the host wrote while RESET was low");
		return;
	}
	if (!is_data && controller->commands_to_brown_out &&
	    --controller->commands_to_brown_out == 0)
		sim_controller_lose_power(controller);
	if (controller->monitor->now_ps >= controller->scan.next_line_ps)
		sim_scan_catch_up(controller);
	controller->monitor->counters.data_words += is_data;
	controller->chip.family->write(controller, is_data, word);
}

void sim_controller_begin_read(struct sim_controller *controller)
{
	const struct sim_family *family = controller->chip.family;

	if (family->begin_read && !sim_is_reading(controller))
		family->begin_read(controller);
}

bool sim_is_listed(const char *ranges, unsigned long index)
{
	while (ranges && *ranges) {
		char *rest;
		unsigned long first = strtoul(ranges, &rest, 16);
		unsigned long last = *rest == '-' ? strtoul(rest + 1, &rest, 16) : first;

		if (index >= first && index <= last)
			return true;
		ranges = rest;
	}
	return false;
}

bool sim_controller_may_write(struct sim_controller *controller, const char *registers,
                              const char *otp_registers)
{
	uint8_t index = controller->opcode;

	controller->monitor->counters.register_writes++;
	if (sim_is_listed(otp_registers, index))
		SIM_OBJECT(controller, "R%02X was written, which programs this chip's OTP memory",
		           index);
	else if (!sim_is_listed(registers, index))
		SIM_OBJECT(controller, "R%02X was written, which belongs to another chip's init",
		           index);
	else
		return true;
	return false;
}
