/* Test patterns, written to a corner of the screen and read back. */
#pragma once

#include "diag.h"

#define PATTERN_SIDE 32
#define PATTERN_PIXELS (PATTERN_SIDE * PATTERN_SIDE)

enum corner {
	CORNER_FIRST,
	CORNER_LAST,
};

struct pattern {
	struct window window;
	int count;
	uint16_t sent[PATTERN_PIXELS], received[PATTERN_PIXELS];
};

/* Each pattern differs from the last, so that what is left in memory cannot pass for it. */
void pattern_write(struct pattern *pattern, struct diag *diag, enum corner corner);

/* Returns how many pixels came back wrong: all of them, if they cannot be read. */
int pattern_read(struct pattern *pattern, struct diag *diag);
