#include "schedule.h"

#include <assert.h>
#include <math.h>

/* The bus is assumed to take between these multiples of its predicted time. */
#define FAST 0.9
#define SLOW 1.04

/* With less slack than this fraction of a period, cutting bursts into strips is tried. */
#define ENOUGH_SLACK 0.25

/* If the front porch is shorter than this, the scroll command may start before it. */
#define SCROLL_WINDOW_NS 600e3

static double line_ns(const struct schedule_setup *setup)
{
	return setup->period_ns / scanout_line_count(setup->lines);
}

/* When the old refresh reaches a line of the glass. */
static double reach_ns(const struct schedule_setup *setup, int line)
{
	return (setup->lines.back_porch + setup->lines.first_row + line) * line_ns(setup);
}

/* How many lines from this one on a scroll keeps in order, up to the end of the screen. */
static int lines_in_order(struct scroll scroll, int line, int height)
{
	int end = scroll.start + scroll.length, wrap = end - scroll.offset;

	if (scroll.offset == 0 || scroll.offset == scroll.length || line >= end)
		return height - line;
	return (line < scroll.start ? scroll.start : line < wrap ? wrap : end) - line;
}

static void cut_strips(struct schedule *schedule, int parts)
{
	const struct schedule_setup *setup = &schedule->setup;
	int part_lines = DIV_ROUND_UP(setup->height, parts);
	struct scroll undo = setup->held_scroll; /* maps rows of memory to their old lines */

	undo.offset = undo.length - undo.offset;
	schedule->strip_count = 0;
	for (int line = 0, count; line < setup->height; line += count) {
		int row = scroll_memory_line(&setup->plan->scroll, line);

		count = MIN(lines_in_order(setup->plan->scroll, line, setup->height),
		            lines_in_order(undo, row, setup->height));
		count = MIN(count, part_lines - line % part_lines);
		assert(schedule->strip_count < SCHEDULE_STRIPS_MAX);
		schedule->strips[schedule->strip_count++] =
			(struct strip){ .row = row,
			                .count = count,
			                .old_line = scroll_memory_line(&undo, row),
			                .new_line = line };
	}
}

/* Orders strips by the middle of the time in which each may be written. */
static int compare_strips(const void *first, const void *second)
{
	const struct strip *a = first, *b = second;

	return a->old_line + a->new_line - b->old_line - b->new_line ?: a->row - b->row;
}

/* Cuts a burst down to a strip. Returns how many rows are left of it. */
static int clip(struct burst *burst, const struct strip *strip)
{
	int width = burst->window.column_end + 1 - burst->column;
	int page = MAX(burst->page, strip->row);
	int left = (int)burst->pixel_count - (page - burst->page) * width;
	int count = MIN(left, (strip->row + strip->count - page) * width);

	if (count <= 0)
		return 0;
	burst->page = burst->window.page_start = page;
	burst->pixel_count = count;
	return DIV_ROUND_UP(count, width);
}

/* The scanout and the write both move steadily, so the first row and the last set the limits. */
static void time_burst(const struct schedule_setup *setup, const struct strip *strip, int rows,
                       struct schedule_step *step)
{
	const struct burst *burst = &step->burst;
	int width = burst->window.column_end + 1 - burst->column;
	double pixels_ns = (double)burst->pixel_count * setup->cost_model->pixel_ns;
	double row_ns = (double)width * setup->cost_model->pixel_ns;
	double commands_ns = (double)step->cost_ns - pixels_ns;
	double passed_ns = reach_ns(setup, strip->old_line + burst->page - strip->row + 1);
	double shown_ns =
		setup->period_ns + reach_ns(setup, strip->new_line + burst->page - strip->row);

	step->duration_ns = SLOW * (commands_ns + pixels_ns);
	step->release_ns = passed_ns + (rows - 1) * MAX(line_ns(setup) - FAST * row_ns, 0);
	step->deadline_ns = MIN(shown_ns - SLOW * (commands_ns + MIN(row_ns, pixels_ns)),
	                        shown_ns + (rows - 1) * line_ns(setup) - step->duration_ns);
}

/*
 * The scroll goes in the front porch, where it does not matter whether the chip applies it at once
 * or at the next refresh.
 */
static struct schedule_step scroll_step(const struct schedule_setup *setup)
{
	struct schedule_step step = { .is_scroll = true };

	step.cost_ns = cost_scroll_ns(setup->cost_model, setup->held_scroll, setup->plan->scroll);
	step.duration_ns = SLOW * (double)step.cost_ns;
	step.deadline_ns = setup->period_ns - step.duration_ns;
	step.release_ns = MIN(reach_ns(setup, setup->height), step.deadline_ns - SCROLL_WINDOW_NS);
	return step;
}

