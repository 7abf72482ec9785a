/* How long the mirror waits from one frame to the next. Times are in microseconds. */
#pragma once

#include <stdint.h>
#include <sys/param.h>

#define PACE_PATIENCE 1000000 /* a picture that has changed within this time counts as moving */
#define PACE_SLOWEST 250000

struct pace {
	int fps;
	int cpu_percent; /* of one core */
};

/*
 * A still picture is looked at less and less often, since each look reads the whole screen.
 * cpu_time is what the last look took.
 */
static inline int64_t pace_interval(struct pace pace, int64_t still_for, int64_t cpu_time)
{
	int64_t fastest = MAX(1000000 / pace.fps, cpu_time * 100 / pace.cpu_percent);

	return MAX(fastest, MIN((still_for - PACE_PATIENCE) / 8, PACE_SLOWEST));
}
