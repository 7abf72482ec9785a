/*
 * A thread that passes the screen's changes on to tftd. The kernel gives a display three seconds to
 * answer, so the thread that answers it never waits long for a daemon that is stopped or away.
 *
 * The screen's mode need not be the panel's size. Its picture is then scaled to fit, with black
 * bars if the shapes differ, and tftd is told where it lies so that touches follow.
 */
#pragma once

#include "gud.h"

struct presenter;

struct presenter_options {
	/* The panel shows a splash, which stays until the screen shows anything but black. */
	bool splash;
	/* A byte on this socket says that the screen is set up. What it showed before is no
	 * drawing. */
	int set_up_fd;
	/* Called by the thread, which then ends, if the screen's layer has been removed. */
	void (*on_removed)(void);
};

/* size is that of the first mode. Returns once the thread runs, which then owns the handle. */
int presenter_create(struct lcd *lcd, struct gud_size size, struct presenter_options options,
                     struct presenter **presenter, struct error *error);

/*
 * Shows what is left, and wakes a panel that it put to sleep. It waits only briefly for tftd, so
 * the thread may still run afterwards: nothing is freed, and the caller is to exit.
 */
void presenter_stop(struct presenter *presenter);

/* The calls of struct gud_display. Only presenter_draw() waits, to pace the kernel's program. */
struct gud_size presenter_get_size(void *data);
void presenter_set_mode(void *data, struct gud_size mode);
uint16_t *presenter_get_buffer(void *data, struct lcd_rect area);
void presenter_draw(void *data, struct lcd_rect area, const uint16_t *pixels);
void presenter_set_power(void *data, bool on);
void presenter_set_brightness(void *data, int percent);
