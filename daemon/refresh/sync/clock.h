/*
 * Predicts the scanout's position from timed readings of it, with a bound on the error. Times are
 * on the host's clock. It does no I/O.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct scanout_pos {
	uint64_t at_ns;
	double phase;    /* how far through its refresh the scanout was, from 0 to 1 */
	double error_ns; /* how far at_ns may be off, either way */
};

struct scanout_clock {
	double period_ns;
	double period_error; /* as a share of the period, when it was measured */
	uint64_t measured_ns;

	bool has_phase;
	struct scanout_pos last;
	struct scanout_pos base; /* an earlier one, to measure the period from */
	double refreshes;        /* between the two */
};

enum verdict {
	VERDICT_AGREES,
	VERDICT_UNKNOWN, /* there was no prediction to compare it with */
	VERDICT_DISAGREES,
};

void scanout_clock_init(struct scanout_clock *clock, double period_ns, double period_error,
                        uint64_t now_ns);

/* Takes in a position. If it disagrees with the prediction, the clock starts afresh from it. */
enum verdict scanout_clock_observe(struct scanout_clock *clock, struct scanout_pos pos);

/* The predicted phase. Its whole part is the number of refreshes since the last position. */
double scanout_clock_phase(const struct scanout_clock *clock, uint64_t at_ns);

/* How far off a prediction for that time may be. Without a phase, a whole period. */
double scanout_clock_error_ns(const struct scanout_clock *clock, uint64_t at_ns);

/* How far off the period may be by that time, as a share of it. */
double scanout_clock_period_error(const struct scanout_clock *clock, uint64_t at_ns);
