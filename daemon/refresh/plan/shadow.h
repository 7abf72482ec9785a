/*
 * The shadow: our copy of the panel's memory. A line is a row or a column, whichever the controller
 * scrolls. Scrolling moves no pixels; it changes which line of memory each line of the screen
 * shows.
 */
#pragma once

#include <stdint.h>

#include "panel/burst.h"

struct shadow {
	uint16_t *pixels;
	int width, height;
	enum scroll_axis axis;
	int line_count; /* along the scroll axis */
	uint16_t *spare_row;
};

/* Lines that are consecutive both on the screen and in memory: the first of each, and a count. */
struct segment {
	int screen, memory, length;
};

/* A scroll divides the lines into four segments, and a shift on top of it cuts one of them. */
#define SEGMENTS_MAX 5

/* Where in memory each line of the screen lies, in the order of memory. */
struct line_map {
	struct segment segments[SEGMENTS_MAX];
	int count;
};

int shadow_init(struct shadow *shadow, int width, int height, enum scroll_axis axis);
void shadow_finish(struct shadow *shadow);

/*
 * The map under a scroll. With a shift, screen line i is mapped to where line i + shift is,
 * wrapping round the whole screen.
 */
struct line_map shadow_map(const struct shadow *shadow, const struct scroll *scroll, int shift);

/* The map of rows: map itself, or the identity if the controller scrolls columns. */
struct line_map shadow_row_map(const struct shadow *shadow, const struct line_map *map);

/* Returns a row of the screen with its pixels in the order of memory, valid until the next call. */
const uint16_t *shadow_arrange_row(const struct shadow *shadow, const struct line_map *map,
                                   const uint16_t *row);

/* The same for the row of a frame that belongs in a given row of memory. */
const uint16_t *shadow_frame_row(const struct shadow *shadow, const struct line_map *map,
                                 const uint16_t *frame, int memory_row);

/* Copies the pixels of a frame that a burst covers into the shadow. */
void shadow_store_burst(struct shadow *shadow, const struct line_map *map, const uint16_t *frame,
                        struct burst burst);
