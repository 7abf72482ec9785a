/* Arcs, graphs and smooth shapes, against the area of each pixel that their definition covers. */
#include <errno.h>
#include <math.h>

#include "guarded.h"

#define SAMPLES 8     /* a side of the grid of points that is tried in each pixel */
#define TOLERANCE 0.2 /* of a pixel's area: the grid, pixman's own, and RGB565 are all coarse */

struct shape {
	bool (*holds)(const struct shape *shape, double x, double y);
	struct lcd_point points[3];
	struct lcd_rect rect;
	int radius;
	double from, sweep; /* in degrees */
	struct lcd_shape_style style;
};

static double coverage_at(struct guarded_canvas *target, int x, int y)
{
	int paper = PAPER >> 5 & 0x3F;

	return ((*pixel_at(target, x, y) >> 5 & 0x3F) - paper) / (63.0 - paper);
}

static void assert_matches(struct guarded_canvas *target, const struct shape *shape,
                           struct lcd_rect drawn)
{
	assert_drawn_within(target, drawn);
	for (int y = 0; y < GUARDED_HEIGHT; y++) {
		for (int x = 0; x < GUARDED_WIDTH; x++) {
			double covered = 0;

			for (int down = 0; down < SAMPLES; down++)
				for (int across = 0; across < SAMPLES; across++)
					covered += shape->holds(shape, x + (across + 0.5) / SAMPLES,
					                        y + (down + 0.5) / SAMPLES);
			covered /= SAMPLES * SAMPLES;
			if (fabs(covered - coverage_at(target, x, y)) > TOLERANCE)
				fail_msg("%d,%d is covered by %.2f, not %.2f", x, y,
				         coverage_at(target, x, y), covered);
		}
	}
}

static struct shape random_shape(uint32_t *seed, unsigned int flags)
{
	struct shape shape = { .style = { .size = sizeof(shape.style), .color = INK } };

	for (int i = 0; i < 3; i++) {
		shape.points[i].x = random_below(seed, 60) - 6;
		shape.points[i].y = random_below(seed, 44) - 6;
	}
	shape.rect = (struct lcd_rect){ shape.points[0].x / 2, shape.points[0].y / 2,
		                        shape.points[1].x + 7, shape.points[1].y + 7 };
	shape.radius = 1 + random_below(seed, 25);
	shape.from = random_below(seed, 1440) - 720;
	shape.sweep = random_below(seed, 400);
	shape.style.line_width = 1 + random_below(seed, 9);
	shape.style.flags = flags | (random_below(seed, 3) ? 0 : LCD_SHAPE_FILL);
	return shape;
}

static double distance_to_segment(double x, double y, double x0, double y0, double x1, double y1)
{
	double squared = (x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0);
	double along = squared > 0 ? ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / squared : 0;

	along = fmin(fmax(along, 0), 1);
	return hypot(x - x0 - along * (x1 - x0), y - y0 - along * (y1 - y0));
}

static bool line_holds(const struct shape *shape, double x, double y)
{
	const struct lcd_point *ends = shape->points;
	double shift = shape->style.line_width % 2 ? 0.5 : 1;

	return distance_to_segment(x - shift, y - shift, ends[0].x, ends[0].y, ends[1].x,
	                           ends[1].y) < shape->style.line_width / 2.0;
}

static bool arc_holds(const struct shape *shape, double x, double y)
{
	double across = x - 0.5 - shape->points[0].x;
	double up = shape->points[0].y + 0.5 - y;
	double depth = shape->radius + 0.5 - hypot(across, up);

	return depth > 0 &&
	       ((shape->style.flags & LCD_SHAPE_FILL) || depth < shape->style.line_width) &&
	       fmod(atan2(across, up) * 180 / M_PI - shape->from + 1080, 360) < shape->sweep;
}

static bool is_in_rounded(struct lcd_rect rect, double inset, double radius, double x, double y)
{
	double across = fabs(x - rect.x - rect.width / 2.0) - (rect.width / 2.0 - inset);
	double down = fabs(y - rect.y - rect.height / 2.0) - (rect.height / 2.0 - inset);

	radius = fmax(radius - inset, 0);
	return across < 0 && down < 0 &&
	       hypot(fmax(across + radius, 0), fmax(down + radius, 0)) <= radius;
}

