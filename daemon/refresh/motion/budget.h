/* Learns how often frames come, and from that how much bus time an update may take. */
#pragma once

#include <stdint.h>

#include "refresh/frame.h"

#define BUDGET_INTERVALS 5

/* All zeros is the state in which nothing is known. */
struct frame_budget {
	struct frame_timing last;
	uint32_t intervals_ns[BUDGET_INTERVALS]; /* a ring */
	unsigned int interval_count;
	unsigned int awaited; /* bit n: a client waited for the frame n before the latest */

	uint64_t planning_ns; /* the time to plan a slice, during which the bus is idle */
};

void budget_note_frame(struct frame_budget *budget, struct frame_timing timing);

/* Somebody waits for the latest frame to be exact. */
void budget_note_waiting(struct frame_budget *budget);

void budget_note_planning(struct frame_budget *budget, uint64_t measured_ns);

/*
 * The longest that a whole update may take and still keep up with the frames. UINT64_MAX if there
 * is no stream of frames, or if its client waits for each.
 */
uint64_t budget_for_frame_ns(const struct frame_budget *budget);

/* How long a slice should take, to end as the next frame comes. Only for a stream of frames. */
uint64_t budget_for_slice_ns(const struct frame_budget *budget);
