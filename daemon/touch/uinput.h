/* The touch screen as an input device of the system, for compositors, SDL, Qt and the like. */
#pragma once

#include "chip.h"
#include "io/input_device.h"

struct uinput;

/* The axes have width and height steps. The kernel fixes them for the life of the device. */
int uinput_create(const char *path, int width, int height, int points, struct uinput **uinput,
                  struct error *error);

/* Whether the last run has left a device with these axes, which uinput_create() would take. */
bool uinput_is_inherited(int width, int height, int points);

/* Lifts every finger. With keep, the device stays for the next run. Accepts NULL. */
void uinput_destroy(struct uinput *uinput, bool keep);

/* Such as "/dev/input/event3", or NULL if it is not known. */
const char *uinput_node(const struct uinput *uinput);

/* One frame, in steps of the axes. */
void uinput_send(struct uinput *uinput, const struct contacts *contacts);
