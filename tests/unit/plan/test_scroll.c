/* Kinds of scrolling content, along each axis and on each bus. */
#include <string.h>

#include "model.h"
#include "unit.h"

#define LINES 320 /* along the scroll axis */
#define ACROSS 120
#define DOCUMENT_LINES 4096
#define TEXT_HEIGHT 12

struct view {
	int position;       /* the document's line that comes first after the header */
	int header, footer; /* lines that stay */
	bool scrollbar;
};

static uint16_t document[DOCUMENT_LINES][ACROSS], border[LINES][ACROSS];
static uint16_t frame[LINES * ACROSS];
static struct model model;

/* Ragged rows of letters from a small alphabet, white on black, with a blank row now and then. */
static void write_text(uint16_t (*lines)[ACROSS], int count, uint32_t seed)
{
	memset(lines, 0, count * sizeof(*lines));
	for (int top = 0; top + TEXT_HEIGHT <= count; top += TEXT_HEIGHT) {
		int length =
			random_below(&seed, 8) == 0 ? 0 : 4 + random_below(&seed, ACROSS / 6 - 4);

		for (int cell = 0; cell < length; cell++) {
			uint32_t glyph = (1 + random_below(&seed, 20)) * 2654435761U;

			for (int i = 0; i < 5 * 8; i++)
				lines[top + 2 + i / 5][cell * 6 + i % 5] =
					random_below(&glyph, 3) ? 0 : 0xFFFF;
		}
	}
}

static void write_noise(void)
{
	uint32_t seed = 5;

	random_pixels(&seed, document[0], sizeof(document) / sizeof(uint16_t));
}

static void draw(struct view view, bool sideways)
{
	for (int line = 0; line < LINES; line++) {
		bool stays = line < view.header || line >= LINES - view.footer;
		const uint16_t *source =
			stays ? border[line] : document[view.position + line - view.header];
		uint16_t *target = frame + (sideways ? line : line * ACROSS);
		int step = sideways ? LINES : 1;

		for (int i = 0; i < ACROSS; i++)
			target[i * step] = source[i];
		for (int i = ACROSS - 4; view.scrollbar && i < ACROSS; i++)
			target[i * step] = line / 40 == view.position / 100 % 8 ? 0xFFFF : 0x4208;
	}
}

static void show(struct view view)
{
	draw(view, model.setup.width == LINES);
	model_show(&model, frame);
}

/* Whether the last frame cost no more than sending this many lines, each part in a burst. */
static bool cost_at_most(int lines, int parts)
{
	const struct bus_cost *cost = &model.setup.cost;

	return model.ns <= model_full_frame_ns(&model) * lines / LINES +
	                           (2 + 3 * parts) * (cost->command_ns + 4ULL * cost->parameter_ns);
}

static void on_every_screen(void (*scene)(void))
{
	const struct bus_cost costs[] = { cost_registers, cost_libgpiod, cost_spidev };
	uint32_t seed = 3;

	random_pixels(&seed, border[0], sizeof(border) / sizeof(uint16_t));
	for (size_t i = 0; i < 2 * ARRAY_SIZE(costs); i++) {
		bool sideways = i % 2;
		struct model_setup setup = {
			.width = sideways ? LINES : ACROSS,
			.height = sideways ? ACROSS : LINES,
			.cost = costs[i / 2],
			.addressing = STARTS_ALONE,
			.scroll_axis = sideways ? SCROLL_AXIS_X : SCROLL_AXIS_Y,
			.cpu = PLANNER_CPU_PI_4,
		};

		model_init(&model, setup);
		scene();
		model_finish(&model);
	}
}

static void pan_both_ways(void)
{
	static const int steps[] = { 1, 1, 7, -3, -3, 40, -90, 2, 130, -1 };
	struct view view = { .position = 1000, .header = 21, .footer = 30 };

	show(view);
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		view.position += steps[i];
		show(view);
		assert_int_equal(model.scroll.start, view.header);
		assert_int_equal(model.scroll.length, LINES - view.header - view.footer);
		assert_true(cost_at_most(abs(steps[i]), 2));
	}
}

TEST(only_new_lines_are_sent_between_fixed_bands)
{
	write_noise();
	on_every_screen(pan_both_ways);
}

static void follow_a_log(void)
{
	struct view view = { .footer = LINES % TEXT_HEIGHT };
	int frames = 60, dear = 0;

	show(view);
	for (int i = 0; i < frames; i++) {
		view.position += TEXT_HEIGHT;
		show(view);
		dear += !cost_at_most(2 * TEXT_HEIGHT, 2);
	}
	assert_in_range(dear, 0, 1);
}

TEST(blank_rows_of_text_do_not_unsettle_the_area)
{
	for (uint32_t seed = 1; seed <= 2; seed++) {
		write_text(document, DOCUMENT_LINES, seed);
		on_every_screen(follow_a_log);
	}
}

static void page_beside_a_scrollbar(void)
{
	struct view view = { .position = 2400, .header = 16, .scrollbar = true };

	show(view);
	for (int i = 0; i < 8; i++) {
		view.position -= 2 * TEXT_HEIGHT;
		show(view);
		assert_true(cost_at_most(3 * TEXT_HEIGHT, 6));
	}
}

TEST(a_scrollbar_does_not_hide_a_scroll)
{
	write_text(document, DOCUMENT_LINES, 3);
	on_every_screen(page_beside_a_scrollbar);
}

