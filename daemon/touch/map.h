/*
 * The affine map from a chip's raw readings to pixels. It gives glass coordinates, which are those
 * of the screen at rotation 0 and unmirrored. The touch panel is glued to the glass, so one map
 * holds however the picture is turned.
 */
#pragma once

#include "chip.h"

#define MAP_SAMPLES_MIN 4

/* On the glass, x is x[0] * raw_x + x[1] * raw_y + x[2], and y likewise. */
struct touch_map {
	double x[3], y[3];
};

struct touch_position {
	int x, y;
};

/* The size of the screen at rotation 0. */
struct touch_screen touch_glass_of(struct touch_screen screen);

/* The map before any calibration: the chip's usual range, swapped and flipped as configured. */
struct touch_map map_default(const struct touch_settings *settings, struct touch_screen screen);

/* The pixel nearest to a reading, in screen coordinates. */
struct touch_position map_apply(const struct touch_map *map, struct touch_screen screen, int raw_x,
                                int raw_y);

/* The reading that map_apply() takes to this pixel of the screen, or as near as one gets. */
struct touch_position map_reverse(const struct touch_map *map, struct touch_screen screen,
                                  struct touch_position at);

/* The least-squares fit and its worst miss in pixels, or -EDOM if it is not to be trusted. */
int map_fit(enum touch_type type, struct touch_screen screen, const struct wire_sample *samples,
            size_t count, struct touch_map *map, double *miss, struct error *error);
