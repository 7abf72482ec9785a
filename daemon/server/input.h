/* The touch screen and the buttons: which client gets each event, and calibration. */
#pragma once

#include "reply.h"

/* Fails only for lack of memory. */
int input_init(struct server *server);

/* Call this when the screen has turned. */
void input_follow_screen(struct server *server);

/* Call this when a listener has come or gone. The buttons' lines are held only while wanted. */
void input_follow_listeners(struct server *server);

/* Sends a press or release to the listeners. False for a press that only woke the screen. */
bool input_deliver_button(struct server *server, int index, bool down);

request_handler serve_calibrate;
