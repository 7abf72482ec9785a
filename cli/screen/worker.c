#include "worker.h"

#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include "gud.h"
#include "presenter.h"
#include "sandbox.h"
#include "say.h"

#define RUNNING (-1)

/* A signal handler needs these. */
static int usb_socket;
static atomic_int exit_status = RUNNING;

/* Makes gud_serve() return, and the kernel remove the display. */
static void unplug(int status)
{
	int saved_errno = errno;

	exit_status = status;
	shutdown(usb_socket, SHUT_RDWR);
	errno = saved_errno;
}

static void on_signal(UNUSED int number)
{
	unplug(EXIT_SUCCESS);
}

static void on_resize(void)
{
	unplug(WORKER_EXIT_REPLUG);
}

/* The group of tftd's socket is the one that may draw. */
static int connect_without_privileges(const char *socket_path, struct lcd **lcd,
                                      struct error *error)
{
	struct stat node = { .st_gid = getgid() };
	bool exists = stat(socket_path, &node) == 0;
	bool was_root = geteuid() == 0;
	int r = sandbox_drop_privileges(node.st_gid, error);

	if (r < 0)
		return r;
	/* A change of user clears this, so it comes after. */
	prctl(PR_SET_PDEATHSIG, SIGTERM);

	r = lcd_open(socket_path, lcd);
	if (r == -EACCES && exists && was_root)
		return error_set(
			error, r,
			"the screen runs as the user nobody, who cannot reach %s; let others enter its folder, or run tftd as a service",
			socket_path);
	return r < 0 ? error_set(error, r, "%s", lcd_last_error()) : 0;
}

static int brightness_of(struct lcd *lcd)
{
	struct lcd_report info;
	const char *text;

	if (lcd_get_info(lcd, &info) < 0 ||
	    strcmp(lcd_report_get(&info, "backlight") ?: "none", "none") == 0)
		return GUD_NO_BACKLIGHT;
	text = lcd_report_get(&info, "brightness");
	return text ? (int)CLAMP(strtol(text, NULL, 10), 0, 100) : GUD_NO_BACKLIGHT;
}

static int serve(const char *socket_path, const char *name, struct error *error)
{
	struct gud_display display = {
		.name = name,
		.draw = presenter_draw,
		.set_power = presenter_set_power,
		.set_brightness = presenter_set_brightness,
	};
	const struct sigaction ending = { .sa_handler = on_signal, .sa_flags = SA_RESTART };
	struct presenter *presenter;
	struct lcd *lcd;
	int r = connect_without_privileges(socket_path, &lcd, error);

	if (r < 0)
		return r;
	display.brightness = brightness_of(lcd);
	r = presenter_create(lcd, on_resize, &presenter, error);
	if (r < 0)
		return r;
	display.data = presenter;
	presenter_get_size(presenter, &display.width, &display.height);

	sigaction(SIGTERM, &ending, NULL);
	sigaction(SIGINT, &ending, NULL);
	r = sandbox_filter_system_calls(error);
	if (r == 0 && send(usb_socket, &(char){ WORKER_READY }, 1, MSG_NOSIGNAL) == 1)
		r = gud_serve(usb_socket, &display, error);
	presenter_stop(presenter);
	return r;
}

void worker_run(int usb_fd, const char *socket_path, const char *name)
{
	struct error error;

	usb_socket = usb_fd;
	if (serve(socket_path, name, &error) < 0)
		_exit(fail("%s", error.message));
	if (exit_status == RUNNING)
		_exit(fail("the kernel has unplugged the screen; see 'sudo dmesg'"));
	_exit(exit_status);
}
