/* The shapes that take a style: arcs, graphs, and the smooth forms of the others. */
#include <math.h>

#include "last_error.h"
#include "mask.h"
#include "options.h"

#define KNOWN_FLAGS (LCD_SHAPE_FILL | LCD_SHAPE_SMOOTH | LCD_SHAPE_ROUND_ENDS)
#define CURVE_ERROR 0.03 /* pixels between a curve and the straight pieces that stand for it */
#define GRAPH_SAMPLES 4  /* how often a graph's outline is worked out in each pixel's width */

/* ---- Styles ---- */

static int resolve(const struct lcd_shape_style *given, struct lcd_shape_style *style)
{
	static const struct lcd_shape_style plain = { .size = sizeof(plain), .color = 0xFFFF };
	int r = options_copy(style, sizeof(*style), given ? given : &plain,
	                     SIZE_THROUGH(struct lcd_shape_style, reserved), "lcd_shape_style");

	if (r < 0)
		return r;
	if ((style->flags & ~KNOWN_FLAGS) || style->reserved[0] || style->reserved[1] ||
	    style->reserved[2])
		return error_set(last_error(), -ENOTSUP,
		                 "this lcd_shape_style sets members that need a newer liblcd");
	if (style->line_width < 0)
		return error_set(last_error(), -EINVAL, "a line cannot be %d pixels wide",
		                 style->line_width);
	style->line_width = MAX(style->line_width, 1);
	return 0;
}

static int succeed(struct lcd_rect area, struct lcd_rect *drawn)
{
	if (drawn)
		*drawn = area;
	return 0;
}

static int paint(struct mask *mask, const struct lcd_shape_style *style, struct lcd_rect *drawn)
{
	mask_paint(mask, style->flags & LCD_SHAPE_SMOOTH ? MASK_SMOOTH : MASK_SHARP, style->color);
	return succeed(mask->area, drawn);
}

/* ---- Pieces. Angles are in radians, clockwise from the top. ---- */

static struct vertex centre_of(struct lcd_point pixel)
{
	return (struct vertex){ pixel.x + 0.5, pixel.y + 0.5 };
}

static struct vertex polar(struct vertex centre, double radius, double angle)
{
	return (struct vertex){ centre.x + radius * sin(angle), centre.y - radius * cos(angle) };
}

/* A part of a ring, or of a disc if the inner radius is 0. */
static void add_sector(struct mask *mask, struct vertex centre, double inner, double outer,
                       double from, double sweep)
{
	/* A huge circle has many pieces, so those that cannot reach the mask are passed over. */
	double across = mask->area.x + mask->area.width / 2.0 - centre.x;
	double up = centre.y - mask->area.y - mask->area.height / 2.0;
	double distance = hypot(across, up);
	double reach = hypot(mask->area.width, mask->area.height);
	double direction = atan2(across, up);
	double spread = distance > reach ? asin(reach / distance) : M_PI;
	int pieces;

	outer = fmin(outer, distance + reach);
	if (inner >= outer || outer < distance - reach)
		return;
	pieces = (int)ceil(sweep * sqrt(outer / (8 * CURVE_ERROR)));
	for (int i = 0; i < pieces; i++) {
		double start = from + sweep * i / pieces;
		double end = from + sweep * (i + 1) / pieces;

		if (fabs(remainder(start - direction, 2 * M_PI)) > spread + end - start)
			continue;
		mask_add(mask, polar(centre, inner, start), polar(centre, outer, start),
		         polar(centre, outer, end), polar(centre, inner, end));
	}
}

static void add_rect(struct mask *mask, double left, double top, double right, double bottom)
{
	if (left < right && top < bottom)
		mask_add(mask, (struct vertex){ left, top }, (struct vertex){ right, top },
		         (struct vertex){ right, bottom }, (struct vertex){ left, bottom });
}

/* ---- Lines and triangles ---- */

static void add_line(struct mask *mask, struct lcd_point from, struct lcd_point to, int width)
{
	/* As in lcd_draw_line(), an even number of pixels has its middle between two of them. */
	double shift = width % 2 ? 0.5 : 1;
	struct vertex start = { from.x + shift, from.y + shift };
	struct vertex end = { to.x + shift, to.y + shift };
	double side = atan2(end.y - start.y, end.x - start.x); /* the angle of its left normal */
	double radius = width / 2.0;

	mask_add(mask, polar(start, radius, side), polar(end, radius, side),
	         polar(end, radius, side + M_PI), polar(start, radius, side + M_PI));
	add_sector(mask, end, 0, radius, side, M_PI);
	add_sector(mask, start, 0, radius, side + M_PI, M_PI);
}

