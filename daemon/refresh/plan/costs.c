#include "costs.h"

#include "macros.h"
#include "vector.h"

/* Keeps sums within 32 bits however dear a command is. */
#define COST_MAX (4096 * PIXEL_COST)

#define PI_ZERO_CPU_FACTOR 40
#define PI_4_CPU_FACTOR 8

static int cost(const struct cost_model *cost_model, uint64_t ns)
{
	return MIN(ns * PIXEL_COST / MAX(cost_model->pixel_ns, 1), COST_MAX);
}

/* What a burst costs depends on how the controller is told where to write. */
static struct costs burst_costs(const struct cost_model *cost_model)
{
	uint64_t page_ns = cost_model->pages.start_ns;
	uint64_t one_row_ns = cost_model->columns.start_ns, rows_ns = cost_model->columns.both_ns;

	if (cost_model->has_cursor) {
		/* A narrowed window has to be opened again for the single rows that follow. */
		page_ns = cost_model->cursor_page_ns;
		one_row_ns = cost_model->cursor_column_ns;
		rows_ns = one_row_ns + cost_model->columns.both_ns + cost_model->columns.start_ns;
	} else if (cost_model->paired_ranges) {
		page_ns = 0;
		one_row_ns = rows_ns = cost_model->columns.both_ns + cost_model->pages.both_ns;
	}
	return (struct costs){
		.page = cost(cost_model, page_ns),
		.one_row = cost(cost_model, cost_model->write_ns + one_row_ns),
		.rows = cost(cost_model, cost_model->write_ns + rows_ns),
	};
}

static int cpu_factor(enum planner_cpu cpu)
{
	if (cpu == PLANNER_CPU_AUTO)
		cpu = vector_available() ? PLANNER_CPU_PI_4 : PLANNER_CPU_PI_ZERO;
	return cpu == PLANNER_CPU_PI_4 ? PI_4_CPU_FACTOR : PI_ZERO_CPU_FACTOR;
}

struct costs costs_of(const struct planner_setup *setup)
{
	struct costs costs = burst_costs(&setup->cost_model);

	costs.pixel_ns = setup->cost_model.pixel_ns;
	costs.cpu_factor = cpu_factor(setup->cpu);
	costs.side = 1;
	while (costs.side * costs.side * PIXEL_COST < costs.rows)
		costs.side++;
	/* A slanted line is best covered by such squares, so each of its rows costs two sides. */
	costs.span = MIN(costs.one_row, 2 * costs.side * PIXEL_COST);
	return costs;
}
