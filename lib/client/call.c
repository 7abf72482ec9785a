#include "call.h"

#include <poll.h>
#include <string.h>

#include "last_error.h"
#include "rect.h"

/* How long a call waits for a daemon that is restarting, unless a handler says otherwise. */
#define RESTART_LIMIT_MS 3000
#define RETRY_PAUSE_MS 50

static void disconnect(struct lcd *lcd)
{
	if (lcd->fd >= 0)
		close(TAKE_FD(lcd->fd));
}

static bool is_broken(const struct lcd *lcd)
{
	return lcd->fd < 0 ||
	       poll(&(struct pollfd){ .fd = lcd->fd, .events = POLLRDHUP }, 1, 0) > 0;
}

static int exchange(struct lcd *lcd, enum request_type type, const void *body, size_t body_size,
                    struct wait *wait, struct received *received)
{
	struct request request;
	int r;

	request.type = type;
	request.canvas_serial = lcd->mapping.serial;
	if (body_size)
		memcpy(&request.body, body, body_size);

	r = socket_send(lcd->fd, &request, body_size);
	if (r == 0)
		r = socket_await_reply(lcd->fd, wait, received);
	if (r < 0)
		disconnect(lcd);
	return r;
}

/* ---- Hello and welcome ---- */

struct wire_hello call_hello(const struct lcd *lcd, enum client_role role)
{
	struct wire_hello hello = {
		.magic = PROTOCOL_MAGIC,
		.version = PROTOCOL_VERSION,
		.role = role,
		.options = { .magic = PROTOCOL_OPTIONS_MAGIC,
		             .flags = lcd->hello_flags,
		             .store_id = lcd->store_id,
		             .run = lcd->run,
		             .layer = lcd->layer },
	};
	int32_t *lifetime_ms = &hello.options.layer.lifetime_ms;

	if (*lifetime_ms > 0)
		*lifetime_ms =
			(int32_t)MAX(*lifetime_ms - (monotonic_ms() - lcd->layer_noted_ms), 1);
	return hello;
}

void call_note_layer(struct lcd *lcd, const struct wire_layer *layer)
{
	lcd->layer = *layer;
	lcd->layer.name[PROTOCOL_NAME_SIZE - 1] = '\0';
	lcd->layer_noted_ms = monotonic_ms();
}

int call_lose_layer(struct lcd *lcd)
{
	lcd->target = TARGET_REMOVED_LAYER;
	return error_set(last_error(), -ENOENT, "the layer has been removed");
}

/* tftd 0.1 sends no welcome. Its one canvas is shared, so others may have drawn anywhere. */
static struct wire_welcome welcome_of(const struct received *received)
{
	const struct reply_header *header = &received->reply.header;

	if (received->body_size >= sizeof(struct wire_welcome))
		return received->reply.body.welcome;
	return (struct wire_welcome){ .side = MAX(header->width, header->height),
		                      .changed = { 0, 0, header->width, header->height } };
}

/* Returns 1 if this handle must present its drawing again. */
static int take_welcome(struct lcd *lcd, const struct received *received, enum arrival arrival)
{
	struct wire_welcome welcome = welcome_of(received);
	ino_t inode = lcd->mapping.inode;
	int r = received_status(received);

	if (r < 0)
		return r;
	if (lcd->target != TARGET_SCREEN && !welcome.layer.id)
		return error_set(
			last_error(), -ENOSYS,
			"this tftd has no layers; upgrade it, or restart it after an upgrade");
	lcd->store_id = welcome.store_id;
	lcd->run = welcome.run;
	call_note_layer(lcd, &welcome.layer);

	/* No file comes while the canvas in use is still good. */
	if (received->fd < 0 && arrival == ARRIVAL_RESIZED &&
	    lcd->mapping.state != MAPPING_PLACEHOLDER)
		return 0;
	r = mapping_adopt(&lcd->mapping, received->fd, &received->reply.header, &welcome, arrival);
	return r < 0 ? r : arrival == ARRIVAL_PICTURE_LOST && lcd->mapping.inode != inode;
}

/* This leaves lcd->received alone, since it may hold the reply that a caller is about to read. */
static int connect_as(struct lcd *lcd, enum arrival if_resumed, struct wait *wait)
{
	struct wire_hello hello = call_hello(lcd, ROLE_DRAW);
	const struct wire_rect *presented = &lcd->mapping.presented;
	struct received received = { .fd = -1 };
	int r = lcd->target == TARGET_REMOVED_LAYER ? call_lose_layer(lcd)
	                                            : socket_open(lcd->socket_path, &hello);

	if (r < 0)
		return r;
	lcd->fd = r;
	r = socket_await_welcome(lcd->fd, wait, &received);
	if (r == -ENOENT)
		lcd->target = TARGET_REMOVED_LAYER;
	if (r == 0)
		r = take_welcome(lcd, &received,
		                 welcome_of(&received).resumed ? if_resumed : ARRIVAL_PICTURE_LOST);
	received_release(&received);

	if (r > 0 && !rect_is_empty(*presented))
		r = exchange(lcd, REQUEST_PRESENT, presented, sizeof(*presented), wait, &received);
	if (r < 0)
		disconnect(lcd);
	return MIN(r, 0);
}

static int connect_once(struct lcd *lcd, struct wait *wait)
{
	return connect_as(lcd, ARRIVAL_PICTURE_KEPT, wait);
}

