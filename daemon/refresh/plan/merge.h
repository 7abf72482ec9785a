/*
 * Bands cut every shape at the same rows. This pass links patches that lie one below another into
 * chains, and by dynamic programming joins those of each chain wherever one burst is cheaper.
 */
#pragma once

#include "patch.h"

struct merge {
	struct link *links; /* one for each patch */
};

int merge_init(struct merge *merge, int capacity);
void merge_finish(struct merge *merge);

/* Takes patches that lie in bands, one band below another. */
void merge_patches(struct merge *merge, const struct costs *costs, struct patches *patches);
