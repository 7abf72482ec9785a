#include "model.h"

#include <string.h>

#include "unit.h"

#define REGISTER_BYTES 4 /* an index and a value */

const struct bus_cost cost_registers = { .command_ns = 66, .parameter_ns = 66, .pixel_ns = 132 };
const struct bus_cost cost_libgpiod = { .command_ns = 3400,
	                                .parameter_ns = 3400,
	                                .pixel_ns = 6800 };
const struct bus_cost cost_spidev = { .command_ns = 33250,
	                              .parameter_ns = 250,
	                              .pixel_ns = 500,
	                              .message_pixels = 2048,
	                              .message_ns = 15000 };

static uint32_t command_ns(const struct bus_cost *cost, int parameters)
{
	return cost->command_ns + parameters * cost->parameter_ns;
}

struct planner_setup model_planner_setup(const struct model_setup *setup)
{
	const struct bus_cost *cost = &setup->cost;
	uint32_t range_ns = command_ns(cost, 4), register_ns = command_ns(cost, REGISTER_BYTES - 1);
	struct cost_model cost_model = {
		.columns = { range_ns, range_ns, range_ns },
		.paired_ranges = setup->addressing == PAIRED_RANGES,
		.write_ns = cost->command_ns,
		.pixel_ns = cost->pixel_ns,
		.message_pixels = cost->message_pixels,
		.message_ns = cost->message_ns,
		.scroll_axis = setup->scroll_axis,
		.scroll_area_ns = command_ns(cost, 6),
		.scroll_offset_ns = command_ns(cost, 2),
	};

	if (setup->addressing == STARTS_ALONE)
		cost_model.columns.start_ns = command_ns(cost, 2);
	if (setup->addressing == CURSOR) {
		cost_model.columns =
			(struct range_cost){ register_ns, register_ns, 2 * register_ns };
		cost_model.has_cursor = cost_model.scrolls_whole_screen = true;
		cost_model.cursor_column_ns = register_ns;
		cost_model.write_ns += register_ns;
		cost_model.scroll_area_ns = 0;
	}
	cost_model.pages = cost_model.columns;
	return (struct planner_setup){ .width = setup->width,
		                       .height = setup->height,
		                       .cost_model = cost_model,
		                       .cpu = setup->cpu };
}

void model_init(struct model *model, struct model_setup setup)
{
	struct planner_setup planner_setup = model_planner_setup(&setup);
	size_t count = (size_t)setup.width * setup.height;
	uint32_t seed = 1;

	*model = (struct model){ .setup = setup, .held = WINDOW_UNKNOWN };
	model->memory = calloc(count, sizeof(uint16_t));
	assert_non_null(model->memory);
	random_pixels(&seed, model->memory, count);
	assert_int_equal(planner_create(&planner_setup, &model->planner, NULL), 0);
}

void model_finish(struct model *model)
{
	planner_destroy(model->planner);
	free(model->memory);
}

static void pay_command(struct model *model, int parameters)
{
	model->ns += command_ns(&model->setup.cost, parameters);
	model->bytes += 1 + parameters;
}

static void pay_address(struct model *model, bool start_moves, bool end_moves)
{
	if (model->setup.addressing == CURSOR) {
		for (int i = 0; i < start_moves + end_moves; i++)
			pay_command(model, REGISTER_BYTES - 1);
	} else if (start_moves || end_moves) {
		pay_command(model, model->setup.addressing == STARTS_ALONE && !end_moves ? 2 : 4);
	}
}

static void move_window(struct model *model, struct window window)
{
	struct window held = model->held;

	if (model->setup.addressing == PAIRED_RANGES && memcmp(&held, &window, sizeof(held)) != 0)
		held = WINDOW_UNKNOWN;
	pay_address(model, window.column_start != held.column_start,
	            window.column_end != held.column_end);
	pay_address(model, window.page_start != held.page_start, window.page_end != held.page_end);
	model->held = window;
}

static void move_cursor(struct model *model, struct burst burst)
{
	struct window window = burst.window;

	if (model->setup.addressing != CURSOR) {
		assert_int_equal(burst.column, window.column_start);
		assert_int_equal(burst.page, window.page_start);
		return;
	}
	assert_in_range(burst.column, window.column_start, window.column_end);
	assert_in_range(burst.page, window.page_start, window.page_end);
	if (burst.column != window.column_start)
		assert_in_range(burst.pixel_count, 1, window.column_end - burst.column + 1);
	pay_address(model, burst.column != model->cursor_column, true);
	model->cursor_column = burst.column;
}

static uint64_t pixels_ns(const struct bus_cost *cost, uint32_t count)
{
	uint64_t messages = cost->message_pixels ? (count - 1) / cost->message_pixels : 0;

	return (uint64_t)count * cost->pixel_ns + messages * cost->message_ns;
}

