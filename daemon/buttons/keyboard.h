/* The buttons that [keys] names, as a keyboard of the system. */
#pragma once

#include "config/buttons.h"
#include "io/input_device.h"

/* Close the result with input_device_close(). */
int keyboard_open(const char *path, const struct button_settings *settings,
                  struct input_device **keyboard, struct error *error);

void keyboard_send(struct input_device *keyboard, int key_code, bool down);