/* The box around points, with room for a line of that width through them. */
static struct box box_around(const struct lcd_point *points, size_t count, int width)
{
	struct box box = { INT64_MAX, INT64_MAX, INT64_MIN, INT64_MIN };
	int64_t before = (width - 1) / 2;
	int64_t after = width - before;

	for (const struct lcd_point *point = points; point < points + count; point++)
		box = (struct box){ MIN(box.left, point->x - before),
			            MIN(box.top, point->y - before),
			            MAX(box.right, point->x + after),
			            MAX(box.bottom, point->y + after) };
	return box;
}

int lcd_paint_line(struct lcd_canvas *canvas, struct lcd_point from, struct lcd_point to,
                   const struct lcd_shape_style *style, struct lcd_rect *drawn)
{
	AUTO_FINISH_MASK struct mask mask = { 0 };
	struct lcd_shape_style own;
	int r = resolve(style, &own);

	if (r < 0)
		return r;
	if (!(own.flags & LCD_SHAPE_SMOOTH))
		return succeed(lcd_draw_line(canvas, from.x, from.y, to.x, to.y, own.line_width,
		                             own.color),
		               drawn);
	r = mask_init(&mask, canvas,
	              box_around((struct lcd_point[]){ from, to }, 2, own.line_width));
	if (r < 0)
		return r;
	add_line(&mask, from, to, own.line_width);
	return paint(&mask, &own, drawn);
}

int lcd_paint_triangle(struct lcd_canvas *canvas, const struct lcd_point corners[3],
                       const struct lcd_shape_style *style, struct lcd_rect *drawn)
{
	AUTO_FINISH_MASK struct mask mask = { 0 };
	struct lcd_shape_style own;
	int r = resolve(style, &own);
	bool filled = r == 0 && (own.flags & LCD_SHAPE_FILL);

	if (r < 0)
		return r;
	if (!(own.flags & LCD_SHAPE_SMOOTH))
		return succeed(
			filled ? lcd_fill_triangle(canvas, corners, own.color)
			       : lcd_draw_triangle(canvas, corners, own.line_width, own.color),
			drawn);
	r = mask_init(&mask, canvas, box_around(corners, 3, filled ? 1 : own.line_width));
	if (r < 0)
		return r;
	if (filled)
		mask_add(&mask, centre_of(corners[0]), centre_of(corners[1]), centre_of(corners[2]),
		         centre_of(corners[2]));
	for (int i = 0; i < 3 && !filled; i++)
		add_line(&mask, corners[i], corners[(i + 1) % 3], own.line_width);
	return paint(&mask, &own, drawn);
}

/* ---- Rectangles, circles and arcs ---- */

/* Four corners, the straight sides between them, and what a wide outline has beyond those. */
static void add_rounded_rect(struct mask *mask, struct lcd_rect rect, double radius, double width)
{
	double left = rect.x + radius;
	double top = rect.y + radius;
	double right = (double)rect.x + rect.width - radius;
	double bottom = (double)rect.y + rect.height - radius;
	const struct vertex centres[] = {
		{ right, top }, { right, bottom }, { left, bottom }, { left, top }
	};
	double inner = fmax(radius - width, 0);
	double across = fmin(fmax(width - radius, 0), (right - left) / 2);
	double down = fmin(fmax(width - radius, 0), (bottom - top) / 2);

	for (int i = 0; i < 4; i++)
		add_sector(mask, centres[i], inner, radius, i * M_PI_2, M_PI_2);
	add_rect(mask, left, top - radius, right, top - inner + down);
	add_rect(mask, left, bottom + inner - down, right, bottom + radius);
	add_rect(mask, left - radius, top, left - inner, bottom);
	add_rect(mask, right + inner, top, right + radius, bottom);
	add_rect(mask, left, top + down, left + across, bottom - down);
	add_rect(mask, right - across, top + down, right, bottom - down);
}

