/* The messages between liblcd and tftd. docs/internals/protocol.md tells how they are used. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define PROTOCOL_SOCKET "/run/tftd/tftd.sock"
#define PROTOCOL_MAGIC 0x44544654 /* "TFTD" */
#define PROTOCOL_VERSION 1
#define PROTOCOL_OPTIONS_MAGIC 0x5354504F /* "OPTS" */

/* The wait for a welcome. A Pi Zero needs much of it to clear a large panel through libgpiod. */
#define PROTOCOL_WELCOME_SECONDS 40

#define PROTOCOL_MAX_CLIENTS 128
#define PROTOCOL_MAX_CLIENTS_A_PROCESS 112
#define PROTOCOL_MAX_RECTS 256
#define PROTOCOL_MAX_SAMPLES 16
#define PROTOCOL_MAX_TEXT 16384
#define PROTOCOL_MAX_BUTTONS 16
#define PROTOCOL_MAX_LAYERS 32
#define PROTOCOL_MAX_LAYER_BYTES (4 << 20) /* the pixels of all layers together */
#define PROTOCOL_MAX_LAYER_OFFSET 32767    /* of a layer's corner from the screen's */
#define PROTOCOL_NAME_SIZE 32              /* of a layer, with the NUL */
#define PROTOCOL_BUTTON_NAME_SIZE 24       /* with the NUL */

/* The daemon removes the layer of this name as soon as anything else has been presented. */
#define PROTOCOL_SPLASH_LAYER "tftd-splash"

enum request_type {
	REQUEST_HELLO = 1,
	REQUEST_PRESENT = 2,
	REQUEST_SYNC = 3,
	REQUEST_READ_PIXELS = 4,
	REQUEST_COPY_PICTURE = 5,
	REQUEST_INFO = 6,
	REQUEST_STATS = 7,
	REQUEST_READ_ID = 8,
	REQUEST_ROTATE = 9,
	REQUEST_POWER = 10,
	REQUEST_BACKLIGHT = 11,
	REQUEST_DIAGNOSE = 12,
	REQUEST_CALIBRATE = 13,
	REQUEST_GET_LAYER = 14,
	REQUEST_SET_LAYER = 15,
	REQUEST_REMOVE_LAYER = 16,
	REQUEST_LIST_LAYERS = 17,
	REQUEST_MAP_TOUCH = 18,
	REQUEST_SIMULATE_TOUCH = 19,
	REQUEST_SIMULATE_BUTTON = 20,
};

enum client_role {
	ROLE_DRAW = 0,   /* sends requests, and gets one reply to each */
	ROLE_LISTEN = 1, /* gets events */
};

struct wire_rect {
	int32_t x, y, width, height;
};

enum wire_layer_flags {
	WIRE_LAYER_HIDDEN = 1,
	WIRE_LAYER_COLOR_KEY = 2,
	WIRE_LAYER_TOUCH = 4,
	WIRE_LAYER_DISMISS = 8,
	WIRE_LAYER_NOTICE = 16,
	WIRE_LAYER_ALL_FLAGS = 31,
};

struct wire_layer {
	uint32_t id; /* chosen by the daemon, and never 0 */
	struct wire_rect box;
	int32_t z, transparency, lifetime_ms;
	uint32_t flags, color_key;
	char name[PROTOCOL_NAME_SIZE]; /* may be empty */
};

enum hello_flags {
	HELLO_OWN_CANVAS = 1,     /* a canvas that no other client draws on */
	HELLO_LAYER = 2,          /* the connection is to a layer, and not to the screen */
	HELLO_IGNORE_TOUCHES = 4, /* a listener in a layer that takes no touches */
	HELLO_BUTTONS = 8,        /* a listener that wants the buttons' events */
	HELLO_CHANGES = 16,       /* a listener that wants WIRE_EVENT_CHANGE */
	HELLO_ALL_FLAGS = 31,
};

struct wire_hello {
	uint32_t magic, version, role;

	/* These may be left out, and count only if they start with PROTOCOL_OPTIONS_MAGIC. */
	struct hello_options {
		uint32_t magic, flags;
		uint32_t store_id, run; /* from the last welcome, if the client is reconnecting */
		struct wire_layer layer;
	} options;
};

#define HELLO_LEAST_SIZE offsetof(struct wire_hello, options)

/* The answer to a hello that asks for a canvas of its own. */
struct wire_welcome {
	uint32_t store_id;        /* the same for as long as the picture and the layers are kept */
	uint32_t run;             /* counts the starts of the daemon with that store */
	uint32_t resumed;         /* 1 if what a reconnecting client had presented is still there */
	int32_t side;             /* of the square that the canvas's file has room for */
	struct wire_rect changed; /* holds all that the client's last canvas has missed */
	struct wire_layer layer;
};

/* The area shown of a canvas shows the area source of the system's screen. */
struct wire_mapping {
	struct wire_rect shown, source;
	int32_t source_width, source_height;
};

struct wire_sample {
	int32_t x, y, raw_x, raw_y;
};

enum wire_event_type {
	WIRE_EVENT_GEOMETRY = 0,
	WIRE_EVENT_TOUCH_DOWN = 1,
	WIRE_EVENT_TOUCH_MOVE = 2,
	WIRE_EVENT_TOUCH_UP = 3,
	WIRE_EVENT_BUTTON_DOWN = 4,
	WIRE_EVENT_BUTTON_UP = 5,
	WIRE_EVENT_CHANGE = 6, /* the picture or the light may have changed */
};

struct wire_event {
	int32_t type, x, y, point, pressure, raw_x, raw_y;
};

/* A button's events have this form, which is of the same size. */
struct wire_button_event {
	int32_t type;
	char name[PROTOCOL_BUTTON_NAME_SIZE];
};

struct request {
	uint32_t type;
	uint32_t canvas_serial; /* of the canvas that the client has mapped */
	union request_body {
		struct wire_hello hello;
		int32_t value;
		struct wire_layer layer;
		struct wire_mapping mapping;
		struct wire_event event;
		struct wire_button_event button;
		struct wire_rect rects[PROTOCOL_MAX_RECTS];
		struct wire_sample samples[PROTOCOL_MAX_SAMPLES];
	} body;
};

#define REQUEST_HEADER_SIZE offsetof(struct request, body)

enum reply_type {
	REPLY_ANSWER = 1,
	REPLY_EVENT = 2,
};

struct reply_header {
	uint32_t type;
	int32_t status; /* 0 or a negative errno */
	uint32_t canvas_serial;
	uint16_t width, height;
};

struct reply {
	struct reply_header header;
	union {
		struct wire_event event;
		struct wire_button_event button;
		struct wire_welcome welcome;
		struct wire_layer layer;
		char text[PROTOCOL_MAX_TEXT]; /* why a request failed, or a report */
	} body;
};

/* A report is a run of fields: one of these bytes, then a name and a value that end in NUL. */
enum wire_field_type {
	WIRE_FIELD_TEXT = 't',
	WIRE_FIELD_NUMBER = 'n',
	WIRE_FIELD_BOOLEAN = 'b',
};

/*
 * A canvas's file holds a square of the screen's longer side, so that a client which draws with
 * sizes that are out of date stays inside it. A 32-bit word follows, which the daemon sets when a
 * new size replaces the file.
 */
static inline size_t canvas_file_size(int side)
{
	return (((size_t)side * side + 1) / 2 + 1) * sizeof(uint32_t);
}

static inline uint32_t *canvas_retired_flag(void *memory, int side)
{
	return (uint32_t *)memory + canvas_file_size(side) / sizeof(uint32_t) - 1;
}
