#include "health.h"

#include "log.h"

#define FIRST_PAUSE_NS (100 * NS_PER_MS)
#define LONGEST_PAUSE_NS (2 * NS_PER_SECOND)

int health_init(struct health *health, struct host *host, const struct module *module,
                struct error *error)
{
	int r;

	*health = (struct health){ .host = host, .module = *module, .due_ns = HEALTH_NEVER };
	r = display_open(host, &health->module, &health->status.counters, &health->display, error);
	if (r < 0)
		return r;
	health->status.panel = panel_get_facts(health->display->panel);
	panel_pin_settings(health->display->panel, &health->module.panel);
	return 0;
}

void health_finish(struct health *health)
{
	display_close(TAKE(health->display));
}

void health_release(struct health *health)
{
	display_close(TAKE(health->display));
	health->due_ns = 0;
}

static void schedule_check(struct health *health)
{
	const struct panel_settings *settings = &health->module.panel;
	int seconds = health->status.panel.reads_status ? settings->check_seconds
	                                                : settings->refresh_seconds;

	if (health->status.state == HEALTH_SILENT)
		health->due_ns = monotonic_ns() + LONGEST_PAUSE_NS;
	else
		health->due_ns = seconds ? monotonic_ns() + seconds * NS_PER_SECOND : HEALTH_NEVER;
}

/* Each kind of failure is logged once, however many tries it takes. */
static void set_state(struct health *health, enum health_state state, int code,
                      const struct error *explanation)
{
	struct health_status *status = &health->status;
	bool changed = state != status->state || code != status->error;

	if (changed && state == HEALTH_OK)
		log_info("the panel works again");
	else if (changed && health->shown)
		log_error("%s; tftd keeps trying", explanation->message);
	status->state = state;
	status->error = code;
	status->explanation = *explanation;
}

static void fail(struct health *health, int code, const struct error *explanation)
{
	set_state(health, HEALTH_FAILED, code, explanation);
	health->status.bus_errors++;
	health_release(health);
	health->pause_ns = CLAMP(2 * health->pause_ns, FIRST_PAUSE_NS, LONGEST_PAUSE_NS);
	health->due_ns = monotonic_ns() + health->pause_ns;
}

void health_inspect_bus(struct health *health)
{
	struct error error;
	int r = panel_flush(health->display->panel, &error);

	if (r < 0)
		fail(health, r, &error);
}

/*
 * Closes the display if it needs a fresh start. A panel that falls silent gets one, in case it has
 * hung, and no other until it answers.
 */
static void check(struct health *health)
{
	struct panel *panel = health->display->panel;
	struct error error;

	schedule_check(health);
	if (health->status.state == HEALTH_SILENT) {
		log_debug("health: listening for the silent panel");
		if (panel_answers_again(panel))
			health_release(health);
	} else if (!health->status.panel.reads_status) {
		log_debug("health: the timed refresh is due");
		display_renew(health->display);
	} else if (panel_check(panel, &error) != PANEL_OK) {
		log_warning("%s; initialising and repainting it", error.message);
		health->status.repairs++;
		health_release(health);
	}
}

/* For a panel that was just started afresh and shows its picture. */
static int assess(struct health *health, struct error *error)
{
	struct panel *panel = health->display->panel;
	struct panel_facts *facts = &health->status.panel;
	struct identity identity = facts->identity;
	int r;

	panel_vet_status(panel);
	r = panel_flush(panel, error);
	if (r < 0)
		return r;
	*facts = panel_get_facts(panel);
	if (health->answered)
		facts->identity = identity;

	if (health->answered && !facts->answers) {
		error_format(
			error,
			"the panel no longer answers; check its supply and wires, or run 'ili-cli doctor'");
		set_state(health, HEALTH_SILENT, -ENXIO, error);
	} else {
		set_state(health, HEALTH_OK, 0, &(struct error){ 0 });
	}
	health->answered |= facts->answers;
	health->shown = true;
	health->pause_ns = 0;
	schedule_check(health);
	return 0;
}

static int restart(struct health *health, struct output_state state, struct frame frame,
                   struct error *error)
{
	struct display *display;
	int r = display_open(health->host, &health->module, &health->status.counters, &display,
	                     error);

	if (r < 0)
		return r;
	health->display = display;
	r = display_show(display, state, frame, error);
	return r < 0 ? r : assess(health, error);
}

static int update(struct health *health, struct output_state state, struct frame frame,
                  struct error *error)
{
	struct panel *panel = health->display->panel;
	int r;

	/* A dip in the supply while it slept may have left no mark. */
	if (health->shown && state.power && !panel_is_on(panel) &&
	    !panel_status_shows_reset(panel)) {
		log_debug(
			"health: no register would show a reset, so the panel is set up as it wakes");
		display_renew(health->display);
	}
	r = display_show(health->display, state, frame, error);
	return r < 0 || health->shown ? r : assess(health, error);
}

int health_show(struct health *health, struct output_state state, struct frame frame)
{
	struct error error;
	int r;

	if (health->display && monotonic_ns() >= health->due_ns)
		check(health);
	r = health->display ? update(health, state, frame, &error)
	                    : restart(health, state, frame, &error);
	if (r < 0)
		fail(health, r, &error);
	return r;
}
