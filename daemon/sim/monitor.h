/* The simulator's clock and counters, and its record of breaches of the protocol. */
#pragma once

#include "sim.h"

#define PS_PER_NS UINT64_C(1000)
#define PS_PER_US (1000 * PS_PER_NS)
#define PS_PER_MS (1000 * PS_PER_US)
#define PS_PER_S (1000 * PS_PER_MS)

/* The time of what has not happened yet. Differences of times wrap, so this lies before 0. */
#define SIM_LONG_AGO (0 - 1000 * PS_PER_S)

#define SIM_REPORTS_MAX 16
#define SIM_REPORT_SIZE 160

/* The kinds of rule. The comments say when a breach of one is not counted. */
enum sim_rule {
	SIM_RULE_HOST,    /* nothing */
	SIM_RULE_BUS,     /* a fault in the wiring, or a bus that the host has not taken up yet */
	SIM_RULE_COMMAND, /* those, or a controller whose state the host cannot know */
};

struct sim_monitor {
	uint64_t now_ps;
	struct sim_counters counters;
	bool bus_in_use, bus_faulty, state_unknown;
	char reports[SIM_REPORTS_MAX][SIM_REPORT_SIZE];
	void (*report)(const char *what, void *data);
	void *report_data;
};

void sim_violation(struct sim_monitor *monitor, enum sim_rule rule, const char *format, ...)
	PRINTF_LIKE(3, 4);

/* A violation, named "what lasted ...", if less than least_ps has passed since then_ps. */
static inline void sim_require_time(struct sim_monitor *monitor, enum sim_rule rule,
                                    uint64_t then_ps, uint64_t least_ps, const char *what)
{
	uint64_t passed_ps = monitor->now_ps - then_ps;

	if (passed_ps >= least_ps)
		return;

	bool in_ms = least_ps >= PS_PER_MS;
	double unit = (double)(in_ms ? PS_PER_MS : PS_PER_NS);

	sim_violation(monitor, rule, "%s was %g %s; the least is %g", what,
	              (double)passed_ps / unit, in_ms ? "ms" : "ns", (double)least_ps / unit);
}

/* Scatters the bits of a counter: the source of all garbage and noise, the same in every run. */
static inline uint32_t sim_scramble(uint32_t value)
{
	value = (value + 1) * 0x9E3779B1U;
	value = (value ^ value >> 15) * 0x85EBCA6BU;
	return value ^ value >> 13;
}
