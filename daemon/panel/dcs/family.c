/* Drives a chip that takes the MIPI Display Command Set. */
#include <assert.h>
#include <string.h>

#include "dcs.h"
#include "log.h"

/* The datasheets' 5 ms before any command, with a margin. */
#define COMMAND_PAUSE_NS (6 * NS_PER_MS)

/* Sends a command, with the pauses that a reset and a change of sleep need. */
static void dcs_command(struct panel *panel, uint8_t command, const uint8_t *parameters,
                        size_t count)
{
	struct host *host = bus_get_host(panel->bus);

	if (command != DCS_SOFT_RESET && command != DCS_ENTER_SLEEP_MODE &&
	    command != DCS_EXIT_SLEEP_MODE) {
		bus_command(panel->bus, command, parameters, count);
		return;
	}
	bus_flush(panel->bus);
	host_wait_until(host, panel->sleep_steady_at_ns);
	bus_command(panel->bus, command, parameters, count);
	bus_flush(panel->bus);
	panel->awake = command == DCS_EXIT_SLEEP_MODE;
	panel->sleep_steady_at_ns = host_now_ns(host) + RECOVERY_NS;

	/* While its supplies start, an ST7735 takes no command at all. */
	bus_pause(panel->bus, panel->awake ? RECOVERY_NS : COMMAND_PAUSE_NS);
}

static void send_byte(struct panel *panel, uint8_t command, uint8_t parameter)
{
	bus_command(panel->bus, command, &parameter, 1);
}

static void send_words(struct panel *panel, uint8_t command, const int *words, size_t count)
{
	uint8_t parameters[6];

	assert(2 * count <= sizeof(parameters));
	for (size_t i = 0; i < count; i++) {
		parameters[2 * i] = words[i] >> 8;
		parameters[2 * i + 1] = words[i];
	}
	bus_command(panel->bus, command, parameters, 2 * count);
}

/* ---- Set-up ---- */

static struct bus_framing framing(UNUSED const struct controller *controller,
                                  UNUSED const struct bus_settings *wiring)
{
	return (struct bus_framing){ .words = false };
}

/*
 * In SPI mode 3, the first message raises the clock to its resting level, and a module without CS
 * counts that edge as a bit. So that message is sent before the reset. It is not a NOP, as that
 * upsets a GC9A01.
 */
static void prepare_reset(struct panel *panel)
{
	if (panel->wiring->mode != 3)
		return;
	bus_pause(panel->bus, COMMAND_PAUSE_NS);
	bus_command(panel->bus, DCS_SET_DISPLAY_OFF, NULL, 0);
}

static void soft_reset(struct panel *panel)
{
	dcs_command(panel, DCS_SOFT_RESET, NULL, 0);
}

/*
 * The commands of an init that are not sent. The reset is done already, scrolling is the planner's,
 * and the display comes on only after a frame. Idle mode is the marker of the set-up. And a picture
 * that is showing must not flash.
 */
static bool is_left_out(const struct panel *panel, uint8_t command)
{
	switch (command) {
	case DCS_SOFT_RESET:
	case DCS_SET_SCROLL_AREA:
	case DCS_SET_SCROLL_START:
	case DCS_SET_DISPLAY_ON:
		return true;
	case DCS_EXIT_IDLE_MODE:
		return panel_uses_marker(panel);
	case DCS_SET_DISPLAY_OFF:
	case DCS_ENTER_SLEEP_MODE:
	case DCS_EXIT_INVERT_MODE:
	case DCS_ENTER_INVERT_MODE:
	case DCS_SET_ADDRESS_MODE:
		return panel->may_be_showing;
	default:
		return false;
	}
}

/*
 * Some chips have pages of vendor registers, whose numbers overlap the standard commands. Other
 * parameters than the standard's give those away. A lone 0 does not, as vendors pad tables with it.
 */
static bool has_standard_parameters(struct step step)
{
	switch (step.command) {
	case DCS_SET_SCROLL_AREA:
		return step.count == 6;
	case DCS_SET_SCROLL_START:
		return step.count == 2;
	case DCS_SET_ADDRESS_MODE:
		return step.count == 1;
	default:
		return step.count == 0 || (step.count == 1 && step.parameters[0] == 0);
	}
}

static void run_step(struct panel *panel, struct step step)
{
	uint8_t parameters[UINT8_MAX];

	if (step_is_delay(step)) {
		bus_pause(panel->bus, step.parameters[0] * NS_PER_MS);
		return;
	}
	if (panel->controller->is_generic && !has_standard_parameters(step)) {
		bus_command(panel->bus, step.command, step.parameters, step.count);
		return;
	}
	if (is_left_out(panel, step.command))
		return;
	memcpy(parameters, step.parameters, step.count);
	if (step.command == DCS_PANEL_DRIVE && step.count > 0 && panel->controller->has_panel_drive)
		parameters[0] = (parameters[0] & ~DRIVE_BGR) | (panel->glass.bgr ? DRIVE_BGR : 0);
	dcs_command(panel, step.command, parameters, step.count);
}

