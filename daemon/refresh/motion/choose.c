#include "choose.h"

#include <errno.h>

#include "macros.h"

/* An eighth of the bus time goes, round robin, to tiles that have waited this many slices. */
#define OVERDUE_SLICES 16
#define OVERDUE_SHARE 8

/* Video keeps at least a quarter of the budget, however much text there is beside it. */
#define VIDEO_SHARE_MIN 4

/* A threshold is an urgency per unit of cost, times this. At 1, any error passes. */
#define THRESHOLD_SCALE (1 << 17)

/* The search for a threshold ends once the runs exceed the budget by no more than a quarter. */
#define OVERSHOOT_SHARE 4
#define PASSES_MAX 8

/* Runs are ranked by the logarithm of their urgency per cost, in four steps to a doubling. */
#define RANKS (4 * 64)

/* Tiles side by side, which make one burst. */
struct tile_run {
	int first, count;
	int cost;
	int rank;
};

struct run_list {
	struct tile_run *items;
	int count;
	int64_t cost;
};

int chooser_init(struct chooser *chooser, const struct tiles *tiles)
{
	size_t capacity = (size_t)DIV_ROUND_UP(tiles->columns, 2) * tiles->rows;

	*chooser = (struct chooser){
		.runs = { calloc(capacity, sizeof(struct tile_run)),
		          calloc(capacity, sizeof(struct tile_run)) },
		.threshold = THRESHOLD_SCALE,
	};
	return chooser->runs[0] && chooser->runs[1] ? 0 : -ENOMEM;
}

void chooser_finish(struct chooser *chooser)
{
	free(chooser->runs[0]);
	free(chooser->runs[1]);
}

/* The runs of a tile row share the cost of its page. Two runs to a row are assumed. */
static int burst_cost(const struct costs *costs)
{
	return MAX(costs->rows + costs->page / 2, 1);
}

/* Chooses a tile and returns its cost. To later choices it is then free, and worth nothing. */
static int take(struct tile *tile)
{
	int cost = tile->cost;

	tile->chosen = true;
	tile->urgency = 0;
	tile->cost = 0;
	return cost;
}

/* The same, plus the cost of a burst unless the tile to its left is chosen. */
static int take_tile(struct tiles *tiles, const struct costs *costs, int index)
{
	struct tile *tile = &tiles->items[index];
	bool joins = index % tiles->columns > 0 && tile[-1].chosen;

	return take(tile) + (joins ? 0 : burst_cost(costs));
}

static int64_t choose_text(struct tiles *tiles, const struct content *content,
                           const struct costs *costs)
{
	const int block_tiles = CONTENT_BLOCK / TILE_WIDTH;
	int64_t cost = 0;

	for (int tile_row = 0; tile_row < tiles->rows; tile_row++) {
		int block_row = tile_row * tiles->height / CONTENT_BLOCK;

		for (int first = 0; first < tiles->columns; first += block_tiles) {
			if (!content_has_text_at(content, first / block_tiles, block_row))
				continue;
			for (int x = first; x < MIN(first + block_tiles, tiles->columns); x++)
				if (tiles_row(tiles, tile_row)[x].error > CONTENT_SHARP)
					cost += take_tile(tiles, costs,
					                  tile_row * tiles->columns + x);
		}
	}
	return cost;
}

/* Goes round the screen over many slices, so that the faintest change is shown in the end. */
static int64_t choose_overdue(struct chooser *chooser, struct tiles *tiles,
                              const struct costs *costs, int64_t budget)
{
	int count = tiles->columns * tiles->rows;
	int64_t cost = 0;

	for (int seen = 0; seen < count && cost <= budget; seen++) {
		const struct tile *tile = &tiles->items[chooser->sweep];

		if (tile->waited >= OVERDUE_SLICES && !tile->chosen)
			cost += take_tile(tiles, costs, chooser->sweep);
		if (++chooser->sweep == count)
			chooser->sweep = 0;
	}
	return cost;
}

static int rank_of(int64_t urgency, int cost)
{
	uint64_t ratio = (uint64_t)(urgency * THRESHOLD_SCALE / cost) | 4;
	int doublings = 63 - __builtin_clzll(ratio);

	return 4 * doublings + (int)(ratio >> (doublings - 2) & 3);
}

static void add_run(struct run_list *runs, const struct tiles *tiles, int first, int end, int burst)
{
	int64_t urgency = 0;
	int cost = burst;

	for (int i = first; i < end; i++) {
		urgency += tiles->items[i].urgency;
		cost += tiles->items[i].cost;
	}
	runs->items[runs->count++] = (struct tile_run){
		.first = first, .count = end - first, .cost = cost, .rank = rank_of(urgency, cost)
	};
	runs->cost += cost;
}

/*
 * Finds the sub-runs of greatest profit, which is urgency less threshold times cost (Kadane's
 * algorithm). A run ends at its peak once the tiles after that have lost more than a burst costs.
 */
