/* Blocks of text: drawing and measuring them. */
#include <limits.h>
#include <string.h>

#include "draw/box.h"
#include "layout.h"
#include "lcd.h"
#include "macros.h"
#include "pen.h"

/* The distance from a line's left end to the point on which it is aligned. */
static int64_t anchor_offset(enum lcd_align align, int64_t width)
{
	if (align == LCD_ALIGN_LEFT)
		return 0;
	return align == LCD_ALIGN_CENTER ? width / 2 : width;
}

static int paint_line(struct pen *pen, const struct line *line, int64_t left, int64_t top)
{
	pen_paint_background(pen, box_at(left, top, line->width, style_line_height(&pen->style)));
	return pen_paint_line(pen, line, left, top);
}

/* Paints as much of a line as leaves room for an ellipsis, and then that, in the same colour. */
static int paint_cut_line(struct pen *pen, struct layout *layout, struct line *line, int64_t anchor,
                          int64_t top)
{
	const struct paragraph *paragraph = line->paragraph;
	struct lcd_font *font = pen->style.font;
	const char *sign = font->type->choose_face(font, U"…", 1, false) ? "…" : "...";
	AUTO_FINISH_LAYOUT struct layout sign_layout = {
		.style = &pen->style,
		.reader = { .next = sign, .end = sign + strlen(sign) },
		.wrap_width = NO_WRAP,
	};
	bool runs_leftwards = paragraph->length && !memchr(paragraph->levels, 0, paragraph->length);
	struct line ellipsis;
	int64_t left;
	int r = layout_next_line(&sign_layout, &ellipsis);

	if (r < 0)
		return r;
	layout_cut_line(layout, line, layout->wrap_width - ellipsis.width);
	for (size_t i = 0; i < sign_layout.paragraph.length && line->end > 0; i++)
		sign_layout.paragraph.characters[i].rendition =
			paragraph->characters[paragraph->clusters[line->end - 1].character]
				.rendition;

	left = anchor - anchor_offset(pen->style.align, line->width + ellipsis.width);
	if (runs_leftwards)
		return paint_line(pen, &ellipsis, left, top)
		               ?: paint_line(pen, line, left + ellipsis.width, top);
	return paint_line(pen, line, left, top)
	               ?: paint_line(pen, &ellipsis, left + line->width, top);
}

static bool has_more_than_blanks(const struct reader *reader)
{
	return reader->next + strspn(reader->next, " \t\r\n") < reader->end;
}

/* An ellipsis goes on the last line that fits a box, or on any long line if there is no box. */
static int paint_text(struct pen *pen, const char *text, int64_t anchor, int64_t top,
                      int64_t wrap_width, bool in_box)
{
	AUTO_FINISH_LAYOUT struct layout layout = {
		.style = &pen->style,
		.reader = { .next = text, .end = text + strlen(text) },
		.wrap_width = wrap_width,
	};
	bool cuts = pen->style.flags & LCD_TEXT_ELLIPSIS;
	int64_t height = style_line_height(&pen->style);
	int64_t bottom = MIN(pen->clip.bottom, pen->canvas->height);
	int r = 0;

	for (; top < bottom && r == 0; top += height) {
		bool is_last = cuts && in_box && top + 2 * height > pen->clip.bottom;
		struct line line;

		r = layout_next_line(&layout, &line);
		if (r <= 0)
			break;
		if (is_last ? line.is_wrapped || has_more_than_blanks(&layout.reader)
		            : cuts && !in_box && line.is_wrapped)
			r = paint_cut_line(pen, &layout, &line, anchor, top);
		else
			r = paint_line(pen, &line,
			               anchor - anchor_offset(pen->style.align, line.width), top);
		if (is_last)
			break;
	}
	return r;
}

/* The widest line aligned on x that stays on the canvas. */
static int64_t room_around(const struct lcd_canvas *canvas, enum lcd_align align, int64_t x)
{
	if (align == LCD_ALIGN_LEFT)
		return canvas->width - x;
	return align == LCD_ALIGN_CENTER ? MIN(2 * x + 1, 2 * (canvas->width - x)) : x;
}

int lcd_draw_text(struct lcd_canvas *canvas, int x, int y, const char *text,
                  const struct lcd_text_style *style, struct lcd_rect *drawn)
{
	struct pen pen = { .canvas = canvas, .clip = canvas_box(canvas) };
	int r = style_resolve(style, &pen.style);
	int64_t room;

	if (r < 0)
		return r;
	room = room_around(canvas, pen.style.align, x);
	r = paint_text(&pen, text, x, y,
	               (pen.style.flags & (LCD_TEXT_WRAP | LCD_TEXT_ELLIPSIS)) && room > 0
	                       ? room
	                       : NO_WRAP,
	               false);
	if (drawn)
		*drawn = pen.drawn;
	return r;
}

int lcd_draw_text_box(struct lcd_canvas *canvas, struct lcd_rect box, const char *text,
                      const struct lcd_text_style *style, struct lcd_rect *drawn)
{
	struct pen pen = { .canvas = canvas, .clip = box_from_rect(box) };
	int r = style_resolve(style, &pen.style);

	if (r < 0)
		return r;
	pen_paint_background(&pen, pen.clip);
	pen.style.flags &= ~LCD_TEXT_BACKGROUND;
	r = paint_text(&pen, text, box.x + anchor_offset(pen.style.align, box.width), box.y,
	               box.width, true);
	if (drawn)
		*drawn = pen.drawn;
	return r;
}

int lcd_measure_text(const char *text, const struct lcd_text_style *style, int wrap_width,
                     int *width, int *height)
{
	struct lcd_text_style resolved;
	AUTO_FINISH_LAYOUT struct layout layout = {
		.style = &resolved,
		.reader = { .next = text, .end = text + strlen(text) },
		.wrap_width = wrap_width > 0 ? wrap_width : NO_WRAP,
	};
	struct line line;
	int64_t widest = 0;
	int64_t lines = 0;
	int r = style_resolve(style, &resolved);

	if (r < 0)
		return r;
	while ((r = layout_next_line(&layout, &line)) > 0) {
		widest = MAX(widest, line.width);
		lines++;
	}
	if (r < 0)
		return r;
	*width = MIN(widest, INT_MAX);
	*height = MIN(lines * style_line_height(&resolved), INT_MAX);
	return 0;
}
