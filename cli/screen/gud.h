/*
 * A display that speaks the Generic USB Display protocol, which Linux's include/drm/gud.h defines.
 * It has one connector and one format, RGB565. Its modes are the panel's size, which is preferred,
 * and one and a half and two times that.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "error.h"
#include "lcd.h"

#define GUD_NO_BACKLIGHT (-1)
#define GUD_REFRESH_HZ 60
#define GUD_SCALE_MAX 2

/* In pixels. */
struct gud_size {
	int width, height;
};

/* Areas are in pixels of the mode, and lie within it. The rows of their pixels have no gap. */
struct gud_display {
	const char *name;     /* its USB serial number, and its name as a monitor */
	struct gud_size size; /* of the panel when it is plugged in, and so of the first mode */
	int brightness;       /* in percent when it is plugged in, or GUD_NO_BACKLIGHT */

	void *data;
	/* The driver is about to make its devices: after plugging in, and after each USB reset. */
	void (*probed)(void *data);
	/* The panel's size now. After a quarter turn the modes of both shapes are offered. */
	struct gud_size (*get_size)(void *data);
	/* Called only for a change. The mode has gud_max_pixels() at most. */
	void (*set_mode)(void *data, struct gud_size mode);
	/* Where to receive the pixels of the next draw(), which saves a copy; or NULL. */
	uint16_t *(*get_buffer)(void *data, struct lcd_rect area);
	/* The kernel's program waits until this returns. */
	void (*draw)(void *data, struct lcd_rect area, const uint16_t *pixels);
	void (*set_power)(void *data, bool on);
	/* Called only for a change. */
	void (*set_brightness)(void *data, int percent);
};

static inline bool gud_same_size(struct gud_size first, struct gud_size second)
{
	return first.width == second.width && first.height == second.height;
}

/* In the largest mode of a panel that was plugged in at this size. */
static inline size_t gud_max_pixels(struct gud_size size)
{
	return (size_t)GUD_SCALE_MAX * size.width * GUD_SCALE_MAX * size.height;
}

/* Plays the display on a USB/IP socket, and returns as usbip_serve() does. */
int gud_serve(int fd, const struct gud_display *display, struct error *error);