static void scroll(struct panel *panel, struct scroll_area area, int first_line)
{
	int bottom = panel->glass.memory.height - area.top - area.length;

	if (area.top != panel->scroll_area.top || area.length != panel->scroll_area.length)
		send_words(panel, DCS_SET_SCROLL_AREA, (int[]){ area.top, area.length, bottom }, 3);
	send_words(panel, DCS_SET_SCROLL_START, &first_line, 1);
}

static void configure(struct panel *panel)
{
	struct sequence remaining = panel->init;
	struct step step;

	if (panel_uses_marker(panel))
		dcs_command(panel, DCS_ENTER_IDLE_MODE, NULL, 0);
	while (sequence_next(&remaining, &step))
		run_step(panel, step);
	if (!panel->awake)
		dcs_command(panel, DCS_EXIT_SLEEP_MODE, NULL, 0);
	if (panel->glass.invert)
		dcs_command(panel, DCS_ENTER_INVERT_MODE, NULL, 0);

	/* The chip may not have been reset, so any scrolling is undone here. */
	if (panel->scroll_area.length > 0) {
		panel->scroll_area = (struct scroll_area){ 0 };
		scroll(panel, (struct scroll_area){ .length = panel->glass.memory.height }, 0);
	}
}

static uint8_t format_code(enum pixel_format format)
{
	return format == PIXEL_RGB565 ? DCS_FORMAT_RGB565 : DCS_FORMAT_RGB666;
}

static void set_format(struct panel *panel, enum pixel_format format)
{
	send_byte(panel, DCS_SET_PIXEL_FORMAT, format_code(format));
}

static uint8_t address_mode(const struct panel *panel)
{
	uint8_t scan = panel->geometry.address_mode;
	uint8_t mode = (scan & ADDRESS_EXCHANGE_AXES) | (panel->glass.bgr ? DCS_BGR : 0);

	switch (panel->controller->mirroring) {
	case MIRRORS_ADDRESSES:
		return mode | scan;
	case MIRRORS_BY_FLIP_BITS:
		return mode | (scan & ADDRESS_MIRROR_X ? DCS_FLIP_X : 0) |
		       (scan & ADDRESS_MIRROR_Y ? DCS_FLIP_Y : 0);
	default:
		return mode;
	}
}

static void set_address_mode(struct panel *panel)
{
	const uint8_t scan_interval = 0x02;
	uint8_t scan = panel->geometry.address_mode;
	const uint8_t display_function[] = {
		0,
		scan_interval | (scan & ADDRESS_MIRROR_X ? DCS_SOURCE_REVERSED : 0) |
			(scan & ADDRESS_MIRROR_Y ? DCS_GATE_REVERSED : 0),
		panel->glass.memory.height / 8 - 1,
	};

	if (panel->controller->mirroring == MIRRORS_BY_DISPLAY_FUNCTION)
		bus_command(panel->bus, DCS_DISPLAY_FUNCTION, display_function,
		            sizeof(display_function));
	send_byte(panel, DCS_SET_ADDRESS_MODE, address_mode(panel));
}

static void set_power(struct panel *panel, bool on)
{
	if (on && !panel->awake)
		dcs_command(panel, DCS_EXIT_SLEEP_MODE, NULL, 0);
	if (on != panel->display_on)
		dcs_command(panel, on ? DCS_SET_DISPLAY_ON : DCS_SET_DISPLAY_OFF, NULL, 0);
	if (!on && panel->awake)
		dcs_command(panel, DCS_ENTER_SLEEP_MODE, NULL, 0);
}

/* ---- Windows ---- */

static void set_range(struct panel *panel, uint8_t command, int offset, int start, int end,
                      int held_start, int held_end)
{
	const int range[] = { start + offset, end + offset };

	if (end != held_end)
		send_words(panel, command, range, 2);
	else if (start != held_start)
		send_words(panel, command, range, panel->start_only ? 1 : 2);
}

static void set_window(struct panel *panel, struct burst burst)
{
	struct window to = { burst.column, burst.window.column_end, burst.page,
		             burst.window.page_end };
	struct window held = panel->window;

	/*
	 * A generic chip's memory may be narrower than the settings say, and it may then cut the
	 * window to fit. Ending the window with the burst keeps the excess out of the rows below.
	 */
	if (panel->controller->is_generic)
		to.page_end = to.page_start +
		              (burst.pixel_count - 1) / (to.column_end - to.column_start + 1);
	if (panel->controller->pairs_ranges && memcmp(&to, &held, sizeof(to)) != 0)
		held = WINDOW_UNKNOWN;
	set_range(panel, DCS_SET_COLUMN_ADDRESS, panel->geometry.column_offset, to.column_start,
	          to.column_end, held.column_start, held.column_end);
	set_range(panel, DCS_SET_PAGE_ADDRESS, panel->geometry.page_offset, to.page_start,
	          to.page_end, held.page_start, held.page_end);
	panel->window = to;
}

