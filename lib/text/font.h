/* A font is a line's measurements, and a choice of faces for its characters. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "face.h"
#include "lcd.h"

struct font_type {
	/* The best face that has all these characters, or NULL. The font owns it. */
	struct face *(*choose_face)(struct lcd_font *font, const uint32_t *characters, size_t count,
	                            bool as_emoji);

	void (*destroy)(struct lcd_font *font); /* may be NULL */
};

struct lcd_font {
	const struct font_type *type;
	int cell_width, height, ascent; /* in pixels, before scaling */
	bool is_pixel;                  /* each character takes one cell or two */
};

extern struct lcd_font builtin_font;
