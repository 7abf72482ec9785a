/*
 * Learns how fast the bus really is on this Pi, by timing what is sent anyway. The planner, motion
 * and sync all get the result through the cost model.
 *
 * The model has two terms: a fixed time for each call, and the time of the words on the wire. A
 * call is an SPI message with its change of DC, or a command on the 8080 bus. A run of writes is
 * timed in laps. Laps with few words give the first term, and laps with few calls the second.
 *
 * Other programs can only make a lap longer. So each term is the lower tercile of its recent laps,
 * which does not move until two thirds of them are slow.
 */
#pragma once

#include "cost.h"

#define METER_LAPS 32

struct lap {
	uint32_t calls, words;
	float wire_ns; /* what the words take at the configured clock or write cycle */
	float ns;      /* what it all took; meter_lap() fills this in */
};

struct lap_ring {
	struct lap laps[METER_LAPS];
	unsigned int count; /* of all that were ever added */
};

/* All zeros is a meter that has seen nothing. */
struct meter {
	uint64_t lap_start_ns; /* 0 while the bus is idle */
	struct lap_ring mostly_calls, mostly_words;
};

/* Ends a lap and starts the next. The first call after a stop only starts one. */
void meter_lap(struct meter *meter, uint64_t now_ns, struct lap lap);

/* Call this when the bus goes idle, so that the pause is not timed. */
static inline void meter_stop(struct meter *meter)
{
	meter->lap_start_ns = 0;
}

/* Returns assumed, with each term replaced for which there have been enough laps. */
struct bus_speed meter_read(const struct meter *meter, struct bus_speed assumed);