int lcd_paint_rect(struct lcd_canvas *canvas, struct lcd_rect rect, int radius,
                   const struct lcd_shape_style *style, struct lcd_rect *drawn)
{
	AUTO_FINISH_MASK struct mask mask = { 0 };
	struct lcd_shape_style own;
	int r = resolve(style, &own);
	bool filled = r == 0 && (own.flags & LCD_SHAPE_FILL);

	if (r < 0)
		return r;
	if (!(own.flags & LCD_SHAPE_SMOOTH) || radius < 1)
		return succeed(filled ? lcd_fill_rounded_rect(canvas, rect, radius, own.color)
		                      : lcd_draw_rounded_rect(canvas, rect, radius, own.line_width,
		                                              own.color),
		               drawn);
	r = mask_init(&mask, canvas, box_from_rect(rect));
	if (r < 0)
		return r;
	if (mask.area.width)
		add_rounded_rect(&mask, rect,
		                 fmin(radius + 0.5, MIN(rect.width, rect.height) / 2.0),
		                 filled ? INFINITY : (double)own.line_width);
	return paint(&mask, &own, drawn);
}

int lcd_paint_circle(struct lcd_canvas *canvas, struct lcd_point centre, int radius,
                     const struct lcd_shape_style *style, struct lcd_rect *drawn)
{
	struct lcd_shape_style own;
	int r = resolve(style, &own);

	if (r < 0)
		return r;
	if (own.flags & LCD_SHAPE_SMOOTH)
		return lcd_paint_arc(canvas, centre, radius, 0, 360, &own, drawn);
	if (own.flags & LCD_SHAPE_FILL)
		return succeed(lcd_fill_circle(canvas, centre.x, centre.y, radius, own.color),
		               drawn);
	return succeed(
		lcd_draw_circle(canvas, centre.x, centre.y, radius, own.line_width, own.color),
		drawn);
}

int lcd_paint_arc(struct lcd_canvas *canvas, struct lcd_point centre, int radius, double from,
                  double to, const struct lcd_shape_style *style, struct lcd_rect *drawn)
{
	AUTO_FINISH_MASK struct mask mask = { 0 };
	struct vertex middle = centre_of(centre);
	double start = fmod(from, 360) * M_PI / 180;
	double degrees = to >= from ? fmin(to - from, 360) : fmod(fmod(to - from, 360) + 360, 360);
	double sweep = degrees * M_PI / 180;
	double outer = radius + 0.5;
	struct lcd_shape_style own;
	double inner;
	int r = resolve(style, &own);

	if (r < 0)
		return r;
	if (!isfinite(to - from))
		return error_set(last_error(), -EINVAL, "an arc cannot go from %g to %g degrees",
		                 from, to);
	r = mask_init(&mask, canvas,
	              box_at((int64_t)centre.x - radius, (int64_t)centre.y - radius,
	                     2 * (int64_t)radius + 1, 2 * (int64_t)radius + 1));
	if (r < 0 || !mask.area.width)
		return r < 0 ? r : succeed(mask.area, drawn);

	inner = own.flags & LCD_SHAPE_FILL ? 0 : fmax(outer - own.line_width, 0);
	add_sector(&mask, middle, inner, outer, start, sweep);
	if ((own.flags & LCD_SHAPE_ROUND_ENDS) && degrees > 0 && degrees < 360) {
		double cap = (outer - inner) / 2;

		add_sector(&mask, polar(middle, inner + cap, start), 0, cap, start + M_PI, M_PI);
		add_sector(&mask, polar(middle, inner + cap, start + sweep), 0, cap, start + sweep,
		           M_PI);
	}
	return paint(&mask, &own, drawn);
}

/* ---- Graphs ---- */

/*
 * Segments that were added to the mask one by one would overlap at every joint, and make the edges
 * ragged there. So the line's top and bottom are first found along the graph, a column at a time.
 */
struct column {
	double top, bottom; /* on the canvas; top is the greater where the line has a gap */
};

struct outline {
	struct column *columns;
	int count;
	double left; /* the first column's place on the canvas */
};

static void column_include(struct column *column, double y, double reach)
{
	column->top = fmin(column->top, y - reach);
	column->bottom = fmax(column->bottom, y + reach);
}

