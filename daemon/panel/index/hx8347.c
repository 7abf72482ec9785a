/* Drives an HX8347D or G: a window as on a DCS chip, but in registers of one byte each. */
#include "registers.h"

/* A 16-bit value takes two registers, the high byte first. */
enum hx8347_register {
	DISPLAY_MODE = 0x01,
	COLUMN_START = 0x02,
	COLUMN_END = 0x04,
	PAGE_START = 0x06,
	PAGE_END = 0x08,
	SCROLL_TOP = 0x0E,
	SCROLL_LENGTH = 0x10,
	SCROLL_BOTTOM = 0x12,
	SCROLL_LINE = 0x14,
	ADDRESS_MODE = 0x16,
	PIXEL_FORMAT = 0x17,
	POWER = 0x1F,
	DISPLAY_CONTROL = 0x28,
	GLASS = 0x36,

	MARKER = COLUMN_START + 1,
};

enum hx8347_value {
	MODE_INVERTED = 0x02,
	MODE_SCROLLING = 0x08,
	ADDRESS_BGR = 0x08,
	FORMAT_RGB565 = 0x05,
	FORMAT_RGB666 = 0x06,
	FORMAT_MASK = 0x07,
	GLASS_BGR = 0x01,
	GLASS_GATE_REVERSED = 0x04,
	GLASS_SOURCE_REVERSED = 0x08,
	POWER_DISCHARGED = 0x88,
	POWER_BOOSTER = 0x80,
	POWER_GATES = 0x90,
	DISPLAY_OFF = 0x04,
	DISPLAY_GATES_ON = 0x38,
	DISPLAY_ON = 0x3C,
	DISPLAY_DRIVEN = 0x0C,
};

/* Only the bytes that change are sent. */
static void set_word(struct panel *panel, uint8_t index, int value)
{
	index_set(panel, index, value >> 8);
	index_set(panel, index + 1, value & 0xFF);
}

static void send_and_pause(struct panel *panel, uint8_t index, uint8_t value, int ms)
{
	index_send(panel, index, value);
	bus_pause(panel->bus, ms * NS_PER_MS);
}

/* A module that is strapped for start bytes has no DC pin. One with a DC pin cannot be read. */
static struct bus_framing framing(UNUSED const struct controller *controller,
                                  const struct bus_settings *wiring)
{
	return (struct bus_framing){
		.start_byte = wiring->type == BUS_SPI && wiring->dc == GPIO_NONE,
		.write_only = wiring->type == BUS_SPI && wiring->dc != GPIO_NONE,
	};
}

static void scroll(struct panel *panel, struct scroll_area area, int first_line)
{
	set_word(panel, SCROLL_TOP, area.top);
	set_word(panel, SCROLL_LENGTH, area.length);
	set_word(panel, SCROLL_BOTTOM, panel->glass.memory.height - area.top - area.length);
	set_word(panel, SCROLL_LINE, first_line);
}

static void set_glass(struct panel *panel)
{
	uint8_t mirrors = panel->controller->driver_mirrors;
	uint8_t kept = panel->written[GLASS] ? panel->registers[GLASS] : 0;

	index_set(panel, GLASS,
	          (kept & ~(GLASS_SOURCE_REVERSED | GLASS_GATE_REVERSED)) |
	                  (mirrors & ADDRESS_MIRROR_X ? GLASS_SOURCE_REVERSED : 0) |
	                  (mirrors & ADDRESS_MIRROR_Y ? GLASS_GATE_REVERSED : 0));
}

static void configure(struct panel *panel)
{
	index_set_marker(panel, MARKER);
	index_send(panel, DISPLAY_CONTROL, DISPLAY_OFF);
	index_run(panel, panel->init, (struct field){ DISPLAY_CONTROL, DISPLAY_DRIVEN }, MARKER);
	set_glass(panel);
	index_set(panel, PIXEL_FORMAT, FORMAT_RGB565);
	scroll(panel, (struct scroll_area){ .length = panel->glass.memory.height }, 0);
	index_set(panel, DISPLAY_MODE, MODE_SCROLLING | (panel->glass.invert ? MODE_INVERTED : 0));
	panel->awake = true;
}

static void reconfigure(struct panel *panel)
{
	index_resend(panel, DISPLAY_CONTROL);
}

