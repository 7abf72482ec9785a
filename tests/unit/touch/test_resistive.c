#include "touch/resistive.h"
#include "unit.h"

/* A touch panel with plates of 400 and 600 ohms, touched through this resistance. */
static struct resistive_scan touched(int x, int y, double ohms)
{
	double below = 400.0 * x / 4096;
	double total = below + ohms + 600.0 * (4096 - y) / 4096;
	int z1 = (int)(4095 * below / total);
	int z2 = (int)(4095 * (below + ohms) / total);
	struct resistive_scan scan = { .z1 = { z1, z1 }, .z2 = { z2, z2 } };

	for (int i = 0; i < RESISTIVE_RUN; i++) {
		scan.x[i] = x;
		scan.y[i] = y;
	}
	return scan;
}

static const struct resistive_scan open_sensor = { .z2 = { 4095, 4095 } };

static struct contact feed(struct resistive_filter *filter, struct resistive_scan scan, int times)
{
	while (times--)
		resistive_filter_feed(filter, &scan);
	return filter->contact;
}

TEST(pressure_is_the_same_all_over_the_sensor)
{
	for (int x = 300; x < 4000; x += 900) {
		for (int y = 300; y < 4000; y += 900) {
			struct resistive_filter filter = { .threshold = 1 };

			assert_in_range(feed(&filter, touched(x, y, 400), 2).pressure, 125, 129);
		}
	}
}

TEST(one_scan_neither_presses_nor_lifts)
{
	struct resistive_filter filter = { .threshold = RESISTIVE_DEFAULT_THRESHOLD };

	for (int bounce = 0; bounce < 3; bounce++) {
		assert_false(feed(&filter, open_sensor, 1).down);
		assert_false(feed(&filter, touched(1000, 2000, 400), 1).down);
	}
	for (int bounce = 0; bounce < 3; bounce++) {
		assert_true(feed(&filter, touched(1000, 2000, 400), 1).down);
		assert_int_equal(feed(&filter, open_sensor, 1).x, 1000);
	}
	assert_false(feed(&filter, open_sensor, 1).down);
}

TEST(a_press_ends_at_half_the_threshold)
{
	struct resistive_filter filter = { .threshold = 100 };

	assert_false(feed(&filter, touched(2000, 2000, 600), 5).down);
	assert_true(feed(&filter, touched(2000, 2000, 450), 2).down);
	assert_true(feed(&filter, touched(2000, 2000, 900), 5).down);
	assert_false(feed(&filter, touched(2000, 2000, 1100), 2).down);
}

TEST(spikes_are_dropped_and_a_scattered_scan_is_skipped)
{
	struct resistive_filter filter = { .threshold = RESISTIVE_DEFAULT_THRESHOLD };
	struct resistive_scan scan = touched(1000, 2000, 400);

	scan.x[0] = 4095;
	scan.x[4] = 0;
	assert_int_equal(feed(&filter, scan, 2).x, 1000);

	scan = touched(3000, 3000, 400);
	scan.y[1] = scan.y[2] = 3500;
	assert_int_equal(feed(&filter, scan, 5).y, 2000);
}

TEST(jitter_does_not_move_a_contact_but_a_slow_drag_does)
{
	struct resistive_filter filter = { .threshold = RESISTIVE_DEFAULT_THRESHOLD };
	uint32_t seed = 1;

	feed(&filter, touched(1000, 2000, 400), 2);
	for (int i = 0; i < 100; i++)
		assert_int_equal(
			feed(&filter, touched(988 + random_below(&seed, 25), 2000, 400), 1).x,
			1000);
	for (int x = 1000; x < 1100; x++)
		assert_in_range(feed(&filter, touched(x, 2000, 400), 1).x, x - 12, x);
}

TEST(a_finger_that_lifts_during_a_scan_leaves_no_streak)
{
	struct resistive_filter filter = { .threshold = RESISTIVE_DEFAULT_THRESHOLD };
	struct resistive_scan lifting = touched(1000, 4095, 400);

	lifting.z1[1] = 0;
	lifting.z2[1] = 4095;
	feed(&filter, touched(1000, 2000, 400), 2);
	assert_int_equal(feed(&filter, lifting, 1).y, 2000);
}

TEST(noise_on_an_open_sensor_is_no_touch)
{
	struct resistive_filter filter = { .threshold = 1 };
	struct resistive_scan scan = touched(3, 4095, 400);

	scan.z1[0] = scan.z1[1] = 4;
	scan.z2[0] = scan.z2[1] = 4090;
	assert_false(feed(&filter, scan, 5).down);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(pressure_is_the_same_all_over_the_sensor),
		cmocka_unit_test(one_scan_neither_presses_nor_lifts),
		cmocka_unit_test(a_press_ends_at_half_the_threshold),
		cmocka_unit_test(spikes_are_dropped_and_a_scattered_scan_is_skipped),
		cmocka_unit_test(jitter_does_not_move_a_contact_but_a_slow_drag_does),
		cmocka_unit_test(a_finger_that_lifts_during_a_scan_leaves_no_streak),
		cmocka_unit_test(noise_on_an_open_sensor_is_no_touch),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
