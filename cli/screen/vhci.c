#include "vhci.h"

#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <linux/usb/ch9.h>
#include <string.h>

#include "file.h"
#include "modules.h"
#include "str.h"

#define PORT_FREE 4 /* VDEV_ST_NULL */
#define DEVICE_ID 1 /* any will do: only the device sees it */
#define SERIAL_MAX 256

/* Returns -EBUSY if the port is taken. */
static int attach_to(int port, int fd)
{
	AUTO_CLOSE int attach = open(VHCI_FOLDER "/attach", O_WRONLY | O_CLOEXEC);

	if (attach < 0 || dprintf(attach, "%d %d %d %d", port, fd, DEVICE_ID, USB_SPEED_HIGH) < 0)
		return negative_errno();
	return 0;
}

/* A line of the status file begins with the hub ("hs" for high speed), the port and its state. */
static int free_port_in(const char *line)
{
	char *end;
	long port;

	if (!starts_with(line, "hs "))
		return -ENOENT;
	port = strtol(line + strlen("hs "), &end, 10);
	return strtol(end, NULL, 10) == PORT_FREE ? (int)port : -ENOENT;
}

int vhci_attach(int fd, struct error *error)
{
	AUTO_FCLOSE FILE *status = fopen(VHCI_FOLDER "/status", "re");
	char line[128];

	if (!status)
		return error_set(error, negative_errno(), "cannot read " VHCI_FOLDER "/status: %m");
	while (fgets(line, sizeof(line), status)) {
		int port = free_port_in(line);
		int r = port < 0 ? -EBUSY : attach_to(port, fd);

		if (r == 0)
			return port;
		if (r != -EBUSY)
			return error_set(
				error, r,
				"cannot write to " VHCI_FOLDER
				"/attach (%s); use sudo, or 'sudo systemctl enable --now tftd-screen'",
				strerror(-r));
	}
	return error_set(error, -EBUSY,
	                 "every port of vhci-hcd is taken; 'usbip port' lists their devices");
}

/* The USB core counts ports from 1. The caller frees what is found, even if that is nothing. */
static bool find_on_port(int port, const char *below, glob_t *found)
{
	char pattern[PATH_MAX];

	snprintf(pattern, sizeof(pattern), VHCI_FOLDER "/usb*/[0-9]*-%d%s", port + 1, below);
	return glob(pattern, 0, NULL, found) == 0;
}

static inline void globfree_cleanup(glob_t *found)
{
	globfree(found);
}

bool vhci_port_has_device(int port)
{
	CLEANUP(globfree) glob_t found = { 0 };

	return find_on_port(port, "", &found);
}

/* The number that ends the name of the first match, or -ENOENT. */
static int find_number(int port, const char *below, char before_number)
{
	CLEANUP(globfree) glob_t found = { 0 };

	if (!find_on_port(port, below, &found))
		return -ENOENT;
	return (int)strtol(strrchr(found.gl_pathv[0], before_number) + 1, NULL, 10);
}

int vhci_find_framebuffer(int port)
{
	return find_number(port, "/*/graphics/fb*", 'b');
}

int vhci_find_output(int port)
{
	return find_number(port, "/*/drm/card*/card*-USB-*", '-');
}

bool vhci_has_serial_number(const char *serial)
{
	CLEANUP(globfree) glob_t found = { 0 };

	glob(VHCI_FOLDER "/usb*/[0-9]*/serial", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		AUTO_FREE char *text = NULL;
		size_t size;

		if (file_read(found.gl_pathv[i], SERIAL_MAX, &text, &size, NULL) < 0)
			continue;
		text[strcspn(text, "\n")] = '\0';
		if (strcmp(text, serial) == 0)
			return true;
	}
	return false;
}
