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

struct line_map shadow_row_map(const struct shadow *shadow, const struct line_map *map)
{
	if (shadow->axis == SCROLL_AXIS_X)
		return (struct line_map){ .segments = { { .length = shadow->height } },
			                  .count = 1 };
	return *map;
}

/* The part of a segment that lies in lines first to last of memory; its length may be negative. */
static struct segment clip(struct segment segment, int first, int last)
{
	int skipped = MAX(first - segment.memory, 0);

	return (struct segment){ .screen = segment.screen + skipped,
		                 .memory = segment.memory + skipped,
		                 .length =
		                         MIN(segment.length, last + 1 - segment.memory) - skipped };
}

static void copy_block(struct shadow *shadow, const uint16_t *frame, struct segment columns,
                       struct segment rows)
{
	int stride = shadow->width;
	uint16_t *to = shadow->pixels + rows.memory * stride + columns.memory;
	const uint16_t *from = frame + rows.screen * stride + columns.screen;

	if (columns.length == stride)
		memcpy(to, from, sizeof(*to) * stride * rows.length);
	else
		for (int i = 0; i < rows.length; i++)
			memcpy(to + i * stride, from + i * stride, sizeof(*to) * columns.length);
}

void shadow_store(struct shadow *shadow, const struct line_map *map, const uint16_t *frame,
                  struct window area)
{
	const struct segment all_columns = { .length = shadow->width },
			     all_rows = { .length = shadow->height };
	bool sideways = shadow->axis == SCROLL_AXIS_X;

	for (int i = 0; i < map->count; i++) {
		struct segment columns = clip(sideways ? map->segments[i] : all_columns,
		                              area.column_start, area.column_end);
		struct segment rows = clip(sideways ? all_rows : map->segments[i], area.page_start,
		                           area.page_end);

		if (columns.length > 0 && rows.length > 0)
			copy_block(shadow, frame, columns, rows);
	}
}

void shadow_store_burst(struct shadow *shadow, const struct line_map *map, const uint16_t *frame,
                        struct burst burst)
{
	int columns = burst.window.column_end + 1 - burst.column;
	int end_page = burst.page + (int)burst.pixel_count / columns;
	int rest = (int)burst.pixel_count % columns;

	shadow_store(
		shadow, map, frame,
		(struct window){ burst.column, burst.window.column_end, burst.page, end_page - 1 });
	shadow_store(shadow, map, frame,
	             (struct window){ burst.column, burst.column + rest - 1, end_page, end_page });
}
