#include "calibrate.h"

#include <assert.h>
#include <math.h>

/* The kernel stamps an edge in its interrupt, which may come this late. */
#define EDGE_ERROR_NS 30e3

#define EDGE_PERIOD_ERROR 0.005
#define READING_PERIOD_ERROR 0.02

/* A measured line count that is within this many of the expected one is taken to be that. */
#define LINE_COUNT_SLACK 6
#define PORCHES_MAX 254

bool scanout_pos_of_reading(struct line_counter counter, double period_ns, struct reading reading,
                            struct scanout_pos *pos)
{
	double counts = (double)scanout_line_count(counter.lines) / counter.lines_per_count;

	*pos = (struct scanout_pos){
		.at_ns = reading.at_ns,
		.phase = (reading.count + 0.5) / counts,
		.error_ns = ((double)reading.window_ns + period_ns / counts) / 2,
	};
	return reading.count > 0 && reading.count <= counts;
}

struct scanout_pos scanout_pos_of_edge(struct scanout_lines lines, uint64_t edge_ns)
{
	double phase = (double)(lines.back_porch + lines.rows) / scanout_line_count(lines);

	return (struct scanout_pos){ .at_ns = edge_ns, .phase = phase, .error_ns = EDGE_ERROR_NS };
}

static bool is_plausible(double period_ns)
{
	return period_ns >= PERIOD_MIN_NS && period_ns <= PERIOD_MAX_NS;
}

bool calibrate_by_edges(const uint64_t edges_ns[CALIBRATION_EDGES], struct scanout_lines lines,
                        struct scanout_clock *clock)
{
	double period_ns =
		(double)(edges_ns[CALIBRATION_EDGES - 1] - edges_ns[0]) / (CALIBRATION_EDGES - 1);

	if (!is_plausible(period_ns))
		return false;
	scanout_clock_init(clock, period_ns, EDGE_PERIOD_ERROR, edges_ns[0]);
	for (int i = 0; i < CALIBRATION_EDGES; i++)
		if (scanout_clock_observe(clock, scanout_pos_of_edge(lines, edges_ns[i])) ==
		    VERDICT_DISAGREES)
			return false;
	return true;
}

/* From one reading to the next. */
struct interval {
	double ns, counts;
};

static int compare_rates(const void *first, const void *second)
{
	const struct interval *a = first, *b = second;
	double difference = a->counts / a->ns - b->counts / b->ns;

	return (difference > 0) - (difference < 0);
}

/* Leaves out counts of 0, and intervals so long that a whole refresh may have been missed. */
static int list_intervals(const struct reading *readings, int count, struct interval *intervals)
{
	const struct reading *previous = NULL;
	int listed = 0;

	for (const struct reading *reading = readings; reading < readings + count; reading++) {
		if (reading->count == 0)
			continue;
		if (previous && reading->at_ns > previous->at_ns &&
		    reading->at_ns - previous->at_ns < PERIOD_MIN_NS)
			intervals[listed++] =
				(struct interval){ .ns = (double)(reading->at_ns - previous->at_ns),
				                   .counts = reading->count - previous->count };
		previous = reading;
	}
	return listed;
}

/* Measures the counts in a nanosecond, as rate, and in a refresh, as wrap. */
static bool measure(struct interval *intervals, int count, double *rate, double *wrap)
{
	struct interval rising = { 0 }, falling = { 0 };
	int wraps = 0;
	double median;

	if (count == 0)
		return false;
	qsort(intervals, count, sizeof(*intervals), compare_rates);
	median = intervals[count / 2].counts / intervals[count / 2].ns;
	for (const struct interval *interval = intervals; interval < intervals + count;
	     interval++) {
		struct interval *sum = interval->counts < 0 ? &falling : &rising;

		if (interval->counts >= 0 &&
		    fabs(interval->counts / interval->ns - median) > median / 2)
			continue;
		wraps += interval->counts < 0;
		sum->ns += interval->ns;
		sum->counts += interval->counts;
	}
	if (wraps == 0 || rising.counts <= 0)
		return false;
	*rate = rising.counts / rising.ns;
	*wrap = (*rate * falling.ns - falling.counts) / wraps;
	return true;
}

static bool fit_counter(double wrap, struct line_counter *counter)
{
	struct scanout_lines *lines = &counter->lines;
	int surplus;

	counter->lines_per_count = wrap < lines->rows - LINE_COUNT_SLACK ? 2 : 1;
	surplus = (int)lround(wrap * counter->lines_per_count) - scanout_line_count(*lines);
	if (abs(surplus) > LINE_COUNT_SLACK)
		lines->front_porch += surplus;
	if (lines->front_porch < -LINE_COUNT_SLACK || lines->front_porch > PORCHES_MAX)
		return false;
	lines->front_porch = MAX(lines->front_porch, 1);
	return true;
}

bool calibrate_by_readings(const struct reading *readings, int count, struct line_counter *counter,
                           struct scanout_clock *clock)
{
	struct interval intervals[CALIBRATION_READINGS];
	double rate, wrap, period_ns;
	int agreed = 0, zeros = 0;

	assert(count <= CALIBRATION_READINGS);
	if (!measure(intervals, list_intervals(readings, count, intervals), &rate, &wrap) ||
	    !fit_counter(wrap, counter))
		return false;
	period_ns = scanout_line_count(counter->lines) / (rate * counter->lines_per_count);
	if (!is_plausible(period_ns))
		return false;

	scanout_clock_init(clock, period_ns, READING_PERIOD_ERROR, readings[0].at_ns);
	for (int i = 0; i < count; i++) {
		struct scanout_pos pos;

		zeros += readings[i].count == 0;
		agreed += scanout_pos_of_reading(*counter, period_ns, readings[i], &pos) &&
		          scanout_clock_observe(clock, pos) == VERDICT_AGREES;
	}

	/* A chip may hold its count at 0 during the porches. */
	return zeros <= count / 4 && agreed >= (count - zeros) * 7 / 8;
}
