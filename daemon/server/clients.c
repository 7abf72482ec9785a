#include "clients.h"

#include <linux/sockios.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "io/host.h"
#include "log.h"

#define COMPLAINTS_A_MINUTE 10
#define ACCEPT_PAUSE_US 500000

static void complain(struct clients *clients, pid_t pid, const char *what)
{
	uint64_t now_ns = monotonic_ns();

	if (now_ns - clients->complaints_since_ns > 60 * NS_PER_SECOND) {
		clients->complaints_since_ns = now_ns;
		clients->complaints = 0;
	}
	if (clients->complaints == COMPLAINTS_A_MINUTE)
		return;
	clients->complaints++;
	log_warning("client with process ID %d: %s", (int)pid, what);
}

void client_complain(const struct client *client, const char *what)
{
	complain(client->clients, client->pid, what);
}

/* ---- One connection ---- */

static void drop(struct client *client)
{
	struct clients *clients = client->clients;

	log_debug("client with process ID %d has gone", (int)client->pid);
	TAILQ_REMOVE(&clients->list, client, link);
	clients->handlers->gone(client, clients->data);
	sd_event_source_disable_unref(client->source);
	if (client->fd >= 0)
		close(client->fd);
	free(client);

	/* Accepting may have been paused for lack of descriptors, and one has just come free. */
	sd_event_source_set_enabled(clients->accepting, SD_EVENT_ON);
}

/* One message a turn, so that a flood takes only its share of the loop. */
static int on_readable(sd_event_source *source, int fd, UNUSED uint32_t events, void *data)
{
	struct client *client = data;
	struct request request;
	uint32_t watched = 0;
	ssize_t size = 0;

	sd_event_source_get_io_events(source, &watched);
	if (watched && !client->closing)
		size = recv(fd, &request, sizeof(request), MSG_TRUNC);
	if (size > 0)
		client->clients->handlers->request(client, &request, size, client->clients->data);
	else if (size == 0 || (errno != EAGAIN && errno != EINTR))
		drop(client);
	return 0;
}

int client_send(const struct client *client, const struct reply_header *header, struct iovec body,
                int fd)
{
	struct iovec parts[] = { { .iov_base = (void *)header, .iov_len = sizeof(*header) }, body };
	struct msghdr message = { .msg_iov = parts, .msg_iovlen = ARRAY_SIZE(parts) };
	union {
		char space[CMSG_SPACE(sizeof(fd))];
		struct cmsghdr header;
	} control = { 0 };

	if (fd >= 0) {
		control.header.cmsg_len = CMSG_LEN(sizeof(fd));
		control.header.cmsg_level = SOL_SOCKET;
		control.header.cmsg_type = SCM_RIGHTS;
		memcpy(CMSG_DATA(&control.header), &fd, sizeof(fd));
		message.msg_control = &control;
		message.msg_controllen = sizeof(control);
	}
	return sendmsg(client->fd, &message, MSG_NOSIGNAL) < 0 ? negative_errno() : 0;
}

void client_close(struct client *client)
{
	client->closing = true;
	shutdown(client->fd, SHUT_RDWR);
}

void client_pause(struct client *client, bool paused)
{
	sd_event_source_set_io_events(client->source, paused ? 0 : EPOLLIN);
}

bool client_has_unread(const struct client *client)
{
	int unread;

	return ioctl(client->fd, SIOCOUTQ, &unread) == 0 && unread > 0;
}

/* ---- Admitting ---- */

int clients_count(const struct clients *clients)
{
	const struct client *client;
	int count = 0;

	TAILQ_FOREACH (client, &clients->list, link)
		count += !client->closing;
	return count;
}