static bool next_burst(const struct schedule *schedule, struct schedule_cursor *cursor,
                       struct schedule_step *step)
{
	const struct schedule_setup *setup = &schedule->setup;

	if (cursor->steps == 0)
		cursor->previous.window = setup->held_window;
	for (; cursor->strip < schedule->strip_count; cursor->strip++, cursor->burst = 0) {
		const struct strip *strip = &schedule->strips[cursor->strip];

		while (cursor->burst < setup->plan->burst_count) {
			struct burst burst = setup->plan->bursts[cursor->burst++];
			int rows = clip(&burst, strip);

			if (rows == 0)
				continue;
			step->is_scroll = false;
			step->burst = burst;
			step->cost_ns = cost_burst_ns(setup->cost_model, cursor->previous, burst);
			time_burst(setup, strip, rows, step);
			cursor->previous = burst;
			cursor->steps++;
			return true;
		}
	}
	return false;
}

bool schedule_next(const struct schedule *schedule, struct schedule_cursor *cursor,
                   struct schedule_step *step)
{
	if (!schedule->scrolls || cursor->scrolled || cursor->steps < schedule->steps_before_scroll)
		return next_burst(schedule, cursor, step);
	cursor->scrolled = true;
	*step = scroll_step(&schedule->setup);
	return true;
}

/* A simulation of the steps, in which each starts as early as it may. */
struct dry_run {
	double free_ns; /* when the bus is next free */
	double busy_ns; /* how long it has been busy so far */
};

static void dry_run_step(struct schedule *schedule, struct dry_run *run,
                         const struct schedule_step *step)
{
	double start_ns = MAX(run->free_ns, step->release_ns);
	double slack_ns = step->deadline_ns - start_ns;

	schedule->latest_start_ns =
		MIN(schedule->latest_start_ns, step->deadline_ns - run->busy_ns);
	schedule->no_wait_start_ns =
		MAX(schedule->no_wait_start_ns, step->release_ns - run->busy_ns);
	schedule->step_slack_ns = MIN(schedule->step_slack_ns, slack_ns);
	if (!step->is_scroll)
		schedule->slack_ns = MIN(schedule->slack_ns, slack_ns);
	run->free_ns = start_ns + step->duration_ns;
	run->busy_ns += step->duration_ns;
}

/*
 * Cuts the screen into this many parts, and works out the slack. Unless the scroll goes first, it
 * goes before the first burst that would delay it.
 */
static void dry_run(struct schedule *schedule, int parts, bool scroll_first)
{
	const struct schedule_step scroll = scroll_step(&schedule->setup);
	struct dry_run run = { 0 };
	struct schedule_cursor cursor = { 0 };
	struct schedule_step step;
	bool scroll_due = schedule->scrolls;

	cut_strips(schedule, parts);
	if (schedule->scrolls && !scroll_first)
		qsort(schedule->strips, schedule->strip_count, sizeof(struct strip),
		      compare_strips);
	schedule->latest_start_ns = schedule->slack_ns = schedule->step_slack_ns = INFINITY;
	schedule->no_wait_start_ns = 0;
	schedule->steps_before_scroll = 0;
	while (next_burst(schedule, &cursor, &step)) {
		double end_ns = MAX(run.free_ns, step.release_ns) + step.duration_ns;

		if (scroll_due && (scroll_first || end_ns > scroll.release_ns)) {
			dry_run_step(schedule, &run, &scroll);
			scroll_due = false;
		}
		schedule->steps_before_scroll += scroll_due;
		dry_run_step(schedule, &run, &step);
	}
	if (scroll_due)
		dry_run_step(schedule, &run, &scroll);
}

void schedule_init(struct schedule *schedule, const struct schedule_setup *setup)
{
	assert(!setup->cost_model->has_cursor);
	schedule->setup = *setup;
	schedule->scrolls = !scroll_equals(setup->held_scroll, setup->plan->scroll);
	dry_run(schedule, 1, true);

	/*
	 * Rows that scroll in at the top are released late and due early, so only thin strips help.
	 */
	for (int parts = schedule->scrolls ? 1 : 2;
	     parts <= SCHEDULE_PARTS_MAX && schedule->slack_ns < ENOUGH_SLACK * setup->period_ns;
	     parts *= 2) {
		struct schedule finer = *schedule;

		dry_run(&finer, parts, false);
		if (finer.slack_ns > schedule->slack_ns + 2 * line_ns(setup))
			*schedule = finer;
		else if (!schedule->scrolls)
			break;
	}
}
