/* The bus time of each way of changing the picture, for one controller on one bus. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "burst.h"

/* Moving one axis of the window: only its start, only its end, or both. */
struct range_cost {
	uint32_t start_ns, end_ns, both_ns;
};

/* Columns and pages are those of burst.h. */
struct cost_model {
	struct range_cost columns, pages;
	bool paired_ranges; /* if either axis moves, both are sent whole */

	/*
	 * With a cursor, a burst may start anywhere in its window. Each coordinate is paid for when
	 * it differs from the last burst's; what every burst must send counts in write_ns.
	 */
	bool has_cursor;
	uint32_t cursor_column_ns, cursor_page_ns;

	uint32_t write_ns; /* starting a burst */
	uint32_t pixel_ns;

	/* A burst pays message_ns for each message_pixels after its first, unless that is 0. */
	uint32_t message_pixels, message_ns;

	enum scroll_axis scroll_axis;
	bool scrolls_whole_screen; /* no lines can stay fixed */
	uint32_t scroll_area_ns, scroll_offset_ns;
};

static inline uint32_t cost_range_ns(const struct range_cost *range, bool start_moves,
                                     bool end_moves)
{
	if (start_moves && end_moves)
		return range->both_ns;
	return start_moves * range->start_ns + end_moves * range->end_ns;
}

static inline uint32_t cost_window_ns(const struct cost_model *cost_model, struct window from,
                                      struct window to)
{
	uint32_t ns = cost_range_ns(&cost_model->columns, to.column_start != from.column_start,
	                            to.column_end != from.column_end) +
	              cost_range_ns(&cost_model->pages, to.page_start != from.page_start,
	                            to.page_end != from.page_end);

	if (cost_model->paired_ranges && ns > 0)
		return cost_model->columns.both_ns + cost_model->pages.both_ns;
	return ns;
}

/* The bus time of a burst, commands and pixels, when it follows previous. */
static inline uint64_t cost_burst_ns(const struct cost_model *cost_model, struct burst previous,
                                     struct burst burst)
{
	uint64_t ns = cost_window_ns(cost_model, previous.window, burst.window) +
	              cost_model->write_ns + (uint64_t)burst.pixel_count * cost_model->pixel_ns;

	if (cost_model->has_cursor)
		ns += (burst.column != previous.column) * cost_model->cursor_column_ns +
		      (burst.page != previous.page) * cost_model->cursor_page_ns;
	if (cost_model->message_pixels > 0 && burst.pixel_count > cost_model->message_pixels)
		ns += (uint64_t)((burst.pixel_count - 1) / cost_model->message_pixels) *
		      cost_model->message_ns;
	return ns;
}

static inline uint32_t cost_scroll_ns(const struct cost_model *cost_model, struct scroll from,
                                      struct scroll to)
{
	if (from.start != to.start || from.length != to.length)
		return cost_model->scroll_area_ns + cost_model->scroll_offset_ns;
	return from.offset != to.offset ? cost_model->scroll_offset_ns : 0;
}
