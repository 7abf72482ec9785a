/* Checks that readings of TE or 45h show a real scanout, and measures its period. No I/O. */
#pragma once

#include "clock.h"
#include "panel/scanout.h"

#define CALIBRATION_READINGS 72
#define CALIBRATION_EDGES 4

/* No panel refreshes outside these. */
#define PERIOD_MIN_NS (5 * NS_PER_MS)
#define PERIOD_MAX_NS (36 * NS_PER_MS)

/* An answer to 45h, which the chip took within window_ns / 2 of at_ns. */
struct reading {
	uint64_t at_ns, window_ns;
	int count;
};

/* What 45h counts in a refresh. Some modules shift the count by a bit, which halves it. */
struct line_counter {
	struct scanout_lines lines;
	int lines_per_count;
};

/* Returns false for a count that is out of range, or 0, which an ST7789 gives falsely at times. */
bool scanout_pos_of_reading(struct line_counter counter, double period_ns, struct reading reading,
                            struct scanout_pos *pos);
struct scanout_pos scanout_pos_of_edge(struct scanout_lines lines, uint64_t edge_ns);

/*
 * The readings must rise steadily and wrap at a plausible period. counter->lines is what is
 * expected; its front porch is corrected if the chip counts otherwise.
 */
bool calibrate_by_readings(const struct reading *readings, int count, struct line_counter *counter,
                           struct scanout_clock *clock);

/* The edges must come at one plausible period. */
bool calibrate_by_edges(const uint64_t edges_ns[CALIBRATION_EDGES], struct scanout_lines lines,
                        struct scanout_clock *clock);