static uint64_t burst_ns(const struct model *model, uint32_t pixel_count)
{
	const struct bus_cost *cost = &model->setup.cost;
	uint32_t address_ns = model->setup.addressing == CURSOR
	                              ? 6 * command_ns(cost, REGISTER_BYTES - 1)
	                              : 2 * command_ns(cost, 4);

	return address_ns + cost->command_ns + pixels_ns(cost, pixel_count);
}

uint64_t model_full_frame_ns(const struct model *model)
{
	return burst_ns(model, model->setup.width * model->setup.height);
}

uint64_t model_box_ns(const struct model *model, const uint16_t *frame)
{
	int width = model->setup.width, left = width, right = 0, top = model->setup.height,
	    bottom = 0;
	bool sideways = model->setup.scroll_axis == SCROLL_AXIS_X;

	for (int y = 0; y < model->setup.height; y++) {
		for (int x = 0; x < width; x++) {
			int column = sideways ? scroll_memory_line(&model->scroll, x) : x;
			int row = sideways ? y : scroll_memory_line(&model->scroll, y);

			if (frame[y * width + x] == model->memory[row * width + column])
				continue;
			left = MIN(left, column);
			right = MAX(right, column + 1);
			top = MIN(top, row);
			bottom = MAX(bottom, row + 1);
		}
	}
	return right ? burst_ns(model, (right - left) * (bottom - top)) : 0;
}

static void apply_scroll(struct model *model, struct scroll scroll)
{
	const struct model_setup *setup = &model->setup;
	int lines = setup->scroll_axis == SCROLL_AXIS_X ? setup->width : setup->height;
	bool new_area =
		scroll.start != model->scroll.start || scroll.length != model->scroll.length;

	if (!new_area && scroll.offset == model->scroll.offset)
		return;
	assert_int_not_equal(setup->scroll_axis, SCROLL_AXIS_NONE);
	assert_in_range(scroll.start, 0, lines - 1);
	assert_in_range(scroll.length, 1, lines - scroll.start);
	assert_in_range(scroll.offset, 0, scroll.length - 1);
	if (setup->addressing == CURSOR)
		assert_int_equal(scroll.length, lines);
	else if (new_area)
		pay_command(model, 6);
	pay_command(model, 2);
	model->scroll = scroll;
}

static void apply_burst(struct model *model, struct burst burst, const uint16_t *source)
{
	struct window window = burst.window;
	uint32_t columns = window.column_end - window.column_start + 1;
	int at = burst.page * model->setup.width + burst.column;

	assert_in_range(window.column_end, 0, model->setup.width - 1);
	assert_in_range(window.column_start, 0, window.column_end);
	assert_in_range(window.page_end, 0, model->setup.height - 1);
	assert_in_range(window.page_start, 0, window.page_end);
	assert_in_range(burst.pixel_count, 1, columns * (window.page_end - burst.page + 1));

	move_window(model, window);
	move_cursor(model, burst);
	pay_command(model, 0);
	model->ns += pixels_ns(&model->setup.cost, burst.pixel_count);
	model->bytes += 2ULL * burst.pixel_count;

	for (uint32_t sent = 0; sent < burst.pixel_count; sent += columns) {
		memcpy(model->memory + at, source + at,
		       MIN(columns, burst.pixel_count - sent) * sizeof(*source));
		at += model->setup.width;
	}
}

void model_check_glass(const struct model *model, const uint16_t *frame)
{
	int width = model->setup.width;
	bool sideways = model->setup.scroll_axis == SCROLL_AXIS_X;
	int lines = sideways ? width : model->setup.height;
	int length = sideways ? model->setup.height : width;
	int line_step = sideways ? 1 : width, pixel_step = sideways ? width : 1;

	for (int line = 0; line < lines; line++) {
		const uint16_t *shown =
			model->memory + scroll_memory_line(&model->scroll, line) * line_step;
		const uint16_t *wanted = frame + line * line_step;

		for (int i = 0; i < length; i++)
			if (shown[i * pixel_step] != wanted[i * pixel_step])
				fail_msg("pixel %d of line %d is wrong", i, line);
	}
}

void model_apply(struct model *model, const struct plan *plan)
{
	model->ns = model->bytes = 0;
	model->bursts = plan->burst_count;
	model->cursor_column = -1;
	apply_scroll(model, plan->scroll);
	for (size_t i = 0; i < plan->burst_count; i++)
		apply_burst(model, plan->bursts[i], plan->pixels);
	assert_int_equal(plan->ns, model->ns);
}

void model_show_rows(struct model *model, const uint16_t *frame, int first_row, int row_count)
{
	model_apply(model,
	            planner_update(model->planner, frame, first_row, row_count, model->held));
	model_check_glass(model, frame);
}

void model_show(struct model *model, const uint16_t *frame)
{
	model_show_rows(model, frame, 0, model->setup.height);
}
