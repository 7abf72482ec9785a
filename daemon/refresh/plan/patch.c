#include "patch.h"

#include "macros.h"

struct sequence {
	const struct planner_setup *setup;
	struct burst last; /* its window is the one that the controller holds */
	struct burst *next;
	uint64_t ns;
};

static bool pixels_cost_less(const struct sequence *sequence, int pixels, uint32_t ns)
{
	return (uint64_t)pixels * sequence->setup->cost_model.pixel_ns < ns;
}

/* Widens a patch to the columns already set, if the extra pixels cost less than a command. */
static struct patch widen(const struct sequence *sequence, struct patch patch)
{
	const struct range_cost *columns = &sequence->setup->cost_model.columns;
	struct window held = sequence->last.window;
	int rows = patch.bottom - patch.top;
	int left = held.column_start, right = held.column_end + 1;
	int on_left = (patch.left - left) * rows, on_right = (right - patch.right) * (rows - 1);

	if (right < patch.right) {
		/* One row may stop anywhere, so open the window fully for later patches. */
		if (rows == 1)
			patch.right = sequence->setup->width;
	} else if (left <= patch.left && pixels_cost_less(sequence, on_left, columns->start_ns) &&
	           pixels_cost_less(sequence, on_left + on_right, columns->both_ns)) {
		patch.left = left;
		patch.right = right;
	} else if (rows == 1 ||
	           pixels_cost_less(sequence, on_right, columns->both_ns - columns->start_ns)) {
		patch.right = right;
	}
	return patch;
}

/* A burst ends when its pixels do, so the last page only has to be far enough. */
static int last_page(const struct sequence *sequence, struct patch patch)
{
	const struct range_cost *pages = &sequence->setup->cost_model.pages;
	struct window held = sequence->last.window;
	bool keep = held.page_end >= patch.bottom - 1 &&
	            (pages->start_ns < pages->both_ns || held.page_start == patch.top);

	return keep ? held.page_end : sequence->setup->height - 1;
}

static inline struct burst burst_of(struct patch patch, struct window window)
{
	return (struct burst){ .window = window,
		               .pixel_count = patch_pixels(patch),
		               .column = patch.left,
		               .page = patch.top };
}

static inline struct burst burst_at_corner(const struct sequence *sequence, struct patch patch)
{
	struct window held = sequence->last.window;
	bool pages_stay = held.page_start == patch.top && held.page_end >= patch.bottom - 1;
	/* If both ranges are sent whenever one moves, keeping the columns alone saves nothing. */
	struct patch wide = sequence->setup->cost_model.paired_ranges && !pages_stay
	                            ? patch
	                            : widen(sequence, patch);
	struct window window = { wide.left, wide.right - 1, wide.top, last_page(sequence, wide) };

	return burst_of(wide, window);
}

/* With a cursor, only a patch of several rows needs its own window. Others get a wide one. */
static inline struct burst burst_at_cursor(const struct sequence *sequence, struct patch patch)
{
	const struct planner_setup *setup = sequence->setup;
	struct window held = sequence->last.window;
	struct window window = { held.column_start, held.column_end, 0, setup->height - 1 };

	if (!patch_is_one_row(patch)) {
		patch = widen(sequence, patch);
		window.column_start = patch.left;
		window.column_end = patch.right - 1;
	}
	if (window.column_start < 0 || window.column_start > patch.left)
		window.column_start = 0;
	if (window.column_end < patch.right - 1)
		window.column_end = setup->width - 1;
	return burst_of(patch, window);
}

static inline void send(struct sequence *sequence, struct patch patch)
{
	const struct cost_model *cost_model = &sequence->setup->cost_model;
	struct burst burst = cost_model->has_cursor ? burst_at_cursor(sequence, patch)
	                                            : burst_at_corner(sequence, patch);

	sequence->ns += cost_burst_ns(cost_model, sequence->last, burst);
	sequence->last = burst;
	*sequence->next++ = burst;
}

/*
 * Sends the patches that start in one row. A patch of one row can use any window that is wide
 * enough, so it goes before the taller ones if the present window will do, and else after them.
 */
static void send_row(struct sequence *sequence, const struct patch *patches, int count)
{
	struct window held = sequence->last.window;
	int left = sequence->setup->cost_model.has_cursor ? held.column_start : 0;
	int right = held.column_end + 1;

	for (int i = 0; i < count; i++)
		if (patch_is_one_row(patches[i]) && patch_lies_between(patches[i], left, right))
			send(sequence, patches[i]);
	for (int i = 0; i < count; i++)
		if (!patch_is_one_row(patches[i]))
			send(sequence, patches[i]);
	for (int i = 0; i < count; i++)
		if (patch_is_one_row(patches[i]) && !patch_lies_between(patches[i], left, right))
			send(sequence, patches[i]);
}

uint64_t windows_choose(const struct planner_setup *setup, const struct patches *patches,
                        struct window held, struct burst *bursts)
{
	struct sequence sequence = {
		.setup = setup,
		.last = { .window = held, .column = -1, .page = -1 },
		.next = bursts,
	};
	const struct patch *items = patches->items;

	for (int first = 0, end = 0; first < patches->count; first = end) {
		end = patches_row_end(patches, first);
		send_row(&sequence, items + first, end - first);
	}
	return sequence.ns;
}
