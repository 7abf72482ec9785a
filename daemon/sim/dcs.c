/* The commands of MIPI DCS, and their parameters. */
#include "controller.h"

#define SETTLE_MS 5
#define SLEEP_CHANGE_MS 120
#define WITHOUT_PARAMETERS "01 10-13 20-21 28-29"

static void soft_reset(struct sim_controller *controller)
{
	const struct sim_chip *chip = &controller->chip;
	struct sim_modes *modes = &controller->modes;
	struct sim_modes before = *modes;

	sim_controller_reset(controller);
	if (!(chip->quirks & SIM_RESET_KEEPS_MODES))
		return;
	modes->written_mode = before.written_mode;
	modes->pixel_format = before.pixel_format;
	sim_vendor_update_modes(controller);
	if (modes->address_mode & SIM_EXCHANGE) {
		modes->columns.end = chip->height - 1;
		modes->pages.end = chip->width - 1;
	}
}

static void set_awake(struct sim_controller *controller, bool awake)
{
	if (awake == controller->modes.awake)
		return;
	if (awake)
		sim_require_wait(controller, controller->reset_ps, SLEEP_CHANGE_MS,
		                 "the wait between a reset and 11h");
	sim_require_wait(controller, controller->sleep_change_ps, SLEEP_CHANGE_MS,
	                 "the wait between 10h and 11h");
	controller->modes.has_slept |= !awake;
	controller->sleep_change_ps = controller->monitor->now_ps;
	sim_controller_show(controller, awake, controller->modes.display_on);
}

static void start_transfer(struct sim_controller *controller, enum sim_phase phase, bool resume)
{
	struct sim_modes *modes = &controller->modes;

	if ((controller->chip.quirks & SIM_FUSSY) && modes->columns_set != modes->pages_set)
		SIM_OBJECT(controller, "this chip needs 2Ah and 2Bh together, but got only one");
	modes->columns_set = modes->pages_set = false;
	sim_memory_start(controller, phase, resume);
}

static bool takes_start_only(const struct sim_controller *controller)
{
	return controller->chip.quirks & SIM_START_ONLY_WINDOW;
}

/* The host learns nothing of a command that was cut short, so it counts as a violation. */
static void check_complete(struct sim_controller *controller)
{
	int count = controller->parameter_count;
	int needed;

	switch (controller->opcode) {
	case SIM_SET_COLUMN_ADDRESS:
	case SIM_SET_PAGE_ADDRESS:
		needed = count == 2 && takes_start_only(controller) ? 2 : 4;
		break;
	case SIM_SET_SCROLL_AREA:
		needed = 6;
		break;
	case SIM_SET_SCROLL_START:
		needed = 2;
		break;
	default:
		return;
	}
	if (count < needed)
		SIM_OBJECT(controller, "%02Xh ended after %d of its %d parameters",
		           controller->opcode, count, needed);
}

static void execute(struct sim_controller *controller, uint8_t opcode)
{
	struct sim_modes *modes = &controller->modes;

	switch (opcode) {
	case SIM_SOFT_RESET:
		soft_reset(controller);
		break;
	case SIM_ENTER_SLEEP_MODE:
	case SIM_EXIT_SLEEP_MODE:
		set_awake(controller, opcode == SIM_EXIT_SLEEP_MODE);
		break;
	case SIM_ENTER_PARTIAL_MODE:
	case SIM_ENTER_NORMAL_MODE:
		modes->partial = opcode == SIM_ENTER_PARTIAL_MODE;
		modes->scroll.on = false;
		break;
	case SIM_EXIT_INVERT_MODE:
	case SIM_ENTER_INVERT_MODE:
		modes->inverted = opcode == SIM_ENTER_INVERT_MODE;
		break;
	case SIM_SET_DISPLAY_OFF:
	case SIM_SET_DISPLAY_ON:
		sim_controller_show(controller, modes->awake, opcode == SIM_SET_DISPLAY_ON);
		break;
	case SIM_SET_TEAR_OFF:
	case SIM_SET_TEAR_ON:
		sim_scan_switch_te(controller, opcode == SIM_SET_TEAR_ON);
		break;
	case SIM_EXIT_IDLE_MODE:
	case SIM_ENTER_IDLE_MODE:
		modes->idle = opcode == SIM_ENTER_IDLE_MODE;
		break;
	case SIM_WRITE_MEMORY_START:
	case SIM_WRITE_MEMORY_CONTINUE:
		start_transfer(controller, SIM_WRITING_MEMORY, opcode == SIM_WRITE_MEMORY_CONTINUE);
		break;
	case SIM_READ_MEMORY_START:
	case SIM_READ_MEMORY_CONTINUE:
		start_transfer(controller, SIM_READING_MEMORY, opcode == SIM_READ_MEMORY_CONTINUE);
		break;
	default:
		sim_reply_start(controller);
	}
}

