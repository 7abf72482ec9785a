/* The screen's /dev/fbN, and the text console on it. */
#pragma once

#include <stdbool.h>

#include "error.h"

/*
 * Lights the screen, with the consoles on it or kept off it. Returns whether it had to stop the
 * kernel's console for that; -EEXIST if a plain file is in the device's place; or another error,
 * which may pass, since a frame buffer shows in sysfs a moment before it is ready.
 */
int framebuffer_set_up(int number, bool console, struct error *error);

/* Undoes such a stop, so that a monitor that came later gets the console. */
void framebuffer_restore_console(void);

/* Names the programs that have this device, or a link to it, mapped. It takes root to see all. */
void framebuffer_warn_of_unplugging(const char *path);
