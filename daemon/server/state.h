/*
 * All that the event loop owns. The files that share it call only those before them in this order:
 * reply; lighting and touch_mapping; layers; input; simulate; hello, readback, diagnose and
 * describe; requests; server.
 */
#pragma once

#include "buttons/buttons.h"
#include "canvases.h"
#include "clients.h"
#include "config/config.h"
#include "touch/touch.h"
#include "watchdog.h"
#include "worker.h"

#define FINGERS_MAX 2

/* Where a finger's events go, from its touching down until it lifts. */
struct finger {
	bool down;
	enum {
		TO_SCREEN,
		TO_LAYER,
		TO_NOBODY
	} target;
	struct wire_layer layer; /* as it last was, for it may be removed meanwhile */
};

struct server {
	const struct config *config;
	sd_event *loop;
	struct host *host;
	struct refresh *refresh;
	struct worker worker;
	struct watchdog watchdog;
	sd_event_source *refresh_done, *worker_done;

	struct screen screen;
	struct shared_canvas shared;
	struct clients clients;
	sd_event_source *expiry;                      /* of the layer that is next to go */
	sd_event_source *owners[PROTOCOL_MAX_LAYERS]; /* by slot: processes yet to reconnect */

	struct touch *touch;
	struct finger fingers[FINGERS_MAX];
	const struct client *mapper; /* whose mapping the system's touchscreen follows */
	struct wire_mapping mapping;
	struct buttons *buttons;
	uint32_t buttons_down; /* a bit for each, by its index */
	sd_event_source *idle;
	int awaited_repaints; /* before a backlight on the touch chip may come on */

	uint64_t presents;
	uint64_t started_ns;
	bool drawn; /* this run has been presented anything but the splash */
	bool stopping;
};
