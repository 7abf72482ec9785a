#include "tracker.h"

#include <math.h>

#include "log.h"

/* The readings of a calibration span more than the longest period. */
#define READING_INTERVAL_NS ((double)PERIOD_MAX_NS / (CALIBRATION_READINGS - 4))

/* A reading that took longer was interrupted, and does not tell when the chip answered. */
#define READING_WINDOW_MAX_NS (600 * NS_PER_US)

/* The limits for one update. An unexpected position must be confirmed by two more readings. */
#define READINGS_MAX 8
#define CONFIRMATIONS 2
#define EDGES_MAX 3
#define MISSES_MAX 3

/* With less error than this fraction of a period, a wrong answer is unlikely to agree by luck. */
#define SURE (1.0 / 16)

/* After an update, wait for a TE edge if the clock would be this far off this much later. */
#define LOOKAHEAD_NS (100 * NS_PER_MS)
#define LOOKAHEAD_ERROR_NS 250e3

/* 45h is asked again after an update once the period may be this far off. */
#define STALE_PERIOD_ERROR 0.04

static const char TE_SILENT[] = "TE is silent; check its wire, or leave bus.te out";
static const char TE_ERRATIC[] = "TE does not pulse steadily; check its wire, or leave bus.te out";
static const char SCANLINE_NONSENSE[] = "the panel's answers to 45h make no sense";

static uint64_t now_ns(const struct vblank_tracker *tracker)
{
	return host_now_ns(panel_get_host(tracker->panel));
}

static void pause_for(const struct vblank_tracker *tracker, double ns)
{
	host_wait_ns(panel_get_host(tracker->panel), (uint64_t)ns);
}

static bool give_up(struct vblank_tracker *tracker, const char *reason)
{
	struct error earlier = tracker->warning;

	error_format(&tracker->warning, "%s%s%s", earlier.message, *earlier.message ? "; and " : "",
	             reason);
	tracker->source = SCANOUT_SOURCE_NONE;
	return false;
}

/* Gives up a source after several mispredictions in a row, as when the period has changed. */
static bool count_miss(struct vblank_tracker *tracker, bool mispredicted, const char *reason)
{
	tracker->misses = mispredicted ? tracker->misses + 1 : 0;
	return tracker->misses < MISSES_MAX || give_up(tracker, reason);
}

/* ---- TE ---- */

static void set_te(struct vblank_tracker *tracker, bool on)
{
	if (tracker->te_is_on != on)
		panel_set_te(tracker->panel, on);
	tracker->te_is_on = on;
}

static bool await_edge(struct vblank_tracker *tracker, double period_ns, uint64_t *edge_ns)
{
	uint64_t deadline_ns = now_ns(tracker) + (uint64_t)(2.5 * period_ns);

	return panel_take_te_edge(tracker->panel, deadline_ns, edge_ns) ||
	       give_up(tracker, TE_SILENT);
}

static bool acquire_te(struct vblank_tracker *tracker)
{
	uint64_t edges_ns[CALIBRATION_EDGES];
	int count = 0;

	set_te(tracker, true);
	while (count < CALIBRATION_EDGES && await_edge(tracker, PERIOD_MAX_NS, &edges_ns[count]))
		count++;
	set_te(tracker, false);
	return count == CALIBRATION_EDGES &&
	       (calibrate_by_edges(edges_ns, tracker->counter.lines, &tracker->clock) ||
	        give_up(tracker, TE_ERRATIC));
}

static enum verdict observe_edge(struct vblank_tracker *tracker, uint64_t edge_ns)
{
	return scanout_clock_observe(&tracker->clock,
	                             scanout_pos_of_edge(tracker->counter.lines, edge_ns));
}

static bool locate_by_te(struct vblank_tracker *tracker, double tolerance_ns)
{
	struct scanout_clock *clock = &tracker->clock;
	uint64_t edge_ns;

	set_te(tracker, true);
	if (scanout_clock_error_ns(clock, now_ns(tracker)) <= tolerance_ns)
		return true;
	for (int i = 0; i < EDGES_MAX; i++) {
		if (!await_edge(tracker, clock->period_ns, &edge_ns))
			return false;
		if (observe_edge(tracker, edge_ns) != VERDICT_DISAGREES)
			return true;
	}
	return give_up(tracker, TE_ERRATIC);
}

/* Returns false if no edge came by the deadline. */
static bool take_edges(struct vblank_tracker *tracker, uint64_t deadline_ns)
{
	uint64_t edge_ns;
	int count = 0;

	for (; count < GPIO_EDGES_QUEUED && tracker->source == SCANOUT_SOURCE_TE &&
	       panel_take_te_edge(tracker->panel, count ? 0 : deadline_ns, &edge_ns);
	     count++) {
		enum verdict verdict = observe_edge(tracker, edge_ns);

		if (verdict != VERDICT_UNKNOWN)
			count_miss(tracker, verdict == VERDICT_DISAGREES, TE_ERRATIC);
		if (verdict == VERDICT_DISAGREES)
			tracker->clock.has_phase = false;
	}
	return count > 0;
}

