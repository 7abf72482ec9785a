/* The inside of struct lcd. */
#pragma once

#include "lcd.h"
#include "mapping.h"
#include "socket.h"

/* What a handle draws on. The only change is from TARGET_LAYER to TARGET_REMOVED_LAYER. */
enum target {
	TARGET_SCREEN,
	TARGET_LAYER,
	TARGET_REMOVED_LAYER, /* drawing fails, and the handle never reconnects */
};

struct lcd {
	char *socket_path;
	int fd;    /* -1 while the daemon is away */
	pid_t pid; /* the process that made the connection */
	enum target target;
	struct received received;
	struct mapping mapping;

	/* Each hello repeats these, so that a restarted daemon can find or remake the layer. */
	uint32_t hello_flags;
	uint32_t store_id, run;
	struct wire_layer layer;
	int64_t layer_noted_ms; /* when layer.lifetime_ms was right, on the monotonic clock */

	struct lcd_field *fields;
	char *field_text;

	struct {
		int poll_fd; /* an epoll set of the other two, which the caller polls */
		int socket_fd;
		int retry_fd;                /* a timer for the next attempt to reconnect */
		pid_t pid;                   /* the process that started listening */
		struct lcd_event fingers[2]; /* the last event of each */
		uint32_t subscriptions;      /* enum hello_flags that only a listener sends */
		struct wire_button_event buttons_down[PROTOCOL_MAX_BUTTONS];
		size_t buttons_down_count;
	} events;
};

static inline struct wire_rect rect_to_wire(struct lcd_rect rect)
{
	return (struct wire_rect){ rect.x, rect.y, rect.width, rect.height };
}

void events_finish(struct lcd *lcd);

/* Checks only what the wire cannot carry; the daemon checks the rest. */
int layer_to_wire(const struct lcd_layer *given, bool with_name, struct wire_layer *wire);
