#include "display.h"

#include "log.h"
#include "motion/motion.h"
#include "panel/scanout.h"
#include "plan/planner.h"

/* What is counted and logged of an update, besides its plan. */
struct update_facts {
	uint64_t plan_ns, send_ns;
	uint32_t pixels;
	bool scrolls;
};

struct output_state output_state_of_module(const struct module *module)
{
	return (struct output_state){ .rotation = module->panel.rotation,
		                      .power = true,
		                      .brightness = module->backlight.brightness };
}

int display_open(struct host *host, const struct module *module, struct display_counters *counters,
                 struct display **display, struct error *error)
{
	CLEANUP(display_close) struct display *opened = calloc(1, sizeof(*opened));
	int r;

	if (!opened)
		return error_no_memory(error);
	opened->exact_motion = module->panel.exact_motion;
	opened->counters = counters;
	r = panel_open(host, &module->bus, &module->panel, &counters->other, &opened->panel, error);
	if (r == 0 && !module->panel.unsynced)
		r = sync_create(opened->panel, &counters->sync, &opened->sync, error);
	if (r < 0)
		return r;
	*display = TAKE(opened);
	return 0;
}

/* For when the panel's memory is no longer known. */
static void forget_memory(struct display *display)
{
	motion_destroy(TAKE(display->motion));
	planner_destroy(TAKE(display->planner));
}

void display_close(struct display *display)
{
	if (!display)
		return;
	forget_memory(display);
	sync_destroy(display->sync);
	panel_close(display->panel);
	free(display);
}

void display_renew(struct display *display)
{
	panel_configure(display->panel);
	if (display->sync)
		sync_restart(display->sync);
	forget_memory(display);
}

static int create_planner(struct display *display, struct error *error)
{
	struct size size = panel_get_transformed_size(display->panel);
	struct planner_setup setup = {
		.width = size.width,
		.height = size.height,
		.cost_model = panel_get_cost_model(display->panel),
	};
	int r = planner_create(&setup, &display->planner, error);

	return r < 0 ? r
	             : motion_create(display->planner, &display->budget, &display->motion, error);
}

static void send_at_once(struct panel *panel, const struct plan *plan)
{
	int stride = panel_get_transformed_size(panel).width;

	panel_scroll(panel, plan->scroll);
	for (size_t i = 0; i < plan->burst_count; i++) {
		struct burst burst = plan->bursts[i];

		panel_write(panel, burst, plan->pixels + burst.page * stride + burst.column,
		            stride);
	}
}

static void log_update(const struct display *display, const struct plan *plan,
                       struct update_facts facts)
{
	struct error timing = { "not timed: panel.sync is off" };
	char scroll[80] = "no scroll";

	if (display->sync)
		sync_explain(display->sync, &timing);
	if (facts.scrolls)
		snprintf(scroll, sizeof(scroll), "scroll of lines %d-%d to offset %d",
		         plan->scroll.start, plan->scroll.start + plan->scroll.length - 1,
		         plan->scroll.offset);
	log_debug(
		"update %llu: damage %d px; %s; %s, %u px in %zu burst%s; planned in %.2f ms, predicted %.2f ms, took %.2f ms; %s",
		(unsigned long long)display->counters->frames, plan->damaged_pixels, scroll,
		display_is_behind(display) ? "slice" : "whole", facts.pixels, plan->burst_count,
		plan->burst_count == 1 ? "" : "s", (double)facts.plan_ns / NS_PER_MS,
		(double)plan->ns / NS_PER_MS, (double)facts.send_ns / NS_PER_MS, timing.message);
}

/* Returns the time that it took, without waits for the scanout. */
static uint64_t send_plan(struct display *display, const struct plan *plan)
{
	struct panel *panel = display->panel;
	const struct cost_model *cost_model = &planner_get_setup(display->planner)->cost_model;
	bool is_timed = display->sync &&
	                sync_begin(display->sync, plan, cost_model, !display_is_behind(display));
	uint64_t start_ns;

	panel_count_into(panel, &display->counters->drawing);
	start_ns = host_now_ns(panel_get_host(panel));
	if (is_timed)
		start_ns += sync_send(display->sync);
	else
		send_at_once(panel, plan);
	panel_count_into(panel, &display->counters->other);
	return host_now_ns(panel_get_host(panel)) - start_ns;
}

static const struct plan *plan_frame(struct display *display, struct frame frame)
{
	if (display->sync)
		frame = sync_transform(display->sync, frame);
	frame.transposed = panel_is_transposed(display->panel);
	planner_set_cost_model(display->planner, panel_get_cost_model(display->panel));
	return motion_plan(display->motion, &frame, panel_get_window(display->panel));
}

static void paint(struct display *display, struct frame frame)
{
	struct display_counters *counters = display->counters;
	uint64_t start_ns = monotonic_ns();
	const struct plan *plan = plan_frame(display, frame);
	struct update_facts facts = {
		.plan_ns = monotonic_ns() - start_ns,
		.scrolls = !scroll_equals(panel_get_scroll(display->panel), plan->scroll),
	};

	counters->plan_ns += facts.plan_ns;
	if (display_is_behind(display)) {
		budget_note_planning(&display->budget, facts.plan_ns);
		counters->slices++;
	}
	if (plan->burst_count == 0 && !facts.scrolls)
		return;

	facts.send_ns = send_plan(display, plan);
	for (size_t i = 0; i < plan->burst_count; i++)
		facts.pixels += plan->bursts[i].pixel_count;
	counters->frames++;
	counters->scrolls += facts.scrolls;
	counters->bursts += plan->burst_count;
	counters->pixels += facts.pixels;
	counters->send_ns += facts.send_ns;
	if (log_debugging())
		log_update(display, plan, facts);
	if (display->sync)
		sync_end(display->sync, facts.send_ns);
}

bool display_is_behind(const struct display *display)
{
	return display->motion && motion_is_behind(display->motion);
}

int display_show(struct display *display, struct output_state state, struct frame frame,
                 struct error *error)
{
	struct panel *panel = display->panel;
	int r = 0;

	if (state.rotation != panel_get_screen(panel).rotation) {
		panel_rotate(panel, state.rotation);
		forget_memory(display);
	}
	if (display->sync && sync_prepare(display->sync, &frame))
		forget_memory(display);
	if (!display->planner) {
		r = create_planner(display, error);
		frame.first_row = 0;
		frame.row_count = panel_get_screen(panel).height;
	}
	if (r < 0)
		return r;
	budget_note_frame(&display->budget, frame.timing);
	if (!frame.may_lag)
		budget_note_waiting(&display->budget);
	frame.may_lag = frame.may_lag && state.power && !display->exact_motion;
	if (frame.row_count > 0 || display_is_behind(display))
		paint(display, frame);
	panel_set_power(panel, state.power);
	return panel_flush(panel, error);
}