static void find_runs(struct run_list *runs, const struct tiles *tiles, struct tile_run within,
                      int64_t threshold, int burst)
{
	int limit = within.first + within.count;
	int64_t opening = threshold * burst;

	for (int i = within.first; i < limit;) {
		int64_t profit = 0, peak = opening;
		int first = i, end = i;

		do {
			const struct tile *tile = &tiles->items[i++];

			profit += (int64_t)tile->urgency * THRESHOLD_SCALE - threshold * tile->cost;
			end = profit > peak ? i : end;
			peak = MAX(profit, peak);
		} while (i < limit && profit > peak - opening);
		if (end > first)
			add_run(runs, tiles, first, end, burst);
	}
}

static struct run_list whole_tile_rows(struct chooser *chooser, const struct tiles *tiles)
{
	struct run_list runs = { .items = chooser->runs[0], .count = tiles->rows };

	for (int tile_row = 0; tile_row < tiles->rows; tile_row++)
		runs.items[tile_row] = (struct tile_run){ .first = tile_row * tiles->columns,
			                                  .count = tiles->columns };
	return runs;
}

/* The runs of a threshold lie within those of a lower one, so only those need be searched. */
static struct run_list runs_above(struct chooser *chooser, const struct tiles *tiles,
                                  struct run_list within, int64_t threshold, int burst)
{
	struct run_list runs = { .items = chooser->runs[within.items == chooser->runs[0]] };

	for (int i = 0; i < within.count; i++)
		find_runs(&runs, tiles, within.items[i], threshold, burst);
	return runs;
}

/* Gallops away from the last slice's threshold, and then bisects. A bound of 0 is unknown. */
static int64_t next_threshold(int64_t too_low, int64_t too_high, int pass)
{
	if (too_low && too_high)
		return (too_low + too_high) / 2;
	if (too_low)
		return too_low + too_low * pass * pass / 2 + 1;
	return pass + 1 < PASSES_MAX ? MAX(too_high * 2 / (2 + pass * pass), 1) : 1;
}

/* Takes runs by rank, and as much of the last as the budget allows. Returns their cost. */
static int64_t take_runs(struct tiles *tiles, const struct run_list *runs, int burst,
                         int64_t budget)
{
	int64_t by_rank[RANKS] = { 0 }, cost = 0;
	int marginal = RANKS - 1;

	for (int i = 0; i < runs->count; i++)
		by_rank[runs->items[i].rank] += runs->items[i].cost;
	for (; marginal >= 0 && cost + by_rank[marginal] <= budget; marginal--)
		cost += by_rank[marginal];

	for (int i = 0; i < runs->count; i++) {
		struct tile_run run = runs->items[i];
		struct tile *tile = &tiles->items[run.first], *end = tile + run.count;

		if (run.rank > marginal) {
			for (; tile < end; tile++)
				take(tile);
		} else if (run.rank == marginal && cost < budget) {
			cost += burst;
			do {
				cost += take(tile);
			} while (++tile < end && cost < budget);
		}
	}
	return cost;
}

static int64_t choose_most_urgent(struct chooser *chooser, struct tiles *tiles, int burst,
                                  int64_t budget)
{
	int64_t threshold = chooser->threshold, too_low = 0, too_high = 0, cost = 0;
	struct run_list within = whole_tile_rows(chooser, tiles), runs;

	for (int pass = 1; pass <= PASSES_MAX; pass++) {
		runs = runs_above(chooser, tiles, within, threshold, burst);
		if (runs.cost < budget && threshold > 1) {
			too_high = threshold;
		} else {
			chooser->threshold = too_low = threshold;
			within = runs;
			if (runs.cost <= budget + budget / OVERSHOOT_SHARE)
				return take_runs(tiles, &runs, burst, budget);
		}
		threshold = next_threshold(too_low, too_high, pass);
	}

	/*
	 * No threshold fits when many tiles are equally urgent, as in a fade. Take the runs above
	 * that level first, so that the many do not crowd them out.
	 */
	if (too_high) {
		runs = runs_above(chooser, tiles, within, too_high, burst);
		cost = take_runs(tiles, &runs, burst, budget);
	}
	runs = runs_above(chooser, tiles, within, too_low, burst);
	return cost + take_runs(tiles, &runs, burst, budget - cost);
}

int64_t chooser_choose(struct chooser *chooser, struct tiles *tiles, const struct content *content,
                       const struct costs *costs, int64_t budget)
{
	int64_t text = choose_text(tiles, content, costs);
	int64_t for_video = MAX(budget - text, budget / VIDEO_SHARE_MIN);
	int64_t overdue = choose_overdue(chooser, tiles, costs, for_video / OVERDUE_SHARE);
	int64_t left = MAX(for_video - overdue, 1);

	return text + overdue + choose_most_urgent(chooser, tiles, burst_cost(costs), left);
}
