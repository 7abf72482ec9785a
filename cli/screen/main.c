/*
 * tftd-screen SOCKET [--console]: what "ili-cli screen" turns into, to be rid of the libraries that
 * the other commands load.
 *
 * This process keeps the right to plug a device in, and takes no data from tftd or the device. It
 * forks a worker, which holds the device's socket and has no privilege.
 *
 * tftd-screen --warn DEVICE: names the programs that an unplug would harm. The service runs this as
 * it stops, because its sandbox hides other processes.
 */
#include <signal.h>
#include <stddef.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>

#include "framebuffer.h"
#include "instance.h"
#include "modules.h"
#include "say.h"
#include "vhci.h"
#include "worker.h"

/* sysfs cannot be watched for a new device, so it is looked at for up to a minute. */
#define LOOK_PAUSE_US 50000
#define LOOKS_MAX 1200

struct screen {
	const char *socket_path;
	char name[sizeof("tftd-") + NAME_MAX]; /* as in /dev/fb-NAME */
	bool console;

	int worker_fd;   /* see worker_run() */
	int port;        /* of vhci-hcd, or -1 */
	int framebuffer; /* the N of /dev/fbN, or -1 */
	bool stopped_console;
};

static volatile sig_atomic_t worker_pid;
static volatile sig_atomic_t stopping;

static void stop_worker(void)
{
	if (worker_pid > 0)
		kill(worker_pid, SIGTERM);
}

static void on_signal(UNUSED int number)
{
	stopping = true;
	stop_worker();
}

/* This is all of sd_notify() that is needed, and libsystemd would double the memory in use. */
static void notify_ready(void)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	AUTO_CLOSE int fd = -1;

	if (!path || strlen(path) >= sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, strlen(path));
	if (path[0] == '@')
		address.sun_path[0] = '\0';
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	sendto(fd, "READY=1", strlen("READY=1"), MSG_NOSIGNAL, (struct sockaddr *)&address,
	       offsetof(struct sockaddr_un, sun_path) + strlen(path));
}

static bool worker_has_ended(void)
{
	siginfo_t info = { 0 };

	return waitid(P_PID, worker_pid, &info, WEXITED | WNOHANG | WNOWAIT) < 0 || info.si_pid;
}

/* Returns false once the worker has ended, in which case it has said why. */
static bool hear_from_worker(const struct screen *screen)
{
	return TEMP_FAILURE_RETRY(read(screen->worker_fd, &(char){ 0 }, 1)) == 1;
}

/* The kernel gives an output the lowest number that no open card has, even an unplugged one. */
static void announce(const struct screen *screen)
{
	int output = vhci_find_output(screen->port);

	say("the panel is /dev/fb%d and the output USB-%d", screen->framebuffer, output);
	if (output > 1 && strcmp(screen->name, "tftd") == 0)
		say("settings for USB-1 miss it, as another USB display or a program with the old card open holds that name; end any such program and start the screen again");
	send(screen->worker_fd, "", 1, MSG_NOSIGNAL | MSG_DONTWAIT);
	notify_ready();
}

static int await_framebuffer(struct screen *screen, struct error *error)
{
	int r = error_set(error, -ETIMEDOUT,
	                  "the gud driver made no frame buffer; see 'sudo dmesg'");

	for (int look = 0; look < LOOKS_MAX && r < 0 && r != -EEXIST; look++) {
		usleep(LOOK_PAUSE_US);
		if (worker_has_ended())
			return 0;
		screen->framebuffer = vhci_find_framebuffer(screen->port);
		if (screen->framebuffer >= 0)
			r = framebuffer_set_up(screen->framebuffer, screen->console, error);
	}
	if (r < 0)
		return r;
	screen->stopped_console |= r > 0;
	announce(screen);
	return 0;
}

/* Of all that is open, the worker keeps its two sockets and standard error. */
static _Noreturn void become_worker(const struct screen *screen, int usb_fd, int parent_fd,
                                    const sigset_t *usual_signals)
{
	dup2(usb_fd, STDIN_FILENO);
	dup2(parent_fd, STDOUT_FILENO);
	closefrom(STDERR_FILENO + 1);
	signal(SIGTERM, SIG_DFL);
	signal(SIGINT, SIG_DFL);
	sigprocmask(SIG_SETMASK, usual_signals, NULL);
	worker_run(STDIN_FILENO, STDOUT_FILENO, screen->socket_path, screen->name);
}

