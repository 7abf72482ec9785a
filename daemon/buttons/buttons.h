/*
 * The board's buttons: from edges on GPIO lines to presses and releases, and to keys.
 *
 * Many programs read these pins themselves, and the kernel gives a line to one program at a time.
 * So a line is requested only if its button has a key, or while someone listens.
 */
#pragma once

#include <systemd/sd-event.h>

#include "config/buttons.h"
#include "io/host.h"
#include "report.h"

struct buttons;

/* index counts along the settings. For a press, return false to keep it from the keyboard. */
typedef bool button_handler(int index, bool down, void *data);

struct buttons_options {
	sd_event *loop;
	struct host *host;
	const char *gpio_chip; /* a name for gpio_chip_open() */
	const struct button_settings *settings;
	const char *uinput_path;
	button_handler *handler;
	void *data;
};

/*
 * Fails only for lack of memory: a line or a keyboard that cannot be had is logged and reported,
 * and the rest works. What the options point to must outlive the result.
 */
int buttons_create(const struct buttons_options *options, struct buttons **buttons);

/* Releases any key that is down, without calling the handler. Accepts NULL. */
void buttons_destroy(struct buttons *buttons);

/* Requests every line, or releases those without a key. Refused lines are tried again. */
void buttons_set_listening(struct buttons *buttons, bool listening);

/* Adds "buttons" and "button_lines_held" to ili-cli info if there are any, and "buttons_error",
 * "keyboard" or "keyboard_error" where they apply. */
void buttons_describe(const struct buttons *buttons, struct report *report);
