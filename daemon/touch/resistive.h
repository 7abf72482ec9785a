/* The noise filter of a resistive touch panel: from runs of conversions to one steady contact. */
#pragma once

#include "chip.h"

#define RESISTIVE_RUN 7
#define RESISTIVE_DEFAULT_THRESHOLD 12

/* What a touch panel usually reads at the first and the last pixel. */
#define RESISTIVE_RAW_FIRST 200
#define RESISTIVE_RAW_LAST 3900

/* On an open touch panel Z1 is ground and some noise, and X floats: their ratio means nothing. */
#define RESISTIVE_LEAST_Z1 10

/* The touch panel's four measurements, in 12 bits. Z is taken before and after the position. */
struct resistive_scan {
	int x[RESISTIVE_RUN], y[RESISTIVE_RUN];
	int z1[2], z2[2];
};

/* Set the threshold, and start the rest from zeros. */
struct resistive_filter {
	int threshold;
	struct contact contact;
	bool changing; /* the last scan disagreed with contact.down */
};

void resistive_filter_feed(struct resistive_filter *filter, const struct resistive_scan *scan);

/* Whether noise alone explains the distance between two contacts. */
bool resistive_is_near(struct contact first, struct contact second);
