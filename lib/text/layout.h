/* Breaks text into lines. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "lcd.h"
#include "paragraph.h"

#define NO_WRAP INT64_MAX

/* Set the first members, and leave the rest 0. Distances are in pixels of the canvas. */
struct layout {
	const struct lcd_text_style *style;
	struct reader reader;
	int64_t wrap_width;
	bool wraps_anywhere; /* as a console does, and not between words */
	int64_t indent;      /* where the first line starts */

	struct paragraph paragraph;
	size_t next_cluster;
};

/* Some of the clusters of a layout's paragraph. It lasts until the next line is taken. */
struct line {
	const struct paragraph *paragraph;
	size_t first, end;
	int64_t width;
	bool is_wrapped; /* it was broken for lack of room, and not at a newline */
};

/* Returns 1 with a line, 0 at the end of the text, or a negative errno. */
int layout_next_line(struct layout *layout, struct line *line);

/*
 * Refills the line just taken with as much as fits in width, even if that ends inside a word, and
 * skips the rest of its paragraph.
 */
void layout_cut_line(struct layout *layout, struct line *line, int64_t width);

void layout_finish(struct layout *layout);

#define AUTO_FINISH_LAYOUT __attribute__((cleanup(layout_finish)))
