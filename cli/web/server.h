/*
 * The HTTP server behind page.html, on one thread. Below /TOKEN it has:
 *
 *	GET  /                                  the page
 *	GET  /frame?seen=SERIAL                 waits for a snapshot with another serial
 *	POST /touch?point=N&down=0|1&x=X&y=Y    in screen coordinates
 *	POST /button?name=NAME&down=0|1
 *
 * The browser asks for each frame once it has shown the last, so nothing queues up for a slow one,
 * and the picture is copied from tftd only while a browser waits for it.
 */
#pragma once

#include "access.h"
#include "error.h"
#include "lcd.h"

/*
 * Serves connections from a listening socket, which it takes over, until stop_fd is readable. The
 * handle must be subscribed to changes.
 */
int server_run(struct lcd *lcd, int listener, const struct access *access, int stop_fd,
               struct error *error);