static void fill_costs(const struct panel *panel, struct bus_cost cost,
                       struct cost_model *cost_model)
{
	uint32_t one_word = cost.command_ns + 2 * cost.parameter_ns;
	uint32_t two_words = cost.command_ns + 4 * cost.parameter_ns;

	cost_model->columns =
		(struct range_cost){ .start_ns = panel->start_only ? one_word : two_words,
		                     .end_ns = two_words,
		                     .both_ns = two_words };
	cost_model->pages = cost_model->columns;
	cost_model->paired_ranges = panel->controller->pairs_ranges;
	cost_model->write_ns = cost.command_ns;
	cost_model->scroll_area_ns = cost.command_ns + 6 * cost.parameter_ns;
	cost_model->scroll_offset_ns = one_word;
}

/*
 * An ILI9341 takes a window command that stops after the start address. Its datasheet does not
 * promise that, so it is used only if readback proves it or the configuration asks for it.
 */
static void learn_windows(struct panel *panel)
{
	const struct controller *chip = panel->identity.controller ?: panel->controller;
	const int16_t last = PANEL_MIN_SIDE - 1;

	panel->start_only =
		panel->settings->start_only && panel->controller->start_only && chip->start_only;
	if (panel->start_only && panel->reads_pixels)
		panel->start_only = probe_window(panel, (struct window){ 0, last, 0, last },
		                                 (struct window){ last / 2, last, last / 2, last });
	else if (!panel->settings->start_only_given)
		panel->start_only = false;
	log_debug("panel: window commands %s stop after the start address",
	          panel->start_only ? "may" : "do not");
}

/* ---- Status ---- */

static const struct status_register status_registers[] = {
	{
		.name = "power mode",
		.address = DCS_GET_POWER_MODE,
		.mask = DCS_POWER_AWAKE | DCS_POWER_DISPLAY_ON,
		.display_bits = DCS_POWER_DISPLAY_ON,
		.trial_bits = DCS_POWER_IDLE,
		.trial_shows = true,
	},
	{
		.name = "address mode",
		.address = DCS_GET_ADDRESS_MODE,
		.mask = ADDRESS_MIRROR_Y | ADDRESS_MIRROR_X | ADDRESS_EXCHANGE_AXES | DCS_BGR,
		.trial_bits = ADDRESS_EXCHANGE_AXES,
		.is_rewritten = true,
	},
	{
		.name = "pixel format",
		.address = DCS_GET_PIXEL_FORMAT,
		.mask = DCS_FORMAT_BUS_MASK,
		.after_reset = DCS_FORMAT_RGB666,
		.trial_bits = (DCS_FORMAT_RGB565 ^ DCS_FORMAT_RGB666) & DCS_FORMAT_BUS_MASK,
	},
	{ 0 },
};

static uint16_t expected_status(const struct panel *panel, uint8_t command)
{
	if (command == DCS_GET_POWER_MODE)
		return (panel->awake ? DCS_POWER_AWAKE : 0) |
		       (panel->display_on ? DCS_POWER_DISPLAY_ON : 0);
	if (command == DCS_GET_ADDRESS_MODE)
		return address_mode(panel);
	return format_code(bus_get_format(panel->bus));
}

static uint16_t read_status(struct panel *panel, uint8_t command)
{
	return dcs_read_byte(panel, command);
}

static void write_status(struct panel *panel, uint8_t command, uint16_t value)
{
	if (command == DCS_GET_POWER_MODE)
		dcs_command(panel,
		            value & DCS_POWER_IDLE ? DCS_ENTER_IDLE_MODE : DCS_EXIT_IDLE_MODE, NULL,
		            0);
	else if (command == DCS_GET_ADDRESS_MODE)
		send_byte(panel, DCS_SET_ADDRESS_MODE, value);
	else
		send_byte(panel, DCS_SET_PIXEL_FORMAT, (value & DCS_FORMAT_BUS_MASK) * 0x11);
}

const struct family dcs_family = {
	.name = "MIPI DCS",
	.scanout = &dcs_scanout,
	.write_command = DCS_WRITE_MEMORY_START,
	.read_command = DCS_READ_MEMORY_START,
	.parallel_dummies = (const int[]){ 1, DUMMIES_END },
	.serial_dummies = (const int[]){ 8, 9, 16, 10, 17, DUMMIES_END },
	.framing = framing,
	.identify = dcs_identify,
	.prepare_reset = prepare_reset,
	.soft_reset = soft_reset,
	.configure = configure,
	.set_format = set_format,
	.set_address_mode = set_address_mode,
	.set_power = set_power,
	.set_window = set_window,
	.scroll = scroll,
	.fill_costs = fill_costs,
	.learn_windows = learn_windows,
	.status = status_registers,
	.marker = { .address = DCS_GET_POWER_MODE, .trial_bits = DCS_POWER_IDLE },
	.expected_status = expected_status,
	.read_status = read_status,
	.write_status = write_status,
};