static void take_command(struct sim_controller *controller, uint8_t opcode)
{
	const struct sim_modes *modes = &controller->modes;
	unsigned quirks = controller->chip.quirks;
	bool wakes_slowly = (quirks & SIM_SLOW_WAKE) && !modes->has_slept;

	check_complete(controller);
	controller->monitor->counters.commands++;
	controller->monitor->counters.vendor_commands += opcode >= SIM_FIRST_VENDOR_COMMAND;
	controller->opcode = opcode;
	controller->phase = SIM_PARAMETERS;
	controller->parameter_count = controller->bits.count = 0;

	/* NOPs pad 9-bit words to whole bytes, so they may follow any command at once. */
	if (opcode == SIM_NOP) {
		if ((quirks & SIM_FUSSY) && modes->awake)
			SIM_OBJECT(controller, "a NOP upsets this chip while it is awake");
		return;
	}
	sim_require_wait(controller, controller->reset_ps, SETTLE_MS,
	                 "the wait between a reset and the next command");
	sim_require_wait(controller, controller->sleep_change_ps,
	                 wakes_slowly ? SLEEP_CHANGE_MS : SETTLE_MS,
	                 "the wait between 10h or 11h and the next command");
	execute(controller, opcode);
}

static int parameter_pair(const struct sim_controller *controller, int first)
{
	return controller->parameters[first] << 8 | controller->parameters[first + 1];
}

static void set_range(struct sim_controller *controller, struct sim_range *range)
{
	int count = controller->parameter_count;

	controller->resumable = SIM_PARAMETERS;
	if (count == 4 || (count == 2 && takes_start_only(controller)))
		range->start = parameter_pair(controller, 0);
	if (count == 4)
		range->end = parameter_pair(controller, 2);
}

static void set_pixel_format(struct sim_controller *controller, uint8_t value)
{
	int format = value & SIM_FORMAT_MASK;

	if (format != SIM_FORMAT_565 && format != SIM_FORMAT_666)
		SIM_OBJECT(controller, "the pixel format %02Xh is neither RGB565 nor RGB666",
		           value);
	controller->modes.pixel_format = value;
}

static void take_first_parameter(struct sim_controller *controller, uint8_t value)
{
	struct sim_modes *modes = &controller->modes;
	uint8_t opcode = controller->opcode;

	controller->monitor->counters.register_writes++;
	if (opcode == SIM_SET_ADDRESS_MODE) {
		modes->written_mode = value;
		sim_vendor_update_modes(controller);
	} else if (opcode == SIM_SET_PIXEL_FORMAT) {
		set_pixel_format(controller, value);
	} else if (opcode == SIM_SET_TEAR_ON) {
		modes->tearing_mode = value & 1;
	} else if (sim_is_listed(WITHOUT_PARAMETERS, opcode)) {
		SIM_OBJECT(controller, "%02Xh was given a parameter, as in another family's init",
		           opcode);
	}
}

static void take_parameter(struct sim_controller *controller, uint8_t value)
{
	struct sim_modes *modes = &controller->modes;
	uint8_t opcode = controller->opcode;

	if (controller->parameter_count == sizeof(controller->parameters))
		return;
	controller->parameters[controller->parameter_count++] = value;

	int count = controller->parameter_count;

	if (count == 1)
		take_first_parameter(controller, value);
	if (opcode == SIM_SET_COLUMN_ADDRESS) {
		set_range(controller, &modes->columns);
		modes->columns_set = true;
	} else if (opcode == SIM_SET_PAGE_ADDRESS) {
		set_range(controller, &modes->pages);
		modes->pages_set = true;
	} else if (opcode == SIM_SET_SCROLL_AREA && count == 6) {
		sim_set_scroll_area(controller, parameter_pair(controller, 0),
		                    parameter_pair(controller, 2), parameter_pair(controller, 4));
	} else if (opcode == SIM_SET_SCROLL_START && count == 2) {
		sim_set_scroll_start(controller, parameter_pair(controller, 0));
		modes->scroll.on = true;
	} else if (opcode >= SIM_FIRST_VENDOR_COMMAND) {
		sim_vendor_take_parameter(controller, value);
	}
}

static void write_word(struct sim_controller *controller, bool is_data, uint32_t word)
{
	uint8_t byte = word >> controller->port.byte_shift;

	if (!is_data)
		take_command(controller, byte);
	else if (controller->phase == SIM_WRITING_MEMORY)
		sim_memory_write(controller, word);
	else if (controller->phase == SIM_PARAMETERS)
		take_parameter(controller, byte);
}

const struct sim_family sim_dcs = { .reset = sim_vendor_reset,
	                            .write = write_word,
	                            .read = sim_reply_next };
