/*
 * The cost model in the units of the planner's searches. A cost is bus time, scaled so that one
 * pixel costs PIXEL_COST; sums over a frame then fit in 32 bits. CPU time is in nanoseconds of a
 * fast desktop core.
 */
#pragma once

#include "planner.h"

/* Divisible by the strobes that a pixel takes on any bus. */
#define PIXEL_COST 12

struct costs {
	int page;    /* moving the window to another first row */
	int one_row; /* a burst within one row, once the page is set */
	int rows;    /* a burst over several rows, whose last column matters too */
	int side;    /* the side, in pixels, of a square that costs as much as a burst */
	int span;    /* the estimated share of a burst that each span bears */

	uint32_t pixel_ns;
	int cpu_factor; /* how many times slower this CPU is */
};

struct costs costs_of(const struct planner_setup *setup);

/* The CPU time that lasts as long as this cost does on the bus. */
static inline int64_t cost_to_cpu_ns(const struct costs *costs, int64_t cost)
{
	return cost * costs->pixel_ns / (PIXEL_COST * costs->cpu_factor);
}
