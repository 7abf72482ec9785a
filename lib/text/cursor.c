/* Console-like output in an area of a canvas. */
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "ansi.h"
#include "draw/box.h"
#include "error.h"
#include "last_error.h"
#include "layout.h"
#include "lcd.h"
#include "macros.h"
#include "pen.h"
#include "unicode.h"
#include "utf8.h"

struct lcd_cursor {
	struct pen pen;
	struct lcd_rect area;
	struct rendition rendition;
	int64_t x, y;
};

int lcd_cursor_create(struct lcd_canvas *canvas, struct lcd_rect area,
                      const struct lcd_text_style *style, struct lcd_cursor **cursor)
{
	AUTO_FREE struct lcd_cursor *created = malloc(sizeof(*created));
	int r;

	if (!created)
		return error_no_memory(last_error());
	*created = (struct lcd_cursor){
		.pen = { .canvas = canvas, .clip = box_from_rect(area) },
		.area = area,
	};
	r = lcd_cursor_set_style(created, style);
	if (r == 0)
		*cursor = TAKE(created);
	return r;
}

void lcd_cursor_destroy(struct lcd_cursor *cursor)
{
	free(cursor);
}

int lcd_cursor_set_style(struct lcd_cursor *cursor, const struct lcd_text_style *style)
{
	struct lcd_text_style resolved;
	int r = style_resolve(style, &resolved);

	if (r == 0)
		cursor->pen.style = resolved;
	return r;
}

void lcd_cursor_move(struct lcd_cursor *cursor, struct lcd_point position)
{
	cursor->x = position.x;
	cursor->y = position.y;
}

struct lcd_point lcd_cursor_get_position(const struct lcd_cursor *cursor)
{
	return (struct lcd_point){ MIN(cursor->x, INT_MAX), MIN(cursor->y, INT_MAX) };
}

struct lcd_rect lcd_cursor_take_damage(struct lcd_cursor *cursor)
{
	struct lcd_rect damage = cursor->pen.drawn;

	cursor->pen.drawn = (struct lcd_rect){ 0 };
	return damage;
}

/* Scrolling waits until a line is written to, so that output ending in \n fills the last one. */
static void make_room_for_line(struct lcd_cursor *cursor)
{
	struct pen *pen = &cursor->pen;
	int64_t overflow = cursor->y + style_line_height(&pen->style) - cursor->area.height;
	int distance = CLAMP(MIN(overflow, cursor->y), 0, INT_MAX);

	if (distance == 0)
		return;
	pen->drawn = lcd_scroll(pen->canvas, cursor->area, 0, -distance, pen->style.background);
	cursor->y -= distance;
}

static void start_new_line(struct lcd_cursor *cursor)
{
	make_room_for_line(cursor);
	cursor->x = 0;
	cursor->y += style_line_height(&cursor->pen.style);
}

static int put_line(struct lcd_cursor *cursor, const struct line *line)
{
	struct pen *pen = &cursor->pen;
	struct box box;

	make_room_for_line(cursor);
	box = box_at(cursor->area.x + cursor->x, cursor->area.y + cursor->y, line->width,
	             style_line_height(&pen->style));
	cursor->x += line->width;
	pen_paint_background(pen, box);
	return pen_paint_line(pen, line, box.left, box.top);
}

/* The text may hold tabs, but no other control that moves the cursor. */
static int put_text(struct lcd_cursor *cursor, const char *text, const char *end)
{
	AUTO_FINISH_LAYOUT struct layout layout = {
		.style = &cursor->pen.style,
		.reader = { .next = text, .end = end, .rendition = cursor->rendition },
		.wrap_width = cursor->area.width,
		.wraps_anywhere = true,
		.indent = cursor->x,
	};
	struct line line;
	int r;

	while ((r = layout_next_line(&layout, &line)) > 0) {
		r = line.end > line.first ? put_line(cursor, &line) : 0;
		if (r < 0)
			break;
		if (line.is_wrapped)
			start_new_line(cursor);
	}
	cursor->rendition = layout.reader.rendition;
	return r;
}

static bool moves_cursor(uint32_t character)
{
	return character == '\r' || character == '\b' || unicode_ends_line(character);
}

static void obey(struct lcd_cursor *cursor, uint32_t control)
{
	struct pen *pen = &cursor->pen;
	int64_t cell_width = (int64_t)pen->style.font->cell_width * pen->style.scale;

	switch (control) {
	case '\r':
		cursor->x = 0;
		break;
	case '\b':
		cursor->x = MAX(cursor->x - cell_width, 0);
		break;
	case '\f':
		box_fill(pen->canvas, pen->clip, pen->style.background, &pen->drawn);
		lcd_cursor_move(cursor, (struct lcd_point){ 0, 0 });
		break;
	default:
		start_new_line(cursor);
	}
}

static int put_all(struct lcd_cursor *cursor, const char *text, const char *end)
{
	for (const char *next = text; next < end;) {
		const char *place = next;
		uint32_t character = utf8_next(&next, end);
		int r;

		if (!moves_cursor(character))
			continue;
		r = put_text(cursor, text, place);
		if (r < 0)
			return r;
		obey(cursor, character);
		text = next;
	}
	return put_text(cursor, text, end);
}

int lcd_cursor_printf(struct lcd_cursor *cursor, const char *format, ...)
{
	va_list arguments;
	char *text;
	int length;
	int r;

	va_start(arguments, format);
	length = vasprintf(&text, format, arguments);
	va_end(arguments);
	if (length < 0)
		return error_set(last_error(), negative_errno(), "cannot format the text: %m");

	r = put_all(cursor, text, text + length);
	free(text);
	return r;
}
