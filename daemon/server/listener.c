#include "listener.h"

#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <systemd/sd-daemon.h>

#include "instance.h"
#include "protocol.h"

#define SOCKET_FLAGS (SOCK_CLOEXEC | SOCK_NONBLOCK)

int listener_adopt(struct listener *listener, int fd, struct error *error)
{
	/*
	 * This holds even for a wrong kind of socket: a daemon that cannot start empties its queue.
	 */
	fcntl(fd, F_SETFL, O_NONBLOCK);
	listener->fd = fd;
	if (sd_is_socket_unix(fd, SOCK_SEQPACKET, 1, NULL, 0) <= 0)
		return error_set(
			error, -ENOTSOCK,
			"the socket passed to tftd is of the wrong type; its unit needs ListenSequentialPacket=");
	return 0;
}

/* A daemon that was killed leaves its socket behind. Nothing else at that path is removed. */
static int clear_path(const struct sockaddr_un *address, struct error *error)
{
	AUTO_CLOSE int probe = -1;
	const char *path = address->sun_path;
	struct instance instance;
	struct stat node;

	if (lstat(path, &node) < 0)
		return 0;
	if (!S_ISSOCK(node.st_mode))
		return error_set(error, -EEXIST,
		                 "%s exists and is not a socket; choose another path with --socket",
		                 path);
	probe = socket(AF_UNIX, SOCK_SEQPACKET | SOCKET_FLAGS, 0);
	if (probe < 0)
		return error_set(error, negative_errno(), "cannot make a socket: %m");
	instance_of_socket(path, &instance);
	if (connect(probe, (const struct sockaddr *)address, sizeof(*address)) == 0 ||
	    errno != ECONNREFUSED)
		return error_set(
			error, -EADDRINUSE,
			"%s is in use, as when tftd is already running; stop that with 'sudo systemctl stop %s.socket %s', or choose another path with --socket",
			path, instance.unit, instance.unit);
	unlink(path);
	return 0;
}

static int explain_bind_failure(const char *path, int code, struct error *error)
{
	return error_set(
		error, code, "cannot make the socket %s: %s; %s", path, strerror(-code),
		strcmp(path, PROTOCOL_SOCKET) == 0
			? "start the service with 'sudo systemctl enable --now tftd', or choose a path with --socket"
			: "choose a path in a folder that you can write to");
}

int listener_bind(struct listener *listener, const char *path, struct error *error)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	mode_t mask;
	int r;

	if (!*path || strlen(path) >= sizeof(address.sun_path))
		return error_set(error, -ENAMETOOLONG,
		                 "a socket's path must be 1 to %zu bytes long: %s",
		                 sizeof(address.sun_path) - 1, path);
	memcpy(address.sun_path, path, strlen(path));
	if (strcmp(path, PROTOCOL_SOCKET) == 0)
		mkdir(dirname((char[]){ PROTOCOL_SOCKET }), 0755);
	r = clear_path(&address, error);
	if (r < 0)
		return r;

	listener->fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCKET_FLAGS, 0);
	if (listener->fd < 0)
		return error_set(error, negative_errno(), "cannot make a socket: %m");
	mask = umask(0117);
	r = bind(listener->fd, (struct sockaddr *)&address, sizeof(address)) < 0 ? negative_errno()
	                                                                         : 0;
	umask(mask);
	if (r < 0)
		return explain_bind_failure(path, r, error);
	listener->path = path;
	return listen(listener->fd, SOMAXCONN) < 0
	               ? explain_bind_failure(path, negative_errno(), error)
	               : 0;
}

void listener_finish(struct listener *listener)
{
	if (listener->path)
		unlink(TAKE(listener->path));
	if (listener->fd >= 0)
		close(TAKE_FD(listener->fd));
}

int listener_accept(const struct listener *listener)
{
	int fd = accept4(listener->fd, NULL, NULL, SOCKET_FLAGS);

	return fd < 0 ? negative_errno() : fd;
}

void connection_refuse(int fd, int status, const char *reason)
{
	struct reply_header header = { .type = REPLY_ANSWER, .status = status };
	struct iovec parts[] = { { .iov_base = &header, .iov_len = sizeof(header) },
		                 { .iov_base = (char *)reason, .iov_len = strlen(reason) } };

	sendmsg(fd, &(struct msghdr){ .msg_iov = parts, .msg_iovlen = ARRAY_SIZE(parts) },
	        MSG_NOSIGNAL);
	close(fd);
}
