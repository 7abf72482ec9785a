#include "merge.h"

#include <errno.h>

#define NONE (-1)

/* One for each patch. A chain is divided into parts, and each part becomes one larger patch. */
struct link {
	int above;
	int base; /* the cost of the chain above, plus that of a new page here */
	int cost; /* of the best cover of the chain down to here */

	/* The last part of that cover. */
	int first;
	int16_t left, right;

	int last; /* in the end, the patch that closes the part this one is in */
};

struct band {
	int first, end;
};

struct merging {
	struct link *links;
	const struct patch *patches;
	const struct costs *costs;
};

int merge_init(struct merge *merge, int capacity)
{
	merge->links = calloc(capacity, sizeof(struct link));
	return merge->links ? 0 : -ENOMEM;
}

void merge_finish(struct merge *merge)
{
	free(merge->links);
}

static inline int misfit(const struct merging *merging, int upper, int lower)
{
	const struct patch *a = &merging->patches[upper], *b = &merging->patches[lower];

	return abs(a->left - b->left) + abs(a->right - b->right);
}

/* Links each patch of the lower band to the patch above whose edges are nearest its own. */
static void link_bands(const struct merging *merging, struct band upper, struct band lower)
{
	int above = upper.first;

	for (int i = lower.first; i < lower.end; i++) {
		merging->links[i].above = NONE;
		if (above == upper.end)
			continue;
		while (above + 1 < upper.end &&
		       misfit(merging, above + 1, i) <= misfit(merging, above, i))
			above++;
		if (i + 1 == lower.end ||
		    misfit(merging, above, i) <= misfit(merging, above, i + 1))
			merging->links[i].above = above++;
	}
}

/* Written without branches, which could not be predicted. */
static inline void try_part(const struct merging *merging, struct link *link, int first,
                            struct patch part)
{
	int cost =
		merging->links[first].base + patch_pixels(part) * PIXEL_COST + merging->costs->rows;
	bool better = cost <= link->cost;

	link->cost = better ? cost : link->cost;
	link->first = better ? first : link->first;
	link->left = better ? part.left : link->left;
	link->right = better ? part.right : link->right;
}

/*
 * Finds the best cover of a chain down to this patch. The patch stands alone, extends the best part
 * above it, or forms a part with just the patch above. Other cuts hardly ever win.
 */
static void choose_part(const struct merging *merging, int index, int page)
{
	struct patch patch = merging->patches[index];
	int above = merging->links[index].above;
	int base = page + (above == NONE ? 0 : merging->links[above].cost);
	struct link link = {
		.above = above,
		.base = base,
		.cost = base + patch_cost(patch, merging->costs),
		.first = index,
		.left = patch.left,
		.right = patch.right,
		.last = index,
	};

	if (above != NONE) {
		const struct link *upper = &merging->links[above];
		struct patch open = { upper->left, upper->right,
			              merging->patches[upper->first].top };

		try_part(merging, &link, upper->first, patch_join(open, patch));
		try_part(merging, &link, above, patch_join(merging->patches[above], patch));
	}
	merging->links[index] = link;
}

/* Puts each part in the place of its first patch, and drops the others. */
static void collect_parts(struct link *links, struct patches *patches)
{
	struct patch *items = patches->items;
	int kept = 0;

	for (int i = patches->count - 1; i >= 0; i--)
		if (links[links[i].last].first != i)
			links[links[i].above].last = links[i].last;
	for (int i = 0; i < patches->count; i++) {
		int last = links[i].last;

		items[kept] = (struct patch){ links[last].left, links[last].right, items[i].top,
			                      items[last].bottom, items[last].stop };
		kept += links[last].first == i;
	}
	patches->count = kept;
}

void merge_patches(struct merge *merge, const struct costs *costs, struct patches *patches)
{
	struct merging merging = { .links = merge->links,
		                   .patches = patches->items,
		                   .costs = costs };
	struct band upper = { 0, 0 };

	while (upper.end < patches->count) {
		struct band lower = { upper.end, patches_row_end(patches, upper.end) };
		int count = lower.end - lower.first;
		/* The page is saved only if every patch of the band joins one above it. */
		int page = costs->page / (count * count);

		link_bands(&merging, upper, lower);
		for (int i = lower.first; i < lower.end; i++)
			choose_part(&merging, i, page);
		upper = lower;
	}
	collect_parts(merge->links, patches);
}
