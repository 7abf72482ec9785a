/* tftd-web SOCKET PORT: the server that 'ili-cli view --web' runs. Port 0 means any free one. */
#include <netinet/in.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <sys/socket.h>

#include "number.h"
#include "server.h"
#include "utf8.h"

DEFINE_CLEANUP(struct lcd *, lcd_close)

/* Returns the socket, and in *port the one that it got. */
static int listen_on_loopback(int *port, struct error *error)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
		                       .sin_port = htons(*port),
		                       .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	socklen_t size = sizeof(address);
	AUTO_CLOSE int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){ 1 }, sizeof(int)) < 0 ||
	    bind(fd, (struct sockaddr *)&address, size) < 0 || listen(fd, SOMAXCONN) < 0 ||
	    getsockname(fd, (struct sockaddr *)&address, &size) < 0)
		return error_set(
			error, negative_errno(),
			"cannot listen on port %d: %m; choose another, or leave it out to get a free one",
			*port);
	*port = ntohs(address.sin_port);
	return TAKE_FD(fd);
}

/* Returns a descriptor that is readable once the program has been told to end. */
static int catch_signals(void)
{
	sigset_t signals;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	return signalfd(-1, &signals, SFD_CLOEXEC);
}

static int run(const char *socket_path, int port, struct error *error)
{
	CLEANUP(lcd_close) struct lcd *lcd = NULL;
	AUTO_CLOSE int stop_fd = -1;
	AUTO_CLOSE int listener = -1;
	struct access access;
	int event_fd;

	/* With no layer, the handle sees the whole screen whatever $TFTD_LAYER holds. */
	if (lcd_open_layer(socket_path, NULL, &lcd) < 0)
		return error_set(error, -EIO, "%s", lcd_last_error());
	lcd_ignore_touches(lcd);
	if (lcd_subscribe(lcd, LCD_SUBSCRIBE_CHANGES) < 0 || lcd_get_event_fd(lcd, &event_fd) < 0)
		return error_set(error, -EIO, "%s", lcd_last_error());
	listener = listen_on_loopback(&port, error);
	if (listener < 0)
		return listener;
	stop_fd = catch_signals();
	if (stop_fd < 0 || access_init(&access, port) < 0)
		return error_set(error, negative_errno(), "cannot start the web server: %m");

	printf("http://127.0.0.1:%d/%s/\n", port, access.token);
	if (isatty(STDOUT_FILENO))
		printf("Open that in a browser. Ctrl-C ends this.\n"
		       "From another computer, first run there: ssh -N -L %d:127.0.0.1:%d THIS-COMPUTER\n",
		       port, port);
	if (fflush(stdout) != 0)
		return error_set(error, negative_errno(), "cannot write the address: %m");
	return server_run(lcd, TAKE_FD(listener), &access, stop_fd, error);
}

int main(int argc, char **argv)
{
	struct error error = { .message = "this program is for 'ili-cli view --web' to run" };
	char line[4 * ERROR_MAX];
	int port = 0;

	if (argc == 3 && number_parse(argv[2], 0, UINT16_MAX, &port) == 0 &&
	    run(argv[1], port, &error) == 0)
		return EXIT_SUCCESS;
	utf8_escape(error.message, line, sizeof(line));
	fprintf(stderr, "ili-cli view: %s\n", line);
	return EXIT_FAILURE;
}
