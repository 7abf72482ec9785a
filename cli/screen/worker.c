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
static int usb_socket, parent_socket;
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

static void on_layer_removed(void)
{
	unplug(EXIT_FAILURE);
}

static void notify_parent(UNUSED void *data)
{
	send(parent_socket, "", 1, MSG_NOSIGNAL | MSG_DONTWAIT);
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

static int brightness_in(const struct lcd_report *info)
{
	const char *text = lcd_report_get(info, "brightness");

	if (strcmp(lcd_report_get(info, "backlight") ?: "none", "none") == 0)
		return GUD_NO_BACKLIGHT;
	return text ? (int)CLAMP(strtol(text, NULL, 10), 0, 100) : GUD_NO_BACKLIGHT;
}

static int serve(const char *socket_path, const char *name, struct error *error)
{
	struct gud_display display = {
		.name = name,
		.probed = notify_parent,
		.get_size = presenter_get_size,
		.set_mode = presenter_set_mode,
		.get_buffer = presenter_get_buffer,
		.draw = presenter_draw,
		.set_power = presenter_set_power,
		.set_brightness = presenter_set_brightness,
	};
	const struct sigaction ending = { .sa_handler = on_signal, .sa_flags = SA_RESTART };
	struct presenter_options options = { .set_up_fd = parent_socket,
		                             .on_removed = on_layer_removed };
	struct presenter *presenter;
	struct lcd_report info;
	struct lcd *lcd;
	int r = connect_without_privileges(socket_path, &lcd, error);

	if (r < 0)
		return r;
	r = lcd_get_info(lcd, &info);
	if (r < 0)
		return error_set(error, r, "%s", lcd_last_error());
	display.brightness = brightness_in(&info);
	display.size = (struct gud_size){ lcd_get_canvas(lcd)->width, lcd_get_canvas(lcd)->height };
	options.splash = lcd_report_get(&info, "splash") != NULL;
	r = presenter_create(lcd, display.size, options, &presenter, error);
	if (r < 0)
		return r;
	display.data = presenter;

	sigaction(SIGTERM, &ending, NULL);
	sigaction(SIGINT, &ending, NULL);
	r = sandbox_filter_system_calls(error);
	if (r == 0) {
		notify_parent(NULL);
		r = gud_serve(usb_socket, &display, error);
	}
	presenter_stop(presenter);
	return r;
}

void worker_run(int usb_fd, int parent_fd, const char *socket_path, const char *name)
{
	struct error error;

	usb_socket = usb_fd;
	parent_socket = parent_fd;
	if (serve(socket_path, name, &error) < 0)
		_exit(fail("%s", error.message));
	if (exit_status == RUNNING)
		_exit(fail("the kernel has unplugged the screen; see 'sudo dmesg'"));
	_exit(exit_status);
}