static void move_the_bands(void)
{
	static const int bands[][2] = { { 0, 0 }, { 80, 0 }, { 10, 100 }, { 0, 0 } };
	struct view view = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(bands); i++) {
		view.header = bands[i][0];
		view.footer = bands[i][1];
		for (int step = 0; step < 8; step++) {
			view.position += 9;
			show(view);
		}
		assert_int_equal(model.scroll.start, view.header);
		assert_true(cost_at_most(9, 2));
	}
}

TEST(the_area_follows_a_change_of_layout)
{
	write_noise();
	on_every_screen(move_the_bands);
}

static void stop_and_edit(void)
{
	struct view view = { 0 };

	show(view);
	view.position = 100;
	show(view);
	assert_int_equal(model.scroll.offset, 100);
	show(view);
	assert_int_equal(model.bytes, 0);
	document[300][50]++;
	show(view);
	assert_int_equal(model.scroll.offset, 100);
	assert_true(cost_at_most(0, 1));
}

TEST(a_scroll_that_stops_costs_nothing_more)
{
	write_noise();
	on_every_screen(stop_and_edit);
}

static void scroll_after_video(void)
{
	struct view view = { 0 };
	int dear = 0;

	for (int i = 0; i < 10; i++, view.position += LINES)
		show(view);
	for (int i = 0; i < 12; i++, view.position += 5) {
		show(view);
		dear += !cost_at_most(5, 2);
	}
	/* The first is a new picture. A frame through libgpiod is too slow for any search to be
	 * skipped. */
	assert_in_range(dear, 1, model.setup.cost.pixel_ns == cost_libgpiod.pixel_ns ? 1 : 9);
}

TEST(scrolling_is_found_soon_after_video)
{
	write_noise();
	on_every_screen(scroll_after_video);
}

/* One thin line, whose frames are each too cheap to pay for a search on a fast bus. */
static void plot_thinly(struct bus_cost cost, enum planner_cpu cpu, uint64_t most_bytes)
{
	uint32_t seed = 7;
	int level = ACROSS / 2;

	memset(document, 0, sizeof(document));
	for (int line = 0; line < DOCUMENT_LINES; line++) {
		level = (level + ACROSS + random_below(&seed, 7) - 3) % ACROSS;
		document[line][level] = 0xFFFF;
	}
	model_init(&model, (struct model_setup){ .width = LINES,
	                                         .height = ACROSS,
	                                         .cost = cost,
	                                         .addressing = STARTS_ALONE,
	                                         .scroll_axis = SCROLL_AXIS_X,
	                                         .cpu = cpu });
	for (int position = 0; position < 40; position++) {
		show((struct view){ .position = position });
		if (position >= 29)
			assert_in_range(model.bytes, 1, most_bytes);
	}
	assert_int_not_equal(model.scroll.offset, 0);
	model_finish(&model);
}

TEST(a_sparse_plot_comes_to_scroll_and_goes_on)
{
	const struct bus_cost wide_bus = { .command_ns = 66, .parameter_ns = 66, .pixel_ns = 66 };
	const struct bus_cost slow_calls = { .command_ns = 165128,
		                             .parameter_ns = 128,
		                             .pixel_ns = 256 };

	plot_thinly(wide_bus, PLANNER_CPU_PI_4, 40);
	plot_thinly(slow_calls, PLANNER_CPU_PI_ZERO, 2000);
}

TEST(a_controller_without_fixed_bands_scrolls_them_too_and_fixes_them)
{
	struct view view = { .header = 10 };
	uint32_t seed = 3;

	write_noise();
	random_pixels(&seed, border[0], sizeof(border) / sizeof(uint16_t));
	model_init(&model, (struct model_setup){ .width = ACROSS,
	                                         .height = LINES,
	                                         .cost = cost_libgpiod,
	                                         .addressing = CURSOR,
	                                         .scroll_axis = SCROLL_AXIS_Y,
	                                         .cpu = PLANNER_CPU_PI_4 });
	show(view);
	for (int i = 0; i < 50; i++) {
		view.position += 7;
		show(view);
		assert_true(cost_at_most(7 + view.header, 3));
	}
	model_finish(&model);
}

TEST(nothing_scrolls_along_another_axis_or_without_one)
{
	static const enum scroll_axis axes[] = { SCROLL_AXIS_X, SCROLL_AXIS_NONE };

	write_noise();
	for (size_t i = 0; i < ARRAY_SIZE(axes); i++) {
		model_init(&model, (struct model_setup){ .width = ACROSS,
		                                         .height = LINES,
		                                         .cost = cost_libgpiod,
		                                         .addressing = STARTS_ALONE,
		                                         .scroll_axis = axes[i] });
		for (int position = 0; position < 30; position += 10) {
			show((struct view){ .position = position });
			assert_int_equal(model.scroll.length, 0);
		}
		model_finish(&model);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_new_lines_are_sent_between_fixed_bands),
		cmocka_unit_test(blank_rows_of_text_do_not_unsettle_the_area),
		cmocka_unit_test(a_scrollbar_does_not_hide_a_scroll),
		cmocka_unit_test(the_area_follows_a_change_of_layout),
		cmocka_unit_test(a_scroll_that_stops_costs_nothing_more),
		cmocka_unit_test(scrolling_is_found_soon_after_video),
		cmocka_unit_test(a_sparse_plot_comes_to_scroll_and_goes_on),
		cmocka_unit_test(a_controller_without_fixed_bands_scrolls_them_too_and_fixes_them),
		cmocka_unit_test(nothing_scrolls_along_another_axis_or_without_one),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
