#include "scroll.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "macros.h"

/* Instructions for each step. */
#define GUESS_INSTRUCTIONS_PER_LINE 300
#define TRIAL_INSTRUCTIONS_PER_PIXEL 1.5F

/* A scroll goes on without being costed if it leaves this many times less damage than staying. */
#define CLEAR_GAIN 4

struct scroll_search {
	struct scroller *scroller;
	const struct shadow *shadow;
	const struct costs *costs;
	const struct damage_query *query;
	struct scroll present;
	struct damage *staying; /* the damage under the present scroll */

	struct scrolled best;
	int to_beat;   /* the cost below which a scroll becomes the best */
	int avoidable; /* the most that another scroll could save on the best */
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

		lines->by_memory_line[row] =
			spans_width(lines->spans, count) * PIXEL_COST + count * costs->span;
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
			offset = segment.memory - segment.screen;
		}
	}
	return offset < 0 ? offset + area.length : offset;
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

/* Whether some instructions take less time than they might save on the bus. */
static bool affordable(const struct scroll_search *search, float instructions)
{
	return cost_to_instructions(search->costs, search->avoidable) > instructions;
}

/* To compare the frame and estimate its cost under one map. */
static float trial_instructions(const struct scroll_search *search)
{
	return (float)(search->shadow->width * search->shadow->height) *
	       TRIAL_INSTRUCTIONS_PER_PIXEL;
}

static struct damage *free_trial(const struct scroll_search *search)
{
	struct damage *trials = search->scroller->trials;

	return search->best.damage == &trials[0] ? &trials[1] : &trials[0];
}

static void find_staying(const struct scroll_search *search, int pixel_limit)
{
	struct damage_query query = *search->query;

	query.pixel_limit = pixel_limit;
	damage_find(search->staying, &query);
}

/*
 * Leaves the damage under a map in free_trial(), and the cost of each line in scroller->moving.
 * Returns the total cost, or INT_MAX if the damage reaches pixel_limit, unless that is 0.
 */
static int cost_under_map(const struct scroll_search *search, const struct line_map *map,
                          int pixel_limit)
{
	struct damage_query query = *search->query;
	struct damage *trial = free_trial(search);

	query.map = map;
	query.first_row = 0;
	query.end_row = search->shadow->height;
	query.pixel_limit = pixel_limit;
	damage_find(trial, &query);
	if (trial->is_partial)
		return INT_MAX;
	return line_costs_estimate(&search->scroller->moving, search->shadow, map, trial,
	                           search->costs) +
	       search->costs->page;
}

/* Makes the scroll that was just costed the best. The lines that scroll in are unavoidable. */
static void make_best(struct scroll_search *search, struct scroll scroll, int shift, int cost)
{
	const int *sums = search->scroller->moving.sums;
	int incoming = shift < 0 ? scroll.start : scroll.start + scroll.length - shift;

	search->best = (struct scrolled){ .scroll = scroll, .damage = free_trial(search) };
	search->to_beat = cost;
	search->avoidable =
		sums[search->shadow->line_count] - (sums[incoming + abs(shift)] - sums[incoming]);
	search->scroller->last_shift = shift;
	search->scroller->last_pixels = search->best.damage->pixels;
}

/* Accepts a scroll if it costs less than limit. */
static bool try_scroll(struct scroll_search *search, struct scroll scroll, int shift, int limit)
{
	struct line_map map = shadow_map(search->shadow, &scroll, 0);
	int cost = cost_under_map(search, &map, MAX(limit / PIXEL_COST, 0) + 1);

	if (cost < limit)
		make_best(search, scroll, shift, cost);
	return cost < limit;
}

/* The present scroll, moved on by a shift. Returns false if its area is too short for that. */
static bool shift_present(const struct scroll_search *search, int shift, struct scroll *scroll)
{
	*scroll = search->present;
	if (search->scroller->whole_screen)
		scroll->length = search->shadow->line_count;
	if (shift == 0 || abs(shift) >= scroll->length)
		return false;
	scroll->offset = (scroll->offset + shift + scroll->length) % scroll->length;
	return true;
}

/* Estimates are rough and a scroll shows before its new lines do, so it must win by a margin. */
static int with_margin(int cost)
{
	return cost - cost / 8;
}

/* From the counts alone. Runs share bursts, so each is charged only a part of a span's cost. */
static int rough_cost(const struct costs *costs, const struct damage *damage)
{
	int64_t cost = (int64_t)damage->pixels * PIXEL_COST +
	               (int64_t)damage->runs * MAX(costs->span / 4, 2 * PIXEL_COST);

	return (int)MIN(cost, (int64_t)damage->width * damage->height * PIXEL_COST);
}

/* Also leaves the cost of each line in scroller->staying. */
static int cost_of_staying(const struct scroll_search *search)
{
	return line_costs_estimate(&search->scroller->staying, search->shadow, search->query->map,
	                           search->staying, search->costs);
}

/*
 * Costs the last frame's shift and staying. Whichever loses is compared only until that is clear,
 * so steady scrolling takes little more than one comparison a frame.
 */
