/* Maps the system's touchscreen to a picture that one client shows, such as a mirror's. */
#pragma once

#include "reply.h"

/* Call this when the screen has turned or the layers have changed. */
void touch_mapping_update(struct server *server);

void touch_mapping_forget(struct server *server, const struct client *client);

request_handler serve_map_touch;
