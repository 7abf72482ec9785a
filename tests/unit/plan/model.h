/* A small model of a panel's memory that carries out plans, checks them and adds up their cost. */
#pragma once

#include "bus/cost.h"
#include "refresh/plan/planner.h"

extern const struct bus_cost cost_registers; /* 8-bit 8080 at 66 ns a byte */
extern const struct bus_cost cost_libgpiod;
extern const struct bus_cost cost_spidev;

/* How a controller is told where to write. */
enum addressing {
	WHOLE_RANGES,  /* MIPI DCS to the letter */
	STARTS_ALONE,  /* an ILI9341 */
	PAIRED_RANGES, /* a GC9A01 */
	CURSOR,        /* an ILI9325 in portrait, which scrolls only the whole screen */
	ADDRESSING_COUNT,
};

struct model_setup {
	int width, height;
	struct bus_cost cost;
	enum addressing addressing;
	enum scroll_axis scroll_axis;
	enum planner_cpu cpu;
};

struct planner_setup model_planner_setup(const struct model_setup *setup);

struct model {
	struct model_setup setup;
	struct planner *planner;
	uint16_t *memory;
	struct window held;
	int cursor_column;
	struct scroll scroll;

	/* Of the last frame. */
	uint64_t ns, bytes;
	size_t bursts;
};

/* Memory starts as noise, which the planner does not know. */
void model_init(struct model *model, struct model_setup setup);
void model_finish(struct model *model);

/* Both fail the test unless the plan is well formed and the glass then shows frame. */
void model_show(struct model *model, const uint16_t *frame);
void model_show_rows(struct model *model, const uint16_t *frame, int first_row, int row_count);

/* Fails the test unless the plan is well formed and costs what it says. */
void model_apply(struct model *model, const struct plan *plan);
void model_check_glass(const struct model *model, const uint16_t *frame);

/* What one burst round all that frame would change costs, with no help from the window held. */
uint64_t model_box_ns(const struct model *model, const uint16_t *frame);

/* What one burst over the whole screen costs. */
uint64_t model_full_frame_ns(const struct model *model);
