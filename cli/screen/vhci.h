/* The ports of the kernel's virtual USB controller, through sysfs. */
#pragma once

#include <stdbool.h>

#include "error.h"

/* Gives the kernel one end of a socket pair as a new device. Returns its port. */
int vhci_attach(int fd, struct error *error);

/* Whether the kernel still has a device on the port. It goes soon after its socket closes. */
bool vhci_port_has_device(int port);

/* The N of the device's /dev/fbN, or -ENOENT while it has none. */
int vhci_find_framebuffer(int port);

/* The N of its DRM output, USB-N, which exists before the frame buffer does; or -ENOENT. */
int vhci_find_output(int port);

bool vhci_has_serial_number(const char *serial);
