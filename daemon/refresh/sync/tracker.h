/* Keeps a clock in step with the panel's scanout, by TE or 45h. Between updates it does nothing. */
#pragma once

#include "calibrate.h"

enum scanout_source {
	SCANOUT_SOURCE_NONE,
	SCANOUT_SOURCE_TE,
	SCANOUT_SOURCE_SCANLINE,
};

struct vblank_tracker {
	struct panel *panel;
	enum scanout_source source;
	struct error warning; /* what is wrong with the sources that are not in use, or empty */
	struct line_counter counter;
	struct scanout_clock clock;
	int misses; /* updates in a row that did not find the scanout where predicted */
	bool te_is_on;
};

/* Calibrates by TE, or else by 45h, which takes a few refreshes. The panel must be awake. */
bool tracker_acquire(struct vblank_tracker *tracker);

/*
 * Brings the clock's error within tolerance_ns for an update. Returns false if the scanout cannot
 * be found now; a source that is at fault is given up. tracker_end_update() must follow either way.
 */
bool tracker_locate(struct vblank_tracker *tracker, double tolerance_ns);

/* Ends an update. It may watch the scanout until the deadline, to keep the clock accurate. */
void tracker_end_update(struct vblank_tracker *tracker, uint64_t deadline_ns);
