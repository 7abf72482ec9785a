/*
 * An input device of the system, made through uinput. Programs such as LVGL open a device once, so
 * it must outlive a restart of the daemon. It exists while anyone holds its descriptor: systemd's
 * fd store does, and the next run takes the device over if it wants one of the same description.
 *
 * libevdev can neither take a device over nor let go of one, so this uses the ioctls.
 */
#pragma once

#include <linux/uinput.h>
#include <stdbool.h>
#include <stddef.h>

#include "error.h"

#define UINPUT_PATH "/dev/uinput"

struct input_axis {
	int code;    /* such as ABS_X */
	int maximum; /* the minimum is 0 */
};

struct input_description {
	const char *name; /* a further panel's own name is added to it */
	int number;       /* among this daemon's devices; its phys is "UNIT/inputNUMBER" */
	bool direct;      /* the axes lie on a screen */
	bool repeats;     /* the kernel repeats a key that is held */
	const int *keys;  /* such as KEY_ENTER */
	size_t key_count;
	const struct input_axis *axes;
	size_t axis_count;
};

struct input_device;

/*
 * Takes over the last run's device, and releases its keys; or else makes one. If the path cannot be
 * opened, the error ends with the cure.
 */
int input_device_open(const char *path, const struct input_description *description,
                      const char *cure, struct input_device **device, struct error *error);

/* Leaves the device to the next run, if systemd keeps it. Release its keys first. Accepts NULL. */
void input_device_close(struct input_device *device);

/* Removes the device from the system. Accepts NULL. */
void input_device_destroy(struct input_device *device);

/* Never waits. The kernel drops a value that has not changed. */
void input_device_emit(struct input_device *device, int type, int code, int value);

/* Such as "/dev/input/event3", or NULL if it is not known. */
const char *input_device_node(const struct input_device *device);

/* ---- The last run's devices ---- */

/* Returns whether this file from the fd store is a device, and so was taken. */
bool input_device_inherit(const char *stored_name, int fd);

bool input_device_is_inherited(const struct input_description *description);

/* Removes those that this run has not opened. */
void input_device_drop_inherited(void);
