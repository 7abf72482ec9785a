#include "sync.h"

#include <math.h>
#include <string.h>

#include "log.h"
#include "schedule.h"
#include "tracker.h"

/* A TN glass begins to flicker below this rate. */
#define LONGEST_PERIOD_NS (1e9 / 60)

/*
 * The period is set to a full frame's write time times the first of these. If that would flicker,
 * the second is used, and a full frame is written across two refreshes.
 */
#define ONE_REFRESH_MARGIN 1.08
#define TWO_REFRESH_SHARE 0.625

/*
 * As fractions of a period: the margin for a thread that wakes late, and the largest error of the
 * clock with which an update may start.
 */
#define MARGIN (1.0 / 16)
#define TOLERANCE (1.0 / 8)

/* Porches that are not known are assumed to be shorter than this fraction of a period. */
#define UNKNOWN_PORCHES (1.0 / 16)

/* A plan that is late by less than this fraction of its time may still fit, so it is timed. */
#define NEAR_MISS (1.0 / 16)

/* Each wait is this much longer than needed, so that several bursts can follow it at once. */
#define BATCH_NS 300e3

/* A lost scanout is sought with exponential backoff, which a minute of tracking resets. */
#define FIRST_RETRY_NS NS_PER_SECOND
#define STEADY_NS (60 * NS_PER_SECOND)

/* Shorter updates tell more about the scheduler than about the bus. */
#define SPEED_SAMPLE_MIN_NS 200e3

struct update {
	bool is_located;
	uint64_t begun_ns, sending_ns, waited_ns;
	uint64_t cost_ns, pixels;
};

struct sync {
	struct panel *panel;
	struct host *host;
	struct sync_status *status;
	struct vblank_tracker tracker;
	uint64_t acquired_ns, retry_ns, backoff_ns;

	uint16_t *transformed;      /* NULL until the scanout has been found */
	uint16_t *transform_buffer; /* which takes no memory until then */
	bool rate_is_chosen;
	struct bus_speed speed;
	bool speed_is_measured;

	struct update update;
	struct cost_model cost_model;
	struct schedule schedule;
	uint64_t refresh_ns; /* when the old refresh of the last timed update began */
	double guard_ns;
};

DEFINE_CLEANUP(struct sync *, sync_destroy)

static bool is_tracking(const struct sync *sync)
{
	return sync->tracker.source != SCANOUT_SOURCE_NONE;
}

/* ---- Finding the scanout ---- */

static bool has_source(const struct panel *panel)
{
	return panel_has_te(panel) || panel_has_scanline(panel);
}

static void publish(struct sync *sync)
{
	static const char *const names[] = {
		[SCANOUT_SOURCE_TE] = "te", [SCANOUT_SOURCE_SCANLINE] = "45h"
	};
	const struct vblank_tracker *tracker = &sync->tracker;
	struct sync_status *status = sync->status;

	status->source = names[tracker->source];
	status->refresh_hz = is_tracking(sync) ? NS_PER_SECOND / tracker->clock.period_ns : 0;
	if (strcmp(status->warning.message, tracker->warning.message) == 0)
		return;
	status->warning = tracker->warning;
	if (*status->warning.message)
		log_info("%s: %s",
		         is_tracking(sync) ? "following the scan by 45h" : "updates may tear",
		         status->warning.message);
	else
		log_info("following the scan again");
}

static void plan_retry(struct sync *sync)
{
	sync->retry_ns = host_now_ns(sync->host) + sync->backoff_ns;
	sync->backoff_ns = MAX(2 * sync->backoff_ns, FIRST_RETRY_NS);
}

static bool acquire(struct sync *sync)
{
	if (!tracker_acquire(&sync->tracker)) {
		plan_retry(sync);
		return false;
	}
	sync->acquired_ns = host_now_ns(sync->host);
	if (sync->transformed)
		return false;
	sync->transformed = sync->transform_buffer;
	panel_write_in_scanout_order(sync->panel);
	return true;
}

int sync_create(struct panel *panel, struct sync_status *status, struct sync **result,
                struct error *error)
{
	CLEANUP(sync_destroy) struct sync *sync = calloc(1, sizeof(*sync));
	struct panel_screen screen = panel_get_screen(panel);
	int r;

	if (!sync)
		return error_no_memory(error);
	*sync = (struct sync){
		.panel = panel,
		.host = panel_get_host(panel),
		.status = status,
		.tracker.panel = panel,
		.speed = { 1, 1 },
		.transform_buffer = malloc(sizeof(uint16_t) * screen.width * screen.height),
	};
	r = sync->transform_buffer ? panel_claim_te(panel, error) : error_no_memory(error);
	if (r < 0)
		return r;

	if (has_source(panel)) {
		acquire(sync);
	} else {
		panel_explain_no_scanout(panel, &sync->tracker.warning);
		status->warning = sync->tracker.warning;
	}
	publish(sync);
	*result = TAKE(sync);
	return 0;
}

