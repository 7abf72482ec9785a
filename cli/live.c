#include "live.h"

#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>

#include "wait.h"

int live_timeout(int64_t deadline)
{
	int64_t left = deadline - monotonic_us();

	return left > 0 ? (int)MIN(DIV_ROUND_UP(left, 1000), INT_MAX) : 0;
}

int64_t live_wait_until(int64_t deadline)
{
	int64_t now = monotonic_us();

	if (now >= deadline)
		return now;
	poll(NULL, 0, live_timeout(deadline));
	return deadline;
}

int live_catch_signals(const struct cli *cli, const int *others, int *fd)
{
	static const int endings[] = { SIGINT, SIGTERM, SIGHUP };
	sigset_t signals;

	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		struct sigaction action;

		/* A blocked signal is delivered even if ignored, which would defeat nohup. */
		if (sigaction(endings[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
			sigaddset(&signals, endings[i]);
	}
	for (; others && *others; others++)
		sigaddset(&signals, *others);

	*fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
	if (*fd < 0 || sigprocmask(SIG_BLOCK, &signals, NULL) < 0)
		return cli_fail(cli, "cannot watch for signals: %m");
	return EXIT_SUCCESS;
}

int live_next_signal(int fd)
{
	struct signalfd_siginfo info;

	return read(fd, &info, sizeof(info)) == sizeof(info) ? (int)info.ssi_signo : 0;
}

void live_die_of(int number)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, number);
	raise(number);
	sigprocmask(SIG_UNBLOCK, &signals, NULL);
}

int live_connect(struct cli *cli, int *event_fd)
{
	if (cli_connect(cli) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	wait_for_ever(cli);
	lcd_ignore_touches(cli->lcd);
	return lcd_get_event_fd(cli->lcd, event_fd) < 0 ? cli_fail_lcd(cli) : EXIT_SUCCESS;
}

static void note_geometry(const struct lcd_event *event, void *data)
{
	bool *redraw = data;

	if (event->type == LCD_EVENT_GEOMETRY)
		*redraw = true;
}

int live_take_events(struct cli *cli, bool *redraw)
{
	return lcd_dispatch(cli->lcd, note_geometry, redraw) < 0 ? cli_fail_lcd(cli) : EXIT_SUCCESS;
}
