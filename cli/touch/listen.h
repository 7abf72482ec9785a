/* Waiting for touches or buttons. Each function returns an exit status. */
#pragma once

#include "cli.h"

struct listener {
	struct cli *cli;
	int event_fd;
	int signal_fd; /* from live_catch_signals(), or -1 */
	int signal;    /* the one that has come, or 0 */
};

/*
 * Connects and starts listening. It fails if no touch screen is configured. *chip_error is then
 * NULL, or why the chip does not work at present; it lasts until the next report is fetched.
 */
int listen_for_touches(struct listener *listener, const char **chip_error);

/* The same for buttons. *line_error says why some of them do not work. */
int listen_for_buttons(struct listener *listener, const char **line_error);

/* Waits for events, a signal or the timeout, which is as poll() takes it. */
int listen_wait(struct listener *listener, int timeout_ms,
                void (*handler)(const struct lcd_event *event, void *data), void *data);