/* Widens the outline to hold a segment that runs rightwards, and has a round end at `to`. */
static void outline_add(struct outline *outline, struct vertex from, struct vertex to,
                        double radius)
{
	double first = fmax(ceil((from.x - radius - outline->left) * GRAPH_SAMPLES), 0);
	double last = fmin((to.x + radius - outline->left) * GRAPH_SAMPLES, outline->count - 1);
	double side = atan2(to.y - from.y, to.x - from.x);
	const struct vertex sides[] = { polar(from, radius, side),
		                        polar(from, radius, side + M_PI) };

	for (int i = (int)fmin(first, outline->count); i <= last; i++) {
		double x = outline->left + (double)i / GRAPH_SAMPLES;
		double squared = radius * radius - (x - to.x) * (x - to.x);

		if (squared >= 0)
			column_include(&outline->columns[i], to.y, sqrt(squared));
		for (size_t j = 0; j < ARRAY_SIZE(sides) && to.x > from.x; j++) {
			double along = (x - sides[j].x) / (to.x - from.x);

			if (along >= 0 && along <= 1)
				column_include(&outline->columns[i],
				               sides[j].y + along * (to.y - from.y), 0);
		}
	}
}

/* Adds the line itself, or else the area from its middle down to the bottom of the mask. */
static void add_outline(struct mask *mask, const struct outline *outline, bool beneath)
{
	double floor = (double)mask->area.y + mask->area.height;

	for (int i = 1; i < outline->count; i++) {
		struct column from = outline->columns[i - 1];
		struct column to = outline->columns[i];
		double right = outline->left + (double)i / GRAPH_SAMPLES;
		double left = right - 1.0 / GRAPH_SAMPLES;

		if (from.top > from.bottom || to.top > to.bottom)
			continue;
		if (beneath) {
			from = (struct column){ .top = fmin((from.top + from.bottom) / 2, floor),
				                .bottom = floor };
			to = (struct column){ .top = fmin((to.top + to.bottom) / 2, floor),
				              .bottom = floor };
		}
		mask_add(mask, (struct vertex){ left, from.top }, (struct vertex){ right, to.top },
		         (struct vertex){ right, to.bottom }, (struct vertex){ left, from.bottom });
	}
}

static void find_range(const double *values, size_t count, double *low, double *high)
{
	*low = INFINITY;
	*high = -INFINITY;
	for (size_t i = 0; i < count; i++) {
		if (isfinite(values[i])) {
			*low = fmin(*low, values[i]);
			*high = fmax(*high, values[i]);
		}
	}
}

/* Where a value lies from low, 0, to high, 1. Halving first keeps the differences finite. */
static double share_of(double value, double low, double high)
{
	double range = high / 2 - low / 2;

	return range != 0 ? fmin(fmax((value / 2 - low / 2) / range, 0), 1) : 0.5;
}

int lcd_paint_graph(struct lcd_canvas *canvas, struct lcd_rect area, const double *values,
                    size_t count, double low, double high, const struct lcd_shape_style *style,
                    struct lcd_rect *drawn)
{
	AUTO_FINISH_MASK struct mask mask = { 0 };
	AUTO_FREE struct column *columns = NULL;
	struct lcd_shape_style own;
	struct outline outline;
	struct vertex last = { NAN, NAN };
	double radius;
	int r = resolve(style, &own);

	if (r < 0)
		return r;
	if (!isfinite(low) || !isfinite(high))
		return error_set(last_error(), -EINVAL, "a graph cannot range from %g to %g", low,
		                 high);
	r = mask_init(&mask, canvas, box_from_rect(area));
	if (r < 0 || !mask.area.width)
		return r < 0 ? r : succeed(mask.area, drawn);

	outline = (struct outline){ .count = mask.area.width * GRAPH_SAMPLES + 1,
		                    .left = mask.area.x };
	outline.columns = columns = calloc(outline.count, sizeof(*columns));
	if (!columns)
		return error_no_memory(last_error());
	for (int i = 0; i < outline.count; i++)
		columns[i] = (struct column){ .top = INFINITY, .bottom = -INFINITY };
	if (low == high)
		find_range(values, count, &low, &high);

	/* The points keep half the line's width from the edges, so that none of it is cut off. */
	radius = MIN(own.line_width, MIN(area.width, area.height)) / 2.0;
	for (size_t i = 0; i < count; i++) {
		double along = count > 1 ? (double)i / (double)(count - 1) : 1;
		struct vertex point = { area.x + radius + along * (area.width - 2 * radius), NAN };

		if (isfinite(values[i])) {
			point.y = area.y + radius +
			          (1 - share_of(values[i], low, high)) * (area.height - 2 * radius);
			outline_add(&outline, isnan(last.y) ? point : last, point, radius);
		}
		last = point;
	}

	if (own.flags & LCD_SHAPE_FILL) {
		add_outline(&mask, &outline, true);
		mask_paint(&mask, MASK_FADING, own.color);
	}
	add_outline(&mask, &outline, false);
	return paint(&mask, &own, drawn);
}
