/*
 * Drives a chip with 16-bit index registers, such as the ILI9325. Its window is always in memory's
 * own x and y, and a separate cursor says where in it the next pixel goes. A rotation changes only
 * the entry mode, which is the direction in which that cursor moves.
 */
#include "log.h"
#include "registers.h"

/* The supplies' time to rise after a sleep. */
#define WAKE_NS (82 * NS_PER_MS)

enum entry_mode {
	ENTRY_Y_IS_FAST = 0x0008,
	ENTRY_X_COUNTS_UP = 0x0010,
	ENTRY_Y_COUNTS_UP = 0x0020,
	ENTRY_DIRECTION = 0x0038,
	ENTRY_ORIGIN_MOVES = 0x0080,
	ENTRY_BGR = 0x1000,
	ENTRY_THREE_TRANSFERS = 0x8000,
};

enum display_control {
	DISPLAY_SCANS = 0x0001,
	DISPLAY_DRIVEN = 0x0003,
};

enum status_address {
	STATUS_ENTRY_MODE,
	STATUS_DISPLAY_CONTROL,
	STATUS_DRIVER_OUTPUT,
	STATUS_MARKER,
};

/* The ILI9325's datasheet gives this as the smallest window in one place, and 1x1 in another. */
static const struct size documented_narrowest = { 5, 2 };

static const struct register_map *map_of(const struct panel *panel)
{
	return panel->controller->map;
}

/* ---- Sleep ---- */

static uint16_t without_supplies(const struct panel *panel, uint8_t index)
{
	const struct register_map *map = map_of(panel);
	uint16_t value = panel->registers[index];

	for (size_t i = 0; i < ARRAY_SIZE(map->supplies); i++)
		if (map->supplies[i].index == index)
			value &= ~map->supplies[i].mask;
	return value;
}

static void set_sleep_bit(struct panel *panel, bool asleep)
{
	struct field sleep = map_of(panel)->sleep;

	if (sleep.mask)
		index_send(panel, sleep.index,
		           without_supplies(panel, sleep.index) | (asleep ? sleep.mask : 0));
}

/* A sleeping chip ignores writes, so it is woken until the next flush, with its supplies off. */
static void wake_for_access(struct panel *panel)
{
	if (panel->awake || panel->woken_for_access)
		return;
	set_sleep_bit(panel, false);
	panel->woken_for_access = true;
}

static void resume_sleep(struct panel *panel)
{
	if (panel->woken_for_access)
		set_sleep_bit(panel, true);
	panel->woken_for_access = false;
}

static void run_steps(struct panel *panel, const struct power_step steps[POWER_STEPS_MAX])
{
	uint8_t index = map_of(panel)->display_on.index;

	for (int i = 0; i < POWER_STEPS_MAX && steps[i].pause_ms; i++) {
		index_send(panel, index, panel->registers[index] & steps[i].mask);
		bus_pause(panel->bus, steps[i].pause_ms * NS_PER_MS);
	}
}

static void set_supplies(struct panel *panel, bool on)
{
	const struct register_map *map = map_of(panel);

	for (size_t i = 0; i < ARRAY_SIZE(map->supplies) && map->supplies[i].mask; i++) {
		uint8_t index = map->supplies[i].index;

		index_send(panel, index,
		           on ? panel->registers[index] : without_supplies(panel, index));
	}
}

static void set_power(struct panel *panel, bool on)
{
	const struct register_map *map = map_of(panel);

	if (on && !panel->awake) {
		wake_for_access(panel);
		set_supplies(panel, true);
		bus_pause(panel->bus, WAKE_NS);
	}
	if (on != panel->display_on) {
		/* The steps towards on would blank a display that is on already. */
		if (!on || !panel->may_be_showing)
			run_steps(panel, on ? map->on : map->off);
		index_send(panel, map->display_on.index,
		           on ? panel->registers[map->display_on.index] : 0);
	}
	if (!on) {
		set_supplies(panel, false);
		set_sleep_bit(panel, true);
	}
	panel->woken_for_access = false;
}

/* ---- Set-up ---- */

static struct bus_framing framing(const struct controller *controller,
                                  const struct bus_settings *wiring)
{
	bool spi = wiring->type == BUS_SPI;

	return (struct bus_framing){
		.words = !(spi && controller->map->spi_short_index),
		.start_byte = spi && controller->map->spi_start_byte,
		.write_only = spi && !controller->map->spi_start_byte,
	};
}

/*
 * A field of the display control register is only noted here, and sent with the display-on value.
 */
static void set_field(struct panel *panel, struct field field, bool set)
{
	uint16_t value = (panel->registers[field.index] & ~field.mask) | (set ? field.mask : 0);

	if (field.index == map_of(panel)->display_on.index)
		panel->registers[field.index] = value;
	else if (field.mask)
		index_set(panel, field.index, value);
}