void sync_destroy(struct sync *sync)
{
	if (sync)
		free(sync->transform_buffer);
	free(sync);
}

void sync_restart(struct sync *sync)
{
	sync->tracker.clock.has_phase = false;
	sync->retry_ns = 0;
}

/* The first retry comes at once, for a chip that refreshes only while its display is on. */
bool sync_prepare(struct sync *sync, const struct frame *frame)
{
	bool transforms;

	if (!panel_is_on(sync->panel)) {
		sync->tracker.clock.has_phase = false;
		return false;
	}
	if (is_tracking(sync) || !has_source(sync->panel) || frame->row_count == 0 ||
	    host_now_ns(sync->host) < sync->retry_ns)
		return false;
	transforms = acquire(sync);
	publish(sync);
	return transforms;
}

/*
 * Sets the fastest rate at which a full frame fits one refresh, or else two, or else the slowest.
 */
static void choose_rate(struct sync *sync, double frame_ns)
{
	double period_ns = sync->tracker.clock.period_ns;
	double wanted_ns = ONE_REFRESH_MARGIN * frame_ns;

	if (wanted_ns > LONGEST_PERIOD_NS)
		wanted_ns = TWO_REFRESH_SHARE * frame_ns;
	sync->rate_is_chosen = true;
	if (!panel_set_refresh_period(sync->panel, period_ns, MAX(wanted_ns, period_ns),
	                              LONGEST_PERIOD_NS))
		return;
	log_debug("sync: a full frame takes %.1f ms, so the refresh rate is set anew",
	          frame_ns / NS_PER_MS);
	host_wait_ns(sync->host, (uint64_t)period_ns);
	acquire(sync);
}

/* ---- Updates ---- */

struct frame sync_transform(struct sync *sync, struct frame frame)
{
	struct row_range rows = { frame.first_row, frame.row_count };

	if (!panel_is_transformed(sync->panel))
		return frame;
	rows = panel_transform_rows(sync->panel, frame.pixels, rows, sync->transformed);
	frame.pixels = sync->transformed;
	frame.first_row = rows.first;
	frame.row_count = rows.count;
	return frame;
}

static bool can_fit(struct sync *sync, const struct plan *plan)
{
	const struct schedule_setup setup = {
		.plan = plan,
		.cost_model = &sync->cost_model,
		.speed = sync->speed,
		.held_scroll = panel_get_scroll(sync->panel),
		.held_window = panel_get_window(sync->panel),
		.height = panel_get_transformed_size(sync->panel).height,
		.lines = sync->tracker.counter.lines,
		.period_ns = sync->tracker.clock.period_ns,
	};
	double pixels_ns = (double)sync->update.pixels * sync->cost_model.pixel_ns;
	double ns = pixels_ns * sync->speed.pixels +
	            ((double)plan->ns - pixels_ns) * sync->speed.commands;

	if (ns > 2 * setup.period_ns)
		return false;
	schedule_init(&sync->schedule, &setup);
	return sync->schedule.slack_ns >= -NEAR_MISS * ns;
}

/*
 * Chooses the refresh that the update will follow: the first that leaves a margin, or an earlier
 * one without the margin if the update would otherwise be delayed by more than a period. It is
 * never earlier than the last update's.
 */
static void choose_refresh(struct sync *sync)
{
	const struct scanout_clock *clock = &sync->tracker.clock;
	const struct schedule *schedule = &sync->schedule;
	uint64_t now_ns = host_now_ns(sync->host);
	double period_ns = clock->period_ns, phase = scanout_clock_phase(clock, now_ns);
	double error_ns = scanout_clock_error_ns(clock, now_ns + (uint64_t)(1.5 * period_ns));
	double margin_ns, refresh, delay_ns;

	if (!schedule->setup.lines.porches_known)
		error_ns += UNKNOWN_PORCHES * period_ns;
	sync->guard_ns = CLAMP(schedule->step_slack_ns / 2, 0, error_ns);
	margin_ns = MIN(schedule->step_slack_ns, error_ns + MARGIN * period_ns);

	refresh = ceil(phase - (schedule->latest_start_ns - margin_ns) / period_ns);
	delay_ns = (double)(now_ns - sync->update.begun_ns) + (refresh - phase) * period_ns +
	           schedule->no_wait_start_ns + sync->guard_ns + BATCH_NS;
	if (delay_ns > period_ns && sync->guard_ns < margin_ns)
		refresh = ceil(phase - (schedule->latest_start_ns - sync->guard_ns) / period_ns);
	refresh = MAX(refresh, round(scanout_clock_phase(clock, sync->refresh_ns)));
	sync->refresh_ns = now_ns + (int64_t)((refresh - phase) * period_ns);
}

