/*
 * The connections: admitting them, and moving their messages. Nothing here waits for a client, or
 * knows what a message means.
 */
#pragma once

#include <sys/uio.h>
#include <systemd/sd-event.h>

#include "compositor/surface.h"
#include "error.h"
#include "listener.h"

struct client {
	struct clients *clients;
	TAILQ_ENTRY(client) link;
	int fd;
	sd_event_source *source;
	pid_t pid;    /* 0 for any process outside the daemon's namespace */
	bool closing; /* it is dropped at the loop's next turn */
	bool greeted;

	/* The rest is for the handlers, and starts as zeros. */
	enum client_role role;
	uint32_t flags;                      /* enum hello_flags */
	uint32_t layer_id;                   /* with HELLO_LAYER */
	char layer_name[PROTOCOL_NAME_SIZE]; /* a listener's, which outlasts an id */
	struct canvas canvas;                /* with HELLO_OWN_CANVAS */
	struct task *task;                   /* the job that its next answer waits for, or NULL */
	bool change_was_last;                /* the last event sent to it was WIRE_EVENT_CHANGE */

	/* A bit for each button or finger that is down, by its index. */
	uint32_t heard_buttons;                        /* as this listener was told */
	uint32_t simulated_buttons, simulated_fingers; /* as this client has asked */
};

struct client_handlers {
	/* size is that of the message as it was sent, and may be anything. */
	void (*request)(struct client *client, const struct request *request, size_t size,
	                void *data);

	/* The client has left the list, and is freed after this. */
	void (*gone)(struct client *client, void *data);
};

struct clients {
	sd_event *loop;
	const struct listener *listener;
	const struct client_handlers *handlers;
	void *data;

	TAILQ_HEAD(, client) list; /* oldest first */
	sd_event_source *accepting, *retrying;
	bool cannot_accept; /* which has been logged */

	/* These limit the rate of complaints, so that a client cannot fill the log. */
	uint64_t complaints_since_ns;
	int complaints;
};

/* Returns a negative errno. The arguments must outlive it. Finish it even if this fails. */
int clients_init(struct clients *clients, sd_event *loop, const struct listener *listener,
                 const struct client_handlers *handlers, void *data);

/* Calls the handler for each client that is still there. */
void clients_finish(struct clients *clients);

/* Takes over a new connection, or refuses it. */
void clients_admit(struct clients *clients, int fd);
int clients_count(const struct clients *clients);

/* fd may be -1. Returns -EAGAIN if the client has left too much unread. */
int client_send(const struct client *client, const struct reply_header *header, struct iovec body,
                int fd);

/* What was sent can still be read. The client stays in the list until the loop's next turn. */
void client_close(struct client *client);

/* While a client is paused, only its hanging up is noticed. */
void client_pause(struct client *client, bool paused);

/* Whether earlier replies wait in the socket. */
bool client_has_unread(const struct client *client);

/* Logs a client's fault, unless there have been many of late. */
void client_complain(const struct client *client, const char *what);
