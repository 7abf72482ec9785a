/* One cell of a terminal. */
#include <stdlib.h>
#include <string.h>

#include "draw/box.h"
#include "draw/color.h"
#include "layout.h"
#include "lcd.h"
#include "macros.h"
#include "pen.h"
#include "unicode.h"
#include "utf8.h"

#define CELLS_MAX 4096
#define SQUEEZE_MAX 8 /* a glyph is narrowed by this factor at most, and then cut off */

static int contrast(uint16_t one, uint16_t other)
{
	return abs(color_red(one) - color_red(other)) + abs(color_green(one) - color_green(other)) +
	       abs(color_blue(one) - color_blue(other));
}

static bool is_blank_column(const struct lcd_canvas *canvas, int x, uint16_t background)
{
	for (int y = 0; y < canvas->height; y++)
		if (*canvas_at(canvas, x, y) != background)
			return false;
	return true;
}

/* Narrowing keeps the strongest of the merged pixels, as an average would fade thin strokes. */
static uint16_t strongest(const uint16_t *pixels, int count, uint16_t background)
{
	uint16_t best = background;

	for (int i = 0; i < count; i++)
		if (contrast(pixels[i], background) > contrast(best, background))
			best = pixels[i];
	return best;
}

/* Centres the ink of a picture in the pen's clip, and narrows it as far as it must. */
static void paint_squeezed(struct pen *pen, const struct lcd_canvas *natural)
{
	uint16_t background = pen->style.background;
	int room = (int)(pen->clip.right - pen->clip.left);
	int first = 0;
	int end = natural->width;
	int width;

	while (first < end && is_blank_column(natural, first, background))
		first++;
	while (first < end && is_blank_column(natural, end - 1, background))
		end--;
	width = MIN(end - first, room);

	for (int x = 0; x < width; x++) {
		int from = first + (int)((2LL * x * (end - first) + width) / (2LL * width));
		int to = first + (int)((2LL * (x + 1) * (end - first) + width) / (2LL * width));
		int64_t left = pen->clip.left + (room - width) / 2 + x;

		for (int y = 0; y < natural->height; y++)
			box_fill(pen->canvas, box_at(left, pen->clip.top + y, 1, 1),
			         strongest(canvas_at(natural, from, y), to - from, background),
			         &pen->drawn);
	}
}

static void paint_too_wide(struct pen *pen, const struct line *line)
{
	const struct lcd_font *font = pen->style.font;
	int64_t room = pen->clip.right - pen->clip.left;
	int width = (int)MIN(line->width, SQUEEZE_MAX * room) + 2 * font->cell_width;
	AUTO_FREE uint16_t *pixels = calloc((size_t)width * font->height, sizeof(*pixels));
	struct lcd_canvas natural = {
		.pixels = pixels, .width = width, .height = font->height, .stride = width
	};
	struct pen natural_pen = { .canvas = &natural,
		                   .style = pen->style,
		                   .clip = canvas_box(&natural) };

	if (!pixels)
		return;
	lcd_fill(&natural, pen->style.background);
	pen_paint_line(&natural_pen, line, font->cell_width, 0);
	paint_squeezed(pen, &natural);
}

/* Most cells are blank or hold one letter, and need no layout. Returns whether this one did. */
static bool paint_ascii(struct pen *pen, const char *text)
{
	struct lcd_font *font = pen->style.font;
	int64_t room = pen->clip.right - pen->clip.left;
	uint32_t character = (uint8_t)text[0];
	struct glyph glyph;
	struct face *face;

	if (!character)
		return true;
	if (text[1] || character < ' ' || character > '~')
		return false;
	face = font->type->choose_face(font, &character, 1, false);
	if (!face)
		return false;
	glyph = face->type->get_glyph(face, face->type->find_glyph(face, character));
	if (glyph.advance > room)
		return false;
	pen_paint_glyph(pen, &glyph, pen->clip.left + (room - glyph.advance) / 2,
	                pen->clip.top + font->ascent);
	return true;
}

static void paint_text(struct pen *pen, const char *text)
{
	AUTO_FINISH_LAYOUT struct layout layout = { .style = &pen->style,
		                                    .reader = { .next = text,
		                                                .end = text + strlen(text) },
		                                    .wrap_width = NO_WRAP };
	int64_t room = pen->clip.right - pen->clip.left;
	struct line line;

	if (layout_next_line(&layout, &line) <= 0)
		return;
	if (line.width > room)
		paint_too_wide(pen, &line);
	else
		pen_paint_line(pen, &line, pen->clip.left + (room - line.width) / 2, pen->clip.top);
}

struct lcd_rect lcd_draw_cell_text(struct lcd_canvas *canvas, struct lcd_font *font, int x, int y,
                                   const char *text, int cells, uint16_t color, uint16_t background)
{
	struct pen pen = {
		.canvas = canvas,
		.style = { .font = font ? font : &builtin_font,
		           .color = color,
		           .background = background,
		           .scale = 1 },
	};
	int width = pen.style.font->cell_width * CLAMP(cells, 1, CELLS_MAX);

	pen.clip = box_at(x, y, width, pen.style.font->height);
	box_fill(canvas, pen.clip, background, &pen.drawn);
	if (!paint_ascii(&pen, text))
		paint_text(&pen, text);
	return pen.drawn;
}

struct lcd_rect lcd_draw_cell(struct lcd_canvas *canvas, struct lcd_font *font, int x, int y,
                              uint32_t character, int cells, uint16_t color, uint16_t background)
{
	char text[UTF8_MAX + 1] = "";

	if (character == '\t' || unicode_ends_line(character) || character > UTF8_LAST)
		character = UTF8_REPLACEMENT;
	utf8_encode(character, text);
	return lcd_draw_cell_text(canvas, font, x, y, text, MIN(cells, 2), color, background);
}
