/*
 * Finds a cheap way to turn what a panel shows into what is wanted. It does no I/O.
 *
 *   changes   compares the frame with a copy of the panel's memory: a bit for each pixel
 *   scroll    asks whether moving the picture leaves less to send (shift, area)
 *   cover     covers the changes with patches (bands, merge), and gives them windows (windows)
 *
 * Each search runs only if the bus is slow enough to make it worth its time (prices).
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "changes.h"
#include "error.h"
#include "panel/burst.h"
#include "panel/cost_model.h"

#define PLANNER_SIDE_MAX 4096

struct planner;
struct prices;

/* Planning is worth less on a slow CPU. Its time is modelled, so that plans can be repeated. */
enum planner_cpu {
	PLANNER_CPU_AUTO, /* a Pi Zero's if this CPU has no vector instructions, else a Pi 4's */
	PLANNER_CPU_PI_ZERO,
	PLANNER_CPU_PI_4,
};

struct planner_setup {
	int width, height;
	struct cost_model cost_model;
	enum planner_cpu cpu;
};

struct plan {
	struct scroll scroll; /* to be in force; often the one that already is */
	const struct burst *bursts;
	size_t burst_count;
	const uint16_t *memory; /* the bursts' pixels: width * height, in memory order */
	uint64_t ns;            /* what it all costs by the cost model */
};

/* A new planner knows nothing of the panel's memory, and takes the panel to be unscrolled. */
int planner_create(const struct planner_setup *setup, struct planner **result, struct error *error);
void planner_destroy(struct planner *planner);

/*
 * Plans the change to wanted, a frame of width * height pixels that differs from the last one only
 * in row_count rows from first_row. held is the controller's present window. The planner takes the
 * plan to be carried out. The plan is valid until the next call; nothing is allocated.
 */
const struct plan *planner_update(struct planner *planner, const uint16_t *wanted, int first_row,
                                  int row_count, struct window held);

/* ---- The same in steps, for a caller that may want only a part of the change ---- */

struct survey {
	const uint16_t *wanted;
	const struct memory *memory;
	const struct prices *prices;
	struct layout layout;          /* of the scroll that is in force */
	const struct changes *changes; /* under that layout */
	int pixels_after_scroll;       /* how many would still change under the best scroll */
};

const struct planner_setup *planner_get_setup(const struct planner *planner);

/* Compares. The rows must include all that the last plan left wrong. One plan may follow. */
const struct survey *planner_survey(struct planner *planner, const uint16_t *wanted, int first_row,
                                    int row_count);

/*
 * Returns NULL, having planned nothing, if it would cost more than limit_ns; asking again with a
 * higher limit repeats no search. The first plan, which fills the panel's memory, has no limit.
 */
const struct plan *planner_plan_whole(struct planner *planner, struct window held,
                                      uint64_t limit_ns);

/* Sends at least the given pixels of memory, and does not move the scroll. */
const struct plan *planner_plan_part(struct planner *planner, const struct changes *part,
                                     struct window held);
