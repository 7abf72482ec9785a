#include "map.h"

#include <math.h>

/* The worst miss that a fit may have: this share of the longer side, but a few pixels at least. */
#define TOLERANCE 0.02
#define LEAST_TOLERANCE 4.0

/* Points must lie this far from any one line, on average, as a share of the range they are in. */
#define LEAST_BREADTH 0.05

struct vector {
	double x, y;
};

/* The mean of some points, and their covariance. */
struct cloud {
	struct vector mean;
	double xx, xy, yy;
};

struct touch_screen touch_glass_of(struct touch_screen screen)
{
	bool turned = screen.rotation % 180;

	return (struct touch_screen){ .width = turned ? screen.height : screen.width,
		                      .height = turned ? screen.width : screen.height };
}

static struct vector screen_to_glass(struct touch_screen screen, int x, int y)
{
	int last_x = screen.width - 1;
	int last_y = screen.height - 1;

	if (screen.mirror)
		x = last_x - x;
	switch (screen.rotation) {
	case 90:
		return (struct vector){ last_y - y, x };
	case 180:
		return (struct vector){ last_x - x, last_y - y };
	case 270:
		return (struct vector){ y, last_x - x };
	default:
		return (struct vector){ x, y };
	}
}

static struct touch_position glass_to_screen(struct touch_screen screen, int x, int y)
{
	int last_x = screen.width - 1;
	int last_y = screen.height - 1;
	struct touch_position at = { x, y };

	if (screen.rotation == 90)
		at = (struct touch_position){ y, last_y - x };
	else if (screen.rotation == 180)
		at = (struct touch_position){ last_x - x, last_y - y };
	else if (screen.rotation == 270)
		at = (struct touch_position){ last_x - y, x };
	if (screen.mirror)
		at.x = last_x - at.x;
	return at;
}

static void set_default_row(double row[3], const struct touch_driver *driver, int raw_axis,
                            int pixels, bool flipped)
{
	int span = driver->raw_last - driver->raw_first;
	double gain = span ? (pixels - 1.0) / span : 1;
	double offset = -gain * driver->raw_first;

	row[raw_axis] = flipped ? -gain : gain;
	row[2] = flipped ? pixels - 1 - offset : offset;
}

struct touch_map map_default(const struct touch_settings *settings, struct touch_screen screen)
{
	const struct touch_driver *driver = touch_driver_of(settings->type);
	struct touch_screen glass = touch_glass_of(screen);
	struct touch_map map = { 0 };

	set_default_row(map.x, driver, settings->swap_xy, glass.width, settings->flip_x);
	set_default_row(map.y, driver, !settings->swap_xy, glass.height, settings->flip_y);
	return map;
}

static struct vector transform(const struct touch_map *map, struct vector raw)
{
	return (struct vector){ map->x[0] * raw.x + map->x[1] * raw.y + map->x[2],
		                map->y[0] * raw.x + map->y[1] * raw.y + map->y[2] };
}

static int nearest_pixel(double position, int pixels)
{
	return (int)lround(fmin(fmax(position, 0), pixels - 1));
}

struct touch_position map_apply(const struct touch_map *map, struct touch_screen screen, int raw_x,
                                int raw_y)
{
	struct touch_screen glass = touch_glass_of(screen);
	struct vector at = transform(map, (struct vector){ raw_x, raw_y });

	return glass_to_screen(screen, nearest_pixel(at.x, glass.width),
	                       nearest_pixel(at.y, glass.height));
}

struct touch_position map_reverse(const struct touch_map *map, struct touch_screen screen,
                                  struct touch_position at)
{
	struct vector glass = screen_to_glass(screen, at.x, at.y);
	double determinant = map->x[0] * map->y[1] - map->x[1] * map->y[0];
	double x = glass.x - map->x[2];
	double y = glass.y - map->y[2];

	return (struct touch_position){
		nearest_pixel((x * map->y[1] - y * map->x[1]) / determinant, TOUCH_RAW_MAX + 1),
		nearest_pixel((y * map->x[0] - x * map->y[0]) / determinant, TOUCH_RAW_MAX + 1),
	};
}

/* ---- Fitting ---- */

static struct cloud cloud_of(const struct vector *points, int count)
{
	struct cloud cloud = { 0 };

	for (int i = 0; i < count; i++) {
		cloud.mean.x += points[i].x / count;
		cloud.mean.y += points[i].y / count;
	}
	for (int i = 0; i < count; i++) {
		double dx = points[i].x - cloud.mean.x;
		double dy = points[i].y - cloud.mean.y;

		cloud.xx += dx * dx / count;
		cloud.xy += dx * dy / count;
		cloud.yy += dy * dy / count;
	}
	return cloud;
}

