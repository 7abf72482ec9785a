#include "clock.h"

#include <math.h>

#include "macros.h"

/* The scanout runs on an RC oscillator, which drifts with heat and supply. These are assumed. */
#define DRIFT_PER_NS 1e-12 /* 0.1% a second */
#define PERIOD_ERROR_MIN 0.001
#define PERIOD_ERROR_MAX 0.05

/* The period is measured over this long at most; beyond it, drift outweighs reading errors. */
#define BASELINE_NS 400e6

/* As fractions of a period: the error at which refreshes can be miscounted, and a harmless one. */
#define AMBIGUOUS 0.25
#define HARMLESS 0.01

static double elapsed_ns(uint64_t from_ns, uint64_t to_ns)
{
	return (double)(int64_t)(to_ns - from_ns);
}

void scanout_clock_init(struct scanout_clock *clock, double period_ns, double period_error,
                        uint64_t now_ns)
{
	*clock = (struct scanout_clock){ .period_ns = period_ns,
		                         .period_error = period_error,
		                         .measured_ns = now_ns };
}

double scanout_clock_period_error(const struct scanout_clock *clock, uint64_t at_ns)
{
	double error = clock->period_error + DRIFT_PER_NS * elapsed_ns(clock->measured_ns, at_ns);

	return CLAMP(error, PERIOD_ERROR_MIN, PERIOD_ERROR_MAX);
}

double scanout_clock_phase(const struct scanout_clock *clock, uint64_t at_ns)
{
	return clock->last.phase + elapsed_ns(clock->last.at_ns, at_ns) / clock->period_ns;
}

double scanout_clock_error_ns(const struct scanout_clock *clock, uint64_t at_ns)
{
	double age_ns = fabs(elapsed_ns(clock->last.at_ns, at_ns));

	if (!clock->has_phase)
		return clock->period_ns;
	return clock->last.error_ns + age_ns * scanout_clock_period_error(clock, at_ns);
}

static void start_from(struct scanout_clock *clock, struct scanout_pos pos)
{
	clock->has_phase = true;
	clock->last = clock->base = pos;
	clock->refreshes = 0;
}

static void refine_period(struct scanout_clock *clock)
{
	double span_ns = elapsed_ns(clock->base.at_ns, clock->last.at_ns);
	double error;

	if (span_ns <= 0 || clock->refreshes <= 0)
		return;
	error = (clock->base.error_ns + clock->last.error_ns) / span_ns +
	        DRIFT_PER_NS * span_ns / 2;
	if (error <= scanout_clock_period_error(clock, clock->last.at_ns)) {
		clock->period_ns = span_ns / clock->refreshes;
		clock->period_error = error;
		clock->measured_ns = clock->last.at_ns;
	}
	if (span_ns >= BASELINE_NS)
		start_from(clock, clock->last);
}

enum verdict scanout_clock_observe(struct scanout_clock *clock, struct scanout_pos pos)
{
	double error_ns = scanout_clock_error_ns(clock, pos.at_ns);
	double lead = scanout_clock_phase(clock, pos.at_ns) - pos.phase;
	double refreshes = round(lead);
	double tolerance = (error_ns + pos.error_ns) / clock->period_ns + HARMLESS;

	if (tolerance >= AMBIGUOUS) {
		start_from(clock, pos);
		return VERDICT_UNKNOWN;
	}
	if (fabs(lead - refreshes) > tolerance) {
		start_from(clock, pos);
		clock->period_error = PERIOD_ERROR_MAX;
		return VERDICT_DISAGREES;
	}
	if (pos.error_ns <= error_ns) {
		clock->refreshes += refreshes + pos.phase - clock->last.phase;
		clock->last = pos;
		refine_period(clock);
	}
	return VERDICT_AGREES;
}
