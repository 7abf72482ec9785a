/* The two kernel modules that make the panel a screen. */
#pragma once

#include "error.h"

#define VHCI_FOLDER "/sys/devices/platform/vhci_hcd.0"

/*
 * Succeeds if both are loaded or installed. Otherwise -ENOENT, and the error names what is missing.
 * root is "", or a folder that stands in for the file system.
 */
int screen_find_modules(const char *root, struct error *error);

/* Runs modprobe for each that is not loaded. Fails in the same way. */
int screen_load_modules(struct error *error);

/* Fails with -EEXIST if a program has made a plain file where a device, such as /dev/fb1, belongs.
 */
int screen_check_device_file(const char *path, struct error *error);
