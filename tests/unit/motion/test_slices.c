/* Video, text and both together, on a model of the panel whose bus cannot keep up. */
#include <string.h>

#include "model.h"
#include "refresh/motion/motion.h"
#include "unit.h"

#define SIDE_MAX 200
#define INTERVAL_NS 20000000ULL

struct box {
	int left, top, right, bottom;
};

static struct model model;
static struct motion *motion;
static struct frame_budget budget;
static struct frame_timing timing;
static uint16_t frame[SIDE_MAX * SIDE_MAX];
static struct box screen;

/* Returns whether the plan left the glass exact, having checked that it did if it says so. */
static bool plan_once(bool may_lag, int rows)
{
	struct frame offered = {
		.pixels = frame, .row_count = rows, .may_lag = may_lag, .timing = timing
	};

	budget_note_frame(&budget, timing);
	model_apply(&model, motion_plan(motion, &offered, model.held));
	if (!motion_is_behind(motion))
		model_check_glass(&model, frame);
	return !motion_is_behind(motion);
}

static bool present(void)
{
	timing.presents++;
	timing.taken_ns = timing.presented_ns += INTERVAL_NS;
	return plan_once(true, screen.bottom);
}

/* With no new frames. Returns how long it takes to make the glass exact. */
static uint64_t catch_up(void)
{
	uint64_t start_ns = timing.taken_ns;

	for (int slices = 0; motion_is_behind(motion); slices++) {
		assert_true(slices < 1000);
		timing.taken_ns += model.ns;
		plan_once(true, 0);
	}
	return timing.taken_ns - start_ns;
}

static void start_with(struct model_setup setup)
{
	model_init(&model, setup);
	budget = (struct frame_budget){ 0 };
	timing = (struct frame_timing){ 0 };
	screen = (struct box){ 0, 0, setup.width, setup.height };
	memset(frame, 0, sizeof(frame));
	assert_int_equal(motion_create(model.planner, &budget, &motion, NULL), 0);
	assert_true(present());
}

static void start(struct bus_cost cost, enum scroll_axis axis)
{
	start_with((struct model_setup){ .width = 192,
	                                 .height = 160,
	                                 .cost = cost,
	                                 .addressing = STARTS_ALONE,
	                                 .scroll_axis = axis,
	                                 .cpu = PLANNER_CPU_PI_4 });
}

static int finish(UNUSED void **state)
{
	motion_destroy(motion);
	model_finish(&model);
	return 0;
}

static uint16_t *pixel_at(int x, int y)
{
	return &frame[y * screen.right + x];
}

static int triangle(int value, int peak)
{
	return abs(value % (2 * peak) - peak);
}

/* Gradients that drift apart, so that no scroll follows them. */
static void draw_video(struct box box, int time)
{
	for (int y = box.top; y < box.bottom; y++)
		for (int x = box.left; x < box.right; x++)
			*pixel_at(x, y) = triangle((x + 7 * time) / 2, 31) << 11 |
			                  triangle(x + y + 3 * time, 63) << 5 |
			                  triangle((y + 11 * time) / 3, 31);
}

/* Lines of made-up letters, as a terminal shows them from a given line on. */
static void draw_text(struct box box, int first_line, uint16_t ink, bool opaque)
{
	for (int y = box.top; y < box.bottom; y++) {
		for (int x = box.left; x < box.right; x++) {
			uint32_t seed =
				1 + (uint32_t)((y + 10 * first_line) * 997 + x) * 2654435761U;

			if (y % 10 < 8 && x % 6 < 5 && random_below(&seed, 3) == 0)
				*pixel_at(x, y) = ink;
			else if (opaque)
				*pixel_at(x, y) = 0;
		}
	}
}

/* For a screen that does not scroll. */
static int wrong_pixels(struct box box)
{
	int wrong = 0;

	for (int y = box.top; y < box.bottom; y++)
		for (int x = box.left; x < box.right; x++)
			wrong += *pixel_at(x, y) != model.memory[y * screen.right + x];
	return wrong;
}

TEST(a_bus_that_keeps_up_gets_the_plans_it_always_got)
{
	struct model plain;

	start(cost_registers, SCROLL_AXIS_Y);
	model_init(&plain, model.setup);
	model_show(&plain, frame);
	for (int time = 0; time < 10; time++) {
		draw_video((struct box){ time, 2 * time, 150, 140 }, time);
		assert_true(present());
		model_show(&plain, frame);
		assert_int_equal(model.bytes, plain.bytes);
	}
	model_finish(&plain);
}

