/* Guesses, from a few samples, how far a frame has moved along the scroll axis. */
#pragma once

#include "damage.h"

#define SHIFT_GUESSES_MAX 2

struct shift_finder {
	uint16_t *shown, *wanted; /* one line of pixels along the axis, in screen order */
	uint16_t *votes;          /* for each shift */
};

int shift_finder_init(struct shift_finder *finder, int line_count);
void shift_finder_finish(struct shift_finder *finder);

/*
 * Lists shifts by which much of what changed seems to have moved, the likeliest first, and returns
 * how many. With a shift of n, line i of frame is what line i + n showed.
 */
int shift_guess(struct shift_finder *finder, const struct shadow *shadow,
                const struct line_map *map, const uint16_t *frame, const struct damage *damage,
                int shifts[SHIFT_GUESSES_MAX]);
