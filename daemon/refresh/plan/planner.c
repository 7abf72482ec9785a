#include "planner.h"

#include <assert.h>
#include <errno.h>
#include <string.h>

#include "cover.h"
#include "macros.h"
#include "scroll.h"
#include "windows.h"

struct planner {
	struct planner_setup setup;
	struct prices prices;
	struct memory memory;
	bool memory_known;
	struct changes changes;
	struct scroller scroller;
	struct cover cover;
	struct survey survey;
	struct scrolled best;    /* of the last survey */
	struct burst_list whole; /* its bursts; no items until they are first asked for */
	struct burst full_screen;
	struct plan plan;
};

DEFINE_CLEANUP(struct planner *, planner_destroy)

int planner_create(const struct planner_setup *setup, struct planner **result, struct error *error)
{
	CLEANUP(planner_destroy) struct planner *planner = NULL;
	int width = setup->width, height = setup->height;

	if (width < 1 || height < 1 || width > PLANNER_SIDE_MAX || height > PLANNER_SIDE_MAX)
		return error_set(error, -EINVAL,
		                 "a screen of %dx%d cannot be driven; its sides must be 1 to %d",
		                 width, height, PLANNER_SIDE_MAX);
	planner = calloc(1, sizeof(*planner));
	if (!planner ||
	    memory_init(&planner->memory, width, height, setup->cost_model.scroll_axis) < 0 ||
	    changes_init(&planner->changes, width, height) < 0 ||
	    scroller_init(&planner->scroller, &planner->memory,
	                  setup->cost_model.scrolls_whole_screen) < 0 ||
	    cover_init(&planner->cover, width, height) < 0)
		return error_no_memory(error);

	planner->setup = *setup;
	planner->prices = prices_of(setup);
	planner->plan.memory = planner->memory.pixels;
	*result = TAKE(planner);
	return 0;
}

void planner_destroy(struct planner *planner)
{
	if (!planner)
		return;
	cover_finish(&planner->cover);
	scroller_finish(&planner->scroller);
	changes_finish(&planner->changes);
	memory_finish(&planner->memory);
	free(planner);
}

/* Leaves one burst over the whole screen in planner->full_screen, and returns its cost. */
static uint64_t plan_full_screen(struct planner *planner, struct window held)
{
	int width = planner->setup.width;
	struct patch screen = { 0, width, 0, planner->setup.height, width };

	return windows_choose(&planner->setup, &(struct patches){ &screen, 1, 1 }, held,
	                      &planner->full_screen);
}

const struct planner_setup *planner_get_setup(const struct planner *planner)
{
	return &planner->setup;
}

const struct survey *planner_survey(struct planner *planner, const uint16_t *wanted, int first_row,
                                    int row_count)
{
	struct memory *memory = &planner->memory;
	struct survey *survey = &planner->survey;

	assert(first_row >= 0 && row_count >= 0 && first_row + row_count <= memory->height);
	planner->whole.items = NULL;
	*survey = (struct survey){
		.wanted = wanted,
		.memory = memory,
		.prices = &planner->prices,
		.layout = memory_layout(memory, &planner->plan.scroll, 0),
		.changes = &planner->changes,
	};
	if (!planner->memory_known)
		return survey;

	changes_find(&planner->changes, memory, &survey->layout, wanted, first_row,
	             first_row + row_count);
	planner->best = (struct scrolled){ planner->plan.scroll, &planner->changes };
	if (memory->axis != SCROLL_AXIS_NONE)
		planner->best = scroller_choose(&planner->scroller, memory, &planner->prices,
		                                wanted, planner->best);
	survey->pixels_after_scroll = planner->best.changes->pixels;
	return survey;
}

static const struct plan *adopt(struct planner *planner, struct scroll scroll,
                                struct burst_list bursts)
{
	struct plan *plan = &planner->plan;

	plan->ns = cost_scroll_ns(&planner->setup.cost_model, plan->scroll, scroll) + bursts.ns;
	plan->scroll = scroll;
	plan->bursts = bursts.items;
	plan->burst_count = bursts.count;
	return plan;
}

static const struct plan *plan_first_frame(struct planner *planner, struct window held)
{
	struct memory *memory = &planner->memory;
	struct burst_list bursts = { &planner->full_screen, 1, plan_full_screen(planner, held) };

	memcpy(memory->pixels, planner->survey.wanted,
	       sizeof(*memory->pixels) * memory->width * memory->height);
	planner->memory_known = true;
	return adopt(planner, planner->plan.scroll, bursts);
}

static struct burst_list cover(struct planner *planner, const struct changes *changes,
                               struct window held)
{
	return cover_changes(&planner->cover, &planner->setup, &planner->prices, changes, held);
}

/* Covers the changes under the best scroll, or gives that up if it proves dearer than it looked. */
static void cover_whole(struct planner *planner, struct window held)
{
	struct scroll present = planner->plan.scroll;
	uint64_t scroll_ns =
		cost_scroll_ns(&planner->setup.cost_model, present, planner->best.scroll);

	planner->whole = cover(planner, planner->best.changes, held);
	if (scroll_ns > 0 && scroll_ns + planner->whole.ns > plan_full_screen(planner, held)) {
		planner->best = (struct scrolled){ present, &planner->changes };
		planner->whole = cover(planner, &planner->changes, held);
	}
}

const struct plan *planner_plan_whole(struct planner *planner, struct window held,
                                      uint64_t limit_ns)
{
	const struct cost_model *cost_model = &planner->setup.cost_model;
	const struct scrolled *best = &planner->best;
	struct layout layout;

	if (!planner->memory_known)
		return plan_first_frame(planner, held);
	if ((uint64_t)best->changes->pixels * cost_model->pixel_ns > limit_ns)
		return NULL;
	if (!planner->whole.items)
		cover_whole(planner, held);
	if (cost_scroll_ns(cost_model, planner->plan.scroll, best->scroll) + planner->whole.ns >
	    limit_ns)
		return NULL;

	layout = memory_layout(&planner->memory, &best->scroll, 0);
	changes_apply(best->changes, &planner->memory, &layout, planner->survey.wanted);
	return adopt(planner, best->scroll, planner->whole);
}

const struct plan *planner_plan_part(struct planner *planner, const struct changes *part,
                                     struct window held)
{
	struct burst_list bursts = cover(planner, part, held);

	assert(planner->memory_known);
	for (int i = 0; i < bursts.count; i++)
		memory_store_burst(&planner->memory, &planner->survey.layout,
		                   planner->survey.wanted, bursts.items[i]);
	return adopt(planner, planner->plan.scroll, bursts);
}

const struct plan *planner_update(struct planner *planner, const uint16_t *wanted, int first_row,
                                  int row_count, struct window held)
{
	planner_survey(planner, wanted, first_row, row_count);
	return planner_plan_whole(planner, held, UINT64_MAX);
}
