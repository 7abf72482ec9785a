/* Rectangles and circles, which are all boxes with round corners of some radius. */
#include <limits.h>
#include <math.h>

#include "box.h"

/* No shape is so large that an outline this wide leaves a hole. */
#define SOLID ((int64_t)INT_MAX + 1)

struct rounded {
	struct box box;
	int64_t radius;
};

static int64_t square_root(int64_t value)
{
	int64_t root = (int64_t)sqrt((double)value);

	/* A double cannot hold every value, so it may have been rounded either way. */
	while (root * root > value)
		root--;
	while ((root + 1) * (root + 1) <= value)
		root++;
	return root;
}

/* A pixel is in a corner if its centre is less than radius + 1/2 from the corner's. */
static struct box rounded_row(struct rounded shape, int y)
{
	int64_t radius = shape.radius;
	int64_t depth = MIN(y - shape.box.top, shape.box.bottom - 1 - y);
	int64_t rise = radius - depth;
	int64_t inset = 0;

	if (depth < 0)
		return (struct box){ 0 };
	if (rise > 0)
		inset = radius - square_root(radius * radius + radius - rise * rise);
	return (struct box){ shape.box.left + inset, y, shape.box.right - inset, y + 1 };
}

static struct lcd_rect draw_rounded(struct lcd_canvas *canvas, struct rounded outer,
                                    int64_t line_width, uint16_t color)
{
	struct rounded inner = {
		.box = { outer.box.left + line_width, outer.box.top + line_width,
		         outer.box.right - line_width, outer.box.bottom - line_width },
		.radius = MAX(outer.radius - line_width, 0),
	};
	struct lcd_rect visible = box_clip(canvas, outer.box);
	struct lcd_rect drawn = { 0 };

	if (line_width < 1)
		return drawn;
	for (int y = visible.y; y < visible.y + visible.height; y++) {
		struct box row = rounded_row(outer, y);
		struct box hole = rounded_row(inner, y);

		if (!box_is_empty(hole)) {
			box_fill(canvas, (struct box){ row.left, y, hole.left, y + 1 }, color,
			         &drawn);
			row.left = hole.right;
		}
		box_fill(canvas, row, color, &drawn);
	}
	return drawn;
}

static struct rounded rounded_rect(struct lcd_rect rect, int radius)
{
	int64_t largest = ((int64_t)MIN(rect.width, rect.height) - 1) / 2;

	return (struct rounded){ .box = box_from_rect(rect),
		                 .radius = MAX(MIN(radius, largest), 0) };
}

static struct rounded circle(int64_t x, int64_t y, int64_t radius)
{
	return (struct rounded){ .box = { x - radius, y - radius, x + radius + 1, y + radius + 1 },
		                 .radius = radius };
}

struct lcd_rect lcd_draw_rect(struct lcd_canvas *canvas, struct lcd_rect rect, int line_width,
                              uint16_t color)
{
	return draw_rounded(canvas, rounded_rect(rect, 0), line_width, color);
}

struct lcd_rect lcd_draw_rounded_rect(struct lcd_canvas *canvas, struct lcd_rect rect, int radius,
                                      int line_width, uint16_t color)
{
	return draw_rounded(canvas, rounded_rect(rect, radius), line_width, color);
}

struct lcd_rect lcd_fill_rounded_rect(struct lcd_canvas *canvas, struct lcd_rect rect, int radius,
                                      uint16_t color)
{
	return draw_rounded(canvas, rounded_rect(rect, radius), SOLID, color);
}

struct lcd_rect lcd_draw_circle(struct lcd_canvas *canvas, int x, int y, int radius, int line_width,
                                uint16_t color)
{
	return draw_rounded(canvas, circle(x, y, radius), line_width, color);
}

struct lcd_rect lcd_fill_circle(struct lcd_canvas *canvas, int x, int y, int radius, uint16_t color)
{
	return draw_rounded(canvas, circle(x, y, radius), SOLID, color);
}
