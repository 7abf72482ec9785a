/*
 * The device's end of USB/IP, as Linux's Documentation/usb/usbip_protocol.rst describes it, for a
 * device with a control endpoint and one bulk endpoint for output.
 */
#pragma once

#include <linux/usb/ch9.h>
#include <stdint.h>
#include <sys/types.h>

#include "error.h"

#define USBIP_BULK_ENDPOINT 1
#define USBIP_CONTROL_MAX 512 /* bytes in the data stage of a control transfer */
#define USBIP_STALL (-EPIPE)  /* how a device refuses a transfer */

struct usbip_device {
	void *data;

	/*
	 * The buffer holds USBIP_CONTROL_MAX bytes, of which the host has sent size. Returns the
	 * length of the answer left in it, or USBIP_STALL.
	 */
	ssize_t (*control)(void *data, const struct usb_ctrlrequest *setup, uint8_t *buffer,
	                   size_t size);

	/* Where to receive a bulk transfer of size bytes. NULL ends the connection. */
	void *(*get_bulk_buffer)(void *data, size_t size);

	/* Called once it is there. Returns 0 or USBIP_STALL. */
	int (*bulk)(void *data, size_t size);
};

/*
 * Answers the host on a blocking stream socket. Returns 0 once that is closed, and -EPROTO for a
 * message after which the next cannot be found.
 */
int usbip_serve(int fd, const struct usbip_device *device, struct error *error);
