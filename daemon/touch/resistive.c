#include "resistive.h"

#include <string.h>

/* In counts, of which a pixel has 8 to 15. A move must outdo noise of 6 counts either way. */
#define WIDEST_SPREAD 120
#define LEAST_MOVE 13

static int compare_ints(const void *first, const void *second)
{
	return *(const int *)first - *(const int *)second;
}

/* The mean of a run without its two extremes. Returns whether the rest of it agrees. */
static bool average(const int run[RESISTIVE_RUN], int *mean)
{
	const int kept = RESISTIVE_RUN - 2;
	int sorted[RESISTIVE_RUN];
	int sum = 0;

	memcpy(sorted, run, sizeof(sorted));
	qsort(sorted, RESISTIVE_RUN, sizeof(sorted[0]), compare_ints);
	for (int i = 1; i <= kept; i++)
		sum += sorted[i];
	*mean = (sum + kept / 2) / kept;
	return sorted[kept] - sorted[1] <= WIDEST_SPREAD;
}

/*
 * The touch's resistance is X / 4096 * (Z2 / Z1 - 1) times the X plate's, wherever it is. Pressure
 * is its inverse, and full at half the plate's resistance.
 */
static int pressure_of(int x, int z1, int z2)
{
	int64_t pressure;

	if (x == 0 || z1 < RESISTIVE_LEAST_Z1)
		return 0;
	pressure = (int64_t)TOUCH_PRESSURE_MAX * (TOUCH_RAW_MAX / 2) * z1 / (x * MAX(z2 - z1, 1));
	return MIN(pressure, TOUCH_PRESSURE_MAX);
}

bool resistive_is_near(struct contact first, struct contact second)
{
	return abs(first.x - second.x) < LEAST_MOVE && abs(first.y - second.y) < LEAST_MOVE;
}

void resistive_filter_feed(struct resistive_filter *filter, const struct resistive_scan *scan)
{
	struct contact *held = &filter->contact;
	struct contact seen;
	bool steady_x = average(scan->x, &seen.x);
	bool steady_y = average(scan->y, &seen.y);

	/* A press that hovers at the threshold must not chatter, so it ends at half of it. */
	int threshold = held->down ? DIV_ROUND_UP(filter->threshold, 2) : filter->threshold;

	seen.pressure = MIN(pressure_of(seen.x, scan->z1[0], scan->z2[0]),
	                    pressure_of(seen.x, scan->z1[1], scan->z2[1]));
	seen.down = seen.pressure >= threshold;
	if (seen.down && !(steady_x && steady_y))
		return;

	/* The touch panel bounces as it closes and opens, so either takes two scans in a row. */
	filter->changing = seen.down != held->down && !filter->changing;
	if (filter->changing)
		return;
	if (!seen.down)
		*held = (struct contact){ 0 };
	else if (!held->down || !resistive_is_near(seen, *held))
		*held = seen;
}
