/* A handle's connection: requests and their replies, across restarts of the daemon. */
#pragma once

#include "handle.h"

/* Each connection makes systemd start a failed daemon, and it allows five starts in 10 s. */
#define PAUSE_AFTER_REFUSAL_MS 3000

/* A request is repeated if the daemon stops, but not for ever, as it may be the cause. */
#define CALL_TRIES 4

/* The first connection, which does not wait for a daemon that is absent. */
int call_connect(struct lcd *lcd);

/* Gives a forked child its own connection and canvas. The next call reports any failure. */
void call_follow_fork(struct lcd *lcd);

/* Hangs up, in a way that ends the handle's own layer even if the daemon has restarted. */
void call_hang_up(struct lcd *lcd);

/*
 * Sends a request and leaves the reply in lcd->received. A request about canvas coordinates fails
 * with -ESTALE if the canvas's size has changed.
 */
int call_daemon(struct lcd *lcd, enum request_type type, const void *body, size_t body_size);

/* Brings the canvas up to date. It does not wait for a daemon that is absent. */
int call_fetch_canvas(struct lcd *lcd);

/* Connects again if the connection has broken, and gives up unless the daemon answers at once. */
int call_rejoin(struct lcd *lcd);

struct wire_hello call_hello(const struct lcd *lcd, enum client_role role);
void call_note_layer(struct lcd *lcd, const struct wire_layer *layer);

/* Notes that the layer has been removed, and returns -ENOENT. */
int call_lose_layer(struct lcd *lcd);
