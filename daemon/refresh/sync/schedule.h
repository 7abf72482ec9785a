/*
 * Fits a plan between two refreshes. It does no I/O.
 *
 * An update does not tear if each of its rows is written after one refresh, the old, has shown that
 * row, and before the next does. So the plan is sent in the order of the scanout, as steps that
 * each have a release time and a deadline. Times count from the start of the old refresh.
 */
#pragma once

#include "panel/scanout.h"
#include "refresh/plan/planner.h"

#define SCHEDULE_PARTS_MAX 32

/* Each of two scrolls cuts the rows in three places. */
#define SCHEDULE_STRIPS_MAX (SCHEDULE_PARTS_MAX + 7)

struct schedule_setup {
	const struct plan *plan;
	const struct cost_model *cost_model;
	struct scroll held_scroll;
	struct window held_window;
	int height; /* of the transformed frame, in rows */
	struct scanout_lines lines;
	double period_ns;
};

/*
 * Consecutive rows of memory that are also consecutive on the glass: from old_line on before the
 * update's scroll, and from new_line on after it.
 */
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
	double no_wait_start_ns; /* from a start this late or later, no step has to wait */
	double slack_ns; /* by which any burst may be late; less than 0 if the plan cannot fit */
	double step_slack_ns; /* the same for any step, the scroll included */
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
