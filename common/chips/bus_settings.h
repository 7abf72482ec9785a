/* How the panel is wired: the [bus] section of the configuration. */
#pragma once

#include <limits.h>
#include <stdbool.h>

#include "macros.h"
#include "pin.h"

#define BUS_MAX_WIDTH 18
#define BUS_DEFAULT (-1) /* leaves a figure to the controller's table */

/* The datasheets rate reads at 6.6 MHz; jumper wires and MISO's weak driver deserve a margin. */
#define BUS_READ_HZ 4000000

/* A write through libgpiod, which is two ioctls, takes longer than this on any Pi. */
#define BUS_IOCTL_CYCLE_NS 200

enum bus_type {
	BUS_8080,
	BUS_SPI,
	BUS_SPI3,
	BUS_WAVESHARE,
	BUS_TYPE_COUNT,
};

enum gpio_access {
	GPIO_ACCESS_AUTO,
	GPIO_ACCESS_LIBGPIOD,
	GPIO_ACCESS_MMAP,
};

enum parallel_interface {
	INTERFACE_8080_I,
	INTERFACE_8080_II,
};

struct bus_settings {
	enum bus_type type;
	char chip[PATH_MAX];
	int dc, cs, reset;
	int te;    /* an input, which the panel claims only to follow its scan */
	bool read; /* false where the panel must not be asked anything */

	/* 8080 */
	enum gpio_access access;
	enum parallel_interface interface;
	int data[BUS_MAX_WIDTH];
	int width;
	int wr, rd;
	int write_ns;

	/* SPI */
	char device[PATH_MAX];
	int speed_hz, read_speed_hz;
	int mode;
};

/* By enum bus_type. */
extern const char *const bus_type_names[];

/* On 8080-II's 9- and 18-bit buses, commands and parameters sit one line above the lowest. */
static inline int bus_byte_shift(const struct bus_settings *settings)
{
	return settings->interface == INTERFACE_8080_II && settings->width % 9 == 0;
}

/* The SPI clock when none is configured, for a controller that usually takes this one. */
static inline int bus_usual_spi_hz(const struct bus_settings *settings, int controller_hz)
{
	/* What the shift registers of a Waveshare-style board can be relied on to take. */
	const int shift_register_hz = 20000000;

	return settings->type == BUS_WAVESHARE ? MIN(controller_hz, shift_register_hz)
	                                       : controller_hz;
}
