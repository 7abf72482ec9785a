/* Chips with 16-bit index registers, a cursor, and a window that never rotates. */
#include "controller.h"

enum entry_mode {
	Y_IS_FAST = 1,
	X_COUNTS_UP = 2,
	Y_COUNTS_UP = 4,
};

#define SYNC_BYTES 4
#define WIDE_WINDOW_COLUMNS 5

static int get(const struct sim_controller *controller, struct sim_field field)
{
	if (!field.mask)
		return 0;
	return (controller->registers.values[field.index] & field.mask) >>
	       __builtin_ctz(field.mask);
}

/* The datasheets give no reset values, so all but the switches for power hold junk. */
static void reset(struct sim_controller *controller)
{
	const struct sim_layout *layout = controller->chip.layout;
	uint16_t *values = controller->registers.values;

	for (size_t i = 0; i < ARRAY_SIZE(controller->registers.values); i++)
		values[i] = sim_scramble(controller->garbage_seed + i);
	values[layout->display.index] = values[layout->power.index] = 0;
	values[layout->sleep.index] = layout->starts_asleep ? layout->sleep.mask : 0;
	controller->modes.pixel_format = SIM_FORMAT_565;
}

static void require_written(struct sim_controller *controller, const struct sim_field *fields,
                            size_t count, const char *what)
{
	for (size_t i = 0; i < count; i++)
		if (fields[i].mask && !controller->registers.written[fields[i].index])
			SIM_OBJECT(controller, "%s while R%02X still held junk from the reset",
			           what, fields[i].index);
}

static void update_scroll(struct sim_controller *controller)
{
	const struct sim_layout *layout = controller->chip.layout;
	struct sim_modes *modes = &controller->modes;
	int first = get(controller, layout->scroll_first);
	int last = controller->chip.height - 1;

	if (layout->scroll_last.mask)
		last = MIN(get(controller, layout->scroll_last), last);
	modes->scroll.on = !layout->scroll_on.mask || get(controller, layout->scroll_on);
	modes->scroll.top = first;
	modes->scroll.height = MAX(last - first + 1, 0);
	modes->scroll.start = first + get(controller, layout->scroll_amount);
}

static void update_display(struct sim_controller *controller)
{
	const struct sim_layout *layout = controller->chip.layout;
	struct sim_modes *modes = &controller->modes;
	uint16_t display = controller->registers.values[layout->display.index];
	bool on = (display & layout->display.mask) == layout->display.mask;
	bool powered = !layout->power.mask || get(controller, layout->power);

	modes->flip_y = get(controller, layout->flip_y);
	modes->inverted = !get(controller, layout->positive);
	update_scroll(controller);
	if (on && !modes->display_on) {
		const struct sim_field needed[] = {
			layout->flip_y,
			layout->positive,
			layout->scroll_first,
			layout->scroll_last,
			modes->scroll.on ? layout->scroll_amount : layout->scroll_on,
		};

		require_written(controller, needed, ARRAY_SIZE(needed), "the display came on");
		sim_require_wait(controller, controller->sleep_change_ps, layout->wake_ms,
		                 "the wait between waking and turning the display on");
	}
	sim_controller_show(controller, powered && !get(controller, layout->sleep), on);
}

static void write_register(struct sim_controller *controller, uint16_t value)
{
	const struct sim_layout *layout = controller->chip.layout;
	uint8_t index = controller->opcode;
	bool was_asleep = get(controller, layout->sleep);

	if (!sim_controller_may_write(controller, layout->registers, layout->otp_registers))
		return;
	sim_require_wait(controller, controller->reset_ps, layout->reset_ms,
	                 "the wait between a reset and the first register");
	controller->registers.values[index] = value;
	controller->registers.written[index] = true;
	controller->registers.window_checked = false;
	if (was_asleep && !get(controller, layout->sleep))
		controller->sleep_change_ps = controller->monitor->now_ps;
	if (index == layout->cursor_y.index) {
		controller->column = get(controller, layout->cursor_x);
		controller->page = get(controller, layout->cursor_y);
		controller->window_full = false;
	}
	update_display(controller);
}

