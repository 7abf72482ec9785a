/* The probes of TE and 45h, and the clock, on made-up readings. */
#include <math.h>

#include "refresh/sync/calibrate.h"
#include "unit.h"

#define PERIOD_NS 12345678
#define INTERVAL_NS 530000

static const struct scanout_lines expected = { .back_porch = 2, .rows = 320, .front_porch = 32 };

struct chip {
	int counts;          /* in a pass */
	int period_ns;       /* 0 for PERIOD_NS */
	int interrupt_every; /* readings, for up to 20 ms */
	int spoil_every;
	int zero_from; /* the count, if not 0 */
	bool falls;
};

static bool calibrate(struct chip chip, uint32_t seed, struct line_counter *counter,
                      struct scanout_clock *clock)
{
	struct reading readings[CALIBRATION_READINGS];
	uint64_t period_ns = chip.period_ns ?: PERIOD_NS, now_ns = random_next(&seed);

	for (int i = 0; i < CALIBRATION_READINGS; i++) {
		int count = (int)(now_ns % period_ns * chip.counts / period_ns);

		if (chip.zero_from && count >= chip.zero_from)
			count = 0;
		if (chip.spoil_every && i % chip.spoil_every == 0)
			count = random_below(&seed, 1024);
		readings[i] = (struct reading){ now_ns + random_below(&seed, 60000) - 30000, 60000,
			                        chip.falls ? chip.counts - count : count };
		now_ns += INTERVAL_NS + random_below(&seed, 100000);
		if (chip.interrupt_every && i % chip.interrupt_every == 0)
			now_ns += random_below(&seed, 20000000);
	}
	*counter = (struct line_counter){ expected, 1 };
	return calibrate_by_readings(readings, CALIBRATION_READINGS, counter, clock);
}

TEST(a_steady_count_is_measured)
{
	static const struct {
		struct chip chip;
		int lines, lines_per_count;
	} cases[] = {
		{ { 354 }, 354, 1 },
		{ { 177 }, 354, 2 },
		{ { 324 }, 324, 1 }, /* it has ignored the longer porch */
		{ { 354, .zero_from = 310 }, 354, 1 },
		{ { 354, .interrupt_every = 20 }, 354, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		int found = 0;

		for (uint32_t seed = 1; seed <= 200; seed++) {
			struct line_counter counter;
			struct scanout_clock clock;

			if (!calibrate(cases[i].chip, seed * 7919, &counter, &clock))
				continue;
			found++;
			assert_int_equal(counter.lines_per_count, cases[i].lines_per_count);
			assert_in_range(scanout_line_count(counter.lines), cases[i].lines - 5,
			                cases[i].lines + 5);
			assert_true(fabs(clock.period_ns / PERIOD_NS - 1) <= clock.period_error);
		}
		assert_in_range(found, cases[i].chip.interrupt_every ? 190 : 200, 200);
	}
}

TEST(nonsense_is_refused)
{
	static const struct chip chips[] = {
		{ 1 },
		{ 80 },
		{ 708 },
		{ 354, .falls = true },
		{ 354, .spoil_every = 1 },
		{ 354, .spoil_every = 4 },
		{ 354, .period_ns = 2000000 },
		{ 354, .period_ns = 100000000 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		for (uint32_t seed = 1; seed <= 200; seed++) {
			struct line_counter counter;
			struct scanout_clock clock;

			assert_false(calibrate(chips[i], seed * 7919, &counter, &clock));
		}
	}
}

TEST(edges_must_be_steady_and_plausible)
{
	struct scanout_clock clock;

	assert_true(calibrate_by_edges((uint64_t[]){ 0, 10020000, 19990000, 30000000 }, expected,
	                               &clock));
	assert_in_range(clock.period_ns, 9990000, 10010000);
	assert_false(calibrate_by_edges((uint64_t[]){ 0, 7000000, 21000000, 30000000 }, expected,
	                                &clock));
	assert_false(calibrate_by_edges((uint64_t[]){ 0, 1000, 2000, 3000 }, expected, &clock));
}

static struct scanout_pos pos_at(uint64_t at_ns)
{
	return (struct scanout_pos){ at_ns, (double)(at_ns % PERIOD_NS) / PERIOD_NS, 30000 };
}

TEST(the_clock_knows_what_it_does_not_know)
{
	struct scanout_clock clock;
	struct scanout_pos wrong = pos_at(120 * NS_PER_MS);

	scanout_clock_init(&clock, 1.015 * PERIOD_NS, 0.02, 0);
	assert_int_equal(scanout_clock_observe(&clock, pos_at(NS_PER_MS)), VERDICT_UNKNOWN);
	assert_int_equal(scanout_clock_observe(&clock, pos_at(100 * NS_PER_MS)), VERDICT_AGREES);
	assert_in_range(clock.period_ns, PERIOD_NS - 10, PERIOD_NS + 10);
	assert_in_range(scanout_clock_error_ns(&clock, 200 * NS_PER_MS), 30000, 200000);

	wrong.phase += 0.1;
	assert_int_equal(scanout_clock_observe(&clock, wrong), VERDICT_DISAGREES);
	assert_int_equal(scanout_clock_observe(&clock, pos_at(9 * NS_PER_SECOND)), VERDICT_UNKNOWN);
	assert_in_range(clock.period_ns, PERIOD_NS - 10, PERIOD_NS + 10);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_steady_count_is_measured),
		cmocka_unit_test(nonsense_is_refused),
		cmocka_unit_test(edges_must_be_steady_and_plausible),
		cmocka_unit_test(the_clock_knows_what_it_does_not_know),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
