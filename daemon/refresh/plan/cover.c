#include "cover.h"

#include <errno.h>

#include "macros.h"

/* Random dots need the most patches, about one for ten pixels. */
#define PIXELS_PER_PATCH 8

/* Instructions for a run of damage, to make a burst of it and send it; and to search a row group.
 */
#define RUN_INSTRUCTIONS 650
#define GROUP_INSTRUCTIONS 2500

/* To compare a whole frame exactly, and search it. */
#define FULL_SEARCH_INSTRUCTIONS_PER_PIXEL 4

struct covering {
	struct cover *cover;
	const struct planner_setup *setup;
	const struct costs *costs;
	const struct damage *damage;
	struct window held;
};

int cover_init(struct cover *cover, int width, int height)
{
	int capacity = width * height / PIXELS_PER_PATCH + 1;

	*cover = (struct cover){
		.patches = { .items = calloc(capacity, sizeof(struct patch)),
		             .capacity = capacity },
		.best.items = calloc(capacity, sizeof(struct burst)),
		.trial.items = calloc(capacity, sizeof(struct burst)),
	};
	if (!cover->patches.items || !cover->best.items || !cover->trial.items ||
	    merge_init(&cover->merge, capacity) < 0)
		return -ENOMEM;
	return bands_init(&cover->bands, width, height);
}

void cover_finish(struct cover *cover)
{
	bands_finish(&cover->bands);
	merge_finish(&cover->merge);
	free(cover->patches.items);
	free(cover->best.items);
	free(cover->trial.items);
}

static void keep_if_cheaper(const struct covering *covering)
{
	struct cover *cover = covering->cover;
	struct burst_list trial = { .items = cover->trial.items, .count = cover->patches.count };

	trial.ns = windows_choose(covering->setup, &cover->patches, covering->held, trial.items);
	if (trial.ns < cover->best.ns) {
		cover->trial = cover->best;
		cover->best = trial;
	}
}

uint64_t box_burst(const struct planner_setup *setup, const struct damage *damage,
                   struct window held, struct burst *burst)
{
	struct span columns = damage_columns(damage);
	struct patch box = { columns.left, columns.right, damage->top, damage->bottom,
		             span_last_change(damage_row(damage, damage->bottom - 1), columns) };

	return windows_choose(setup, &(struct patches){ .items = &box, .count = 1 }, held, burst);
}

/*
 * Where bursts are cheap, each row is a band, and merging does the rest. Otherwise the best patches
 * are about as tall as a square that costs one burst, and the search is scaled to that.
 */
static struct band_search search_for(const struct costs *costs, int coarseness)
{
	int grain = MAX(costs->side * 2 / 5, 1) * coarseness;

	if (!bursts_are_cheap(costs))
		return (struct band_search){ .grain = grain,
			                     .depth =
			                             MAX(DIV_ROUND_UP(2 * costs->side, grain), 2) };
	/* Where two rows take no more commands than one, text is best sent in pairs of rows. */
	return (struct band_search){ .grain = coarseness,
		                     .depth = costs->rows == costs->one_row ? 2 : 1 };
}

/*
 * Runs the finest search that takes less time than it can be expected to save. The box wastes some
 * fraction of its time on undamaged pixels. On random dots, the worst case, a search removes the
 * square of that fraction of the waste.
 */
static void try_bands(const struct covering *covering)
{
	const struct damage *damage = covering->damage;
	const struct costs *costs = covering->costs;
	struct cover *cover = covering->cover;
	int height = damage->bottom - damage->top;
	float waste_ns = (float)(cover->best.ns - (uint64_t)damage->pixels * costs->pixel_ns);
	float fraction = waste_ns / (float)MAX(cover->best.ns, 1);
	float allowed = fraction * fraction * waste_ns / costs->instruction_ns;
	int needed = bursts_are_cheap(costs) ? damage->runs * RUN_INSTRUCTIONS
	                                     : height * GROUP_INSTRUCTIONS;

	for (int coarseness = 1;; coarseness *= 2) {
		struct band_search search = search_for(costs, coarseness);

		if ((float)needed <= allowed * (float)search.grain &&
		    bands_cover(&cover->bands, damage, costs, search, &cover->patches)) {
			merge_patches(&cover->merge, costs, &cover->patches);
			keep_if_cheaper(covering);
			return;
		}
		if (search.grain >= height)
			return;
	}
}

/* Whether the bounding box is most of the screen. */
static bool is_nearly_full(const struct damage *damage)
{
	struct span columns = damage_columns(damage);

	return 8 * (columns.right - columns.left) * (damage->bottom - damage->top) >=
	       7 * damage->width * damage->height;
}

bool cover_will_skip(const struct cover *cover, const struct damage *damage)
{
	return damage->pixels > 0 &&
	       backoff_will_skip(&cover->backoff, damage->pixels * PIXEL_COST) &&
	       is_nearly_full(damage);
}

struct burst_list cover_damage(struct cover *cover, const struct planner_setup *setup,
                               const struct costs *costs, const struct damage *damage,
                               struct window held)
{
	struct covering covering = {
		.cover = cover, .setup = setup, .costs = costs, .damage = damage, .held = held
	};
	int area = damage->width * damage->height;
	uint64_t box_ns;

	if (damage->pixels == 0)
		return (struct burst_list){ .items = cover->best.items };
	box_ns = box_burst(setup, damage, held, cover->best.items);
	cover->best.count = 1;
	cover->best.ns = box_ns;

	/* A full screen that the search cannot improve on tends to be followed by more. */
	if (!is_nearly_full(damage)) {
		try_bands(&covering);
		cover->backoff = (struct backoff){ 0 };
	} else if (backoff_is_due(&cover->backoff, damage->pixels * PIXEL_COST)) {
		float search_ns =
			(float)area * FULL_SEARCH_INSTRUCTIONS_PER_PIXEL * costs->instruction_ns;

		try_bands(&covering);
		backoff_note(&cover->backoff, costs, (float)(box_ns - cover->best.ns) > search_ns);
	}
	return cover->best;
}