static bool rounded_holds(const struct shape *shape, double x, double y)
{
	double radius = fmin(shape->radius + 0.5, MIN(shape->rect.width, shape->rect.height) / 2.0);

	return is_in_rounded(shape->rect, 0, radius, x, y) &&
	       ((shape->style.flags & LCD_SHAPE_FILL) ||
	        !is_in_rounded(shape->rect, shape->style.line_width, radius, x, y));
}

TEST(smooth_shapes_cover_what_their_definition_does)
{
	uint32_t seed = 1;

	for (int round = 0; round < 30; round++) {
		struct shape shape = random_shape(&seed, LCD_SHAPE_SMOOTH);
		struct lcd_rect drawn;
		struct guarded_canvas target;

		shape.holds = line_holds;
		assert_int_equal(lcd_paint_line(guarded_init(&target), shape.points[0],
		                                shape.points[1], &shape.style, &drawn),
		                 0);
		assert_matches(&target, &shape, drawn);

		shape.holds = arc_holds;
		assert_int_equal(lcd_paint_arc(guarded_init(&target), shape.points[0], shape.radius,
		                               shape.from, shape.from + shape.sweep, &shape.style,
		                               &drawn),
		                 0);
		assert_matches(&target, &shape, drawn);

		shape.holds = rounded_holds;
		assert_int_equal(lcd_paint_rect(guarded_init(&target), shape.rect, shape.radius,
		                                &shape.style, &drawn),
		                 0);
		assert_matches(&target, &shape, drawn);
	}
}

TEST(the_inside_of_a_smooth_shape_has_exactly_its_colour)
{
	struct lcd_shape_style style = { .size = sizeof(style),
		                         .flags = LCD_SHAPE_SMOOTH | LCD_SHAPE_FILL };
	const struct lcd_point corners[] = { { -900, -700 }, { 1000, -10 }, { -20, 900 } };
	struct guarded_canvas target;
	struct guarded_canvas expected;

	for (int color = 0; color <= UINT16_MAX; color += 1021) {
		style.color = color;
		lcd_fill(guarded_init(&expected), color);
		lcd_paint_circle(guarded_init(&target), (struct lcd_point){ 20, 13 }, 90, &style,
		                 NULL);
		assert_canvases_equal(&target, &expected);
		lcd_paint_triangle(guarded_init(&target), corners, &style, NULL);
		assert_canvases_equal(&target, &expected);
	}
}

TEST(an_arc_runs_clockwise_through_the_top_and_may_have_round_ends)
{
	struct lcd_shape_style style = { .size = sizeof(style), .line_width = 7, .color = INK };
	struct lcd_point centre = { 24, 16 };
	struct guarded_canvas target;
	struct guarded_canvas other;

	lcd_paint_arc(guarded_init(&target), centre, 15, 270, 90, &style, NULL);
	lcd_paint_arc(guarded_init(&other), centre, 15, -90, 90, &style, NULL);
	assert_canvases_equal(&target, &other);
	assert_true(*pixel_at(&target, 24, 1) == INK && *pixel_at(&target, 24, 8) == PAPER);
	assert_true(*pixel_at(&target, 36, 18) == PAPER && *pixel_at(&target, 12, 18) == PAPER);

	style.flags = LCD_SHAPE_ROUND_ENDS;
	lcd_paint_arc(guarded_init(&target), centre, 15, -90, 90, &style, NULL);
	assert_true(*pixel_at(&target, 36, 19) == INK && *pixel_at(&target, 12, 19) == INK);
	assert_true(*pixel_at(&target, 39, 19) == PAPER && *pixel_at(&target, 36, 20) == PAPER);

	lcd_paint_arc(guarded_init(&target), centre, 15, 40, 40, &style, NULL);
	assert_drawn_within(&target, (struct lcd_rect){ 0 });
	assert_int_equal(lcd_paint_arc(&target.canvas, centre, 15, 0, NAN, &style, NULL), -EINVAL);
}

static const double zigzag[] = { 0, 10, 2, 2.5, 9, 1, 1, 6 };

static bool zigzag_holds(const struct shape *shape, double x, double y)
{
	double radius = shape->style.line_width / 2.0;
	double step = (GUARDED_WIDTH - 2 * radius) / 7;
	double unit = (GUARDED_HEIGHT - 2 * radius) / 10;

	for (int i = 0; i < 7; i++)
		if (distance_to_segment(x - radius, GUARDED_HEIGHT - radius - y, i * step,
		                        zigzag[i] * unit, (i + 1) * step,
		                        zigzag[i + 1] * unit) < radius)
			return true;
	return false;
}

