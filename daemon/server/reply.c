#include "reply.h"

#include <assert.h>
#include <string.h>

struct layer *layer_of_client(const struct server *server, const struct client *client)
{
	const struct stack *stack = &server->screen.stack;

	return stack_find_id(stack, client->layer_id) ?: stack_find_name(stack, client->layer_name);
}

/* The header has the size of what the client draws on, which is zero for a layer that has gone. */
static int send_reply(const struct server *server, const struct client *client,
                      enum reply_type type, int status, struct iovec body, int fd)
{
	const struct layer *layer = layer_of_client(server, client);
	const struct surface *surface = layer ? &layer->surface : &server->screen.base;
	struct reply_header header = { .type = type, .status = status };

	if (layer || !(client->flags & HELLO_LAYER)) {
		header.canvas_serial = surface->serial;
		header.width = surface->width;
		header.height = surface->height;
	}
	return client_send(client, &header, body, fd);
}

/* ---- Answers ---- */

static void clear_answer(struct answer *answer)
{
	free(TAKE(answer->report));
	if (answer->fd >= 0)
		close(TAKE_FD(answer->fd));
}

void reply_answer(struct server *server, struct client *client, int status, struct answer *answer,
                  const struct error *error)
{
	struct iovec body = { .iov_base = &answer->body, .iov_len = answer->body_size };
	int r;

	assert(status <= 0);
	if (status < 0)
		body = (struct iovec){ .iov_base = (char *)error->message,
			               .iov_len = strlen(error->message) };
	else if (answer->report)
		body = (struct iovec){ .iov_base = answer->report->text,
			               .iov_len = answer->report->size };
	r = send_reply(server, client, REPLY_ANSWER, status, body, status < 0 ? -1 : answer->fd);
	clear_answer(answer);

	if (r == -EAGAIN)
		client_complain(client, "it does not read its replies, so it is disconnected");
	if (r < 0 || !client->greeted)
		client_close(client);
}

int call_check_may_get_file(struct call *call)
{
	if (client_has_unread(call->client))
		return error_set(&call->error, -EBUSY,
		                 "read the earlier replies before asking for a file");
	return 0;
}

/* ---- Tasks ---- */

void *task_create(size_t size, enum job_kind kind, int (*run)(struct job *job, struct panel *panel))
{
	struct task *task = calloc(1, size);

	assert(size >= sizeof(*task));
	if (task)
		*task = (struct task){ .job = { .kind = kind, .run = run }, .answer.fd = -1 };
	return task;
}

static void task_destroy(struct task *task)
{
	clear_answer(&task->answer);
	free(task);
}

int call_defer(struct call *call, struct task *task)
{
	if (!task)
		return error_no_memory(&call->error);
	assert(!call->client->task && call->answer.fd < 0);
	task->answer.report = TAKE(call->answer.report);
	call->client->task = task;
	client_pause(call->client, true);
	if (task->on_worker)
		worker_submit(&call->server->worker, &task->job);
	else
		refresh_submit(call->server->refresh, &task->job);
	return 0;
}

void reply_after_job(struct server *server, struct job *job)
{
	struct task *task = (struct task *)job;
	struct client *client = TAILQ_FIRST(&server->clients.list);

	if (task->finish)
		task->finish(task, server);
	while (client && client->task != task)
		client = TAILQ_NEXT(client, link);
	if (client) {
		client->task = NULL;
		client_pause(client, false);
		reply_answer(server, client, job->status, &task->answer, &job->error);
	}
	task_destroy(task);
}

void reply_cancel_task(struct server *server, struct client *client)
{
	struct task *task = TAKE(client->task);

	if (task && (task->on_worker ? worker_cancel(&server->worker, &task->job)
	                             : refresh_cancel(server->refresh, &task->job)))
		task_destroy(task);
}

/* ---- Events ---- */

static bool listens(const struct client *client)
{
	return client->greeted && client->role == ROLE_LISTEN && !client->closing;
}

static bool is_in(const struct client *client, const struct wire_layer *layer)
{
	if (!layer || !(client->flags & HELLO_LAYER))
		return !layer && !(client->flags & HELLO_LAYER);
	return client->layer_id == layer->id ||
	       (*layer->name && strcmp(client->layer_name, layer->name) == 0);
}

static void send_event(struct server *server, struct client *client, const struct wire_event *event)
{
	int r = send_reply(server, client, REPLY_EVENT, 0,
	                   (struct iovec){ .iov_base = (void *)event, .iov_len = sizeof(*event) },
	                   -1);

	client->change_was_last = event->type == WIRE_EVENT_CHANGE;

	/* A move can be missed. After missing anything else, a listener has to start over. */
	if (r < 0 && (r != -EAGAIN || event->type != WIRE_EVENT_TOUCH_MOVE))
		client_close(client);
}

static bool takes_touches(const struct client *client)
{
	return !(client->flags & HELLO_IGNORE_TOUCHES);
}

void reply_event(struct server *server, const struct wire_layer *layer,
                 const struct wire_event *event)
{
	struct client *client;

	TAILQ_FOREACH (client, &server->clients.list, link)
		if (listens(client) && is_in(client, layer) &&
		    (event->type == WIRE_EVENT_GEOMETRY || takes_touches(client)))
			send_event(server, client, event);
}

void reply_event_to_all(struct server *server, const struct wire_event *event)
{
	struct client *client;

	TAILQ_FOREACH (client, &server->clients.list, link)
		if (listens(client))
			send_event(server, client, event);
}

void reply_button_event(struct server *server, int index, bool down)
{
	union {
		struct wire_button_event button;
		struct wire_event any;
	} event = { .button.type = down ? WIRE_EVENT_BUTTON_DOWN : WIRE_EVENT_BUTTON_UP };
	struct client *client;

	_Static_assert(sizeof(event.button) == sizeof(event.any), "all events have one size");
	memcpy(event.button.name, server->config->buttons.buttons[index].name,
	       sizeof(event.button.name));
	TAILQ_FOREACH (client, &server->clients.list, link) {
		if (!listens(client) || !(client->flags & HELLO_BUTTONS) ||
		    down == (client->heard_buttons >> index & 1))
			continue;
		client->heard_buttons ^= 1U << index;
		send_event(server, client, &event.any);
	}
}

void reply_change_event(struct server *server)
{
	struct client *client;

	TAILQ_FOREACH (client, &server->clients.list, link)
		if (listens(client) && (client->flags & HELLO_CHANGES) &&
		    !(client->change_was_last && client_has_unread(client)))
			send_event(server, client,
			           &(struct wire_event){ .type = WIRE_EVENT_CHANGE });
}

bool reply_has_listener(const struct server *server, uint32_t flag)
{
	const struct client *client;

	TAILQ_FOREACH (client, &server->clients.list, link)
		if (listens(client) && (client->flags & flag))
			return true;
	return false;
}

bool reply_has_touch_listener(const struct server *server, const struct wire_layer *layer)
{
	const struct client *client;

	TAILQ_FOREACH (client, &server->clients.list, link)
		if (listens(client) && is_in(client, layer) && takes_touches(client))
			return true;
	return false;
}
