/* Blends planes of RGB565 over one another, a run of pixels at a time. It does no I/O. */
#pragma once

#include <stdbool.h>

#include "protocol.h"

#define ALPHA_OPAQUE 256

struct plane {
	const uint16_t *pixels; /* box.width to a row */
	struct wire_rect box;   /* in screen coordinates; it may reach beyond the screen */
	int alpha;              /* 0 to ALPHA_OPAQUE */
	bool keyed;             /* pixels of the colour key are clear */
	uint16_t key;
};

static inline int alpha_of_transparency(int percent)
{
	return ((100 - percent) * ALPHA_OPAQUE + 50) / 100;
}

/*
 * Fills row[left] to row[right - 1], of the screen's row y. The planes go from the bottom up; the
 * first must be opaque and hold the whole run. Each channel becomes
 * (above * alpha + beneath * (256 - alpha) + 128) / 256.
 */
void compose_run(uint16_t *row, const struct plane *planes, size_t count, int y, int left,
                 int right);
