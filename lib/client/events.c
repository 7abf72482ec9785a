/*
 * Events come on a connection of their own. On the main one, a call waiting for its reply would
 * read them first, and the caller's poll() would then sleep on events that had already arrived.
 */
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>

#include "call.h"
#include "last_error.h"

static const struct timespec retry_pause = { .tv_nsec = 250000000 };
static const struct timespec pause_after_refusal = { .tv_sec = PAUSE_AFTER_REFUSAL_MS / 1000 };

_Static_assert((int)LCD_EVENT_GEOMETRY == WIRE_EVENT_GEOMETRY &&
                       (int)LCD_EVENT_CHANGE == WIRE_EVENT_CHANGE,
               "event types pass from the wire unchanged");

static int watch(const struct lcd *lcd, int fd)
{
	struct epoll_event readable = { .events = EPOLLIN };

	if (fd < 0 || epoll_ctl(lcd->events.poll_fd, EPOLL_CTL_ADD, fd, &readable) < 0)
		return error_set(last_error(), negative_errno(), "cannot listen for events: %m");
	return 0;
}

static int connect_listener(struct lcd *lcd)
{
	struct wire_hello hello = call_hello(lcd, ROLE_LISTEN);
	int fd;

	hello.options.flags |= lcd->events.subscriptions;
	fd = socket_open(lcd->socket_path, &hello);
	if (fd < 0)
		return fd;
	lcd->events.socket_fd = fd;
	return watch(lcd, fd);
}

static void retry_later(struct lcd *lcd, struct timespec pause)
{
	if (lcd->events.socket_fd >= 0) {
		epoll_ctl(lcd->events.poll_fd, EPOLL_CTL_DEL, lcd->events.socket_fd, NULL);
		close(TAKE_FD(lcd->events.socket_fd));
	}
	timerfd_settime(lcd->events.retry_fd, 0, &(struct itimerspec){ .it_value = pause }, NULL);
}

void events_finish(struct lcd *lcd)
{
	int *fds[] = { &lcd->events.poll_fd, &lcd->events.socket_fd, &lcd->events.retry_fd };

	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		if (*fds[i] >= 0)
			close(TAKE_FD(*fds[i]));
}

static int start_listening(struct lcd *lcd)
{
	struct wait wait = { 0 };
	int r;

	lcd->events.pid = getpid();
	lcd->events.poll_fd = epoll_create1(EPOLL_CLOEXEC);
	lcd->events.retry_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	r = watch(lcd, lcd->events.retry_fd);
	if (r == 0)
		r = connect_listener(lcd);
	if (r == 0)
		r = socket_await_welcome(lcd->events.socket_fd, &wait, &lcd->received);
	if (r < 0)
		events_finish(lcd);
	else
		wait_finish(&wait);
	return r;
}

int lcd_get_event_fd(struct lcd *lcd, int *fd)
{
	AUTO_CLOSE int inherited = -1;
	int r = lcd->events.poll_fd < 0 ? -ECONNRESET : 0;

	/* A child must not take the events of a living parent, so it listens for itself. */
	if (r == 0 && lcd->events.pid != getpid() && kill(lcd->events.pid, 0) == 0) {
		inherited = TAKE_FD(lcd->events.poll_fd);
		events_finish(lcd);
		r = -ECONNRESET;
	}
	for (int tries = 0; r == -ECONNRESET && tries < CALL_TRIES; tries++)
		r = start_listening(lcd);

	/* The descriptor keeps the number that the caller knows. */
	if (r == 0 && inherited >= 0 && dup3(lcd->events.poll_fd, inherited, O_CLOEXEC) >= 0) {
		close(lcd->events.poll_fd);
		lcd->events.poll_fd = TAKE_FD(inherited);
	}
	if (r == 0)
		*fd = lcd->events.poll_fd;
	return r;
}

void lcd_ignore_touches(struct lcd *lcd)
{
	lcd->hello_flags |= HELLO_IGNORE_TOUCHES;
}

int lcd_subscribe(struct lcd *lcd, unsigned int flags)
{
	uint32_t wanted = (flags & LCD_SUBSCRIBE_BUTTONS ? HELLO_BUTTONS : 0) |
	                  (flags & LCD_SUBSCRIBE_CHANGES ? HELLO_CHANGES : 0);

	if (flags & ~(LCD_SUBSCRIBE_BUTTONS | LCD_SUBSCRIBE_CHANGES))
		return error_set(last_error(), -EINVAL,
		                 "lcd_subscribe() does not know the flags %#x", flags);
	if (wanted != lcd->events.subscriptions && lcd->events.poll_fd >= 0)
		retry_later(lcd, (struct timespec){ .tv_nsec = 1 });
	lcd->events.subscriptions = wanted;
	return 0;
}

