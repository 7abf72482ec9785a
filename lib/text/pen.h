/* Paints lines of text on a canvas in one style. */
#pragma once

#include <stdint.h>

#include "draw/box.h"
#include "font.h"
#include "layout.h"
#include "lcd.h"

struct pen {
	struct lcd_canvas *canvas;
	struct lcd_text_style style; /* with its font and scale filled in */
	struct box clip;             /* on the canvas, as are all coordinates here */
	struct lcd_rect drawn;       /* the box around all that was painted */
};

/* Checks a caller's style, which may be NULL, and fills in its defaults. */
int style_resolve(const struct lcd_text_style *given, struct lcd_text_style *style);

static inline int64_t style_line_height(const struct lcd_text_style *style)
{
	return (int64_t)style->font->height * style->scale;
}

/* Does nothing if the style's background is transparent. */
void pen_paint_background(struct pen *pen, struct box box);

void pen_paint_glyph(struct pen *pen, const struct glyph *glyph, int64_t x, int64_t baseline);

/* Paints the glyphs, and the backgrounds that colour codes give them, but not the style's. */
int pen_paint_line(struct pen *pen, const struct line *line, int64_t left, int64_t top);
