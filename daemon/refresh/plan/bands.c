#include "bands.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "macros.h"

struct row_group {
	int top, bottom;
	int cost;     /* of the best cover of this group and all below it */
	int band_end; /* the group after the first band of that cover */
};

struct banding {
	struct bands *bands;
	const struct damage *damage;
	const struct costs *costs;
	int group_count;
	bool splits_ties;
};

int bands_init(struct bands *bands, int width, int height)
{
	size_t words = DIV_ROUND_UP(width, WORD_BITS);

	*bands = (struct bands){
		.groups = calloc(height + 1, sizeof(struct row_group)),
		.group_bits = calloc(words * height, sizeof(unsigned long)),
		.band_bits = calloc(words, sizeof(unsigned long)),
		.spans = calloc(SPANS_MAX(width), sizeof(struct span)),
	};
	return bands->groups && bands->group_bits && bands->band_bits && bands->spans ? 0 : -ENOMEM;
}

void bands_finish(struct bands *bands)
{
	free(bands->groups);
	free(bands->group_bits);
	free(bands->band_bits);
	free(bands->spans);
}

static void add_bits(unsigned long *sum, const unsigned long *bits, int words)
{
	for (int word = 0; word < words; word++)
		sum[word] |= bits[word];
}

static unsigned long *bits_of_group(const struct banding *banding, int group)
{
	return banding->bands->group_bits + group * banding->damage->words;
}

static bool row_equals(const struct damage *damage, int row, const unsigned long *bits)
{
	for (int word = 0; word < damage->words; word++)
		if (damage_row(damage, row)[word] != bits[word])
			return false;
	return true;
}

/*
 * Whether a new group starts at this row. Equal rows are never separated. A group also ends early
 * where a run of equal rows begins, as below the top edge of a box.
 */
static bool cut_before(const struct damage *damage, int row, int group_top, int grain)
{
	const unsigned long *bits = damage_row(damage, row);

	if (row - group_top < grain &&
	    !(row + grain < damage->bottom && row_equals(damage, row + grain, bits)))
		return false;
	return !row_equals(damage, row - 1, bits);
}

static void cut_groups(struct banding *banding, int grain)
{
	const struct damage *damage = banding->damage;
	struct row_group *group = NULL;

	for (int row = damage->top; row < damage->bottom; row++) {
		if (!damage->in_row[row]) {
			group = NULL;
			continue;
		}
		if (!group || cut_before(damage, row, group->top, grain)) {
			memset(bits_of_group(banding, banding->group_count), 0,
			       damage->words * sizeof(unsigned long));
			group = &banding->bands->groups[banding->group_count++];
			group->top = row;
		}
		group->bottom = row + 1;
		add_bits(bits_of_group(banding, banding->group_count - 1), damage_row(damage, row),
		         damage->words);
	}
}

/* The patch for a span of a band, cut short at its last damaged pixel. */
static struct patch patch_of_span(const struct damage *damage, struct span span, int top,
                                  int bottom)
{
	int stop;

	while (!(stop = span_last_change(damage_row(damage, bottom - 1), span)))
		bottom--;
	return (struct patch){ span.left, span.right, top, bottom, stop };
}

static int burst_cost(const struct banding *banding, int height)
{
	return height > 1 ? banding->costs->rows : banding->costs->one_row;
}

/* Splits band_bits wherever a gap costs more than a burst. ARMv6 can divide only floats. */
static int find_band_spans(const struct banding *banding, int height)
{
	int gap_cost_max = burst_cost(banding, height) - (banding->splits_ties ? 1 : 0);
	int max_gap = (int)((float)gap_cost_max / (float)(height * PIXEL_COST));

	return spans_find(banding->bands->band_bits, banding->damage->words, max_gap,
	                  banding->bands->spans);
}

/* An upper bound, since its patches may yet be cut short. */
static int band_cost(const struct banding *banding, int height)
{
	int count = find_band_spans(banding, height);

	return banding->costs->page + count * burst_cost(banding, height) +
	       spans_width(banding->bands->spans, count) * height * PIXEL_COST;
}

static void choose_band(const struct banding *banding, int first, int depth)
{
	struct row_group *groups = banding->bands->groups;
	int last_end = MIN(first + depth, banding->group_count);
	int words = banding->damage->words;
	/* A band that costs this much more than the best is unlikely to win by growing. */
	int give_up_margin = banding->costs->page + 2 * banding->costs->rows;

	groups[first].band_end = first + 1;
	if (depth == 1)
		return;
	memset(banding->bands->band_bits, 0, words * sizeof(unsigned long));
	groups[first].cost = INT_MAX;
	for (int end = first + 1; end <= last_end; end++) {
		int cost;

		add_bits(banding->bands->band_bits, bits_of_group(banding, end - 1), words);
		cost = band_cost(banding, groups[end - 1].bottom - groups[first].top) +
		       groups[end].cost;
		if (cost <= groups[first].cost) {
			groups[first].cost = cost;
			groups[first].band_end = end;
		} else if (cost > groups[first].cost + give_up_margin) {
			break;
		}
	}
}

static bool add_band(const struct banding *banding, int first, int end, struct patches *patches)
{
	int top = banding->bands->groups[first].top;
	int bottom = banding->bands->groups[end - 1].bottom;
	int count;

	memset(banding->bands->band_bits, 0, banding->damage->words * sizeof(unsigned long));
	for (int group = first; group < end; group++)
		add_bits(banding->bands->band_bits, bits_of_group(banding, group),
		         banding->damage->words);
	count = find_band_spans(banding, bottom - top);
	if (count > patches->capacity - patches->count)
		return false;
	for (int i = 0; i < count; i++)
		patches->items[patches->count++] =
			patch_of_span(banding->damage, banding->bands->spans[i], top, bottom);
	return true;
}

bool bands_cover(struct bands *bands, const struct damage *damage, const struct costs *costs,
                 struct band_search search, struct patches *patches)
{
	struct banding banding = {
		.bands = bands, .damage = damage, .costs = costs, .splits_ties = search.splits_ties
	};
	struct row_group *groups = bands->groups;

	cut_groups(&banding, search.grain);
	groups[banding.group_count].cost = 0;
	for (int first = banding.group_count - 1; first >= 0; first--)
		choose_band(&banding, first, search.depth);

	patches->count = 0;
	for (int first = 0; first < banding.group_count; first = groups[first].band_end)
		if (!add_band(&banding, first, groups[first].band_end, patches))
			return false;
	return true;
}
