#include "display.h"

#include "motion/motion.h"
#include "panel/scanout.h"
#include "plan/planner.h"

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

static void send_plan(struct display *display, const struct plan *plan)
{
	struct display_counters *counters = display->counters;
	struct panel *panel = display->panel;
	bool is_timed =
		display->sync && sync_begin(display->sync, plan, !display_is_behind(display));
	uint64_t bytes_before = counters->drawing.bytes;
	uint64_t start_ns = monotonic_ns(), passed_ns;

	counters->scrolls += !scroll_equals(panel_get_scroll(panel), plan->scroll);
	counters->bursts += plan->burst_count;
	for (size_t i = 0; i < plan->burst_count; i++)
		counters->pixels += plan->bursts[i].pixel_count;

	panel_count_into(panel, &counters->drawing);
	if (is_timed)
		start_ns += sync_send(display->sync); /* waiting for the scan is not sending */
	else
		send_at_once(panel, plan);
	panel_count_into(panel, &counters->other);

	passed_ns = monotonic_ns() - start_ns;
	budget_note_sending(&display->budget, plan->ns, passed_ns);
	counters->send_ns += passed_ns;
	counters->frames += counters->drawing.bytes != bytes_before;
	if (display->sync)
		sync_end(display->sync);
}

static void paint(struct display *display, struct frame frame)
{
	uint64_t start_ns = monotonic_ns(), passed_ns;
	const struct plan *plan;

	if (display->sync)
		frame = sync_transform(display->sync, frame);
	frame.transposed = panel_is_transposed(display->panel);
	plan = motion_plan(display->motion, &frame, panel_get_window(display->panel));
	passed_ns = monotonic_ns() - start_ns;
	display->counters->plan_ns += passed_ns;
	if (display_is_behind(display)) {
		budget_note_planning(&display->budget, passed_ns);
		display->counters->slices++;
	}
	send_plan(display, plan);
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
