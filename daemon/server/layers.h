/* Opens, changes and removes layers for clients, and tells their listeners of it. */
#pragma once

#include "reply.h"

/* Takes care of those that the last run left. Returns a negative errno. */
int layers_init(struct server *server);
void layers_finish(struct server *server);

/* Finds or makes the layer that a hello names. Returns 1 if it was made. */
int layers_open(struct call *call, const struct hello_options *options, struct layer **layer);

/* Removes the layer if it lives only as long as a connection, and none draws on it any more. */
void layers_release(struct server *server, uint32_t id);

void layers_remove(struct server *server, struct layer *layer);

/* Call it after each present, with its layer or NULL. It ends the splash. */
void layers_note_present(struct server *server, const struct layer *layer);

request_handler serve_get_layer, serve_set_layer, serve_remove_layer, serve_list_layers;
