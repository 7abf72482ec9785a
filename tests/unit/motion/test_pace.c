/* Budgets, from made-up times. */
#include "refresh/motion/pace.h"
#include "unit.h"

#define MS 1000000ULL

/* Some frames come, and the last is taken up after a wait. */
static void offer(struct pace *pace, int frames, uint64_t interval_ns, uint64_t wait_ns)
{
	uint64_t presented_ns = pace->last.presented_ns + frames * interval_ns;

	pace_note_frame(pace, (struct frame_timing){ pace->last.presents + frames, presented_ns,
	                                             presented_ns + wait_ns });
}

static struct pace steady(uint64_t interval_ns)
{
	struct pace pace = { 0 };

	for (int i = 0; i < 10; i++)
		offer(&pace, 1, interval_ns, 0);
	return pace;
}

TEST(a_still_picture_has_no_budget)
{
	struct pace pace = { 0 };

	offer(&pace, 1, 5 * MS, 0);
	assert_int_equal(pace_frame_budget_ns(&pace), UINT64_MAX);
	offer(&pace, 1, 40 * MS, 0);
	assert_int_equal(pace_frame_budget_ns(&pace), 40 * MS);
	offer(&pace, 1, 3000 * MS, 0);
	assert_int_equal(pace_frame_budget_ns(&pace), UINT64_MAX);
}

TEST(dropped_frames_count_and_a_hiccup_does_not)
{
	struct pace pace = steady(500 * MS);

	offer(&pace, 12, 40 * MS, 0);
	assert_int_equal(pace_frame_budget_ns(&pace), 40 * MS);
	offer(&pace, 1, 300 * MS, 0);
	assert_int_equal(pace_frame_budget_ns(&pace), 40 * MS);
	offer(&pace, 1, 1 * MS, 0);
	assert_int_equal(pace_frame_budget_ns(&pace), 40 * MS);
}

TEST(a_client_that_waits_for_each_frame_has_no_budget)
{
	static const bool waits[] = { true, false, true, true, true, false, false };
	struct pace pace = steady(40 * MS);

	for (size_t i = 0; i < ARRAY_SIZE(waits); i++) {
		offer(&pace, 1, 40 * MS, 0);
		assert_int_equal(pace_frame_budget_ns(&pace),
		                 i == 4 || i == 5 ? UINT64_MAX : 40 * MS);
		offer(&pace, 0, 0, MS);
		if (waits[i])
			pace_note_waiting(&pace);
	}
}

TEST(a_flood_counts_as_sixty_frames_a_second)
{
	struct pace pace = steady(1000);

	assert_int_equal(pace_frame_budget_ns(&pace), 1000 * MS / 60);
}

TEST(a_slice_ends_when_the_next_frame_is_due)
{
	static const int left_ms_by_wait[][2] = {
		{ 0, 40 }, { 15, 25 }, { 39, 10 }, { 60, 10 }, { 200, 40 }
	};

	for (size_t i = 0; i < ARRAY_SIZE(left_ms_by_wait); i++) {
		struct pace pace = steady(40 * MS);

		offer(&pace, 1, 40 * MS, left_ms_by_wait[i][0] * MS);
		assert_int_equal(pace_slice_budget_ns(&pace), left_ms_by_wait[i][1] * MS);
	}
}

/* Sends some slices on a bus that is this many times slower than its cost model. */
static void send_slices(struct pace *pace, int count, int slowness)
{
	for (int i = 0; i < count; i++) {
		uint64_t budget_ns = pace_slice_budget_ns(pace);

		pace_note_sending(pace, budget_ns, budget_ns * slowness);
	}
}

TEST(the_real_rate_of_the_bus_is_learned_and_a_stall_forgotten)
{
	struct pace pace = steady(40 * MS);

	send_slices(&pace, 1, 4);
	assert_int_equal(pace_frame_budget_ns(&pace), 10 * MS);
	pace_note_sending(&pace, 10 * MS, 60000 * MS);
	send_slices(&pace, 90, 2);
	assert_in_range(pace_frame_budget_ns(&pace), 19 * MS, 20 * MS);
}

TEST(a_slow_cpu_gets_longer_slices)
{
	struct pace pace = steady(40 * MS);

	pace_note_choosing(&pace, 100 * MS);
	assert_in_range(pace_slice_budget_ns(&pace), 30 * MS, 40 * MS);
	for (int i = 0; i < 100; i++)
		pace_note_choosing(&pace, 20 * MS);
	assert_in_range(pace_slice_budget_ns(&pace), 79 * MS, 80 * MS);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_still_picture_has_no_budget),
		cmocka_unit_test(dropped_frames_count_and_a_hiccup_does_not),
		cmocka_unit_test(a_client_that_waits_for_each_frame_has_no_budget),
		cmocka_unit_test(a_flood_counts_as_sixty_frames_a_second),
		cmocka_unit_test(a_slice_ends_when_the_next_frame_is_due),
		cmocka_unit_test(the_real_rate_of_the_bus_is_learned_and_a_stall_forgotten),
		cmocka_unit_test(a_slow_cpu_gets_longer_slices),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
