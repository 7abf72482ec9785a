#include "shadow.h"

#include <errno.h>
#include <string.h>

#include "macros.h"

static void add_segment(struct line_map *map, struct segment segment)
{
	if (segment.length > 0)
		map->segments[map->count++] = segment;
}

/* Adds a stretch whose screen lines may run past the screen's end and come round again. */
static void add_wrapped(struct line_map *map, int line_count, int screen, int memory, int length)
{
	int start = screen % line_count;
	int fitting = MIN(length, line_count - start);

	add_segment(map, (struct segment){ .screen = start, .memory = memory, .length = fitting });
	add_segment(map,
	            (struct segment){ .memory = memory + fitting, .length = length - fitting });
}

struct line_map shadow_map(const struct shadow *shadow, const struct scroll *scroll, int shift)
{
	struct line_map map = { 0 };
	int lines = shadow->line_count;
	int origin = lines - shift;
	int end = scroll->start + scroll->length;

	if (scroll->offset == 0) {
		add_wrapped(&map, lines, origin, 0, lines);
		return map;
	}
	add_wrapped(&map, lines, origin, 0, scroll->start);
	add_wrapped(&map, lines, origin + end - scroll->offset, scroll->start, scroll->offset);
	add_wrapped(&map, lines, origin + scroll->start, scroll->start + scroll->offset,
	            scroll->length - scroll->offset);
	add_wrapped(&map, lines, origin + end, end, lines - end);
	return map;
}

int shadow_init(struct shadow *shadow, int width, int height, enum scroll_axis axis)
{
	*shadow = (struct shadow){
		.pixels = calloc((size_t)width * height, sizeof(uint16_t)),
		.width = width,
		.height = height,
		.axis = axis,
		.line_count = axis == SCROLL_AXIS_X ? width : height,
		.spare_row = calloc(width, sizeof(uint16_t)),
	};
	return shadow->pixels && shadow->spare_row ? 0 : -ENOMEM;
}

void shadow_finish(struct shadow *shadow)
{
	free(shadow->pixels);
	free(shadow->spare_row);
}

const uint16_t *shadow_arrange_row(const struct shadow *shadow, const struct line_map *map,
                                   const uint16_t *row)
{
	if (shadow->axis != SCROLL_AXIS_X || map->count == 1)
		return row;
	for (int i = 0; i < map->count; i++) {
		const struct segment *segment = &map->segments[i];

		memcpy(shadow->spare_row + segment->memory, row + segment->screen,
		       segment->length * sizeof(*row));
	}
	return shadow->spare_row;
}

struct line_map shadow_row_map(const struct shadow *shadow, const struct line_map *map)
{
	if (shadow->axis == SCROLL_AXIS_X)
		return (struct line_map){ .segments = { { .length = shadow->height } },
			                  .count = 1 };
	return *map;
}

const uint16_t *shadow_frame_row(const struct shadow *shadow, const struct line_map *map,
                                 const uint16_t *frame, int memory_row)
{
	const struct segment *segment = map->segments;

	if (shadow->axis == SCROLL_AXIS_X)
		return shadow_arrange_row(shadow, map, frame + memory_row * shadow->width);
	while (memory_row >= segment->memory + segment->length)
		segment++;
	return frame + (memory_row - segment->memory + segment->screen) * shadow->width;
}

void shadow_store_burst(struct shadow *shadow, const struct line_map *map, const uint16_t *frame,
                        struct burst burst)
{
	int columns = burst.window.column_end + 1 - burst.column;

	for (int row = burst.page, left = (int)burst.pixel_count; left > 0; row++, left -= columns)
		memcpy(shadow->pixels + row * shadow->width + burst.column,
		       shadow_frame_row(shadow, map, frame, row) + burst.column,
		       MIN(columns, left) * sizeof(*frame));
}
