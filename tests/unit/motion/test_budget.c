/* Budgets, from made-up times. */
#include "refresh/motion/budget.h"
#include "unit.h"

#define MS 1000000ULL

/* Some frames come, and the last is taken up after a wait. */
static void offer(struct frame_budget *budget, int frames, uint64_t interval_ns, uint64_t wait_ns)
{
	uint64_t presented_ns = budget->last.presented_ns + frames * interval_ns;

	budget_note_frame(budget, (struct frame_timing){ budget->last.presents + frames,
	                                                 presented_ns, presented_ns + wait_ns });
}

static struct frame_budget steady(uint64_t interval_ns)
{
	struct frame_budget budget = { 0 };

	for (int i = 0; i < 10; i++)
		offer(&budget, 1, interval_ns, 0);
	return budget;
}

TEST(a_still_picture_has_no_budget)
{
	struct frame_budget budget = { 0 };

	offer(&budget, 1, 5 * MS, 0);
	assert_int_equal(budget_for_frame_ns(&budget), UINT64_MAX);
	offer(&budget, 1, 40 * MS, 0);
	assert_int_equal(budget_for_frame_ns(&budget), 40 * MS);
	offer(&budget, 1, 3000 * MS, 0);
	assert_int_equal(budget_for_frame_ns(&budget), UINT64_MAX);
}

TEST(dropped_frames_count_and_a_hiccup_does_not)
{
	struct frame_budget budget = steady(500 * MS);

	offer(&budget, 12, 40 * MS, 0);
	assert_int_equal(budget_for_frame_ns(&budget), 40 * MS);
	offer(&budget, 1, 300 * MS, 0);
	assert_int_equal(budget_for_frame_ns(&budget), 40 * MS);
	offer(&budget, 1, 1 * MS, 0);
	assert_int_equal(budget_for_frame_ns(&budget), 40 * MS);
}

TEST(a_client_that_waits_for_each_frame_has_no_budget)
{
	static const bool waits[] = { true, false, true, true, true, false, false };
	struct frame_budget budget = steady(40 * MS);

	for (size_t i = 0; i < ARRAY_SIZE(waits); i++) {
		offer(&budget, 1, 40 * MS, 0);
		assert_int_equal(budget_for_frame_ns(&budget),
		                 i == 4 || i == 5 ? UINT64_MAX : 40 * MS);
		offer(&budget, 0, 0, MS);
		if (waits[i])
			budget_note_waiting(&budget);
	}
}

TEST(a_flood_counts_as_sixty_frames_a_second)
{
	struct frame_budget budget = steady(1000);

	assert_int_equal(budget_for_frame_ns(&budget), 1000 * MS / 60);
}

TEST(a_slice_ends_when_the_next_frame_is_due)
{
	static const int left_ms_by_wait[][2] = {
		{ 0, 40 }, { 15, 25 }, { 39, 10 }, { 60, 10 }, { 200, 40 }
	};

	for (size_t i = 0; i < ARRAY_SIZE(left_ms_by_wait); i++) {
		struct frame_budget budget = steady(40 * MS);

		offer(&budget, 1, 40 * MS, left_ms_by_wait[i][0] * MS);
		assert_int_equal(budget_for_slice_ns(&budget), left_ms_by_wait[i][1] * MS);
	}
}

TEST(a_slow_cpu_gets_longer_slices)
{
	struct frame_budget budget = steady(40 * MS);

	budget_note_planning(&budget, 100 * MS);
	assert_in_range(budget_for_slice_ns(&budget), 30 * MS, 40 * MS);
	for (int i = 0; i < 100; i++)
		budget_note_planning(&budget, 20 * MS);
	assert_in_range(budget_for_slice_ns(&budget), 79 * MS, 80 * MS);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_still_picture_has_no_budget),
		cmocka_unit_test(dropped_frames_count_and_a_hiccup_does_not),
		cmocka_unit_test(a_client_that_waits_for_each_frame_has_no_budget),
		cmocka_unit_test(a_flood_counts_as_sixty_frames_a_second),
		cmocka_unit_test(a_slice_ends_when_the_next_frame_is_due),
		cmocka_unit_test(a_slow_cpu_gets_longer_slices),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