static void fill_in_defaults(struct panel *panel, struct field display_on)
{
	struct sequence remaining = map_of(panel)->defaults;
	struct step step;

	for (struct sequence at = remaining; sequence_next(&remaining, &step); at = remaining)
		if (!panel->written[step.command])
			index_run(panel,
			          (struct sequence){ .records = at.records,
			                             .size = at.size - remaining.size },
			          display_on, map_of(panel)->y_start);
}

/*
 * On 8 lines, four zero bytes in a row make the chip pair its bytes afresh. Another index goes
 * first, so that no earlier zeros are counted.
 */
static void regain_phase(struct panel *panel)
{
	if (panel->start_byte || panel->wiring->width >= 16)
		return;
	bus_command(panel->bus, REGISTER_MEMORY, NULL, 0);
	bus_command(panel->bus, REGISTER_ID, NULL, 0);
	bus_command(panel->bus, REGISTER_ID, NULL, 0);
}

static void configure(struct panel *panel)
{
	const struct register_map *map = map_of(panel);
	struct field display_on = map->display_on;

	/* Without a reset it may be asleep, or be showing a picture as the supplies restart. */
	regain_phase(panel);
	if (map->sleep.mask)
		index_send(panel, map->sleep.index, 0);
	index_send(panel, map->display_on.index, 0);
	panel->awake = true;

	index_set_marker(panel, map->y_start);
	index_run(panel, panel->init, display_on, map->y_start);
	if ((panel->registers[display_on.index] & display_on.mask) != display_on.mask)
		panel->written[display_on.index] = false;
	fill_in_defaults(panel, display_on);
	index_send(panel, map->display_on.index, 0);

	set_field(panel, map->source_reversed,
	          panel->controller->driver_mirrors & ADDRESS_MIRROR_X);
	set_field(panel, map->gate_reversed, panel->controller->driver_mirrors & ADDRESS_MIRROR_Y);
	set_field(panel, map->bgr, panel->glass.bgr);
	set_field(panel, map->not_inverted, !panel->glass.invert);
	set_field(panel, map->scroll_enable, panel->controller->scrolls);
	index_set(panel, map->scroll_line, 0);
}

static void reconfigure(struct panel *panel)
{
	regain_phase(panel);
	index_resend(panel, map_of(panel)->display_on.index);
}

static void set_address_mode(struct panel *panel)
{
	uint8_t index = map_of(panel)->entry_mode;
	uint8_t scan = panel->geometry.address_mode;
	uint16_t kept = panel->registers[index] &
	                ~(ENTRY_DIRECTION | ENTRY_ORIGIN_MOVES | ENTRY_THREE_TRANSFERS);

	wake_for_access(panel);
	index_set(panel, index,
	          kept | (scan & ADDRESS_EXCHANGE_AXES ? ENTRY_Y_IS_FAST : 0) |
	                  (scan & ADDRESS_MIRROR_X ? 0 : ENTRY_X_COUNTS_UP) |
	                  (scan & ADDRESS_MIRROR_Y ? 0 : ENTRY_Y_COUNTS_UP));
}

/* ---- Windows ---- */

struct point {
	int x, y;
};

static struct point in_memory(const struct panel *panel, int column, int page)
{
	const struct geometry *geometry = &panel->geometry;
	struct point point = { column + geometry->column_offset, page + geometry->page_offset };

	if (geometry->address_mode & ADDRESS_EXCHANGE_AXES)
		point = (struct point){ point.y, point.x };
	if (geometry->address_mode & ADDRESS_MIRROR_X)
		point.x = panel->glass.memory.width - 1 - point.x;
	if (geometry->address_mode & ADDRESS_MIRROR_Y)
		point.y = panel->glass.memory.height - 1 - point.y;
	return point;
}

/* The registers are written in the order that keeps the start below the end at every step. */
static void set_range(struct panel *panel, uint8_t start_index, uint8_t end_index, int from, int to)
{
	int start = MIN(from, to), end = MAX(from, to);

	if (start_index == end_index) {
		index_set(panel, start_index, end << 8 | start);
		return;
	}
	if (start >= panel->registers[end_index])
		index_set(panel, end_index, end);
	index_set(panel, start_index, start);
	index_set(panel, end_index, end);
}

/*
 * Saves writes to the window's registers, as the cursor can start a burst anywhere. The window
 * always spans every page, and is kept as it is if the burst is a single row that fits in it.
 */
static struct window window_for(const struct panel *panel, struct burst burst)
{
	int last_column = burst.column + (int)burst.pixel_count - 1;
	struct window window = burst.window, held = panel->window;

	if (held.column_start >= 0 && held.column_start <= burst.column &&
	    last_column <= MIN(held.column_end, window.column_end))
		return held;
	if (panel_is_too_narrow(panel, window))
		window = (struct window){ 0, panel->geometry.width - 1 };
	window.page_start = 0;
	window.page_end = panel->geometry.height - 1;
	return window;
}

