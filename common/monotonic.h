/* The time on CLOCK_MONOTONIC, for clients. The daemon has monotonic_ns() in io/host.h. */
#pragma once

#include <stdint.h>
#include <time.h>

static inline int64_t monotonic_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static inline int64_t monotonic_us(void)
{
	return monotonic_now_ns() / 1000;
}

static inline int64_t monotonic_ms(void)
{
	return monotonic_us() / 1000;
}
