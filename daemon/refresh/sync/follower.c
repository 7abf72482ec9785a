#include "follower.h"

#include <math.h>

#include "log.h"

/* The readings of a survey span more than the longest period. */
#define READING_INTERVAL_NS ((double)PERIOD_MAX_NS / (SURVEY_READINGS - 4))

/* A reading that took longer was interrupted, and does not tell when the chip answered. */
#define READING_WINDOW_MAX_NS (600 * NS_PER_US)

/* One update asks this often at most, and a sighting that is a surprise must be borne out twice. */
#define READINGS_MAX 8
#define CONFIRMATIONS 2
#define EDGES_MAX 3
#define STRIKES_MAX 3

/* With less error than this share of a period, a wrong answer is unlikely to agree by chance. */
#define SURE (1.0 / 16)

/* TE is waited for after an update if the next, this much later, would have more error. */
#define OUTLOOK_NS (100 * NS_PER_MS)
#define OUTLOOK_ERROR_NS 250e3

/* 45h is asked again after an update once the period may be this far off. */
#define STALE_PERIOD_ERROR 0.04

static const char TE_SILENT[] = "TE is silent; check its wire, or leave bus.te out";
static const char TE_ERRATIC[] = "TE does not pulse steadily; check its wire, or leave bus.te out";
static const char SCANLINE_NONSENSE[] = "the panel's answers to 45h make no sense";

static uint64_t now_ns(const struct follower *follower)
{
	return host_now_ns(panel_get_host(follower->panel));
}

static void pause_for(const struct follower *follower, double ns)
{
	host_wait_ns(panel_get_host(follower->panel), (uint64_t)ns);
}

static bool give_up(struct follower *follower, const char *reason)
{
	struct error earlier = follower->doubt;

	error_format(&follower->doubt, "%s%s%s", earlier.message, *earlier.message ? "; and " : "",
	             reason);
	follower->source = SCAN_SOURCE_NONE;
	return false;
}

/* A period that has changed shows as one surprise after another. */
static bool keep_score(struct follower *follower, bool surprised, const char *reason)
{
	follower->strikes = surprised ? follower->strikes + 1 : 0;
	return follower->strikes < STRIKES_MAX || give_up(follower, reason);
}

/* ---- TE ---- */

static void set_te(struct follower *follower, bool on)
{
	if (follower->te_is_on != on)
		panel_set_te(follower->panel, on);
	follower->te_is_on = on;
}

static bool await_edge(struct follower *follower, double period_ns, uint64_t *edge_ns)
{
	uint64_t deadline_ns = now_ns(follower) + (uint64_t)(2.5 * period_ns);

	return panel_take_te_edge(follower->panel, deadline_ns, edge_ns) ||
	       give_up(follower, TE_SILENT);
}

static bool acquire_te(struct follower *follower)
{
	uint64_t edges_ns[SURVEY_EDGES];
	int count = 0;

	set_te(follower, true);
	while (count < SURVEY_EDGES && await_edge(follower, PERIOD_MAX_NS, &edges_ns[count]))
		count++;
	set_te(follower, false);
	return count == SURVEY_EDGES &&
	       (survey_edges(edges_ns, follower->counter.lines, &follower->clock) ||
	        give_up(follower, TE_ERRATIC));
}

static enum verdict observe_edge(struct follower *follower, uint64_t edge_ns)
{
	return scan_clock_observe(&follower->clock,
	                          sighting_of_edge(follower->counter.lines, edge_ns));
}

static bool locate_by_te(struct follower *follower, double tolerance_ns)
{
	struct scan_clock *clock = &follower->clock;
	uint64_t edge_ns;

	set_te(follower, true);
	if (scan_clock_error_ns(clock, now_ns(follower)) <= tolerance_ns)
		return true;
	for (int i = 0; i < EDGES_MAX; i++) {
		if (!await_edge(follower, clock->period_ns, &edge_ns))
			return false;
		if (observe_edge(follower, edge_ns) != VERDICT_DISAGREES)
			return true;
	}
	return give_up(follower, TE_ERRATIC);
}

/* Returns false if no edge came by the deadline. */
static bool take_edges(struct follower *follower, uint64_t deadline_ns)
{
	uint64_t edge_ns;
	int count = 0;

	for (; count < GPIO_EDGES_QUEUED && follower->source == SCAN_SOURCE_TE &&
	       panel_take_te_edge(follower->panel, count ? 0 : deadline_ns, &edge_ns);
	     count++) {
		enum verdict verdict = observe_edge(follower, edge_ns);

		if (verdict != VERDICT_UNKNOWN)
			keep_score(follower, verdict == VERDICT_DISAGREES, TE_ERRATIC);
		if (verdict == VERDICT_DISAGREES)
			follower->clock.has_phase = false;
	}
	return count > 0;
}