/* Makes the caller's event, and keeps the list of buttons that are down. */
static struct lcd_event take_button_event(struct lcd *lcd, struct wire_button_event wire)
{
	struct wire_button_event *down = lcd->events.buttons_down;
	size_t *count = &lcd->events.buttons_down_count;
	struct lcd_event event = { .type = wire.type };

	memcpy(event.button, wire.name, LCD_BUTTON_NAME_MAX);
	for (size_t i = 0; i < *count; i++)
		if (strncmp(down[i].name, wire.name, sizeof(wire.name)) == 0)
			down[i] = down[--*count];
	if (wire.type == WIRE_EVENT_BUTTON_DOWN && *count < PROTOCOL_MAX_BUTTONS)
		down[(*count)++] = wire;
	return event;
}

static bool is_down(const struct lcd_event *finger)
{
	return finger->type == LCD_EVENT_TOUCH_DOWN || finger->type == LCD_EVENT_TOUCH_MOVE;
}

/* After the connection has broken, makes up a release for a button or finger that is still down. */
static int release_next(struct lcd *lcd, struct lcd_event *event)
{
	if (lcd->events.buttons_down_count) {
		struct wire_button_event button = lcd->events.buttons_down[0];

		button.type = WIRE_EVENT_BUTTON_UP;
		*event = take_button_event(lcd, button);
		return 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(lcd->events.fingers); i++) {
		struct lcd_event *finger = &lcd->events.fingers[i];

		if (!is_down(finger))
			continue;
		finger->type = LCD_EVENT_TOUCH_UP;
		finger->pressure = 0;
		*event = *finger;
		return 0;
	}
	return -EAGAIN;
}

/* The daemon is not asked for the new canvas, since it may have died or stopped by now. */
static int follow_geometry(struct lcd *lcd, const struct reply_header *header)
{
	if (!mapping_is_outdated(&lcd->mapping))
		return 0;
	if (header->width == 0 || lcd->target == TARGET_REMOVED_LAYER)
		return call_lose_layer(lcd);
	return mapping_use_placeholder(&lcd->mapping, header->width, header->height);
}

/* A daemon that does not answer at once counts as still away, and is tried again later. */
static int follow_restart(struct lcd *lcd)
{
	int r = call_rejoin(lcd);

	if (r == 0 || lcd->target == TARGET_REMOVED_LAYER)
		return r;
	retry_later(lcd, retry_pause);
	return -EAGAIN;
}

/* Returns -EAGAIN when there is no event yet. */
static int next_event(struct lcd *lcd, struct lcd_event *event)
{
	const struct reply *reply = &lcd->received.reply;
	const struct wire_event *wire = &reply->body.event;
	uint64_t expiries;
	int r;

	if (lcd->events.socket_fd < 0 && release_next(lcd, event) == 0)
		return 0;
	if (read(lcd->events.retry_fd, &expiries, sizeof(expiries)) > 0 &&
	    connect_listener(lcd) < 0)
		retry_later(lcd, retry_pause);
	if (lcd->events.socket_fd < 0)
		return -EAGAIN;

	r = socket_take_message(lcd->events.socket_fd, &lcd->received);
	if (r == -ECONNRESET || (r == 0 && reply->header.status < 0)) {
		retry_later(lcd, r == 0 ? pause_after_refusal : retry_pause);
		return release_next(lcd, event);
	}
	if (r < 0)
		return r;

	/* Anything but an event is the welcome of a daemon that has come back. */
	if (reply->header.type != REPLY_EVENT || wire->type == WIRE_EVENT_GEOMETRY) {
		*event = (struct lcd_event){ .type = LCD_EVENT_GEOMETRY };
		r = reply->header.type == REPLY_EVENT ? follow_geometry(lcd, &reply->header)
		                                      : follow_restart(lcd);
		if (r == 0)
			mapping_acknowledge(&lcd->mapping);
		return r;
	}
	if (wire->type == WIRE_EVENT_BUTTON_DOWN || wire->type == WIRE_EVENT_BUTTON_UP) {
		*event = take_button_event(lcd, reply->body.button);
		return 0;
	}
	*event = (struct lcd_event){ .type = wire->type,
		                     .x = wire->x,
		                     .y = wire->y,
		                     .point = wire->point,
		                     .pressure = wire->pressure,
		                     .raw_x = wire->raw_x,
		                     .raw_y = wire->raw_y };
	if (event->type <= LCD_EVENT_TOUCH_UP &&
	    (size_t)event->point < ARRAY_SIZE(lcd->events.fingers))
		lcd->events.fingers[event->point] = *event;
	return 0;
}

int lcd_dispatch(struct lcd *lcd, void (*handler)(const struct lcd_event *event, void *data),
                 void *data)
{
	int fd;
	int r = lcd_get_event_fd(lcd, &fd);

	while (r == 0) {
		struct lcd_event event;

		r = next_event(lcd, &event);
		if (r == 0)
			handler(&event, data);
	}
	return r == -EAGAIN ? 0 : r;
}
