/* The panel's memory as a grid of tiles: how wrong each looks, and what it costs to send. */
#pragma once

#include <stdbool.h>

#include "distance.h"
#include "refresh/plan/costs.h"

#define TILE_WIDTH QUAD

struct tile {
	uint32_t error;   /* the sum of its pixels' distances from the wanted ones */
	uint32_t urgency; /* its errors while it has waited, the older ones counting less */
	uint16_t cost;    /* to send it, without the burst's commands; see costs.h */
	uint8_t waited;   /* slices since it was last right, up to UINT8_MAX */
	bool chosen;
};

struct tiles {
	struct tile *items;
	int columns, rows;
	int height;         /* of a tile, in pixels */
	bool sparse;        /* bursts are cheap enough to go round the unchanged pixels of a tile */
	unsigned int phase; /* moves the sampled rows from slice to slice */
	uint32_t *sums;
	struct damage part;
};

int tiles_init(struct tiles *tiles, int width, int height, const struct costs *costs);
void tiles_finish(struct tiles *tiles);

/*
 * Measures every tile and chooses none. follows says that the last update was a slice too. Unless
 * exact is set, the error of a tall tile is estimated from four of its rows.
 */
void tiles_measure(struct tiles *tiles, const struct frame_diff *diff, bool follows, bool exact);

/* The pixels to send for the chosen tiles. Valid until the next call. */
const struct damage *tiles_chosen_part(struct tiles *tiles, const struct frame_diff *diff);

static inline struct tile *tiles_row(const struct tiles *tiles, int tile_row)
{
	return tiles->items + tile_row * tiles->columns;
}