/* Returns the kernel's end of the worker's USB socket. A failure leaves the caller only to exit. */
static int start_worker(struct screen *screen, struct error *error)
{
	sigset_t all, usual;
	int usb[2], talk[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, usb) < 0 ||
	    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, talk) < 0)
		return error_set(error, negative_errno(), "cannot make a socket: %m");
	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, &usual);
	worker_pid = fork();
	if (worker_pid < 0)
		return error_set(error, negative_errno(), "cannot start a process: %m");
	if (worker_pid == 0)
		become_worker(screen, usb[1], talk[1], &usual);
	if (stopping)
		stop_worker();
	sigprocmask(SIG_SETMASK, &usual, NULL);
	close(usb[1]);
	close(talk[1]);
	screen->worker_fd = talk[0];
	return usb[0];
}

/* Returns when the worker has ended. A USB reset makes a new frame buffer, which is set up too. */
static int plug_in(struct screen *screen, struct error *error)
{
	AUTO_CLOSE int fd = start_worker(screen, error);
	int r;

	if (fd < 0)
		return fd;
	if (!hear_from_worker(screen))
		return 0;
	r = screen->port = vhci_attach(fd, error);
	close(TAKE_FD(fd));
	while (r >= 0 && hear_from_worker(screen))
		r = await_framebuffer(screen, error);
	return r;
}

/* Returns the worker's exit status. */
static int reap_worker(void)
{
	siginfo_t info = { 0 };

	/* Its number is forgotten before another process can be given it. */
	waitid(P_PID, worker_pid, &info, WEXITED | WNOWAIT);
	worker_pid = 0;
	waitpid(info.si_pid, NULL, 0);
	if (info.si_code == CLD_EXITED)
		return info.si_status;
	if (stopping)
		return EXIT_SUCCESS;
	return fail("the screen's worker was ended by signal %d", info.si_status);
}

static void await_unplugging(const struct screen *screen)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/fb%d", screen->framebuffer);
	if (screen->framebuffer >= 0)
		framebuffer_warn_of_unplugging(path);
	for (int look = 0; look < LOOKS_MAX && vhci_port_has_device(screen->port); look++)
		usleep(LOOK_PAUSE_US);
	if (screen->stopped_console)
		framebuffer_restore_console();
}

/* Returns an exit status, once the kernel has removed the screen again. */
static int show_screen(struct screen *screen)
{
	struct error error;
	int r = plug_in(screen, &error);
	int status;

	if (r < 0) {
		say("%s", error.message);
		stop_worker();
	}
	status = worker_pid > 0 ? reap_worker() : EXIT_FAILURE;
	if (screen->port >= 0)
		await_unplugging(screen);
	return r < 0 ? EXIT_FAILURE : status;
}

int main(int argc, char **argv)
{
	struct screen screen = { .socket_path = argv[1], .port = -1, .framebuffer = -1 };
	struct instance instance;
	struct error error;
	bool is_service;

	if (argc == 3 && strcmp(argv[1], "--warn") == 0) {
		framebuffer_warn_of_unplugging(argv[2]);
		return EXIT_SUCCESS;
	}
	screen.console = argc == 3 && strcmp(argv[2], "--console") == 0;
	if (argc != (screen.console ? 3 : 2) || argv[1][0] == '-')
		return fail("this is a part of 'ili-cli screen'; run that instead");
	is_service = instance_of_socket(screen.socket_path, &instance);
	snprintf(screen.name, sizeof(screen.name), "tftd%s%s", *instance.name ? "-" : "",
	         instance.name);

	if (screen_load_modules(&error) < 0)
		return fail("%s", error.message);
	if (is_service && vhci_has_serial_number(screen.name))
		return fail(
			"this panel is a screen already; stop the other 'ili-cli screen', or tftd-screen%s%s",
			*instance.name ? "@" : "", instance.name);

	signal(SIGTERM, on_signal);
	signal(SIGINT, on_signal);
	return show_screen(&screen);
}
