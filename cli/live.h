/* What the commands that run until they are stopped have in common. */
#pragma once

#include <stdint.h>

#include "cli.h"
#include "monotonic.h"

#define MICROSECONDS 1000000
#define FPS_MAX 240

/* The time until a deadline by monotonic_us(), as poll() takes it. */
int live_timeout(int64_t deadline);

/* Sleeps until such a deadline. Returns the deadline, or now if that had passed. */
int64_t live_wait_until(int64_t deadline);

/*
 * Gives a descriptor that receives SIGINT, SIGTERM, SIGHUP and the other signals listed, in place
 * of their usual effect. The list may be NULL, and ends with 0. Returns an exit status.
 */
int live_catch_signals(const struct cli *cli, const int *others, int *fd);

/* The next signal waiting on that descriptor, or 0. */
int live_next_signal(int fd);

/* Gives a caught signal its usual effect after all, so that the parent learns of it. */
void live_die_of(int number);

/*
 * Connects for good, leaving touches to others, and gives the descriptor that calls for
 * live_take_events(). Returns an exit status.
 */
int live_connect(struct cli *cli, int *event_fd);

/* Sets *redraw if the screen was rotated or the daemon restarted. Returns an exit status. */
int live_take_events(struct cli *cli, bool *redraw);
