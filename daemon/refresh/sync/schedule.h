/*
 * Fits a plan between two passes of the scan. It does no I/O.
 *
 * An update is whole if each of its rows is written after one pass, the old, has shown that row and
 * before the next does. The plan is sent in the order of the scan, as steps that each have a time
 * before which they must not start. Times count from the start of the old pass.
 */
#pragma once

#include "panel/scan.h"
#include "refresh/plan/planner.h"

#define SCHEDULE_BANDS_MAX 32

/* Each of two scrolls cuts the rows in three places. */
#define SCHEDULE_STRIPS_MAX (SCHEDULE_BANDS_MAX + 7)

/* How many times longer than the cost model says the bus takes. */
struct bus_speed {
	double pixels, commands;
};

struct schedule_setup {
	const struct plan *plan;
	const struct cost_model *cost_model;
	struct bus_speed speed;
	struct scroll held_scroll;
	struct window held_window;
	int height; /* of the plan's frame */
	struct scan_lines lines;
	double period_ns;
};

/* Rows of the frame's memory that each pass shows one after another, from the given line on. */
struct strip {
	int row, count;
	int old_line, new_line;
};

struct schedule {
	struct schedule_setup setup;
	struct strip strips[SCHEDULE_STRIPS_MAX];
	int strip_count;
	bool scrolls;
	int steps_before_scroll;

	double latest_start_ns;
	double unhindered_ns; /* from a start this late or later, no step has to wait */
	double slack_ns;  /* by which any burst may be late; less than 0 if the plan cannot fit */
	double leeway_ns; /* the same for any step, the scroll included */
};

struct schedule_step {
	bool is_scroll;
	struct burst burst;
	double release_ns, deadline_ns; /* the earliest and the latest that it may start */
	double duration_ns;             /* at most */
	uint64_t cost_ns;
};

/* A place among the steps. All zeros is the beginning. */
struct schedule_cursor {
	int strip, steps;
	size_t burst;
	bool scrolled;
	struct burst previous;
};

void schedule_init(struct schedule *schedule, const struct schedule_setup *setup);
bool schedule_next(const struct schedule *schedule, struct schedule_cursor *cursor,
                   struct schedule_step *step);