static void end_update_by_te(struct vblank_tracker *tracker, uint64_t deadline_ns)
{
	const struct scanout_clock *clock = &tracker->clock;
	double edge_phase = scanout_pos_of_edge(tracker->counter.lines, 0).phase;
	double to_go;
	uint64_t now;

	take_edges(tracker, 0);
	now = now_ns(tracker);
	to_go = edge_phase - scanout_clock_phase(clock, now);
	if (scanout_clock_error_ns(clock, now + LOOKAHEAD_NS) > LOOKAHEAD_ERROR_NS &&
	    now + (uint64_t)((to_go - floor(to_go)) * clock->period_ns) < deadline_ns)
		take_edges(tracker, deadline_ns);
}

/* ---- 45h ---- */

/* Returns false if the thread was interrupted. */
static bool take_reading(struct vblank_tracker *tracker, struct reading *reading)
{
	uint64_t before_ns = now_ns(tracker);

	reading->count = panel_read_scanline(tracker->panel);
	reading->window_ns = now_ns(tracker) - before_ns;
	reading->at_ns = before_ns + reading->window_ns / 2;
	return reading->window_ns <= READING_WINDOW_MAX_NS;
}

static bool acquire_scanline(struct vblank_tracker *tracker)
{
	struct reading readings[CALIBRATION_READINGS];
	int count = 0;

	for (int tries = 0; count < CALIBRATION_READINGS; tries++) {
		if (tries == 2 * CALIBRATION_READINGS)
			return give_up(tracker, "reading 45h takes too long to time anything by");
		count += take_reading(tracker, &readings[count]);
		pause_for(tracker, READING_INTERVAL_NS);
	}
	return calibrate_by_readings(readings, count, &tracker->counter, &tracker->clock) ||
	       give_up(tracker, SCANLINE_NONSENSE);
}

static bool locate_by_scanline(struct vblank_tracker *tracker)
{
	struct scanout_clock *clock = &tracker->clock;
	double line_ns = clock->period_ns / scanout_line_count(tracker->counter.lines);
	int confirmations_due = 0, wrong = 0;
	bool mispredicted = false, after_gap = false;

	for (int i = 0; i < READINGS_MAX; i++) {
		struct reading reading;
		struct scanout_pos pos;
		enum verdict verdict;
		bool sure;

		if (!take_reading(tracker, &reading))
			continue;
		if (!scanout_pos_of_reading(tracker->counter, clock->period_ns, reading, &pos)) {
			/*
			 * A false count of 0 is brief, but some chips give 0 throughout the
			 * porches.
			 */
			pause_for(tracker, (wrong++ == 0 ? 2 : 16) * line_ns);
			continue;
		}
		sure = scanout_clock_error_ns(clock, reading.at_ns) < SURE * clock->period_ns;
		after_gap |= (double)(reading.at_ns - clock->last.at_ns) > clock->period_ns / 2;
		verdict = scanout_clock_observe(clock, pos);
		mispredicted |= verdict == VERDICT_DISAGREES;
		wrong += verdict == VERDICT_DISAGREES;
		confirmations_due = sure && verdict == VERDICT_AGREES
		                            ? MAX(confirmations_due - 1, 0)
		                            : CONFIRMATIONS;
		if (confirmations_due == 0)
			return !after_gap || count_miss(tracker, mispredicted, SCANLINE_NONSENSE);

		/* Wait until a count that is stuck would disagree with the clock. */
		pause_for(tracker, 4 * pos.error_ns + clock->period_ns / 50);
	}
	clock->has_phase = false;
	return wrong >= READINGS_MAX / 2 && give_up(tracker, SCANLINE_NONSENSE);
}

static void end_update_by_scanline(struct vblank_tracker *tracker, uint64_t deadline_ns)
{
	const struct scanout_clock *clock = &tracker->clock;
	uint64_t due_ns = clock->last.at_ns + (uint64_t)(0.75 * clock->period_ns);

	if (!clock->has_phase || due_ns > deadline_ns ||
	    scanout_clock_period_error(clock, due_ns) < STALE_PERIOD_ERROR)
		return;
	host_wait_until(panel_get_host(tracker->panel), due_ns);
	locate_by_scanline(tracker);
}

/* ---- Either ---- */

bool tracker_acquire(struct vblank_tracker *tracker)
{
	struct panel *panel = tracker->panel;

	*tracker = (struct vblank_tracker){ .panel = panel,
		                            .counter = { .lines = panel_get_scanout_lines(panel),
		                                         .lines_per_count = 1 } };
	if (panel_has_te(panel) && acquire_te(tracker))
		tracker->source = SCANOUT_SOURCE_TE;
	else if (panel_has_scanline(panel) && acquire_scanline(tracker))
		tracker->source = SCANOUT_SOURCE_SCANLINE;
	else
		return false;
	log_debug("sync: a refresh has %d lines and takes %.3f ms",
	          scanout_line_count(tracker->counter.lines), tracker->clock.period_ns / NS_PER_MS);
	return true;
}

bool tracker_locate(struct vblank_tracker *tracker, double tolerance_ns)
{
	if (tracker->source == SCANOUT_SOURCE_TE)
		return locate_by_te(tracker, tolerance_ns);
	return locate_by_scanline(tracker);
}

void tracker_end_update(struct vblank_tracker *tracker, uint64_t deadline_ns)
{
	if (tracker->source == SCANOUT_SOURCE_TE)
		end_update_by_te(tracker, deadline_ns);
	else if (tracker->source == SCANOUT_SOURCE_SCANLINE)
		end_update_by_scanline(tracker, deadline_ns);
	set_te(tracker, false);
}
