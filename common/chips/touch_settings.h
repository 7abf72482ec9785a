/* The touch chips by name, and the [touch] section of the configuration. */
#pragma once

#include <limits.h>
#include <stdbool.h>

#include "error.h"

enum touch_type {
	TOUCH_NONE,
	TOUCH_XPT2046,
	TOUCH_FT6336,
	TOUCH_STMPE610,
	TOUCH_TSC2007,
	TOUCH_GT911,
	TOUCH_CST816,
};

/* By enum touch_type, and then NULL. */
extern const char *const touch_type_names[];

/* Takes those names, and the markings of the chips that each stands for, such as "ADS7846E". */
int touch_type_parse(const char *text, enum touch_type *type, struct error *error);

/* Where the chip is on most modules; empty for TOUCH_NONE. */
const char *touch_default_device(enum touch_type type);
bool touch_is_on_spi(enum touch_type type);

/* How many GPIOs of its own the chip has for touch_set_gpio(). They are numbered from 0. */
int touch_gpio_count(enum touch_type type);

struct touch_settings {
	enum touch_type type;
	char device[PATH_MAX]; /* a spidev or i2c node */
	int irq;               /* a GPIO, or GPIO_NONE to poll */
	int reset;             /* a GPIO that resets the chip when low, or GPIO_NONE */
	bool is_implied;       /* the simulator's default chip, which need not be checked for going
	                          missing */
	bool uinput;           /* also be a touchscreen of the system */
	int threshold;         /* the least pressure, 1 to 255; 0 for the chip's default */
	bool swap_xy, flip_x, flip_y; /* turn the default map, until there is a calibration */
	char calibration[PATH_MAX];   /* where the map is kept; its folder may not exist yet */
};
