#include "prices.h"

#include "macros.h"
#include "vector.h"

/* Keeps sums within 32 bits however dear a command is. */
#define PRICE_MAX (4096 * PIXEL)

#define PI_ZERO_SLOWNESS 40
#define PI_4_SLOWNESS 8

static int price(const struct cost_model *cost_model, uint64_t ns)
{
	return MIN(ns * PIXEL / MAX(cost_model->pixel_ns, 1), PRICE_MAX);
}

/* The prices of bursts, which follow from how the controller is told where to write. */
static struct prices burst_prices(const struct cost_model *cost_model)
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
	return (struct prices){
		.page = price(cost_model, page_ns),
		.one_row = price(cost_model, cost_model->write_ns + one_row_ns),
		.rows = price(cost_model, cost_model->write_ns + rows_ns),
	};
}

static int slowness(enum planner_cpu cpu)
{
	if (cpu == PLANNER_CPU_AUTO)
		cpu = vector_available() ? PLANNER_CPU_PI_4 : PLANNER_CPU_PI_ZERO;
	return cpu == PLANNER_CPU_PI_4 ? PI_4_SLOWNESS : PI_ZERO_SLOWNESS;
}

struct prices prices_of(const struct planner_setup *setup)
{
	struct prices prices = burst_prices(&setup->cost_model);

	prices.pixel_ns = setup->cost_model.pixel_ns;
	prices.slowness = slowness(setup->cpu);
	prices.side = 1;
	while (prices.side * prices.side * PIXEL < prices.rows)
		prices.side++;
	/* A slanted line is best cut into such squares, whose bursts cost as much again. */
	prices.span = MIN(prices.one_row, 2 * prices.side * PIXEL);
	return prices;
}