/* The covariance's smaller eigenvalue is the variance across the line that fits the points best. */
static bool is_broad(struct cloud cloud, int range)
{
	double variance = (cloud.xx + cloud.yy) / 2 - hypot((cloud.xx - cloud.yy) / 2, cloud.xy);

	return variance >= pow(LEAST_BREADTH * range, 2);
}

/* Solves the normal equations about the mean, where the offset drops out of them. */
static void fit_row(double row[3], const struct vector *raw, const double *wanted, int count)
{
	struct cloud cloud = cloud_of(raw, count);
	double determinant = cloud.xx * cloud.yy - cloud.xy * cloud.xy;
	struct vector with = { 0 };
	double mean = 0;

	for (int i = 0; i < count; i++) {
		with.x += (raw[i].x - cloud.mean.x) * wanted[i] / count;
		with.y += (raw[i].y - cloud.mean.y) * wanted[i] / count;
		mean += wanted[i] / count;
	}
	row[0] = (with.x * cloud.yy - with.y * cloud.xy) / determinant;
	row[1] = (with.y * cloud.xx - with.x * cloud.xy) / determinant;
	row[2] = mean - row[0] * cloud.mean.x - row[1] * cloud.mean.y;
}

static struct touch_map fit(const struct vector *raw, const struct vector *targets, int count)
{
	double xs[PROTOCOL_MAX_SAMPLES];
	double ys[PROTOCOL_MAX_SAMPLES];
	struct touch_map map;

	for (int i = 0; i < count; i++) {
		xs[i] = targets[i].x;
		ys[i] = targets[i].y;
	}
	fit_row(map.x, raw, xs, count);
	fit_row(map.y, raw, ys, count);
	return map;
}

static int check_samples(struct touch_screen screen, const struct wire_sample *samples,
                         size_t count, struct error *error)
{
	if (count < MAP_SAMPLES_MIN || count > PROTOCOL_MAX_SAMPLES)
		return error_set(error, -EINVAL, "a calibration takes %d to %d samples, not %zu",
		                 MAP_SAMPLES_MIN, PROTOCOL_MAX_SAMPLES, count);
	for (const struct wire_sample *s = samples; s < samples + count; s++) {
		if (s->x < 0 || s->x >= screen.width || s->y < 0 || s->y >= screen.height)
			return error_set(error, -EINVAL,
			                 "the target %d,%d is not on the %dx%d screen", s->x, s->y,
			                 screen.width, screen.height);
		if (MIN(s->raw_x, s->raw_y) < 0 || MAX(s->raw_x, s->raw_y) > TOUCH_RAW_MAX)
			return error_set(
				error, -EINVAL,
				"%d,%d is no reading of a touch chip; pass an event's raw_x and raw_y",
				s->raw_x, s->raw_y);
	}
	return 0;
}

int map_fit(enum touch_type type, struct touch_screen screen, const struct wire_sample *samples,
            size_t count, struct touch_map *map, double *miss, struct error *error)
{
	const struct touch_driver *driver = touch_driver_of(type);
	int shorter_side = MIN(screen.width, screen.height);
	double tolerance = fmax(TOLERANCE * MAX(screen.width, screen.height), LEAST_TOLERANCE);
	struct vector targets[PROTOCOL_MAX_SAMPLES];
	struct vector raw[PROTOCOL_MAX_SAMPLES];
	int r = check_samples(screen, samples, count, error);

	if (r < 0)
		return r;
	for (size_t i = 0; i < count; i++) {
		targets[i] = screen_to_glass(screen, samples[i].x, samples[i].y);
		raw[i] = (struct vector){ samples[i].raw_x, samples[i].raw_y };
	}
	if (!is_broad(cloud_of(targets, count), shorter_side))
		return error_set(error, -EDOM,
		                 "the targets lie along one line; spread them over the screen");
	if (!is_broad(cloud_of(raw, count), driver->raw_last - driver->raw_first ?: shorter_side))
		return error_set(
			error, -EDOM,
			"the presses all read as one place or one line; press each target in turn, and if you did, check the touch panel's ribbon cable");

	*map = fit(raw, targets, count);
	*miss = 0;
	for (size_t i = 0; i < count; i++) {
		struct vector at = transform(map, raw[i]);

		*miss = fmax(*miss, hypot(at.x - targets[i].x, at.y - targets[i].y));
	}
	if (*miss > tolerance)
		return error_set(
			error, -EDOM,
			"the presses disagree: the best fit misses a target by %.1f pixels, and %.1f is the limit; try again, pressing the middle of each",
			*miss, tolerance);
	return 0;
}