static bool may_come_back(const struct lcd *lcd, int code)
{
	if (code == -EHOSTDOWN)
		return wait_has_handler();
	return lcd->target != TARGET_REMOVED_LAYER &&
	       (code == -ENOENT || code == -ECONNREFUSED || code == -ECONNRESET);
}

static int reconnect(struct lcd *lcd, struct wait *wait)
{
	int r;

	while (may_come_back(lcd, r = connect_once(lcd, wait))) {
		int pauses = r == -EHOSTDOWN ? PAUSE_AFTER_REFUSAL_MS / RETRY_PAUSE_MS : 1;

		for (; pauses > 0; pauses--) {
			if (!wait_goes_on(wait, LCD_WAIT_ABSENT, RESTART_LIMIT_MS))
				return r;
			poll(NULL, 0, RETRY_PAUSE_MS);
		}
	}
	return r;
}

static int fetch_canvas(struct lcd *lcd, struct wait *wait)
{
	struct wire_hello hello = call_hello(lcd, ROLE_DRAW);
	struct received received = { .fd = -1 };
	int r = exchange(lcd, REQUEST_HELLO, &hello, sizeof(hello), wait, &received);

	if (r < 0)
		return r;
	if (received.reply.header.status == -ENOENT)
		lcd->target = TARGET_REMOVED_LAYER;
	r = take_welcome(lcd, &received, ARRIVAL_RESIZED);
	received_release(&received);

	/* The daemon may think that this handle has the new canvas, so start afresh. */
	if (r < 0 && lcd->target != TARGET_REMOVED_LAYER)
		disconnect(lcd);
	return r;
}

/* ---- Calls ---- */

static int finish(struct wait *wait, int result)
{
	if (result == 0)
		wait_finish(wait);
	return result;
}

int call_connect(struct lcd *lcd)
{
	struct wait wait = { 0 };
	int r = connect_once(lcd, &wait);

	/* A daemon that hangs up before its welcome is stopping, most likely to start again. */
	return finish(&wait, r == -ECONNRESET ? reconnect(lcd, &wait) : r);
}

void call_follow_fork(struct lcd *lcd)
{
	struct wait wait = { 0 };
	AUTO_CLOSE int inherited = -1;
	pid_t pid = getpid();

	if (lcd->pid == pid)
		return;
	lcd->pid = pid;
	if (is_broken(lcd)) {
		disconnect(lcd);
		return;
	}
	/* The old connection is closed last, since it may be all that keeps the layer alive. */
	inherited = TAKE_FD(lcd->fd);
	finish(&wait, connect_as(lcd, ARRIVAL_FORKED, &wait));
}

void call_hang_up(struct lcd *lcd)
{
	bool owns_layer = lcd->layer.id && !*lcd->layer.name && !lcd->layer.lifetime_ms;

	/* A restarted daemon keeps the layer until its owner exits, or connects and leaves. */
	if (owns_layer && lcd->target != TARGET_REMOVED_LAYER && is_broken(lcd)) {
		struct wire_hello hello = call_hello(lcd, ROLE_DRAW);
		struct error kept = *last_error();

		disconnect(lcd);
		lcd->fd = socket_open(lcd->socket_path, &hello);
		*last_error() = kept;
	}
	disconnect(lcd);
}

int call_rejoin(struct lcd *lcd)
{
	if (!is_broken(lcd))
		return 0;
	disconnect(lcd);
	return connect_once(lcd, &(struct wait){ .brief = true });
}

int call_fetch_canvas(struct lcd *lcd)
{
	struct wait wait = { 0 };
	int r = fetch_canvas(lcd, &wait);

	return finish(&wait, r == -ECONNRESET ? connect_once(lcd, &wait) : r);
}

static int call_once(struct lcd *lcd, enum request_type type, const void *body, size_t body_size,
                     struct wait *wait)
{
	const struct mapping *mapping = &lcd->mapping;
	bool restarted = lcd->fd < 0;
	int r = restarted ? reconnect(lcd, wait) : 0;

	if (r == 0 && mapping->state == MAPPING_PLACEHOLDER && lcd->target != TARGET_REMOVED_LAYER)
		r = fetch_canvas(lcd, wait);
	if (r < 0)
		return r;
	if (type == REQUEST_PRESENT && mapping->state == MAPPING_WIPED)
		return error_set(last_error(), -ESTALE, "%s %s of %dx%d; draw again",
		                 restarted ? "tftd restarted with a" : "another client has left a",
		                 lcd->layer.id ? "layer" : "screen", mapping->width,
		                 mapping->height);
	return exchange(lcd, type, body, body_size, wait, &lcd->received);
}

int call_daemon(struct lcd *lcd, enum request_type type, const void *body, size_t body_size)
{
	const struct reply_header *header = &lcd->received.reply.header;
	struct wait wait = { 0 };
	int r = -ECONNRESET;

	call_follow_fork(lcd);
	for (int tries = 0; r == -ECONNRESET && tries < CALL_TRIES; tries++)
		r = call_once(lcd, type, body, body_size, &wait);
	if (r < 0)
		return r;

	/* If a new canvas cannot be fetched now, the next call tries again and reports it. */
	if (header->width == 0)
		lcd->target = TARGET_REMOVED_LAYER;
	else if (header->canvas_serial != lcd->mapping.serial)
		fetch_canvas(lcd, &wait);
	wait_finish(&wait);
	return received_status(&lcd->received);
}
