#include "meter.h"

#include "macros.h"

/* Words per call: a lap below the first measures the calls, and one above the second the wire. */
#define FEW_WORDS 32
#define MANY_WORDS 512

/* With fewer laps than this, one stall could decide the result. */
#define LAPS_MIN 3

/* Limits that no real bus comes near, to keep the costs within 32 bits. */
#define CALL_NS_MAX 5e6F
#define WIRE_FACTOR_MIN (1.0F / 16)
#define WIRE_FACTOR_MAX 64.0F

static void add_lap(struct lap_ring *ring, struct lap lap)
{
	ring->laps[ring->count % METER_LAPS] = lap;
	/* Once the ring is full, only the place in it matters. */
	if (++ring->count == 2 * METER_LAPS)
		ring->count = METER_LAPS;
}

void meter_lap(struct meter *meter, uint64_t now_ns, struct lap lap)
{
	uint64_t start_ns = meter->lap_start_ns;

	meter->lap_start_ns = now_ns;
	if (start_ns == 0)
		return;
	lap.ns = (float)(uint32_t)MIN(now_ns - start_ns, UINT32_MAX);
	if (lap.calls > 0 && lap.words <= FEW_WORDS * lap.calls)
		add_lap(&meter->mostly_calls, lap);
	else if (lap.words >= MANY_WORDS * MAX(lap.calls, 1))
		add_lap(&meter->mostly_words, lap);
}

static float call_ns_of(const struct lap *lap, struct bus_speed speed)
{
	return (lap->ns - lap->wire_ns * speed.wire_factor) / (float)lap->calls;
}

static float wire_factor_of(const struct lap *lap, struct bus_speed speed)
{
	return (lap->ns - (float)lap->calls * (float)speed.call_ns) / lap->wire_ns;
}

/* An insertion sort that keeps only the lowest third of the values. */
static inline float lower_tercile(const struct lap_ring *ring, typeof(call_ns_of) *value_of,
                                  struct bus_speed speed)
{
	unsigned int count = MIN(ring->count, METER_LAPS), rank = (count - 1) / 3;
	float lowest[METER_LAPS / 3 + 2] = { 0 };

	for (unsigned int i = 0; i < count; i++) {
		float value = value_of(&ring->laps[i], speed);
		unsigned int place = MIN(i, rank + 1);

		for (; place > 0 && lowest[place - 1] > value; place--)
			lowest[place] = lowest[place - 1];
		lowest[place] = value;
	}
	return lowest[rank];
}

static void solve_call(const struct meter *meter, struct bus_speed *speed)
{
	if (speed->call_is_measured) {
		float ns = lower_tercile(&meter->mostly_calls, call_ns_of, *speed);

		speed->call_ns = (uint32_t)CLAMP(ns, 0, CALL_NS_MAX);
	}
}

/* Each term depends a little on the other, so the call is worked out before the wire and after. */
struct bus_speed meter_read(const struct meter *meter, struct bus_speed assumed)
{
	struct bus_speed speed = assumed;

	speed.call_is_measured = meter->mostly_calls.count >= LAPS_MIN;
	speed.wire_is_measured = meter->mostly_words.count >= LAPS_MIN;
	solve_call(meter, &speed);
	if (speed.wire_is_measured) {
		float factor = lower_tercile(&meter->mostly_words, wire_factor_of, speed);

		speed.wire_factor = CLAMP(factor, WIRE_FACTOR_MIN, WIRE_FACTOR_MAX);
		solve_call(meter, &speed);
	}
	return speed;
}
