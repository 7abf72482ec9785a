/* Tells systemd that the daemon is alive, for as long as the refresh thread is too. */
#pragma once

#include <systemd/sd-event.h>

#include "refresh/refresh.h"

struct watchdog {
	struct refresh *refresh;
	sd_event_source *timer;
	uint64_t ping_us;      /* the time between pings; 0 without systemd's watchdog */
	uint64_t next_ping_us; /* UINT64_MAX for never */
	bool watching;         /* the refresh thread may be busy, so the timer ticks each second */
	bool stalled;
};

/* Returns a negative errno. Finish it even if this fails. */
int watchdog_init(struct watchdog *watchdog, sd_event *loop, struct refresh *refresh);
void watchdog_finish(struct watchdog *watchdog);

/* Call this when the refresh thread may have work. Otherwise only the pings wake the loop. */
void watchdog_watch(struct watchdog *watchdog);

#define WATCHDOG_STALL_TEXT                                                                        \
	"the thread that drives the panel is stuck, as in a kernel driver of the bus or the backlight; see 'dmesg', and restart tftd"
