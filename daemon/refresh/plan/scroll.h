/* Decides when to use the controller's scrolling, and over which lines. */
#pragma once

#include "costs.h"
#include "shift.h"

/* Prefix sums: sending the damage in screen lines a to b - 1 costs sums[b] - sums[a]. */
struct line_costs {
	int *sums;
	int *by_memory_line;
	struct span *spans;
};

/* A scroll, and the damage that is left under it. */
struct scrolled {
	struct scroll scroll;
	const struct damage *damage;
};

struct scroller {
	struct shift_finder finder;
	struct damage trials[2];
	struct line_costs staying, moving;
	bool whole_screen; /* the controller cannot keep lines fixed */
	int last_shift;    /* tried first, since scrolling tends to go on */
	int last_pixels;   /* the damage that it left */
	int regret;        /* the cost lost so far by keeping the present area */
	int savings;       /* the cost of cheap frames, carried over until it pays for a guess */
	struct backoff guess_backoff, area_backoff;
};

int scroller_init(struct scroller *scroller, const struct shadow *shadow, bool whole_screen);
void scroller_finish(struct scroller *scroller);

/*
 * Finds the damage for a query under the present scroll, and returns those two unless another
 * scroll is clearly cheaper. In that case the damage may be left partial. Valid until the next
 * call.
 */
struct scrolled scroller_choose(struct scroller *scroller, const struct costs *costs,
                                const struct damage_query *query, struct scroll present,
                                struct damage *damage);
