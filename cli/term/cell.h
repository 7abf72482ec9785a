/* One character of the terminal, as it is to look. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "graphemes.h"
#include "lcd.h"

enum cell_style {
	CELL_BOLD = 1 << 0,
	CELL_ITALIC = 1 << 1,
	CELL_UNDERLINE = 1 << 2,
	CELL_STRIKE = 1 << 3,
	CELL_BAR = 1 << 4, /* the cursor, as a line on the left */
};

/* It has no padding, so cells compare with memcmp(). */
struct cell {
	char text[GRAPHEME_SIZE]; /* padded with NULs */
	uint16_t color, background;
	uint16_t columns; /* 1 or 2; 0 for the place that a wide character covers */
	uint16_t styles;
	uint16_t span; /* the columns that are painted from here on; 0 inside another cell's span */
};

/* 0 if nothing was written to it. */
uint32_t cell_get_character(const struct cell *cell);

bool cell_is_blank(const struct cell *cell);

/* Whether its sign is so much wider than one cell that it would look better in two. */
bool cell_is_cramped(const struct cell *cell, struct lcd_font *font);

/* The first character that the font lacks for a cell, or 0. */
uint32_t cell_find_missing(const struct cell *cell, struct lcd_font *font);

/* Paints a cell with the others of its span, which follow it. Returns their area. */
struct lcd_rect cell_paint(const struct cell *cell, struct lcd_canvas *canvas,
                           struct lcd_font *font, int row, int column);

/* How many columns from the first cell on must be drawn together, such as an Arabic word. */
int phrase_measure(const struct cell *cells, int columns);
