#include "watchdog.h"

#include <systemd/sd-daemon.h>

#include "log.h"

#define LOOK_US 1000000

static void schedule(struct watchdog *watchdog, bool watching)
{
	uint64_t look_us = watching ? monotonic_ns() / NS_PER_US + LOOK_US : UINT64_MAX;

	watchdog->watching = watching;
	sd_event_source_set_time(watchdog->timer, MIN(look_us, watchdog->next_ping_us));
}

static int on_time(UNUSED sd_event_source *source, UNUSED uint64_t due_us, void *data)
{
	struct watchdog *watchdog = data;
	uint64_t now_us = monotonic_ns() / NS_PER_US;
	bool stalled = refresh_is_stalled(watchdog->refresh);

	if (stalled && !watchdog->stalled)
		log_error("%s", WATCHDOG_STALL_TEXT);
	else if (!stalled && watchdog->stalled)
		log_info("the thread that drives the panel runs again");
	watchdog->stalled = stalled;

	if (now_us >= watchdog->next_ping_us) {
		if (!stalled)
			sd_notify(0, "WATCHDOG=1");
		watchdog->next_ping_us = now_us + watchdog->ping_us;
	}
	schedule(watchdog, refresh_is_busy(watchdog->refresh));
	return 0;
}

void watchdog_watch(struct watchdog *watchdog)
{
	if (!watchdog->watching)
		schedule(watchdog, true);
}

int watchdog_init(struct watchdog *watchdog, sd_event *loop, struct refresh *refresh)
{
	uint64_t limit_us, accuracy_us = LOOK_US / 4;
	int r;

	*watchdog = (struct watchdog){ .refresh = refresh, .next_ping_us = UINT64_MAX };
	if (sd_watchdog_enabled(0, &limit_us) > 0) {
		watchdog->ping_us = MAX(limit_us / 4, 1);
		watchdog->next_ping_us = 0;
		accuracy_us = MIN(accuracy_us, DIV_ROUND_UP(watchdog->ping_us, 4));
	}
	r = sd_event_add_time(loop, &watchdog->timer, CLOCK_MONOTONIC, watchdog->next_ping_us,
	                      accuracy_us, on_time, watchdog);
	return r < 0 ? r : sd_event_source_set_enabled(watchdog->timer, SD_EVENT_ON);
}

void watchdog_finish(struct watchdog *watchdog)
{
	watchdog->timer = sd_event_source_disable_unref(watchdog->timer);
}
