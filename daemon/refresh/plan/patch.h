/* A patch is a rectangle of memory to be written. It becomes a burst when it is given a window. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "costs.h"
#include "macros.h"

/* In memory coordinates; right and bottom are excluded. The last row ends before column stop. */
struct patch {
	int16_t left, right, top, bottom;
	int16_t stop;
};

/* Sorted by top row, then from left to right. */
struct patches {
	struct patch *items;
	int count, capacity;
};

static inline bool patch_is_one_row(struct patch patch)
{
	return patch.bottom - patch.top == 1;
}

static inline bool patch_lies_between(struct patch patch, int left, int right)
{
	return patch.left >= left && patch.right <= right;
}

static inline int patch_pixels(struct patch patch)
{
	return (patch.bottom - patch.top - 1) * (patch.right - patch.left) + patch.stop -
	       patch.left;
}

/* Leaves out the cost of setting the page, which all patches that start in one row share. */
static inline int patch_cost(struct patch patch, const struct costs *costs)
{
	return patch_pixels(patch) * PIXEL_COST +
	       (patch_is_one_row(patch) ? costs->one_row : costs->rows);
}

/* The smallest patch that holds both. lower must lie wholly below upper. */
static inline struct patch patch_join(struct patch upper, struct patch lower)
{
	return (struct patch){ MIN(upper.left, lower.left), MAX(upper.right, lower.right),
		               upper.top, lower.bottom, lower.stop };
}

/* The index after the last patch that starts in the same row as this one. */
static inline int patches_row_end(const struct patches *patches, int index)
{
	int top = patches->items[index].top;

	while (index < patches->count && patches->items[index].top == top)
		index++;
	return index;
}

/*
 * Writes a burst for each patch, with the window that is cheapest to reach from the one before;
 * held is the controller's window at the start. Returns their bus time in nanoseconds.
 */
uint64_t windows_choose(const struct planner_setup *setup, const struct patches *patches,
                        struct window held, struct burst *bursts);
