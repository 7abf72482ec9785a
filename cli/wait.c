#include "wait.h"

#include <signal.h>

#include "protocol.h"

#define ABSENT_LIMIT_MS 3000

static _Thread_local struct patience {
	const struct cli *cli;
	bool endless;
	bool said;
	bool (*chore)(void *data);
	void *chore_data;
} patience;

/* The panel is given longer: a full picture takes seconds on a slow bus, and a diagnosis more. */
static const struct {
	int after_ms;
	const char *text;
} remarks[] = {
	[LCD_WAIT_ABSENT] = { 1000, "tftd has gone away; waiting for it to come back" },
	[LCD_WAIT_SILENT] = { 2000, "waiting for tftd, which is starting or has been paused" },
	[LCD_WAIT_PANEL] = { 10000, "waiting for the panel; 'ili-cli info' tells its state" },
};

static bool is_told_to_stop(void)
{
	sigset_t pending;

	return sigpending(&pending) == 0 &&
	       (sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM) ||
	        sigismember(&pending, SIGHUP));
}

static bool is_too_long(enum lcd_wait what, int milliseconds)
{
	if (what == LCD_WAIT_ABSENT)
		return milliseconds >= ABSENT_LIMIT_MS;
	return what == LCD_WAIT_SILENT && milliseconds >= PROTOCOL_WELCOME_SECONDS * 1000;
}

static int on_wait(enum lcd_wait what, int milliseconds, UNUSED void *data)
{
	if (what == LCD_WAIT_OVER) {
		if (patience.said && patience.endless)
			cli_warn(patience.cli, "tftd is back");
		patience.said = false;
		return 0;
	}
	if (!patience.said && milliseconds >= remarks[what].after_ms) {
		cli_warn(patience.cli, "%s", remarks[what].text);
		patience.said = true;
	}

	if (patience.chore && !patience.chore(patience.chore_data))
		return 1;

	/* A panel that is merely slow may finish its frame, so that the command ends in order. */
	if (is_told_to_stop() && (what == LCD_WAIT_ABSENT || patience.said))
		return 1;
	return !patience.endless && is_too_long(what, milliseconds);
}

void wait_briefly(const struct cli *cli)
{
	patience = (struct patience){ .cli = cli };
	lcd_set_wait_handler(on_wait, NULL);
}

void wait_for_ever(const struct cli *cli)
{
	patience = (struct patience){ .cli = cli, .endless = true };
	lcd_set_wait_handler(on_wait, NULL);
}

void wait_set_chore(bool (*chore)(void *data), void *data)
{
	patience.chore = chore;
	patience.chore_data = data;
}