TEST(slices_take_a_frames_time_and_end_in_an_exact_picture)
{
	const struct bus_cost costs[] = { cost_libgpiod, { 34000, 1000, 3000, 1365, 15000 } };

	for (size_t i = 0; i < ARRAY_SIZE(costs); i++) {
		start(costs[i], SCROLL_AXIS_X);
		for (int time = 0; time < 20; time++) {
			draw_video(screen, time);
			assert_false(present());
			if (time > 2)
				assert_in_range(model.ns, INTERVAL_NS * 7 / 8, INTERVAL_NS * 9 / 8);
		}
		assert_true(catch_up() < model_full_frame_ns(&model) * 3 / 2);
		finish(NULL);
	}
}

TEST(a_frame_that_may_not_lag_is_exact_at_once)
{
	start(cost_libgpiod, SCROLL_AXIS_Y);
	draw_video(screen, 0);
	assert_false(present());
	assert_true(plan_once(false, 0));
}

TEST(the_most_visible_change_goes_first)
{
	struct box bright = { 100, 120, 140, 160 };

	start(cost_libgpiod, SCROLL_AXIS_NONE);
	draw_video(screen, 0);
	plan_once(false, screen.bottom);
	for (int i = 0; i < screen.right * screen.bottom; i++)
		frame[i] ^= 0x0020;
	for (int y = bright.top; y < bright.bottom; y++)
		for (int x = bright.left; x < bright.right; x++)
			*pixel_at(x, y) ^= 0x8410;
	assert_false(present());
	assert_int_equal(wrong_pixels(bright), 0);
}

/* An eighth of the bus goes round the whole screen, a little dearer than in one burst. */
TEST(the_faintest_change_is_shown_beside_endless_motion)
{
	struct box wild = { 0, 0, 192, 150 }, calm = { 0, 152, 192, 160 };
	uint32_t seed = 14;
	int limit;

	start(cost_libgpiod, SCROLL_AXIS_NONE);
	limit = 17 + (int)(9 * model_full_frame_ns(&model) / INTERVAL_NS);
	*pixel_at(191, 159) = *pixel_at(0, 152) = 0x0020;
	for (int time = 0; wrong_pixels(calm) > 0; time++) {
		assert_true(time < limit);
		random_pixels(&seed, frame, (size_t)wild.right * wild.bottom);
		assert_false(present());
	}
}

TEST(text_is_shown_in_whole_frames_even_straight_after_video)
{
	start(cost_libgpiod, SCROLL_AXIS_X);
	for (int time = 0; time < 5; time++) {
		draw_video(screen, time);
		assert_false(present());
	}
	for (int line = 0; line < 10; line++) {
		draw_text(screen, line, line < 5 ? 0xFFFF : 0x0018, true);
		assert_true(present());
		assert_true(model.ns > INTERVAL_NS);
	}
}

TEST(text_on_a_wallpaper_is_shown_in_whole_frames)
{
	start(cost_libgpiod, SCROLL_AXIS_NONE);
	draw_video(screen, 0);
	plan_once(false, screen.bottom);
	for (int line = 0; line < 10; line++) {
		draw_video(screen, 0);
		draw_text(screen, line, 0xFFFF, false);
		assert_true(present());
	}
}

TEST(a_small_terminal_over_video_stays_whole)
{
	struct box terminal = { 40, 50, 130, 80 };

	start(cost_libgpiod, SCROLL_AXIS_NONE);
	for (int time = 0; time < 20; time++) {
		draw_video(screen, time);
		draw_text(terminal, time, 0x8410, true);
		assert_false(present());
		if (time > 0)
			assert_in_range(wrong_pixels(terminal), 0, 20);
	}
}

TEST(a_list_beside_photographs_is_shown_in_whole_frames)
{
	start(cost_libgpiod, SCROLL_AXIS_X);
	for (int time = 0; time < 10; time++) {
		draw_video((struct box){ 0, 0, 120, 160 }, time);
		for (int top = 10; top < 160; top += 40)
			draw_text((struct box){ 120, top, 192, top + 20 }, time, 0xFFFF, true);
		assert_true(present());
	}
}

TEST(a_ticker_does_not_hold_up_the_video_above_it)
{
	struct box ticker = { 0, 130, 192, 150 };

	start(cost_libgpiod, SCROLL_AXIS_NONE);
	for (int time = 0; time < 10; time++) {
		draw_video(screen, time);
		draw_text(ticker, time, 0xFFFF, true);
		assert_false(present());
		assert_int_equal(wrong_pixels(ticker), 0);
	}
}