static void try_last_shift(struct scroll_search *search)
{
	const struct costs *costs = search->costs;
	const struct damage *staying = search->staying;
	struct scroller *scroller = search->scroller;
	int margin = search->shadow->width + (costs->page + costs->rows) / PIXEL_COST;
	int cost = INT_MAX;
	struct scroll scroll;

	if (shift_present(search, scroller->last_shift, &scroll)) {
		struct line_map map = shadow_map(search->shadow, &scroll, 0);

		cost = cost_under_map(search, &map, CLEAR_GAIN * (scroller->last_pixels + margin));
	}
	find_staying(search,
	             cost == INT_MAX ? 0 : CLEAR_GAIN * free_trial(search)->pixels + margin);

	/* Staying costs its pixels at the very least. It is costed properly only if that matters.
	 */
	search->to_beat = with_margin(staying->pixels * PIXEL_COST);
	search->avoidable = rough_cost(costs, staying);
	if (cost != INT_MAX && cost >= search->to_beat && !staying->is_partial)
		search->to_beat = with_margin(cost_of_staying(search));
	if (staying->is_partial || cost < search->to_beat)
		make_best(search, scroll, scroller->last_shift, cost);
	else if (staying->pixels > 0)
		scroller->last_shift = 0;
}

/*
 * Changing the area moves lines about on the screen, so its first frame is expensive. As in the ski
 * rental problem, it is changed once keeping the old one has lost as much as that frame costs. Each
 * frame that favours the old area halves the loss. Returns whether another area would be better.
 */
static bool try_new_area(struct scroll_search *search, int shift)
{
	struct scroller *scroller = search->scroller;
	struct scroll present = search->present, area;
	struct line_map shifted = shadow_map(search->shadow, &present, shift);
	bool same_area;
	int cost;

	cost_under_map(search, &shifted, 0);
	area = area_find(&scroller->staying, &scroller->moving, search->shadow->line_count, shift,
	                 &cost);
	same_area = area.start == present.start && area.length == present.length;
	if (same_area || cost >= with_margin(search->to_beat)) {
		scroller->regret /= 2;
		return false;
	}

	area.offset = area_best_offset(area, &shifted);
	if (try_scroll(search, area, shift,
	               search->to_beat + scroller->regret - search->costs->rows))
		scroller->regret = 0;
	else
		scroller->regret += search->to_beat - cost;
	return true;
}

/* Returns whether it found a better scroll, or one that may come to be. */
static bool try_guesses(struct scroll_search *search)
{
	struct scroller *scroller = search->scroller;
	const struct line_map *map = search->query->map;
	int shift_taken = scroller->last_shift, shifts[SHIFT_GUESSES_MAX], count, cost;
	bool found = false, better_area = false;
	struct scroll scroll;

	if (search->staying->is_partial)
		find_staying(search, 0);
	count = shift_guess(&scroller->finder, search->shadow, map, search->query->frame,
	                    search->staying, shifts);
	if (count == 0)
		return false;
	cost = cost_of_staying(search);
	if (search->best.damage == search->staying)
		search->to_beat = with_margin(cost);
	for (int i = 0; i < count && affordable(search, trial_instructions(search)); i++)
		if (shifts[i] != shift_taken && shift_present(search, shifts[i], &scroll))
			found |= try_scroll(search, scroll, shifts[i], search->to_beat);

	if (scroller->whole_screen || !affordable(search, 2 * trial_instructions(search)) ||
	    !backoff_is_due(&scroller->area_backoff, search->avoidable))
		return found;
	for (int i = 0; i < count; i++)
		better_area |= try_new_area(search, shifts[i]);
	backoff_note(&scroller->area_backoff, search->costs, better_area);
	return found || better_area;
}

struct scrolled scroller_choose(struct scroller *scroller, const struct costs *costs,
                                const struct damage_query *query, struct scroll present,
                                struct damage *damage)
{
	struct scroll_search search = {
		.scroller = scroller,
		.shadow = query->shadow,
		.costs = costs,
		.query = query,
		.present = present,
		.staying = damage,
		.best = { .scroll = present, .damage = damage },
	};
	float instructions = (float)(query->shadow->line_count * GUESS_INSTRUCTIONS_PER_LINE) +
	                     2 * trial_instructions(&search);
	int cost;

	try_last_shift(&search);
	cost = search.avoidable;
	if (cost == 0 || query->shadow->axis == SCROLL_AXIS_NONE)
		return search.best;

	/* Frames that are each too cheap to pay for a guess, as of a thin plot, pay for it
	 * together. */
	search.avoidable += scroller->savings;
	if (!affordable(&search, instructions)) {
		scroller->savings = MIN(scroller->savings + cost / 4, INT_MAX / 2);
	} else if (backoff_is_due(&scroller->guess_backoff, cost)) {
		backoff_note(&scroller->guess_backoff, costs, try_guesses(&search));
		scroller->savings = 0;
	}
	return search.best;
}