static bool holds(struct sim_range range, int position, int size)
{
	return range.start <= position && position <= range.end && range.end < size;
}

static void check_window(struct sim_controller *controller)
{
	const struct sim_chip *chip = &controller->chip;
	const struct sim_layout *layout = chip->layout;
	struct sim_range *columns = &controller->modes.columns, *pages = &controller->modes.pages;
	const struct sim_field needed[] = {
		layout->entry_mode, layout->flip_x, layout->cursor_x, layout->cursor_y,
		layout->x_start,    layout->x_end,  layout->y_start,  layout->y_end,
	};

	controller->registers.window_checked = true;
	require_written(controller, needed, ARRAY_SIZE(needed), "the memory was used");
	*columns = (struct sim_range){ get(controller, layout->x_start),
		                       get(controller, layout->x_end) };
	*pages = (struct sim_range){ get(controller, layout->y_start),
		                     get(controller, layout->y_end) };
	if (!holds(*columns, controller->column, chip->width) ||
	    !holds(*pages, controller->page, chip->height))
		SIM_OBJECT(controller,
		           "the cursor %d,%d is not in a window %d..%d, %d..%d inside the memory",
		           controller->column, controller->page, columns->start, columns->end,
		           pages->start, pages->end);
	if (chip->quirks & SIM_WIDE_WINDOWS) {
		columns->end = MAX(columns->end, columns->start + WIDE_WINDOW_COLUMNS - 1);
		pages->end = MAX(pages->end, pages->start + 1);
	}
}

/* Returns whether the position left the range, and so went back to its other end. */
static bool step(int *position, struct sim_range range, bool up)
{
	bool wraps = up ? *position >= range.end : *position <= range.start;

	if (wraps)
		*position = up ? range.start : range.end;
	else
		*position += up ? 1 : -1;
	return wraps;
}

static void move_cursor(struct sim_controller *controller)
{
	const struct sim_modes *modes = &controller->modes;
	int mode = get(controller, controller->chip.layout->entry_mode);
	int *x = &controller->column, *y = &controller->page;

	if (mode & Y_IS_FAST)
		controller->window_full = step(y, modes->pages, mode & Y_COUNTS_UP) &&
		                          step(x, modes->columns, mode & X_COUNTS_UP);
	else
		controller->window_full = step(x, modes->columns, mode & X_COUNTS_UP) &&
		                          step(y, modes->pages, mode & Y_COUNTS_UP);
}

/* Returns -1 outside the memory. */
static int cell_at_cursor(struct sim_controller *controller)
{
	const struct sim_chip *chip = &controller->chip;
	int x = controller->column, y = controller->page;

	if (!controller->registers.window_checked)
		check_window(controller);
	if (x >= chip->width || y >= chip->height)
		return -1;
	return y * chip->width + (get(controller, chip->layout->flip_x) ? chip->width - 1 - x : x);
}

static void write_pixel(struct sim_controller *controller, uint16_t color)
{
	int cell = cell_at_cursor(controller);

	if (controller->window_full) {
		sim_memory_refuse_excess(controller);
		return;
	}
	if (get(controller, controller->chip.layout->bgr))
		color = sim_swap_red_blue(color);
	if (cell >= 0)
		sim_memory_store(controller, cell, sim_widen_pixel(color));
	controller->registers.read_since_write = false;
	move_cursor(controller);
}

static void take_word(struct sim_controller *controller, bool is_data, uint16_t word)
{
	const struct sim_layout *layout = controller->chip.layout;

	if (!is_data) {
		controller->monitor->counters.commands++;
		controller->opcode = word;
	}
	controller->phase =
		controller->opcode == SIM_MEMORY_PORT ? SIM_WRITING_MEMORY : SIM_PARAMETERS;
	if (!is_data)
		return;
	if (layout->sleep_locks && get(controller, layout->sleep) &&
	    controller->opcode != layout->sleep.index)
		SIM_OBJECT(controller, "R%02X was written while the chip slept",
		           controller->opcode);
	else if (controller->phase == SIM_WRITING_MEMORY)
		write_pixel(controller, word);
	else
		write_register(controller, word);
}

