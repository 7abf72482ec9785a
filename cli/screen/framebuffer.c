#include "framebuffer.h"

#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <linux/fb.h>
#include <linux/vt.h>
#include <string.h>
#include <sys/ioctl.h>

#include "file.h"
#include "modules.h"
#include "say.h"
#include "str.h"

#define TEXT_MAX 256 /* of the short files in /proc and /sys */

/* ---- The console ---- */

/*
 * The last console stays where it is. When a frame buffer goes, the kernel moves its consoles to
 * one that still has a console, so they return to the monitor even if this process is killed.
 */
static int move_consoles(int fd, int number)
{
	for (int console = 1; console < MAX_NR_CONSOLES; console++) {
		struct fb_con2fbmap map = { .console = console, .framebuffer = number };

		if (ioctl(fd, FBIOPUT_CON2FBMAP, &map) < 0)
			return negative_errno();
	}
	return 0;
}

static bool has_console(int fd, int number)
{
	struct fb_con2fbmap map = { .console = 1 };

	return ioctl(fd, FBIOGET_CON2FBMAP, &map) == 0 && (int)map.framebuffer == number;
}

/* vtcon0 is the console that the kernel starts with, and vtcon1 the one on frame buffers. */
static int bind_console(bool bound)
{
	AUTO_CLOSE int fd = open("/sys/class/vtconsole/vtcon1/bind", O_WRONLY | O_CLOEXEC);

	return fd < 0 || write(fd, bound ? "1" : "0", 1) < 0 ? negative_errno() : 0;
}

void framebuffer_restore_console(void)
{
	bind_console(true);
}

/* The writes fail at the end of the frame buffer. */
static void erase(int fd)
{
	static char black[65536];

	while (write(fd, black, sizeof(black)) > 0)
		continue;
}

int framebuffer_set_up(int number, bool console, struct error *error)
{
	AUTO_CLOSE int fd = -1;
	char path[32];
	bool taken;
	int r;

	snprintf(path, sizeof(path), "/dev/fb%d", number);
	r = screen_check_device_file(path, error);
	if (r < 0)
		return r;
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return error_set(error, negative_errno(), "cannot open %s: %m", path);
	if (console) {
		r = move_consoles(fd, number);
		return r < 0 ? error_set(error, r, "cannot move the console to %s: %m", path) : 0;
	}

	/* With no monitor, the kernel gives the console to the first frame buffer that comes. */
	taken = has_console(fd, number);
	if (taken && bind_console(false) < 0)
		say("cannot take the console off the panel: %m");
	if (taken)
		erase(fd);

	/* Without a console it stays dark until then. If this fails, a compositor has the card. */
	ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK);
	return taken;
}

/* ---- Programs that have it mapped ---- */

/* A line of the maps file ends with the path, to which an unplugged device adds " (deleted)". */
static bool maps_device(const char *maps_path, const char *device)
{
	AUTO_FCLOSE FILE *maps = fopen(maps_path, "re");
	AUTO_FREE char *line = NULL;
	size_t capacity = 0;

	while (maps && getline(&line, &capacity, maps) > 0) {
		const char *path = strchr(line, '/');

		if (path && strcspn(path, " \n") == strlen(device) && starts_with(path, device))
			return true;
	}
	return false;
}

static void warn_of_process(long pid, const char *device)
{
	AUTO_FREE char *name = NULL;
	char path[32];
	size_t size;

	snprintf(path, sizeof(path), "/proc/%ld/comm", pid);
	if (file_read(path, TEXT_MAX, &name, &size, NULL) == 0)
		say("%.*s (process %ld) has %s mapped and loses its screen; on Linux 6.12 it will hang as it ends, until you reboot",
		    (int)strcspn(name, "\n"), name, pid, device);
}

/*
 * On Linux 6.12, a write through a mapping makes the frame buffer's page point at the device file
 * in place of the shared memory that owns it. Whoever drops the last reference after an unplug
 * then loops for ever in shmem_undo_range(). No program can repair the page.
 */
void framebuffer_warn_of_unplugging(const char *path)
{
	AUTO_FREE char *target = realpath(path, NULL);
	const char *device = target ?: path;
	glob_t found = { 0 };

	glob("/proc/[0-9]*/maps", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (maps_device(found.gl_pathv[i], device))
			warn_of_process(strtol(found.gl_pathv[i] + strlen("/proc/"), NULL, 10),
			                device);
	globfree(&found);
}
