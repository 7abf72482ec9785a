/*
 * The shadow: our copy of the panel's memory. A line is a row or a column, whichever the controller
 * scrolls. Scrolling moves no pixels; it changes which line of memory each line of the screen
 * shows.
 */
#pragma once

#include <stdint.h>
#include <string.h>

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
static inline const uint16_t *shadow_arrange_row(const struct shadow *shadow,
                                                 const struct line_map *map, const uint16_t *row)
{
	if (shadow->axis != SCROLL_AXIS_X || map->count == 1)
		return row;
	for (const struct segment *segment = map->segments; segment < map->segments + map->count;
	     segment++)
		memcpy(shadow->spare_row + segment->memory, row + segment->screen,
		       segment->length * sizeof(*row));
	return shadow->spare_row;
}

/* The same for the row of a frame that belongs in a given row of memory. */
static inline const uint16_t *shadow_frame_row(const struct shadow *shadow,
                                               const struct line_map *map, const uint16_t *frame,
                                               int memory_row)
{
	const struct segment *segment = map->segments;

	if (shadow->axis == SCROLL_AXIS_X)
		return shadow_arrange_row(shadow, map, frame + memory_row * shadow->width);
	while (memory_row >= segment->memory + segment->length)
		segment++;
	return frame + (memory_row - segment->memory + segment->screen) * shadow->width;
}

/* Copies a frame's pixels into an area of the shadow, which is in memory coordinates. */
void shadow_store(struct shadow *shadow, const struct line_map *map, const uint16_t *frame,
                  struct window area);

/* The same for the pixels that a burst covers. */
void shadow_store_burst(struct shadow *shadow, const struct line_map *map, const uint16_t *frame,
                        struct burst burst);