/* A connection that has not even said hello gives way to a newer one. */
static int make_room(struct clients *clients, pid_t pid, struct error *error)
{
	struct client *oldest_mute = NULL;
	struct client *client;
	int of_process = 0;

	TAILQ_FOREACH (client, &clients->list, link) {
		if (client->closing)
			continue;
		of_process += pid != 0 && client->pid == pid;
		if (!client->greeted && !oldest_mute)
			oldest_mute = client;
	}
	if (of_process >= PROTOCOL_MAX_CLIENTS_A_PROCESS)
		return error_set(error, -EUSERS,
		                 "tftd serves at most %d connections from one process; close some",
		                 PROTOCOL_MAX_CLIENTS_A_PROCESS);
	if (clients_count(clients) < PROTOCOL_MAX_CLIENTS)
		return 0;
	if (!oldest_mute)
		return error_set(error, -EUSERS,
		                 "tftd serves at most %d connections; close another client",
		                 PROTOCOL_MAX_CLIENTS);

	error_format(error, "tftd serves at most %d connections, and this one was silent",
	             PROTOCOL_MAX_CLIENTS);
	oldest_mute->source = sd_event_source_disable_unref(oldest_mute->source);
	connection_refuse(TAKE_FD(oldest_mute->fd), -EUSERS, error->message);
	drop(oldest_mute);
	return 0;
}

static int add_client(struct clients *clients, int fd, pid_t pid, struct error *error)
{
	AUTO_FREE struct client *client = malloc(sizeof(*client));

	if (!client)
		return error_no_memory(error);
	*client = (struct client){ .clients = clients, .fd = fd, .pid = pid };
	if (sd_event_add_io(clients->loop, &client->source, fd, EPOLLIN, on_readable, client) < 0)
		return error_no_memory(error);
	log_debug("client with process ID %d has connected", (int)pid);
	TAILQ_INSERT_TAIL(&clients->list, client, link);
	client = NULL;
	return 0;
}

void clients_admit(struct clients *clients, int fd)
{
	struct ucred peer = { 0 };
	struct error error;
	int r;

	getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){ sizeof(peer) });
	r = make_room(clients, peer.pid, &error);
	if (r == 0)
		r = add_client(clients, fd, peer.pid, &error);
	if (r < 0) {
		complain(clients, peer.pid, error.message);
		connection_refuse(fd, r, error.message);
	}
}

/* The connection stays in the queue, so the loop would spin on it without a pause. */
static void pause_accepting(struct clients *clients, int code)
{
	if (!clients->cannot_accept && code == -EMFILE)
		log_warning(
			"tftd has run out of descriptors, so new clients wait until one leaves; raise LimitNOFILE");
	else if (!clients->cannot_accept)
		log_warning("the kernel cannot give tftd a new connection, so new clients wait: %s",
		            strerror(-code));
	clients->cannot_accept = true;
	sd_event_source_set_enabled(clients->accepting, SD_EVENT_OFF);
	sd_event_source_set_time(clients->retrying, monotonic_ns() / NS_PER_US + ACCEPT_PAUSE_US);
	sd_event_source_set_enabled(clients->retrying, SD_EVENT_ONESHOT);
}

static int on_connection(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
                         void *data)
{
	struct clients *clients = data;
	int r = listener_accept(clients->listener);

	if (r >= 0) {
		clients->cannot_accept = false;
		clients_admit(clients, r);
	} else if (r != -EAGAIN && r != -EINTR && r != -ECONNABORTED) {
		pause_accepting(clients, r);
	}
	return 0;
}

static int on_pause_over(UNUSED sd_event_source *source, UNUSED uint64_t now_us, void *data)
{
	struct clients *clients = data;

	sd_event_source_set_enabled(clients->accepting, SD_EVENT_ON);
	return 0;
}

int clients_init(struct clients *clients, sd_event *loop, const struct listener *listener,
                 const struct client_handlers *handlers, void *data)
{
	int r;

	*clients = (struct clients){
		.loop = loop, .listener = listener, .handlers = handlers, .data = data
	};
	TAILQ_INIT(&clients->list);
	r = sd_event_add_io(loop, &clients->accepting, listener->fd, EPOLLIN, on_connection,
	                    clients);

	/* The timer is made now, since it takes a descriptor and memory itself. */
	if (r >= 0)
		r = sd_event_add_time(loop, &clients->retrying, CLOCK_MONOTONIC, UINT64_MAX, 0,
		                      on_pause_over, clients);
	return MIN(r, 0);
}

void clients_finish(struct clients *clients)
{
	for (struct client *client = TAILQ_FIRST(&clients->list), *next; client; client = next) {
		next = TAILQ_NEXT(client, link);
		drop(client);
	}
	clients->accepting = sd_event_source_disable_unref(clients->accepting);
	clients->retrying = sd_event_source_disable_unref(clients->retrying);
}
