#include <string.h>

#include "touch/map.h"
#include "unit.h"

static const struct touch_screen portrait = { 240, 320 };

static void assert_at(struct touch_position at, int x, int y)
{
	assert_int_equal(at.x, x);
	assert_int_equal(at.y, y);
}

static struct touch_screen screen_of(int direction)
{
	bool turned = direction % 2;

	return (struct touch_screen){ turned ? 320 : 240, turned ? 240 : 320, direction % 4 * 90,
		                      direction >= 4 };
}

/* Where the pixel 10,20 of the glass is on the screen, in each scan direction. */
static const struct touch_position seen[8] = {
	{ 10, 20 },  { 20, 229 },  { 229, 299 }, { 299, 10 },
	{ 229, 20 }, { 299, 229 }, { 10, 299 },  { 20, 10 },
};

TEST(the_default_map_follows_all_eight_scan_directions)
{
	const struct touch_settings settings = { .type = TOUCH_FT6336 };

	for (int i = 0; i < 8; i++) {
		struct touch_map map = map_default(&settings, screen_of(i));

		assert_at(map_apply(&map, screen_of(i), 10, 20), seen[i].x, seen[i].y);
	}
}

TEST(the_flips_are_along_the_glass_and_readings_beyond_it_stay_on_it)
{
	const struct touch_settings settings = { TOUCH_XPT2046, .swap_xy = true, .flip_y = true };
	struct touch_map map = map_default(&settings, portrait);

	assert_at(map_apply(&map, portrait, 200, 200), 0, 319);
	assert_at(map_apply(&map, portrait, 1125, 3900), 239, 239);
	assert_at(map_apply(&map, portrait, 4095, 0), 0, 0);

	map.x[0] = 1e308;
	assert_int_equal(map_apply(&map, portrait, 4095, 0).x, 239);
}

/* A touch panel that is swapped, flipped and sheared. */
static struct wire_sample press(struct touch_screen screen, int x, int y)
{
	struct touch_position at =
		map_apply(&(struct touch_map){ { 1, 0, 0 }, { 0, 1, 0 } }, screen, x, y);

	return (struct wire_sample){ at.x, at.y, 3800 - 11 * y + x, 300 + 14 * x + y };
}

static void press_targets(struct touch_screen screen, struct wire_sample samples[5])
{
	const int places[5][2] = {
		{ 30, 30 }, { 209, 30 }, { 209, 289 }, { 30, 289 }, { 120, 160 }
	};

	for (int i = 0; i < 5; i++)
		samples[i] = press(screen, places[i][0], places[i][1]);
}

TEST(a_fit_made_in_any_direction_holds_in_every_other)
{
	struct wire_sample probe = press(portrait, 10, 20);

	for (int made = 0; made < 8; made++) {
		struct wire_sample samples[5];
		struct touch_map map;
		double miss = 1;

		press_targets(screen_of(made), samples);
		assert_int_equal(
			map_fit(TOUCH_XPT2046, screen_of(made), samples, 5, &map, &miss, NULL), 0);
		assert_true(miss < 1e-6);
		for (int used = 0; used < 8; used++)
			assert_at(map_apply(&map, screen_of(used), probe.raw_x, probe.raw_y),
			          seen[used].x, seen[used].y);
	}
}

TEST(an_unsteady_hand_is_accepted)
{
	uint32_t seed = 1;

	for (int round = 0; round < 1000; round++) {
		struct wire_sample samples[5];
		struct touch_map map;
		double miss = 0;

		press_targets(portrait, samples);
		for (int i = 0; i < 5; i++) {
			samples[i].x += random_below(&seed, 7) - 3;
			samples[i].y += random_below(&seed, 7) - 3;
		}
		assert_int_equal(map_fit(TOUCH_XPT2046, portrait, samples, 5, &map, &miss, NULL),
		                 0);
		assert_true(miss > 0);
	}
}

static void assert_refused(const struct wire_sample *samples, size_t count, int code,
                           const char *reason)
{
	struct touch_map map;
	struct error error;
	double miss;

	assert_int_equal(map_fit(TOUCH_XPT2046, portrait, samples, count, &map, &miss, &error),
	                 code);
	assert_non_null(strstr(error.message, reason));
}

TEST(a_slip_on_any_target_is_refused)
{
	for (int slipped = 0; slipped < 5; slipped++) {
		struct wire_sample samples[5];

		press_targets(portrait, samples);
		samples[slipped].raw_y += 14 * 25;
		assert_refused(samples, 5, -EDOM, "disagree");
	}
}

TEST(samples_that_span_no_area_are_refused_though_they_fit)
{
	struct wire_sample samples[5];

	for (int i = 0; i < 5; i++)
		samples[i] = press(portrait, 40 * i, 60 * i + i % 2);
	assert_refused(samples, 5, -EDOM, "targets lie along one line");

	press_targets(portrait, samples);
	for (int i = 0; i < 5; i++)
		samples[i].raw_y = 2000 + samples[i].x / 10;
	assert_refused(samples, 5, -EDOM, "ribbon");
}

TEST(nonsense_is_refused)
{
	struct wire_sample samples[PROTOCOL_MAX_SAMPLES + 1] = { 0 };

	assert_refused(samples, 3, -EINVAL, "not 3");
	assert_refused(samples, ARRAY_SIZE(samples), -EINVAL, "not 17");
	samples[3].raw_x = INT32_MIN;
	assert_refused(samples, 4, -EINVAL, "no reading");
	samples[2].y = 320;
	assert_refused(samples, 4, -EINVAL, "0,320 is not on the 240x320 screen");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_default_map_follows_all_eight_scan_directions),
		cmocka_unit_test(the_flips_are_along_the_glass_and_readings_beyond_it_stay_on_it),
		cmocka_unit_test(a_fit_made_in_any_direction_holds_in_every_other),
		cmocka_unit_test(an_unsteady_hand_is_accepted),
		cmocka_unit_test(a_slip_on_any_target_is_refused),
		cmocka_unit_test(samples_that_span_no_area_are_refused_though_they_fit),
		cmocka_unit_test(nonsense_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