bool sync_begin(struct sync *sync, const struct plan *plan, bool is_whole)
{
	struct update *update = &sync->update;
	bool is_timed = false;

	*update = (struct update){ .cost_ns = plan->ns };
	if (!is_tracking(sync) || plan->ns == 0)
		return false;
	for (size_t i = 0; i < plan->burst_count; i++)
		update->pixels += plan->bursts[i].pixel_count;
	sync->cost_model = panel_get_cost_model(sync->panel);
	update->begun_ns = host_now_ns(sync->host);

	if (panel_is_on(sync->panel)) {
		update->is_located = is_whole && can_fit(sync, plan);
		is_timed = update->is_located &&
		           tracker_locate(&sync->tracker,
		                          MIN(TOLERANCE * sync->tracker.clock.period_ns,
		                              sync->schedule.step_slack_ns / 3));
		if (is_timed && sync->schedule.slack_ns >= 0)
			sync->status->timed++;
		else
			sync->status->untimed++;
	}
	if (is_timed)
		choose_refresh(sync);
	update->sending_ns = host_now_ns(sync->host);
	return is_timed;
}

/* Returns the real time that it took. */
static uint64_t wait_until(struct sync *sync, uint64_t time_ns)
{
	uint64_t from_ns, real_from_ns;

	panel_send_buffered(sync->panel);
	from_ns = host_now_ns(sync->host);
	real_from_ns = monotonic_ns();
	host_wait_until(sync->host, time_ns);
	sync->update.waited_ns += host_now_ns(sync->host) - from_ns;
	return monotonic_ns() - real_from_ns;
}

uint64_t sync_send(struct sync *sync)
{
	const struct schedule *schedule = &sync->schedule;
	const struct plan *plan = schedule->setup.plan;
	double batch_ns = CLAMP((schedule->step_slack_ns - 2 * sync->guard_ns) / 4, 0, BATCH_NS);
	int stride = panel_get_transformed_size(sync->panel).width;
	struct schedule_cursor cursor = { 0 };
	struct schedule_step step;
	uint64_t now_ns = 0, real_ns = 0;

	sync->update.cost_ns = 0;
	while (schedule_next(schedule, &cursor, &step)) {
		uint64_t release_ns =
			sync->refresh_ns + (int64_t)(step.release_ns + sync->guard_ns);
		struct burst burst = step.burst;

		if (now_ns < release_ns)
			now_ns = host_now_ns(sync->host);
		if (now_ns < release_ns)
			real_ns += wait_until(sync, release_ns + (uint64_t)batch_ns);
		if (step.is_scroll) {
			panel_scroll(sync->panel, plan->scroll);
			panel_send_buffered(sync->panel);
		} else {
			panel_write(sync->panel, burst,
			            plan->pixels + burst.page * stride + burst.column, stride);
		}
		sync->update.cost_ns += step.cost_ns;
	}
	return real_ns;
}

/* An update that another program interrupted must not pass for a slow bus. */
static void approach(double *speed, double sample)
{
	*speed += (CLAMP(sample, *speed / 4, *speed * 1.25) - *speed) / 4;
}

/* What an update took is put down to its pixels or to its commands, whichever it had more of. */
static void learn_speed(struct sync *sync, double busy_ns)
{
	struct bus_speed *speed = &sync->speed;
	double pixels_ns = (double)sync->update.pixels * sync->cost_model.pixel_ns;
	double commands_ns = (double)sync->update.cost_ns - pixels_ns;

	if (!sync->speed_is_measured)
		speed->pixels = speed->commands = busy_ns / (pixels_ns + commands_ns);
	else if (pixels_ns + commands_ns < SPEED_SAMPLE_MIN_NS)
		return;
	else if (pixels_ns > 4 * commands_ns)
		approach(&speed->pixels, (busy_ns - commands_ns * speed->commands) / pixels_ns);
	else
		approach(&speed->commands, (busy_ns - pixels_ns * speed->pixels) / commands_ns);
	sync->speed_is_measured = true;
}

void sync_end(struct sync *sync)
{
	const struct update *update = &sync->update;
	struct vblank_tracker *tracker = &sync->tracker;
	uint64_t now_ns, busy_ns;

	if (!update->begun_ns)
		return;
	now_ns = host_now_ns(sync->host);
	busy_ns = now_ns - update->sending_ns - update->waited_ns;
	learn_speed(sync, (double)busy_ns);

	/*
	 * An update may be delayed by one refresh period in total. Spend what is left of that on
	 * re-syncing.
	 */
	if (update->is_located) {
		tracker_end_update(tracker,
		                   update->begun_ns + busy_ns + (uint64_t)tracker->clock.period_ns);
		sync->status->wait_ns += host_now_ns(sync->host) - update->begun_ns - busy_ns;
	}

	/*
	 * The first update after the scanout is found is a full frame, so its time sets the rate.
	 */
	if (!is_tracking(sync)) {
		if (now_ns - sync->acquired_ns > STEADY_NS)
			sync->backoff_ns = 0;
		plan_retry(sync);
	} else if (!sync->rate_is_chosen) {
		choose_rate(sync, (double)busy_ns);
	}
	tracker->clock.has_phase &= panel_is_on(sync->panel);
	publish(sync);
}