static void rest_te(struct follower *follower, uint64_t deadline_ns)
{
	const struct scan_clock *clock = &follower->clock;
	double edge_phase = sighting_of_edge(follower->counter.lines, 0).phase;
	double to_go;
	uint64_t now;

	take_edges(follower, 0);
	now = now_ns(follower);
	to_go = edge_phase - scan_clock_phase(clock, now);
	if (scan_clock_error_ns(clock, now + OUTLOOK_NS) > OUTLOOK_ERROR_NS &&
	    now + (uint64_t)((to_go - floor(to_go)) * clock->period_ns) < deadline_ns)
		take_edges(follower, deadline_ns);
}

/* ---- 45h ---- */

/* Returns false if the thread was interrupted. */
static bool take_reading(struct follower *follower, struct reading *reading)
{
	uint64_t before_ns = now_ns(follower);

	reading->count = panel_read_scanline(follower->panel);
	reading->window_ns = now_ns(follower) - before_ns;
	reading->at_ns = before_ns + reading->window_ns / 2;
	return reading->window_ns <= READING_WINDOW_MAX_NS;
}

static bool acquire_scanline(struct follower *follower)
{
	struct reading readings[SURVEY_READINGS];
	int count = 0;

	for (int tries = 0; count < SURVEY_READINGS; tries++) {
		if (tries == 2 * SURVEY_READINGS)
			return give_up(follower, "reading 45h takes too long to time anything by");
		count += take_reading(follower, &readings[count]);
		pause_for(follower, READING_INTERVAL_NS);
	}
	return survey_readings(readings, count, &follower->counter, &follower->clock) ||
	       give_up(follower, SCANLINE_NONSENSE);
}

static bool locate_by_scanline(struct follower *follower)
{
	struct scan_clock *clock = &follower->clock;
	double line_ns = clock->period_ns / scan_line_count(follower->counter.lines);
	int owed = 0, wrong = 0;
	bool surprised = false, long_unseen = false;

	for (int i = 0; i < READINGS_MAX; i++) {
		struct reading reading;
		struct sighting sighting;
		enum verdict verdict;
		bool sure;

		if (!take_reading(follower, &reading))
			continue;
		if (!sighting_of_reading(follower->counter, clock->period_ns, reading, &sighting)) {
			/* A false 0 is soon over, but one may last for the whole of the porches. */
			pause_for(follower, (wrong++ == 0 ? 2 : 16) * line_ns);
			continue;
		}
		sure = scan_clock_error_ns(clock, reading.at_ns) < SURE * clock->period_ns;
		long_unseen |= (double)(reading.at_ns - clock->last.at_ns) > clock->period_ns / 2;
		verdict = scan_clock_observe(clock, sighting);
		surprised |= verdict == VERDICT_DISAGREES;
		wrong += verdict == VERDICT_DISAGREES;
		owed = sure && verdict == VERDICT_AGREES ? MAX(owed - 1, 0) : CONFIRMATIONS;
		if (owed == 0)
			return !long_unseen || keep_score(follower, surprised, SCANLINE_NONSENSE);

		/* Long enough for a count that is stuck to disagree. */
		pause_for(follower, 4 * sighting.error_ns + clock->period_ns / 50);
	}
	clock->has_phase = false;
	return wrong >= READINGS_MAX / 2 && give_up(follower, SCANLINE_NONSENSE);
}

static void rest_scanline(struct follower *follower, uint64_t deadline_ns)
{
	const struct scan_clock *clock = &follower->clock;
	uint64_t due_ns = clock->last.at_ns + (uint64_t)(0.75 * clock->period_ns);

	if (!clock->has_phase || due_ns > deadline_ns ||
	    scan_clock_period_error(clock, due_ns) < STALE_PERIOD_ERROR)
		return;
	host_wait_until(panel_get_host(follower->panel), due_ns);
	locate_by_scanline(follower);
}

/* ---- Either ---- */

bool follower_acquire(struct follower *follower)
{
	struct panel *panel = follower->panel;

	*follower = (struct follower){ panel, .counter = { panel_get_scan_lines(panel), 1 } };
	if (panel_has_te(panel) && acquire_te(follower))
		follower->source = SCAN_SOURCE_TE;
	else if (panel_has_scanline(panel) && acquire_scanline(follower))
		follower->source = SCAN_SOURCE_SCANLINE;
	else
		return false;
	log_debug("sync: a pass of the scan has %d lines and takes %.3f ms",
	          scan_line_count(follower->counter.lines), follower->clock.period_ns / NS_PER_MS);
	return true;
}

bool follower_locate(struct follower *follower, double tolerance_ns)
{
	if (follower->source == SCAN_SOURCE_TE)
		return locate_by_te(follower, tolerance_ns);
	return locate_by_scanline(follower);
}

void follower_rest(struct follower *follower, uint64_t deadline_ns)
{
	if (follower->source == SCAN_SOURCE_TE)
		rest_te(follower, deadline_ns);
	else if (follower->source == SCAN_SOURCE_SCANLINE)
		rest_scanline(follower, deadline_ns);
	set_te(follower, false);
}
