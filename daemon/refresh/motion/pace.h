/* Learns how often frames come and how fast the bus really is, and so what a frame may cost. */
#pragma once

#include <stdint.h>

#include "refresh/frame.h"

#define PACE_SAMPLES 5

/* All zeros is a pace of which nothing is known. */
struct pace {
	struct frame_timing last;
	uint32_t intervals_ns[PACE_SAMPLES]; /* a ring */
	unsigned int interval_count;
	unsigned int awaited; /* a bit for each picture that was waited for, the latest lowest */

	/* Sums that forget slowly: what recent plans should have taken, and what they took. */
	uint64_t modelled_ns, measured_ns;
	uint64_t choosing_ns; /* the CPU's time for a partial plan, during which the bus is idle */
};

void pace_note_frame(struct pace *pace, struct frame_timing timing);

/* Somebody waits for the latest frame to be exact. */
void pace_note_waiting(struct pace *pace);

void pace_note_sending(struct pace *pace, uint64_t modelled_ns, uint64_t measured_ns);
void pace_note_choosing(struct pace *pace, uint64_t measured_ns);

/*
 * The dearest plan, by the cost model, that keeps up with the frames. UINT64_MAX if none are due,
 * or if their client waits for each.
 */
uint64_t pace_frame_budget_ns(const struct pace *pace);

/* What a plan should cost, by the cost model, to end as the next frame comes. Needs a frame budget.
 */
uint64_t pace_slice_budget_ns(const struct pace *pace);
