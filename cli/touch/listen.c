#include "listen.h"

#include <errno.h>
#include <poll.h>
#include <string.h>

#include "live.h"
#include "wait.h"

static int listen_start(struct listener *listener, unsigned int subscriptions,
                        struct lcd_report *info)
{
	struct cli *cli = listener->cli;

	if (cli_connect(cli) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	wait_for_ever(cli);
	if (subscriptions)
		lcd_ignore_touches(cli->lcd);
	if (lcd_subscribe(cli->lcd, subscriptions) < 0 ||
	    lcd_get_event_fd(cli->lcd, &listener->event_fd) < 0 || lcd_get_info(cli->lcd, info) < 0)
		return cli_fail_lcd(cli);
	return EXIT_SUCCESS;
}

int listen_for_touches(struct listener *listener, const char **chip_error)
{
	struct lcd_report info;
	const char *state;

	if (listen_start(listener, 0, &info) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	state = lcd_report_get(&info, "touch_state");
	if (!state)
		return cli_fail(
			listener->cli,
			"no touch screen is configured; set touch.type in tftd.conf to the name on its chip, such as xpt2046 or ft6336, and restart tftd");
	*chip_error = strcmp(state, "ok") == 0 ? NULL : state;
	return EXIT_SUCCESS;
}

int listen_for_buttons(struct listener *listener, const char **line_error)
{
	struct lcd_report info;

	if (listen_start(listener, LCD_SUBSCRIBE_BUTTONS, &info) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	if (!lcd_report_get(&info, "buttons"))
		return cli_fail(
			listener->cli,
			"no buttons are configured; name them in tftd.conf, such as 'a = 5' under [buttons], and restart tftd");
	*line_error = lcd_report_get(&info, "buttons_error");
	return EXIT_SUCCESS;
}

int listen_wait(struct listener *listener, int timeout_ms,
                void (*handler)(const struct lcd_event *event, void *data), void *data)
{
	struct pollfd fds[] = { { .fd = listener->event_fd, .events = POLLIN },
		                { .fd = listener->signal_fd, .events = POLLIN } };

	if (poll(fds, ARRAY_SIZE(fds), timeout_ms) < 0 && errno != EINTR)
		return cli_fail(listener->cli, "cannot wait for an event: %m");
	if (fds[1].revents)
		listener->signal = live_next_signal(listener->signal_fd);
	if (lcd_dispatch(listener->cli->lcd, handler, data) < 0)
		return cli_fail_lcd(listener->cli);
	return EXIT_SUCCESS;
}
