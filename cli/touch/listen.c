#include "listen.h"

#include <errno.h>
#include <poll.h>
#include <string.h>

#include "live.h"
#include "wait.h"

int listen_start(struct listener *listener, const char **chip_error)
{
	struct cli *cli = listener->cli;
	struct lcd_report info;
	const char *state;

	if (cli_connect(cli) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	wait_for_ever(cli);
	if (lcd_get_event_fd(cli->lcd, &listener->event_fd) < 0 ||
	    lcd_get_info(cli->lcd, &info) < 0)
		return cli_fail_lcd(cli);
	state = lcd_report_get(&info, "touch_state");
	if (!state)
		return cli_fail(
			cli,
			"no touch screen is configured; set touch.type to xpt2046 or ft6336 in tftd.conf, and restart tftd");
	*chip_error = strcmp(state, "ok") == 0 ? NULL : state;
	return EXIT_SUCCESS;
}

int listen_wait(struct listener *listener, int timeout_ms,
                void (*handler)(const struct lcd_event *event, void *data), void *data)
{
	struct pollfd fds[] = { { listener->event_fd, POLLIN }, { listener->signal_fd, POLLIN } };

	if (poll(fds, ARRAY_SIZE(fds), timeout_ms) < 0 && errno != EINTR)
		return cli_fail(listener->cli, "cannot wait for a touch: %m");
	if (fds[1].revents)
		listener->signal = live_next_signal(listener->signal_fd);
	if (lcd_dispatch(listener->cli->lcd, handler, data) < 0)
		return cli_fail_lcd(listener->cli);
	return EXIT_SUCCESS;
}