static void set_window(struct panel *panel, struct burst burst)
{
	const struct register_map *map = map_of(panel);
	struct window window = window_for(panel, burst);
	struct point first = in_memory(panel, window.column_start, window.page_start);
	struct point last = in_memory(panel, window.column_end, window.page_end);
	struct point cursor = in_memory(panel, burst.column, burst.page);

	wake_for_access(panel);
	set_range(panel, map->x_start, map->x_end, first.x, last.x);
	set_range(panel, map->y_start, map->y_end, first.y, last.y);
	panel->window = window;

	/* The chip loads its address counter when y is written, so x goes first. */
	index_send(panel, map->cursor_x, cursor.x);
	index_send(panel, map->cursor_y, cursor.y);
}

static void scroll(struct panel *panel, UNUSED struct scroll_area area, int first_line)
{
	wake_for_access(panel);
	index_set(panel, map_of(panel)->scroll_line, first_line);
}

static void fill_costs(const struct panel *panel, struct bus_cost cost,
                       struct cost_model *cost_model)
{
	const struct register_map *map = map_of(panel);
	uint32_t one = cost.command_ns + 2 * cost.parameter_ns;
	struct range_cost x = { .start_ns = one,
		                .end_ns = one,
		                .both_ns = map->x_start == map->x_end ? one : 2 * one };
	struct range_cost y = { .start_ns = one, .end_ns = one, .both_ns = 2 * one };
	bool exchanged = panel->geometry.address_mode & ADDRESS_EXCHANGE_AXES;

	cost_model->columns = exchanged ? y : x;
	cost_model->pages = exchanged ? x : y;
	cost_model->has_cursor = true;
	cost_model->write_ns = 2 * one + cost.command_ns;
	cost_model->scroll_offset_ns = one;
}

static void learn_windows(struct panel *panel)
{
	const int16_t last = PANEL_MIN_SIDE - 1;

	panel->narrowest = (struct size){ 0 };
	if (!panel->reads_pixels || !probe_window(panel, (struct window){ 0, last, 0, last },
	                                          (struct window){ 1, 1, 0, last }))
		panel->narrowest = documented_narrowest;
	log_debug("panel: windows one pixel wide are %s",
	          panel->narrowest.width ? "avoided" : "used");
}

/* ---- Status ---- */

/* No datasheet gives the values after a reset, so they are taken to be 0. */
static const struct status_register status_registers[] = {
	{
		.name = "entry mode",
		.address = STATUS_ENTRY_MODE,
		.mask = ENTRY_BGR | ENTRY_DIRECTION,
		.trial_bits = ENTRY_Y_IS_FAST,
		.is_rewritten = true,
	},
	{
		.name = "display control",
		.address = STATUS_DISPLAY_CONTROL,
		.mask = DISPLAY_DRIVEN,
		.display_bits = DISPLAY_DRIVEN,
		.trial_bits = DISPLAY_SCANS,
		.trial_shows = true,
	},
	{ .name = "driver output control", .address = STATUS_DRIVER_OUTPUT, .mask = UINT16_MAX },
	{ 0 },
};

static uint8_t index_of(const struct panel *panel, uint8_t address)
{
	const struct register_map *map = map_of(panel);
	const uint8_t indexes[] = {
		[STATUS_ENTRY_MODE] = map->entry_mode,
		[STATUS_DISPLAY_CONTROL] = map->display_on.index,
		[STATUS_DRIVER_OUTPUT] = map->source_reversed.index,
		[STATUS_MARKER] = map->y_start,
	};

	return indexes[address];
}

static uint16_t expected_status(const struct panel *panel, uint8_t address)
{
	if (address == STATUS_DISPLAY_CONTROL && !panel->display_on)
		return 0;
	return panel->registers[index_of(panel, address)];
}

static uint16_t read_status(struct panel *panel, uint8_t address)
{
	wake_for_access(panel);
	return index_read(panel, index_of(panel, address));
}

static void write_status(struct panel *panel, uint8_t address, uint16_t value)
{
	wake_for_access(panel);
	index_send(panel, index_of(panel, address), value);
}

const struct family index_family = {
	.name = "16-bit index registers",
	.write_command = REGISTER_MEMORY,
	.read_command = REGISTER_MEMORY,
	.has_word_registers = true,
	.scrolls_whole_memory = true,
	.parallel_dummies = (const int[]){ 2, 1, 0, DUMMIES_END },
	.serial_dummies = (const int[]){ 40, DUMMIES_END },
	.may_read_singly = true,
	.framing = framing,
	.identify = index_identify,
	.soft_reset = index_restore_phase,
	.configure = configure,
	.reconfigure = reconfigure,
	.set_address_mode = set_address_mode,
	.set_power = set_power,
	.resume_sleep = resume_sleep,
	.set_window = set_window,
	.scroll = scroll,
	.fill_costs = fill_costs,
	.learn_windows = learn_windows,
	.status = status_registers,
	.marker = { .address = STATUS_MARKER, .mask = UINT16_MAX, .trial_bits = INDEX_MARKER },
	.expected_status = expected_status,
	.read_status = read_status,
	.write_status = write_status,
};
