#include "scroll.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "macros.h"

/* The work of each step. */
#define GUESS_CPU_NS_PER_LINE 40
#define COMPARE_PIXELS_PER_CPU_NS 8
#define ESTIMATE_CPU_NS_PER_RUN 5

/*
 * A frame may be too cheap to pay for a guess that would pay off over the frames after it, as on a
 * chart with one thin line. Each such frame puts by this fraction of its price.
 */
#define SAVINGS_SHARE 4

struct scroll_search {
	struct scroller *scroller;
	const struct shadow *shadow;
	const struct costs *costs;
	const uint16_t *frame;
	struct scrolled present, best;
	int to_beat;     /* the cost below which a scroll becomes the best */
	int64_t savings; /* the scroller's, once they may be spent */
};

/* ---- The scroll area: which lines moved, and which stayed at either end ---- */

static int line_costs_init(struct line_costs *lines, const struct shadow *shadow)
{
	*lines = (struct line_costs){
		.sums = calloc(shadow->line_count + 1, sizeof(int)),
		.by_memory_line = calloc(shadow->line_count + 1, sizeof(int)),
		.spans = calloc(SPANS_MAX(shadow->width), sizeof(struct span)),
	};
	return lines->sums && lines->by_memory_line && lines->spans ? 0 : -ENOMEM;
}

static void line_costs_finish(struct line_costs *lines)
{
	free(lines->sums);
	free(lines->by_memory_line);
	free(lines->spans);
}

static int find_spans(struct line_costs *lines, const struct damage *damage,
                      const struct costs *costs, int row)
{
	return spans_find(damage_row(damage, row), damage->words, costs->span / PIXEL_COST,
	                  lines->spans);
}

static void cost_rows(struct line_costs *lines, const struct damage *damage,
                      const struct costs *costs)
{
	for (int row = damage->top; row < damage->bottom; row++) {
		int count = find_spans(lines, damage, costs, row);
		int pixels = 0;

		for (int i = 0; i < count; i++)
			pixels += lines->spans[i].right - lines->spans[i].left;
		lines->by_memory_line[row] = pixels * PIXEL_COST + count * costs->span;
	}
}

/* Builds the differences between neighbouring columns, and then sums them. */
static void cost_columns(struct line_costs *lines, const struct damage *damage,
                         const struct costs *costs)
{
	int *columns = lines->by_memory_line;

	for (int row = damage->top; row < damage->bottom; row++) {
		int count = find_spans(lines, damage, costs, row);

		for (int i = 0; i < count; i++) {
			struct span span = lines->spans[i];

			columns[span.left] += PIXEL_COST + costs->span;
			columns[span.left + 1] -= costs->span;
			columns[span.right] -= PIXEL_COST;
		}
	}
	for (int column = 1; column < damage->width; column++)
		columns[column] += columns[column - 1];
}

/* Estimates what each line costs to send, given the damage under a map. Returns the total. */
static int line_costs_estimate(struct line_costs *lines, const struct shadow *shadow,
                               const struct line_map *map, const struct damage *damage,
                               const struct costs *costs)
{
	memset(lines->by_memory_line, 0, (shadow->line_count + 1) * sizeof(int));
	if (shadow->axis == SCROLL_AXIS_X)
		cost_columns(lines, damage, costs);
	else
		cost_rows(lines, damage, costs);

	for (int i = 0; i < map->count; i++) {
		struct segment segment = map->segments[i];

		memcpy(lines->sums + 1 + segment.screen, lines->by_memory_line + segment.memory,
		       segment.length * sizeof(int));
	}
	for (int line = 0; line < shadow->line_count; line++)
		lines->sums[line + 1] += lines->sums[line];
	return lines->sums[shadow->line_count];
}

/*
 * Finds the area in which a shift saves most, given what each line costs if it stays and if it
 * moves. *cost is what the frame would cost had that area been in use all along.
 *
 * This is the maximum subarray problem: an area's cost is a term that depends only on its start
 * plus one that depends only on its end, so one pass that remembers the best start tries all areas.
 * The lines that scroll in cost about the same anywhere, and are left out of the choice. Of equal
 * areas the widest wins, since blank lines may fill later and changing the area is expensive.
 */
