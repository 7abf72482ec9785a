/* Chooses the tiles of a slice. Budgets and results are in the units of costs.h. */
#pragma once

#include "content.h"
#include "tiles.h"

struct chooser {
	struct tile_run *runs[2]; /* those being searched and those found, by turns */
	int64_t threshold;        /* the urgency per cost that a tile needed in the last slice */
	int sweep;                /* the tile at which the search for overdue ones goes on */
};

int chooser_init(struct chooser *chooser, const struct tiles *tiles);
void chooser_finish(struct chooser *chooser);

/*
 * Chooses all changing text, some tiles that have waited long, and then those that remove the most
 * error for their cost. Returns the total cost, which only text can take far past the budget.
 */
int64_t chooser_choose(struct chooser *chooser, struct tiles *tiles, const struct content *content,
                       const struct costs *costs, int64_t budget);