TEST(a_graph_is_a_line_of_even_width_that_just_fits_its_area)
{
	struct shape shape = {
		.holds = zigzag_holds,
		.style = { .size = sizeof(shape.style), .flags = LCD_SHAPE_SMOOTH, .color = INK }
	};
	struct lcd_rect drawn;
	struct guarded_canvas target;

	for (shape.style.line_width = 1; shape.style.line_width < 5; shape.style.line_width++) {
		assert_int_equal(lcd_paint_graph(guarded_init(&target), whole_canvas, zigzag,
		                                 ARRAY_SIZE(zigzag), 0, 0, &shape.style, &drawn),
		                 0);
		assert_matches(&target, &shape, drawn);
	}
}

TEST(a_graph_keeps_to_its_range_leaves_gaps_and_is_shaded_beneath)
{
	struct lcd_shape_style style = { .size = sizeof(style),
		                         .flags = LCD_SHAPE_FILL,
		                         .color = INK };
	const double values[] = { 1e308, 200, NAN, 50, 50, INFINITY, -1e308, 0 };
	struct guarded_canvas target;

	lcd_paint_graph(guarded_init(&target), (struct lcd_rect){ 0, 0, 43, 31 }, values,
	                ARRAY_SIZE(values), 0, 100, &style, NULL);
	assert_drawn_within(&target, (struct lcd_rect){ 0, 0, 43, 31 });
	assert_true(*pixel_at(&target, 3, 0) == INK && *pixel_at(&target, 21, 15) == INK &&
	            *pixel_at(&target, 39, 30) == INK);
	for (int y = 0; y < GUARDED_HEIGHT; y++)
		assert_true(*pixel_at(&target, 12, y) == PAPER &&
		            *pixel_at(&target, 30, y) == PAPER);
	assert_int_equal(*pixel_at(&target, 21, 14), PAPER);
	assert_true(coverage_at(&target, 3, 2) > coverage_at(&target, 3, 28) &&
	            coverage_at(&target, 3, 28) > 0);
}

TEST(any_int_is_a_valid_coordinate)
{
	uint32_t seed = 2;

	for (int round = 0; round < 40; round++) {
		struct shape shape = random_shape(&seed, LCD_SHAPE_SMOOTH | LCD_SHAPE_ROUND_ENDS);
		const struct lcd_shape_style *style = &shape.style;
		struct lcd_rect drawn[5];
		struct guarded_canvas targets[5];

		for (int i = 0; i < 3; i++) {
			shape.points[i].x = random_coordinate(&seed);
			shape.points[i].y = random_coordinate(&seed);
		}
		shape.rect = random_rect(&seed);
		shape.radius = random_coordinate(&seed);
		shape.style.line_width = random_coordinate(&seed) & INT_MAX;
		assert_false(lcd_paint_line(guarded_init(targets), shape.points[0], shape.points[1],
		                            style, drawn));
		assert_false(lcd_paint_triangle(guarded_init(targets + 1), shape.points, style,
		                                drawn + 1));
		assert_false(lcd_paint_rect(guarded_init(targets + 2), shape.rect, shape.radius,
		                            style, drawn + 2));
		assert_false(lcd_paint_arc(guarded_init(targets + 3), shape.points[0], shape.radius,
		                           shape.from, 1e300, style, drawn + 3));
		assert_false(lcd_paint_graph(guarded_init(targets + 4), shape.rect, zigzag,
		                             round % 9, 0, 0, style, drawn + 4));
		for (size_t i = 0; i < ARRAY_SIZE(targets); i++)
			assert_drawn_within(&targets[i], drawn[i]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(smooth_shapes_cover_what_their_definition_does),
		cmocka_unit_test(the_inside_of_a_smooth_shape_has_exactly_its_colour),
		cmocka_unit_test(an_arc_runs_clockwise_through_the_top_and_may_have_round_ends),
		cmocka_unit_test(a_graph_is_a_line_of_even_width_that_just_fits_its_area),
		cmocka_unit_test(a_graph_keeps_to_its_range_leaves_gaps_and_is_shaded_beneath),
		cmocka_unit_test(any_int_is_a_valid_coordinate),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