/* The glass register has a BGR bit too, and the two cancel each other. */
static void set_address_mode(struct panel *panel)
{
	bool glass_swaps = panel->registers[GLASS] & GLASS_BGR;

	index_set(panel, ADDRESS_MODE,
	          panel->geometry.address_mode |
	                  (panel->glass.bgr != glass_swaps ? ADDRESS_BGR : 0));
}

/* The oscillator keeps running, so that memory can be written while the supplies are off. */
static void set_power(struct panel *panel, bool on)
{
	if (on && !panel->awake && panel->written[POWER]) {
		send_and_pause(panel, POWER, POWER_BOOSTER, 5);
		send_and_pause(panel, POWER, POWER_GATES, 5);
		send_and_pause(panel, POWER, panel->registers[POWER], 5);
	}
	if (on != panel->display_on) {
		/* This step would blank a display that is on already. */
		if (!on || !panel->may_be_showing)
			send_and_pause(panel, DISPLAY_CONTROL, DISPLAY_GATES_ON, on ? 40 : 60);
		index_send(panel, DISPLAY_CONTROL, on ? DISPLAY_ON : DISPLAY_OFF);
	}
	if (!on && panel->written[POWER])
		index_send(panel, POWER, POWER_DISCHARGED);
}

static void set_window(struct panel *panel, struct burst burst)
{
	const struct geometry *geometry = &panel->geometry;
	struct window to = { burst.column, burst.window.column_end, burst.page,
		             burst.window.page_end };

	if (panel->window.column_start < 0)
		for (int index = COLUMN_START; index <= PAGE_END + 1; index++)
			panel->written[index] = false;
	set_word(panel, COLUMN_START, to.column_start + geometry->column_offset);
	set_word(panel, COLUMN_END, to.column_end + geometry->column_offset);
	set_word(panel, PAGE_START, to.page_start + geometry->page_offset);
	set_word(panel, PAGE_END, to.page_end + geometry->page_offset);
	panel->window = to;
}

/* The high byte of an address seldom changes, so its cost is left out. */
static void fill_costs(UNUSED const struct panel *panel, struct bus_cost cost,
                       struct cost_model *cost_model)
{
	uint32_t one = cost.command_ns + cost.parameter_ns;

	cost_model->columns =
		(struct range_cost){ .start_ns = one, .end_ns = one, .both_ns = 2 * one };
	cost_model->pages = cost_model->columns;
	cost_model->write_ns = cost.command_ns;
	cost_model->scroll_area_ns = 4 * one;
	cost_model->scroll_offset_ns = one;
}

static const struct status_register status_registers[] = {
	{
		.name = "pixel format",
		.address = PIXEL_FORMAT,
		.mask = FORMAT_MASK,
		.after_reset = FORMAT_RGB666,
		.trial_bits = FORMAT_RGB565 ^ FORMAT_RGB666,
	},
	{
		.name = "address mode",
		.address = ADDRESS_MODE,
		.mask = ADDRESS_MIRROR_Y | ADDRESS_MIRROR_X | ADDRESS_EXCHANGE_AXES | ADDRESS_BGR,
		.trial_bits = ADDRESS_EXCHANGE_AXES,
		.is_rewritten = true,
	},
	{ .name = "display mode", .address = DISPLAY_MODE, .mask = MODE_SCROLLING },
	{ 0 },
};

static uint16_t expected_status(const struct panel *panel, uint8_t index)
{
	return panel->registers[index];
}

const struct family hx8347_family = {
	.name = "8-bit index registers",
	.write_command = REGISTER_MEMORY,
	.read_command = REGISTER_MEMORY,
	.parallel_dummies = (const int[]){ 1, 2, DUMMIES_END },
	.serial_dummies = (const int[]){ 8, 16, 40, 0, DUMMIES_END },
	.may_read_singly = true,
	.framing = framing,
	.identify = index_identify,
	.soft_reset = index_restore_phase,
	.configure = configure,
	.reconfigure = reconfigure,
	.set_address_mode = set_address_mode,
	.set_power = set_power,
	.set_window = set_window,
	.scroll = scroll,
	.fill_costs = fill_costs,
	.status = status_registers,
	.marker = { .address = MARKER, .mask = UINT16_MAX, .trial_bits = INDEX_MARKER },
	.expected_status = expected_status,
	.read_status = index_read,
	.write_status = index_send,
};
