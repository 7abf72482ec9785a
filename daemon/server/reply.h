/* What goes back to clients: answers, at once or after a job, and events. */
#pragma once

#include "report.h"
#include "state.h"

/* A request that is being served. */
struct call {
	struct server *server;
	struct client *client;
	const union request_body *body;
	size_t count; /* of the items in the body */

	/*
	 * The client's layer, or NULL; and the surface that it draws on, or NULL if that has gone.
	 */
	struct layer *layer;
	struct surface *surface;

	struct answer {
		struct report *report; /* on the heap, or NULL */
		union {
			struct wire_welcome welcome;
			struct wire_layer layer;
		} body;
		size_t body_size;
		int fd; /* or -1 */
	} answer;
	struct error error;
};

/* Returns the answer's status, unless it has called call_defer(). */
typedef int request_handler(struct call *call);

/* A job and the answer that waits for it. It is the first member of a struct from malloc(). */
struct task {
	struct job job;
	struct answer answer;
	bool on_worker; /* and not on the refresh thread */

	/* May be NULL. It runs on the loop after the job, even if the client has gone. */
	void (*finish)(struct task *task, struct server *server);
};

/* Allocates a zeroed struct of that size, which begins with the task. NULL if memory is short. */
void *task_create(size_t size, enum job_kind kind,
                  int (*run)(struct job *job, struct panel *panel));

/* Hands the task to its thread, with the answer so far. A NULL task is a lack of memory. */
int call_defer(struct call *call, struct task *task);

/*
 * For a job that a thread has given back: answers its client if that is still there, and frees it.
 */
void reply_after_job(struct server *server, struct job *job);

/* For a client that has gone. */
void reply_cancel_task(struct server *server, struct client *client);

/* Sends the answer and clears it. */
void reply_answer(struct server *server, struct client *client, int status, struct answer *answer,
                  const struct error *error);

/* To the listeners in a layer, or for NULL to those of the screen. */
void reply_event(struct server *server, const struct wire_layer *layer,
                 const struct wire_event *event);
void reply_event_to_all(struct server *server, const struct wire_event *event);

/* To the listeners that asked for buttons. A release goes only to those who heard the press. */
void reply_button_event(struct server *server, int index, bool down);

/* To the listeners that asked for changes, unless they have yet to read of the last one. */
void reply_change_event(struct server *server);

/* Whether any listener has this flag of enum hello_flags. */
bool reply_has_listener(const struct server *server, uint32_t flag);

/* Whether a listener of that layer would take its touches. */
bool reply_has_touch_listener(const struct server *server, const struct wire_layer *layer);

/* NULL if the client draws on the screen, or its layer has gone. */
struct layer *layer_of_client(const struct server *server, const struct client *client);

/*
 * Fails unless the client has read all earlier replies. The kernel counts unread descriptors
 * against the sender, so each client may have only one on its way.
 */
int call_check_may_get_file(struct call *call);
