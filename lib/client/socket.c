#include "socket.h"

#include <grp.h>
#include <linux/sockios.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "instance.h"
#include "last_error.h"

/* The socket's receive timeout, and so how often the wait handler is called. */
static const struct timeval wait_step = { .tv_usec = 200000 };

static int explain_denial(const char *path, int code)
{
	struct group entry, *group = NULL;
	struct stat node;
	char text[4096];

	if (stat(path, &node) == 0)
		getgrgid_r(node.st_gid, &entry, text, sizeof(text), &group);
	if (group && strcmp(group->gr_name, "tftd") != 0)
		return error_set(
			last_error(), code,
			"no permission to use %s, which a tftd started by hand keeps to its user and the group \"%s\"; use sudo, or run the service instead",
			path, group->gr_name);
	return error_set(
		last_error(), code,
		"no permission to use %s; run 'sudo usermod -aG tftd $USER' and log in again",
		path);
}

static int explain_connect_failure(const char *path, int code)
{
	struct instance instance;

	if (code == -EACCES || code == -EPERM)
		return explain_denial(path, code);
	if (code != -ENOENT && code != -ECONNREFUSED)
		return error_set(last_error(), code, "cannot connect to %s: %s", path,
		                 strerror(-code));
	if (instance_of_socket(path, &instance))
		return error_set(
			last_error(), code,
			"tftd is not running at %s; start it with 'sudo systemctl enable --now %s'",
			path, instance.unit);
	return error_set(
		last_error(), code,
		"tftd is not running at %s; start it with 'tftd --socket %s', or start the service with 'sudo systemctl enable --now tftd'",
		path, path);
}

int socket_open(const char *path, const struct wire_hello *hello)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	struct request request = { .type = REQUEST_HELLO, .body.hello = *hello };
	AUTO_CLOSE int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return error_set(last_error(), negative_errno(), "cannot make a socket: %m");
	if (strlen(path) >= sizeof(address.sun_path))
		return error_set(last_error(), -ENAMETOOLONG,
		                 "a socket's path can be %zu bytes at most: %s",
		                 sizeof(address.sun_path) - 1, path);
	memcpy(address.sun_path, path, strlen(path));
	if (TEMP_FAILURE_RETRY(connect(fd, (struct sockaddr *)&address, sizeof(address))) < 0)
		return explain_connect_failure(path, negative_errno());
	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &wait_step, sizeof(wait_step));

	/* If this fails the daemon has refused us already, and its reason is read next. */
	socket_send(fd, &request, sizeof(*hello));
	return TAKE_FD(fd);
}

static int daemon_has_gone(void)
{
	return error_set(last_error(), -ECONNRESET,
	                 "tftd closed the connection; see 'journalctl -u tftd'");
}

int socket_send(int fd, const struct request *request, size_t body_size)
{
	if (TEMP_FAILURE_RETRY(send(fd, request, REQUEST_HEADER_SIZE + body_size, MSG_NOSIGNAL)) >=
	    0)
		return 0;
	if (errno == EPIPE || errno == ECONNRESET)
		return daemon_has_gone();
	return error_set(last_error(), negative_errno(), "cannot write to tftd: %m");
}

static int receive(int fd, int flags, struct received *received)
{
	union {
		struct cmsghdr header;
		char space[CMSG_SPACE(sizeof(int))];
	} control;
	struct msghdr message = {
		.msg_iov = &(struct iovec){ .iov_base = &received->reply,
		                            .iov_len = sizeof(received->reply) },
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen = sizeof(control),
	};
	ssize_t size;

	received_release(received);
	size = recvmsg(fd, &message, MSG_CMSG_CLOEXEC | flags);
	if (size == 0 || (size < 0 && errno == ECONNRESET))
		return daemon_has_gone();
	if (size < 0 && (errno == EAGAIN || errno == EINTR))
		return -EAGAIN;
	if (size < 0)
		return error_set(last_error(), negative_errno(), "cannot read from tftd: %m");

	if (CMSG_FIRSTHDR(&message) && control.header.cmsg_type == SCM_RIGHTS)
		memcpy(&received->fd, CMSG_DATA(&control.header), sizeof(int));
	if ((size_t)size < sizeof(struct reply_header) || (message.msg_flags & MSG_TRUNC) ||
	    received->reply.header.type < REPLY_ANSWER || received->reply.header.type > REPLY_EVENT)
		return error_set(last_error(), -EPROTO, "the program on this socket is not tftd");
	if (message.msg_flags & MSG_CTRUNC)
		return error_set(last_error(), -EMFILE, "this process has too many open files");
	received->body_size = size - sizeof(struct reply_header);
	return 0;
}

int socket_take_message(int fd, struct received *received)
{
	return receive(fd, MSG_DONTWAIT, received);
}

static enum lcd_wait reason_for_delay(int fd)
{
	int unread = 0;

	ioctl(fd, SIOCOUTQ, &unread);
	return unread > 0 ? LCD_WAIT_SILENT : LCD_WAIT_PANEL;
}

static int await_message(int fd, struct wait *wait, int usual_limit_ms, struct received *received)
{
	int r;

	while ((r = receive(fd, 0, received)) == -EAGAIN)
		if (!wait_goes_on(wait, reason_for_delay(fd), usual_limit_ms))
			return error_set(
				last_error(), -ETIMEDOUT,
				"tftd did not answer in %d seconds; see 'journalctl -u tftd'",
				(int)((monotonic_ms() - wait->since_ms) / 1000));
	return r;
}

int socket_await_reply(int fd, struct wait *wait, struct received *received)
{
	return await_message(fd, wait, 0, received);
}

int socket_await_welcome(int fd, struct wait *wait, struct received *received)
{
	int r = await_message(fd, wait, PROTOCOL_WELCOME_SECONDS * 1000, received);

	/* If the daemon closes with the hello unread, the kernel reports that before its reason. */
	if (r == -ECONNRESET && socket_take_message(fd, received) == 0)
		r = 0;
	return r < 0 ? r : received_status(received);
}

int received_status(const struct received *received)
{
	int status = received->reply.header.status;

	if (status >= 0)
		return 0;
	return error_set(last_error(), status, "%.*s", (int)received->body_size,
	                 received->reply.body.text);
}

void received_release(struct received *received)
{
	if (received->fd >= 0)
		close(TAKE_FD(received->fd));
}
