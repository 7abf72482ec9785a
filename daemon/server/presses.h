/* The buttons' place in the server: when their lines are wanted, and whom a press reaches. */
#pragma once

#include "reply.h"

/* Fails only for lack of memory. */
int presses_init(struct server *server);

/* Call this when a listener has come or gone. */
void presses_follow_listeners(struct server *server);

/* Passes a press or a release on to the listeners. Returns false for a press that only woke the
 * screen. */
bool presses_deliver(struct server *server, int index, bool down);