static struct scroll area_find(const struct line_costs *staying, const struct line_costs *moving,
                               int line_count, int shift, int *cost)
{
	int distance = abs(shift);
	const int *stay = staying->sums;
	/* Going backwards, the area begins with the lines that come in. */
	const int *move = moving->sums + (shift < 0 ? distance : 0);
	int least = INT_MAX, least_before = INT_MAX, start = 0, incoming;
	struct scroll area = { 0 };

	for (int end = distance + 1; end <= line_count; end++) {
		int latest_start = end - distance - 1;
		int before = stay[latest_start] - move[latest_start];
		int total;

		if (before < least_before) {
			least_before = before;
			start = latest_start;
		}
		total = least_before + move[end - distance] + stay[line_count] - stay[end];
		if (total < least || (total == least && end - start > area.length)) {
			least = total;
			area = (struct scroll){ .start = start, .length = end - start };
		}
	}
	incoming = shift < 0 ? area.start : area.start + area.length - distance;
	*cost = least + stay[incoming + distance] - stay[incoming];
	return area;
}

/* The offset at which most lines of a new area lie where the shifted map has their pixels. */
static int area_best_offset(struct scroll area, const struct line_map *shifted)
{
	int most = 0, offset = 0;

	for (int i = 0; i < shifted->count; i++) {
		struct segment segment = shifted->segments[i];
		int skipped = MAX(0, area.start - MIN(segment.screen, segment.memory));
		int room = area.start + area.length - MAX(segment.screen, segment.memory);
		int inside = MIN(segment.length, room) - skipped;

		if (inside > most) {
			most = inside;
			offset = (segment.memory - segment.screen + area.length) % area.length;
		}
	}
	return offset;
}

/* ---- Choosing a scroll ---- */

int scroller_init(struct scroller *scroller, const struct shadow *shadow, bool whole_screen)
{
	*scroller = (struct scroller){ .whole_screen = whole_screen };
	if (shift_finder_init(&scroller->finder, shadow->line_count) < 0 ||
	    damage_init(&scroller->trials[0], shadow->width, shadow->height) < 0 ||
	    damage_init(&scroller->trials[1], shadow->width, shadow->height) < 0 ||
	    line_costs_init(&scroller->staying, shadow) < 0 ||
	    line_costs_init(&scroller->moving, shadow) < 0)
		return -ENOMEM;
	return 0;
}

void scroller_finish(struct scroller *scroller)
{
	shift_finder_finish(&scroller->finder);
	damage_finish(&scroller->trials[0]);
	damage_finish(&scroller->trials[1]);
	line_costs_finish(&scroller->staying);
	line_costs_finish(&scroller->moving);
}

/* An estimate from counts alone, which takes no work. */
static int rough_cost(const struct damage *damage)
{
	return (damage->pixels + 2 * damage->runs) * PIXEL_COST;
}

/* Whether some work takes less time than the bus does for the best plan so far. */
static bool affordable(const struct scroll_search *search, int cpu_ns)
{
	return cost_to_cpu_ns(search->costs, rough_cost(search->best.damage) + search->savings) >
	       cpu_ns;
}

/* The work of comparing and pricing the frame under one layout. */
static int trial_cpu_ns(const struct scroll_search *search)
{
	return search->shadow->width * search->shadow->height / COMPARE_PIXELS_PER_CPU_NS;
}

/* The work of a guess and of following it up. */
static int search_cpu_ns(const struct scroll_search *search)
{
	return search->shadow->line_count * GUESS_CPU_NS_PER_LINE + 2 * trial_cpu_ns(search) +
	       search->present.damage->runs * ESTIMATE_CPU_NS_PER_RUN;
}

static struct damage *free_trial(const struct scroll_search *search)
{
	struct damage *trials = search->scroller->trials;

	return search->best.damage == &trials[0] ? &trials[1] : &trials[0];
}

/* Leaves the damage in free_trial(), and the cost of each line in scroller->moving. */
static int cost_under_map(const struct scroll_search *search, const struct line_map *map)
{
	struct damage *trial = free_trial(search);

	damage_find(trial, search->shadow, map, search->frame, 0, search->shadow->height);
	return line_costs_estimate(&search->scroller->moving, search->shadow, map, trial,
	                           search->costs);
}

