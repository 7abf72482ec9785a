/* Lines and triangles. The work depends on the canvas's size, never on the shape's. */
#include <math.h>

#include "box.h"

/*
 * Where a line is across an axis at a position along it, to the nearest pixel. Each factor is below
 * 2^32, so their product is exact. A tie goes the same way whichever end is given first.
 */
static int64_t interpolate(int64_t along0, int64_t across0, int64_t along1, int64_t across1,
                           int64_t along)
{
	uint64_t run = llabs(along1 - along0);
	uint64_t rise = llabs(across1 - across0);
	uint64_t travelled = llabs(along - (across0 < across1 ? along0 : along1));

	return MIN(across0, across1) + (run ? (int64_t)((travelled * rise + run / 2) / run) : 0);
}

static void draw_thin_line(struct lcd_canvas *canvas, struct lcd_point from, struct lcd_point to,
                           uint16_t color, struct lcd_rect *drawn)
{
	struct box bounds = { MIN(from.x, to.x), MIN(from.y, to.y), (int64_t)MAX(from.x, to.x) + 1,
		              (int64_t)MAX(from.y, to.y) + 1 };
	struct lcd_rect visible = box_clip(canvas, bounds);

	if (from.x == to.x || from.y == to.y) {
		box_fill(canvas, bounds, color, drawn);
	} else if (bounds.right - bounds.left >= bounds.bottom - bounds.top) {
		for (int x = visible.x; x < visible.x + visible.width; x++)
			box_fill(canvas,
			         box_at(x, interpolate(from.x, from.y, to.x, to.y, x), 1, 1), color,
			         drawn);
	} else {
		for (int y = visible.y; y < visible.y + visible.height; y++)
			box_fill(canvas,
			         box_at(interpolate(from.y, from.x, to.y, to.x, y), y, 1, 1), color,
			         drawn);
	}
}

/* A wide line: every point within radius of a segment. */
struct capsule {
	double x0, y0, x1, y1, radius;
	double side_x, side_y; /* from the segment to one of the straight sides */
};

struct span {
	double left, right;
};

static void span_include(struct span *span, double x)
{
	span->left = fmin(span->left, x);
	span->right = fmax(span->right, x);
}

static void span_cross_circle(struct span *span, double x, double y, double radius, int row)
{
	double squared = (radius - (row - y)) * (radius + (row - y));

	if (squared < 0)
		return;
	span_include(span, x - sqrt(squared));
	span_include(span, x + sqrt(squared));
}

static void span_cross_segment(struct span *span, double x0, double y0, double x1, double y1,
                               int row)
{
	if (y0 != y1 && row >= fmin(y0, y1) && row <= fmax(y0, y1))
		span_include(span, x0 + (x1 - x0) * (row - y0) / (y1 - y0));
}

/* A capsule is convex, so a row of it lies between the outermost crossings of its border. */
static struct box capsule_row(const struct capsule *capsule, int y)
{
	struct span span = { .left = INFINITY, .right = -INFINITY };

	span_cross_circle(&span, capsule->x0, capsule->y0, capsule->radius, y);
	span_cross_circle(&span, capsule->x1, capsule->y1, capsule->radius, y);
	for (int side = -1; side <= 1; side += 2) {
		double dx = side * capsule->side_x;
		double dy = side * capsule->side_y;

		span_cross_segment(&span, capsule->x0 + dx, capsule->y0 + dy, capsule->x1 + dx,
		                   capsule->y1 + dy, y);
	}
	if (span.left > span.right)
		return (struct box){ 0 };
	return (struct box){ (int64_t)ceil(span.left), y, (int64_t)floor(span.right) + 1, y + 1 };
}

static void draw_wide_line(struct lcd_canvas *canvas, struct lcd_point from, struct lcd_point to,
                           int width, uint16_t color, struct lcd_rect *drawn)
{
	/* An even number of pixels has its middle between two of them. */
	double shift = width % 2 ? 0 : 0.5;
	struct capsule capsule = { .x0 = from.x + shift,
		                   .y0 = from.y + shift,
		                   .x1 = to.x + shift,
		                   .y1 = to.y + shift,
		                   .radius = width / 2.0 };
	double length = hypot(capsule.x1 - capsule.x0, capsule.y1 - capsule.y0);
	struct box rows = { 0, (int64_t)MIN(from.y, to.y) - width, canvas->width,
		            (int64_t)MAX(from.y, to.y) + width };
	struct lcd_rect visible = box_clip(canvas, rows);

	if (length > 0) {
		capsule.side_x = (capsule.y0 - capsule.y1) / length * capsule.radius;
		capsule.side_y = (capsule.x1 - capsule.x0) / length * capsule.radius;
	}
	for (int y = visible.y; y < visible.y + visible.height; y++)
		box_fill(canvas, capsule_row(&capsule, y), color, drawn);
}

struct lcd_rect lcd_draw_line(struct lcd_canvas *canvas, int x0, int y0, int x1, int y1,
                              int line_width, uint16_t color)
{
	struct lcd_point from = { x0, y0 };
	struct lcd_point to = { x1, y1 };
	struct lcd_rect drawn = { 0 };

	if (line_width == 1)
		draw_thin_line(canvas, from, to, color, &drawn);
	else if (line_width > 1)
		draw_wide_line(canvas, from, to, line_width, color, &drawn);
	return drawn;
}

struct lcd_rect lcd_draw_triangle(struct lcd_canvas *canvas, const struct lcd_point corners[3],
                                  int line_width, uint16_t color)
{
	struct lcd_rect drawn = { 0 };

	for (int i = 0; i < 3; i++) {
		struct lcd_point from = corners[i];
		struct lcd_point to = corners[(i + 1) % 3];

		drawn = lcd_unite_rects(drawn, lcd_draw_line(canvas, from.x, from.y, to.x, to.y,
		                                             line_width, color));
	}
	return drawn;
}

static struct box triangle_row(const struct lcd_point corners[3], int y)
{
	struct box row = { INT64_MAX, y, INT64_MIN, y + 1 };

	for (int i = 0; i < 3; i++) {
		struct lcd_point from = corners[i];
		struct lcd_point to = corners[(i + 1) % 3];
		int64_t x;

		if (y < MIN(from.y, to.y) || y > MAX(from.y, to.y))
			continue;
		x = interpolate(from.y, from.x, to.y, to.x, y);
		row.left = MIN(row.left, x);
		row.right = MAX(row.right, x + 1);
	}
	return row;
}

struct lcd_rect lcd_fill_triangle(struct lcd_canvas *canvas, const struct lcd_point corners[3],
                                  uint16_t color)
{
	/* The outline is part of it, so that a sliver has no gaps. */
	struct lcd_rect drawn = lcd_draw_triangle(canvas, corners, 1, color);

	for (int y = 0; y < canvas->height; y++)
		box_fill(canvas, triangle_row(corners, y), color, &drawn);
	return drawn;
}
