/*
 * Touches and presses that a client makes up, as the web view does. They are taken only on a
 * simulated panel, and reach tftd's own clients but never the system's input devices.
 */
#pragma once

#include "reply.h"

request_handler serve_simulate_touch, serve_simulate_button;

/* Lifts the fingers and releases the buttons that a client has left down. */
void simulate_release(struct server *server, struct client *client);
