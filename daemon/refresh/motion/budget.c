#include "budget.h"

#include <assert.h>

#include "macros.h"

/* No glass shows more frames than this, so a client that sends more is taken to send these. */
#define INTERVAL_MIN_NS (1000000000 / 60)

/* After a pause this long, a frame is a still picture until another follows it. */
#define PAUSE_NS 1000000000

/* A slice lasts at least this many times as long as planning it does. */
#define SLICE_PER_PLANNING 4

/*
 * lcd_sync() arrives just after lcd_present(), so we cannot yet know if this frame is awaited. A
 * client that waited for the two frames before will wait for this one too, and a slice ahead of the
 * whole frame would only add bursts.
 */
#define TWO_BEFORE 0x6

void budget_note_frame(struct frame_budget *budget, struct frame_timing timing)
{
	uint64_t presents = timing.presents - budget->last.presents;
	uint64_t passed_ns = timing.presented_ns - budget->last.presented_ns;

	if (budget->last.presents == 0 || (presents > 0 && passed_ns / presents >= PAUSE_NS))
		budget->interval_count = 0;
	else
		for (uint64_t i = 0; i < MIN(presents, BUDGET_INTERVALS); i++)
			budget->intervals_ns[budget->interval_count++ % BUDGET_INTERVALS] =
				passed_ns / presents;
	if (presents > 0)
		budget->awaited <<= 1;
	budget->last = timing;
}

void budget_note_waiting(struct frame_budget *budget)
{
	budget->awaited |= 1;
}

/* The estimate rises slowly, so that being preempted once does not look like a slow CPU. */
void budget_note_planning(struct frame_budget *budget, uint64_t measured_ns)
{
	if (measured_ns < budget->planning_ns)
		budget->planning_ns = (budget->planning_ns + measured_ns) / 2;
	else
		budget->planning_ns += (measured_ns - budget->planning_ns) / 16;
}

/* The median, which a late frame or a stray present from another client does not move. */
static uint64_t interval_ns(const struct frame_budget *budget)
{
	unsigned int count = MIN(budget->interval_count, BUDGET_INTERVALS);
	uint32_t sorted[BUDGET_INTERVALS] = { 0 };

	for (unsigned int i = 0; i < count; i++) {
		unsigned int place = i;

		for (; place > 0 && sorted[place - 1] > budget->intervals_ns[i]; place--)
			sorted[place] = sorted[place - 1];
		sorted[place] = budget->intervals_ns[i];
	}
	return MAX(sorted[count / 2], INTERVAL_MIN_NS);
}

uint64_t budget_for_frame_ns(const struct frame_budget *budget)
{
	if (budget->interval_count == 0 || (budget->awaited & TWO_BEFORE) == TWO_BEFORE)
		return UINT64_MAX;
	return MAX(interval_ns(budget), SLICE_PER_PLANNING * budget->planning_ns);
}

uint64_t budget_for_slice_ns(const struct frame_budget *budget)
{
	uint64_t interval = interval_ns(budget);
	uint64_t age = budget->last.taken_ns - budget->last.presented_ns;
	uint64_t left = interval - MIN(age + budget->planning_ns, interval);

	assert(budget->interval_count > 0);
	/*
	 * While the next frame is a little late, slices are short, so as to take it up soon. Once
	 * it is far later the video has probably stopped, and slices are of full length again.
	 */
	if (age > 2 * interval)
		left = interval;
	left = MAX(left, interval / 4);
	return MAX(left, SLICE_PER_PLANNING * budget->planning_ns);
}
