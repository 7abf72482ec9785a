/*
 * Finds cheap bursts that cover the damage. It tries one bounding box, then the searches of bands.h
 * and merge.h as far as they are worth their CPU time, and keeps the cheapest.
 */
#pragma once

#include "bands.h"
#include "merge.h"
#include "planner.h"

struct burst_list {
	struct burst *items;
	int count;
	uint64_t ns;
};

/* Scratch space, and what is remembered from frame to frame. */
struct cover {
	struct bands bands;
	struct merge merge;
	struct patches patches;
	struct burst_list best, trial;
	int backoff;      /* frames left before the next band search */
	int next_backoff; /* grows with each band search that gains nothing */
};

int cover_init(struct cover *cover, int width, int height);
void cover_finish(struct cover *cover);

/* The result never costs more than one burst round all the damage. Valid until the next call. */
struct burst_list cover_damage(struct cover *cover, const struct planner_setup *setup,
                               const struct costs *costs, const struct damage *damage,
                               struct window held);
