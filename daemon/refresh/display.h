/*
 * Shows frames on a panel: plans each update, times it against the scanout, and sends it. It runs
 * on the caller's thread.
 */
#pragma once

#include "config/settings.h"
#include "frame.h"
#include "motion/budget.h"
#include "panel/panel.h"
#include "sync/sync.h"

/* How the picture is to be shown. */
struct output_state {
	int32_t rotation;
	int32_t power;
	int32_t brightness;
};

struct display_counters {
	struct bus_counters drawing;
	struct bus_counters other; /* set-up, reads and status checks */
	uint64_t frames;           /* updates that sent anything */
	uint64_t slices;           /* updates that left a part of their frame for later */
	uint64_t bursts, pixels, scrolls;
	uint64_t plan_ns; /* of real time */
	uint64_t send_ns; /* on the host's clock, without waits for the scanout */
	struct sync_status sync;
};

struct display {
	struct panel *panel;
	struct planner *planner; /* NULL while the panel's memory is not known */
	struct motion *motion;   /* the planner's only user */
	struct sync *sync;       /* NULL with panel.sync = off */
	struct frame_budget budget;
	bool exact_motion;
	struct display_counters *counters;
};

/*
 * The panel stays dark until it is first shown something. The arguments must outlive the display.
 */
int display_open(struct host *host, const struct module *module, struct display_counters *counters,
                 struct display **display, struct error *error);
void display_close(struct display *display);
DEFINE_CLEANUP(struct display *, display_close)

/* Sends what differs from the last frame. After a failure the display can only be closed. */
int display_show(struct display *display, struct output_state state, struct frame frame,
                 struct error *error);

/* Whether the last update was a slice, so that display_show() has more of its frame to send. */
bool display_is_behind(const struct display *display);

/* Sets the panel up again, without a reset, and makes the next display_show() send everything. */
void display_renew(struct display *display);

/* The state that a configuration asks for. */
struct output_state output_state_of_module(const struct module *module);
