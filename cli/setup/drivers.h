/* The kernel's display drivers, in tftd's terms. */
#pragma once

#include <stdbool.h>

#include "chips/controller.h"

enum driver_trait {
	DRIVER_INVERTS = 1 << 0,      /* it always turns inversion on */
	DRIVER_REVERSES_BGR = 1 << 1, /* its bgr parameter clears the BGR bit */
	DRIVER_HAS_INDEX = 1 << 2,    /* its registers are 16 bits wide on any bus */
};

struct driver {
	const char *name;
	const char *controller; /* for panel.controller */
	int rotations[4];       /* panel.rotation for its rotate = 0, 90, 180 and 270 */
	struct size size;       /* unless it is told another */
	int fastest_hz;         /* that the chip is reported to take */
	enum driver_trait traits;
	const char *drm; /* the driver that an overlay's drm parameter puts in its place, or NULL */
};

/* A module that the fbtft overlay knows by name. It stands for these parameters. */
struct fbtft_display {
	const char *name;
	const char *driver;
	bool is_bgr;
	bool is_mode_3;
	bool has_start_byte;
	int speed_hz, bus_width, register_width; /* 0 for the overlay's default */
};

/* Both give NULL for a name that is not known. */
const struct driver *driver_find(const char *name);
const struct fbtft_display *fbtft_display_find(const char *name);
