/*
 * The ways to change what a panel shows. Columns and pages are in pixels, from the top left of the
 * visible glass under the current rotation. The panel layer adds the glass's offset in memory.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* An address window, ends included. */
struct window {
	int16_t column_start, column_end;
	int16_t page_start, page_end;
};

/* The window of a controller that was just reset, or that a test has used. */
#define WINDOW_UNKNOWN ((struct window){ -1, -1, -1, -1 })

/* A memory write that fills its window row by row, and may stop before the window is full. */
struct burst {
	struct window window;
	uint32_t pixel_count;

	/*
	 * The first pixel. It is the window's top left corner, unless the controller has a cursor.
	 * Then it may be on any page of the window, and a burst within one row may start at any
	 * column.
	 */
	int16_t column, page;
};

/* The screen axis along which the controller can scroll: the long axis of its memory. */
enum scroll_axis {
	SCROLL_AXIS_NONE,
	SCROLL_AXIS_X,
	SCROLL_AXIS_Y,
};

/*
 * Of the lines from start to start + length - 1, screen line start + i shows memory line
 * start + (i + offset) % length. All zeros means no scrolling.
 */
struct scroll {
	int start, length, offset;
};

static inline bool scroll_equals(struct scroll first, struct scroll second)
{
	return first.start == second.start && first.length == second.length &&
	       first.offset == second.offset;
}

static inline int scroll_memory_line(const struct scroll *scroll, int screen_line)
{
	int line = screen_line - scroll->start;

	if (line < 0 || line >= scroll->length)
		return screen_line;
	return scroll->start + (line + scroll->offset) % scroll->length;
}
