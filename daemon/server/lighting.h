/* When the panel is lit: the requests about power and brightness, idleness, and shutdown. */
#pragma once

#include "reply.h"

/* Returns a negative errno. The touch screen must exist. */
int lighting_init(struct server *server);
void lighting_finish(struct server *server);

/*
 * Restarts the timer of backlight.idle_seconds. Returns true if the screen was dark; the touch or
 * press that woke it must then reach no program.
 */
bool lighting_wake(struct server *server);

/* Does what panel.on_exit asks. The refresh thread must be stopped after it. */
void lighting_prepare_exit(struct server *server, bool machine_stops);

request_handler serve_power, serve_backlight;
