/* The control socket: one command a connection, served by a thread that sleeps in between. */
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "model.h"

/* How long a silent client may keep the next one waiting. */
#define PATIENCE_MS 10000

struct sim_control {
	struct sim *sim;
	struct sockaddr_un address;
	int listener, stop_fd;
	pthread_t thread;
};

static bool wait_for(const struct sim_control *control, int fd, short events, int timeout_ms)
{
	struct pollfd fds[] = { { .fd = fd, .events = events },
		                { .fd = control->stop_fd, .events = POLLIN } };
	int r = TEMP_FAILURE_RETRY(poll(fds, ARRAY_SIZE(fds), timeout_ms));

	return r > 0 && !fds[1].revents;
}

/* A line that fills the buffer is passed on, to be refused as too long. */
static bool receive_line(const struct sim_control *control, int fd, char *line, size_t capacity)
{
	size_t used = 0;

	while (used < capacity - 1 && !memchr(line, '\n', used)) {
		if (!wait_for(control, fd, POLLIN, PATIENCE_MS))
			return false;

		ssize_t size = recv(fd, line + used, capacity - 1 - used, 0);

		if (size <= 0)
			break;
		used += size;
	}
	line[used] = '\0';
	line[strcspn(line, "\n")] = '\0';
	return used > 0;
}

static void send_all(const struct sim_control *control, int fd, const char *data, size_t size)
{
	while (size && wait_for(control, fd, POLLOUT, PATIENCE_MS)) {
		ssize_t sent = send(fd, data, size, MSG_NOSIGNAL);

		if (sent < 0)
			return;
		data += sent;
		size -= sent;
	}
}

static void serve_client(const struct sim_control *control, int fd)
{
	char line[4 * SIM_LINE_MAX] = "";
	AUTO_FREE char *answer = NULL;
	size_t size = 0;
	struct error error;

	if (!receive_line(control, fd, line, sizeof(line)))
		return;

	FILE *stream = open_memstream(&answer, &size);

	if (!stream)
		return;
	fputs("ok", stream);

	int r = sim_answer(control->sim, line, stream, &error);

	if (fclose(stream) != 0)
		r = error_no_memory(&error);
	if (r < 0)
		send_all(control, fd, line,
		         snprintf(line, sizeof(line), "error %s\n", error.message));
	else
		send_all(control, fd, answer, size);
}

static void *serve(void *data)
{
	const struct sim_control *control = data;

	while (wait_for(control, control->listener, POLLIN, -1)) {
		AUTO_CLOSE int fd =
			accept4(control->listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

		if (fd >= 0)
			serve_client(control, fd);
		else /* Out of descriptors, most likely, and the client is still queued. */
			wait_for(control, -1, 0, 100);
	}
	return NULL;
}

static int new_socket(void)
{
	return socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
}

static bool is_stale(const struct sockaddr_un *address)
{
	AUTO_CLOSE int fd = new_socket();
	struct stat status;

	return fd >= 0 && lstat(address->sun_path, &status) == 0 && S_ISSOCK(status.st_mode) &&
	       connect(fd, (const struct sockaddr *)address, sizeof(*address)) < 0 &&
	       errno == ECONNREFUSED;
}

/* Signals are for the program's own threads. */
static int start_thread(struct sim_control *control)
{
	sigset_t all, before;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);

	int r = pthread_create(&control->thread, NULL, serve, control);

	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return -r;
}

int sim_control_create(struct sim *sim, const char *path, struct sim_control **control,
                       struct error *error)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	if (strlen(path) >= sizeof(address.sun_path))
		return error_set(error, -ENAMETOOLONG,
		                 "sim.control: a socket's path has at most %zu bytes",
		                 sizeof(address.sun_path) - 1);
	memcpy(address.sun_path, path, strlen(path) + 1);
	if (is_stale(&address))
		unlink(path);

	AUTO_FREE struct sim_control *created = malloc(sizeof(*created));
	AUTO_CLOSE int stop_fd = eventfd(0, EFD_CLOEXEC);
	AUTO_CLOSE int listener = new_socket();

	if (!created || stop_fd < 0 || listener < 0 ||
	    bind(listener, (const struct sockaddr *)&address, sizeof(address)) < 0 ||
	    listen(listener, SOMAXCONN) < 0)
		return error_set(error, negative_errno(), "sim.control: cannot listen at %s: %m",
		                 path);
	*created = (struct sim_control){
		.sim = sim, .address = address, .listener = listener, .stop_fd = stop_fd
	};

	int r = start_thread(created);

	if (r < 0) {
		unlink(path);
		return error_set(error, r, "sim.control: cannot start a thread: %s", strerror(-r));
	}
	listener = stop_fd = -1;
	*control = TAKE(created);
	return 0;
}

void sim_control_destroy(struct sim_control *control)
{
	if (!control)
		return;
	eventfd_write(control->stop_fd, 1);
	pthread_join(control->thread, NULL);
	unlink(control->address.sun_path);
	close(control->listener);
	close(control->stop_fd);
	free(control);
}