static bool takes_short_index(const struct sim_controller *controller)
{
	return (controller->chip.quirks & SIM_PHASE_RESETS) ||
	       (controller->port.serial && controller->chip.layout->short_serial_index);
}

/* One count pairs all bytes, whatever CS and DC do. Only four zeros with DC low restart it. */
static void take_byte(struct sim_controller *controller, bool is_data, uint8_t byte)
{
	struct sim_registers *state = &controller->registers;

	state->zeros = is_data || byte ? 0 : state->zeros + 1;
	if (state->zeros == SYNC_BYTES || (!is_data && takes_short_index(controller))) {
		state->zeros = 0;
		state->has_high_byte = false;
		take_word(controller, false, byte);
	} else if (!state->has_high_byte) {
		state->has_high_byte = true;
		state->high_byte = byte;
		state->high_is_data = is_data;
	} else {
		if (is_data && !state->high_is_data)
			SIM_OBJECT(controller,
			           "DC changed inside a 16-bit word, so the byte phase is lost");
		state->has_high_byte = false;
		take_word(controller, is_data, state->high_byte << 8 | byte);
	}
}

static void write_word(struct sim_controller *controller, bool is_data, uint32_t word)
{
	if (controller->port.width == 8)
		take_byte(controller, is_data, word);
	else
		take_word(controller, is_data, word);
}

static void begin_read(struct sim_controller *controller)
{
	bool memory = controller->opcode == SIM_MEMORY_PORT;
	bool one_cycle =
		controller->port.width > 8 || (controller->chip.reading & SIM_READ_ONE_DUMMY);

	controller->phase = memory ? SIM_READING_MEMORY : SIM_READING_REGISTER;
	controller->bits.count = controller->registers.zeros = 0;
	controller->dummy_clocks = memory ? 40 : 8;
	controller->dummy_cycles = 0;
	if (memory)
		controller->dummy_cycles = one_cycle ? 1 : 2;
}

static uint16_t read_pixel(struct sim_controller *controller)
{
	unsigned reading = controller->chip.reading;
	uint16_t color = sim_narrow_pixel(sim_memory_load(controller, cell_at_cursor(controller)));
	bool garbled =
		(reading & SIM_FIRST_READ_GARBLED) && !controller->registers.read_since_write;

	/* BGR swapped the colours on their way in, and most chips swap them back. */
	if (get(controller, controller->chip.layout->bgr) && !(reading & SIM_READ_SWAPPED))
		color = sim_swap_red_blue(color);
	if (!(reading & SIM_READ_IN_PLACE))
		move_cursor(controller);
	controller->registers.read_since_write = true;
	return garbled || (reading & SIM_READ_LOW_FIRST) ? __builtin_bswap16(color) : color;
}

static uint16_t read_register(const struct sim_controller *controller)
{
	const struct sim_registers *registers = &controller->registers;

	if (controller->opcode == 0)
		return controller->chip.id;
	if (controller->chip.quirks & SIM_ONLY_ID_READS)
		return 0;
	return sim_is_listed(controller->chip.layout->registers, controller->opcode)
	               ? registers->values[controller->opcode]
	               : 0;
}

static uint32_t read_word(struct sim_controller *controller)
{
	if (!controller->bits.count)
		sim_bits_put(&controller->bits,
		             controller->phase == SIM_READING_MEMORY ? read_pixel(controller)
		                                                     : read_register(controller),
		             16);
	return sim_bits_take(&controller->bits, controller->port.width);
}

const struct sim_family sim_indexed = {
	.reset = reset, .write = write_word, .begin_read = begin_read, .read = read_word
};
