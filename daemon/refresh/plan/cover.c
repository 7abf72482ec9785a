#include "cover.h"

#include <errno.h>

#include "macros.h"

/* Random dots need the most patches, about one for ten pixels. */
#define PIXELS_PER_PATCH 8

/* The work of turning a run into a burst, and of pricing a band. */
#define PATCH_CPU_NS 45
#define BAND_CPU_NS_PER_RUN 9
#define BAND_CPU_NS_PER_ROW 12

/* However slow the bus, the search for bands stops here: it gains next to nothing beyond. */
#define BANDS_CPU_NS_MAX 90000

#define BACKOFF_FRAMES_MAX 6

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

static struct patch bounding_patch(const struct damage *damage)
{
	struct patch box = { damage->width, 0, damage->top, damage->bottom };

	for (int word = 0; word < damage->words; word++) {
		uint64_t bits = 0;

		for (int row = box.top; row < box.bottom; row++)
			bits |= damage_row(damage, row)[word];
		if (bits) {
			box.left = MIN(box.left, word * WORD_BITS + __builtin_ctzll(bits));
			box.right = (word + 1) * WORD_BITS - __builtin_clzll(bits);
		}
	}
	box.stop = span_last_change(damage_row(damage, box.bottom - 1),
	                            (struct span){ box.left, box.right });
	return box;
}

static void try_one_burst(const struct covering *covering)
{
	covering->cover->patches.items[0] = bounding_patch(covering->damage);
	covering->cover->patches.count = 1;
	keep_if_cheaper(covering);
}

/* Returns false if there was no room for the patches. */
static bool try_search(const struct covering *covering, struct band_search search)
{
	struct cover *cover = covering->cover;

	if (!bands_cover(&cover->bands, covering->damage, covering->costs, search, &cover->patches))
		return false;
	merge_patches(&cover->merge, covering->costs, &cover->patches);
	keep_if_cheaper(covering);
	return true;
}

/* What the best plan so far spends on anything but changed pixels. */
static uint64_t wasted_ns(const struct covering *covering)
{
	return covering->cover->best.ns -
	       (uint64_t)covering->damage->pixels * covering->costs->pixel_ns;
}

/* The work that takes as long as some share of that waste. */
static int64_t cpu_ns_for_waste(const struct covering *covering, double share)
{
	return (int64_t)(share * (double)wasted_ns(covering) / covering->costs->cpu_factor);
}

/*
 * One pass over the rows, several at a time if need be. On changes scattered at random, the worst
 * case, the share of a box's waste that it removes is the square of how empty the box is.
 */
static void try_chains(const struct covering *covering)
{
	int height = covering->damage->bottom - covering->damage->top;
	double emptiness = (double)wasted_ns(covering) / (double)MAX(covering->cover->best.ns, 1);
	int64_t allowed = cpu_ns_for_waste(covering, emptiness * emptiness);
	int64_t cpu_ns = (int64_t)covering->damage->runs * PATCH_CPU_NS;
	/* Where two rows take no more commands than one, text is best sent in pairs of rows. */
	bool pairs = covering->costs->rows == covering->costs->one_row && 2 * cpu_ns <= allowed;
	struct band_search search = { .grain = MAX(covering->costs->side / 4, 1),
		                      .depth = pairs ? 2 : 1 };

	for (; search.grain < 2 * height; search.grain *= 2)
		if (cpu_ns <= allowed * search.grain && try_search(covering, search))
			return;
}

/* Finds the finest search for bands that is worth its work, if there is one. */
static bool afford_bands(const struct covering *covering, struct band_search *search)
{
	const struct damage *damage = covering->damage;
	int side = covering->costs->side;
	/*
	 * The dearer a burst, the taller bands get and the more of the remaining waste they remove:
	 * about a sixteenth on a parallel bus and a third through spidev.
	 */
	int64_t allowed = MIN(cpu_ns_for_waste(covering, MIN(side, 16) / 32.0), BANDS_CPU_NS_MAX);
	int tallest = 4 * (side - 1), coarsest = MAX(side * 2 / 3, 1);
	int64_t pass_cpu_ns = (int64_t)damage->runs * BAND_CPU_NS_PER_RUN +
	                      (damage->bottom - damage->top) * BAND_CPU_NS_PER_ROW;
	int64_t patch_cpu_ns = (int64_t)damage->runs * PATCH_CPU_NS / side;

	for (int grain = 1; grain <= coarsest; grain++) {
		int depth = DIV_ROUND_UP(tallest, grain);

		if ((pass_cpu_ns * depth + patch_cpu_ns) / grain <= allowed) {
			*search = (struct band_search){ .grain = grain, .depth = MAX(depth, 2) };
			return true;
		}
	}
	return false;
}

/* Bands help with blocks and text but not with curves, so a fruitless search takes a rest. */
static void try_bands(const struct covering *covering)
{
	struct cover *cover = covering->cover;
	uint64_t to_beat_ns = cover->best.ns - cover->best.ns / 1024;
	struct band_search search;

	if (cover->backoff > 0) {
		cover->backoff--;
		return;
	}
	if (!afford_bands(covering, &search))
		return;
	try_search(covering, search);
	if (cover->best.ns < to_beat_ns) {
		cover->next_backoff = 0;
	} else {
		cover->backoff = cover->next_backoff;
		cover->next_backoff = MIN(cover->backoff + 1, BACKOFF_FRAMES_MAX);
	}
}

struct burst_list cover_damage(struct cover *cover, const struct planner_setup *setup,
                               const struct costs *costs, const struct damage *damage,
                               struct window held)
{
	struct covering covering = {
		.cover = cover, .setup = setup, .costs = costs, .damage = damage, .held = held
	};

	if (damage->pixels == 0)
		return (struct burst_list){ .items = cover->best.items };
	cover->best.ns = UINT64_MAX;
	try_one_burst(&covering);
	try_chains(&covering);
	try_bands(&covering);
	return cover->best;
}
