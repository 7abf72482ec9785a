/* Checks each message against the table of requests, and passes it to its handler. */
#pragma once

#include "reply.h"

/* size is that of the message as it was sent, and may be anything. */
void request_serve(struct server *server, struct client *client, const struct request *request,
                   size_t size);

request_handler serve_diagnose;                                       /* diagnose.c */
request_handler serve_read_pixels, serve_copy_picture, serve_read_id; /* readback.c */