/* Makes a scroll the best if it costs less than to_beat plus allowance. */
static bool try_scroll(struct scroll_search *search, struct scroll scroll, int shift, int allowance)
{
	struct line_map map = shadow_map(search->shadow, &scroll, 0);
	int cost = cost_under_map(search, &map) + search->costs->page;

	if (cost - allowance >= search->to_beat)
		return false;
	search->best = (struct scrolled){ .scroll = scroll, .damage = free_trial(search) };
	search->to_beat = cost;
	search->scroller->last_shift = shift;
	return true;
}

static bool try_present_area(struct scroll_search *search, int shift)
{
	struct scroll scroll = search->present.scroll;

	if (search->scroller->whole_screen)
		scroll.length = search->shadow->line_count;
	if (shift == 0 || abs(shift) >= scroll.length)
		return false;
	scroll.offset = (scroll.offset + shift + scroll.length) % scroll.length;
	return try_scroll(search, scroll, shift, 0);
}

/* Estimates are rough and a scroll shows before its new lines do, so it must win by a margin. */
static int with_margin(int cost)
{
	return cost - cost / 8;
}

/*
 * Changing the area moves lines about on the screen, so its first frame is expensive. As in the ski
 * rental problem, it is changed once keeping the old one has lost as much as that frame costs. Each
 * frame that favours the old area halves the loss.
 */
static void try_new_area(struct scroll_search *search, int shift)
{
	struct scroller *scroller = search->scroller;
	struct scroll present = search->present.scroll, area;
	struct line_map shifted = shadow_map(search->shadow, &present, shift);
	bool same_area;
	int cost;

	cost_under_map(search, &shifted);
	area = area_find(&scroller->staying, &scroller->moving, search->shadow->line_count, shift,
	                 &cost);
	same_area = area.start == present.start && area.length == present.length;
	if (same_area || cost >= with_margin(search->to_beat)) {
		scroller->regret /= 2;
		return;
	}

	area.offset = area_best_offset(area, &shifted);
	if (try_scroll(search, area, shift, scroller->regret - search->costs->rows))
		scroller->regret = 0;
	else
		scroller->regret += search->to_beat - cost;
}

static void try_guesses(struct scroll_search *search)
{
	struct scroller *scroller = search->scroller;
	const struct damage *damage = search->present.damage;
	struct line_map map = shadow_map(search->shadow, &search->present.scroll, 0);
	int shifts[SHIFT_GUESSES_MAX];
	int count =
		shift_guess(&scroller->finder, search->shadow, &map, search->frame, damage, shifts);
	int shift_taken = scroller->last_shift;
	int cost;

	if (count == 0)
		return;
	cost = line_costs_estimate(&scroller->staying, search->shadow, &map, damage, search->costs);
	if (search->best.damage == damage)
		search->to_beat = with_margin(cost);

	for (int i = 0; i < count && affordable(search, trial_cpu_ns(search)); i++) {
		if (shifts[i] != shift_taken)
			try_present_area(search, shifts[i]);
		if (!scroller->whole_screen && affordable(search, 2 * trial_cpu_ns(search)))
			try_new_area(search, shifts[i]);
	}
}

struct scrolled scroller_choose(struct scroller *scroller, const struct shadow *shadow,
                                const struct costs *costs, const uint16_t *frame,
                                struct scrolled present)
{
	struct scroll_search search = {
		.scroller = scroller,
		.shadow = shadow,
		.costs = costs,
		.frame = frame,
		.present = present,
		.best = present,
		/* Staying costs its pixels at the very least. */
		.to_beat = with_margin(present.damage->pixels * PIXEL_COST),
	};

	if (present.damage->pixels == 0)
		return present;
	if (!affordable(&search, trial_cpu_ns(&search)) ||
	    !try_present_area(&search, scroller->last_shift))
		scroller->last_shift = 0;

	search.savings = scroller->savings;
	if (affordable(&search, search_cpu_ns(&search))) {
		try_guesses(&search);
		scroller->savings = 0;
	} else {
		scroller->savings += rough_cost(search.best.damage) / SAVINGS_SHARE;
	}
	return search.best;
}
