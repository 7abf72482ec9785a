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
	int regret;        /* the cost lost so far by keeping the present area */
	int64_t savings;   /* carried over from cheap frames, to pay for a search */
};

int scroller_init(struct scroller *scroller, const struct shadow *shadow, bool whole_screen);
void scroller_finish(struct scroller *scroller);

/* Returns present, unless another scroll is clearly cheaper. Valid until the next call. */
struct scrolled scroller_choose(struct scroller *scroller, const struct shadow *shadow,
                                const struct costs *costs, const uint16_t *frame,
                                struct scrolled present);