/* As in a cartoon or a test pattern: the edges are hard, but they are no letters. */
TEST(flat_shapes_on_video_are_video)
{
	start(cost_libgpiod, SCROLL_AXIS_NONE);
	draw_video(screen, 0);
	plan_once(false, screen.bottom);
	for (int time = 1; time < 10; time++) {
		draw_video((struct box){ 0, 0, 64, 160 }, time);
		for (int y = 0; y < screen.bottom; y++)
			for (int x = 64; x < screen.right; x++)
				*pixel_at(x, y) = (x + y / 2 + 5 * time) / 30 % 2 ? 0xF800 : 0x07FF;
		assert_false(present());
	}
}

TEST(a_photograph_still_scrolls_in_hardware)
{
	static uint16_t page[2 * SIDE_MAX * SIDE_MAX];
	uint32_t seed = 9;

	start(cost_libgpiod, SCROLL_AXIS_Y);
	random_pixels(&seed, page, ARRAY_SIZE(page));
	memcpy(frame, page, sizeof(frame));
	plan_once(false, screen.bottom);
	for (int top = 30; top < 160; top += 30) {
		memcpy(frame, page + top * screen.right, sizeof(frame));
		assert_true(present());
		assert_int_equal(model.scroll.offset, top);
	}
}

static struct box random_box(uint32_t *seed)
{
	int left = random_below(seed, screen.right), top = random_below(seed, screen.bottom);

	return (struct box){ left / 2, top / 2, left + 1 + random_below(seed, screen.right - left),
		             top + 1 + random_below(seed, screen.bottom - top) };
}

static void scroll_noise(uint32_t *seed)
{
	size_t count = (size_t)screen.right * screen.bottom;
	size_t shift = model.setup.scroll_axis == SCROLL_AXIS_X ? 1 : screen.right;

	random_pixels(seed, frame, count);
	plan_once(false, screen.bottom);
	memmove(frame, frame + shift, (count - shift) * sizeof(*frame));
}

TEST(any_mixture_on_any_screen_ends_exact)
{
	const struct bus_cost costs[] = { { 30000, 30000, 60000 },
		                          { 3300000, 25000, 50000, 2048, 15000 },
		                          { 41000, 8000, 24000, 1365, 15000 } };
	uint32_t seed = 2026;
	int slices = 0, scrolled_slices = 0;

	for (int round = 0; round < 60; round++) {
		struct model_setup setup = { .cost = costs[round % ARRAY_SIZE(costs)] };

		setup.width = 1 + random_below(&seed, 140);
		setup.height = 1 + random_below(&seed, 70);
		setup.addressing = random_below(&seed, ADDRESSING_COUNT);
		setup.scroll_axis = random_below(&seed, 3);
		start_with(setup);
		for (int time = 0; time < 30; time++) {
			int edit = random_below(&seed, 12);

			if (edit == 0)
				scroll_noise(&seed);
			else if (edit == 1)
				draw_text(random_box(&seed), time, 0xFFFF, true);
			else
				draw_video(random_box(&seed), time);
			slices += !present();
			scrolled_slices += motion_is_behind(motion) && model.scroll.offset != 0;
		}
		catch_up();
		finish(NULL);
	}
	assert_in_range(slices, 300, 1800);
	assert_in_range(scrolled_slices, 50, slices);
}

#define WITH_MODEL(test) cmocka_unit_test_teardown(test, finish)

int main(void)
{
	const struct CMUnitTest tests[] = {
		WITH_MODEL(a_bus_that_keeps_up_gets_the_plans_it_always_got),
		cmocka_unit_test(slices_take_a_frames_time_and_end_in_an_exact_picture),
		WITH_MODEL(a_frame_that_may_not_lag_is_exact_at_once),
		WITH_MODEL(the_most_visible_change_goes_first),
		WITH_MODEL(the_faintest_change_is_shown_beside_endless_motion),
		WITH_MODEL(text_is_shown_in_whole_frames_even_straight_after_video),
		WITH_MODEL(text_on_a_wallpaper_is_shown_in_whole_frames),
		WITH_MODEL(a_small_terminal_over_video_stays_whole),
		WITH_MODEL(a_list_beside_photographs_is_shown_in_whole_frames),
		WITH_MODEL(a_ticker_does_not_hold_up_the_video_above_it),
		WITH_MODEL(flat_shapes_on_video_are_video),
		WITH_MODEL(a_photograph_still_scrolls_in_hardware),
		cmocka_unit_test(any_mixture_on_any_screen_ends_exact),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
