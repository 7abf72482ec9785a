/* Gives a new client its role, layer and canvas, and releases them when it disconnects. */
#pragma once

#include "reply.h"

request_handler serve_hello;

/* Gives up all that a client held. */
void hello_undo(struct server *server, struct client *client);

/* The canvas that a drawing client has mapped, which may have been retired. */
struct canvas *canvas_of_client(struct server *server, struct client *client);
