/* The kernel's display drivers, and the modules that fbtft knows by name, in tftd's terms. */
#pragma once

#include <stdbool.h>

#include "chips/controller.h"

/* What a driver makes of fbtft's bgr parameter. */
enum bgr_use {
	BGR_SETS_BIT,
	BGR_CLEARS_BIT,
	BGR_IS_ALWAYS_SET,
};

struct driver {
	const char *name;
	const char *controller; /* for panel.controller */
	int rotations[4];       /* panel.rotation for its rotate = 0, 90, 180 and 270 */
	struct size size;       /* at rotate=0, unless it is told another */
	enum bgr_use bgr_use;
	bool inverts;
};

/* A module as fbtft is told of it, by its overlay or by fbtft_device. Zeros are its defaults. */
struct fbtft_module {
	const char *name;
	const char *driver;
	struct size size;
	int angle; /* its rotate, in degrees */
	int speed_hz, bus_width, register_width, spi_mode;
	bool is_bgr;
	bool has_start_byte;
	bool has_green_tab; /* an ST7735 whose glass does not start at address 0,0 */
	const char *gpios;  /* fbtft_device's default; the overlay has none */
};

/* Both give NULL for a name that is not known. */
const struct driver *driver_find(const char *name);
const struct fbtft_module *fbtft_module_find(const char *name);

static inline int driver_rotation(const struct driver *driver, int angle)
{
	return driver->rotations[angle / 90 % 4];
}
