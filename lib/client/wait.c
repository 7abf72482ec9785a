#include "wait.h"

#include <limits.h>

#include "macros.h"

static _Thread_local struct {
	int (*call)(enum lcd_wait what, int milliseconds, void *data);
	void *data;
} wait_handler;

void lcd_set_wait_handler(int (*handler)(enum lcd_wait what, int milliseconds, void *data),
                          void *data)
{
	wait_handler.call = handler;
	wait_handler.data = data;
}

bool wait_has_handler(void)
{
	return wait_handler.call != NULL;
}

static int elapsed_ms(struct wait *wait)
{
	int64_t now_ms = monotonic_ms();

	if (!wait->since_ms)
		wait->since_ms = now_ms;
	return (int)MIN(now_ms - wait->since_ms, INT_MAX);
}

bool wait_goes_on(struct wait *wait, enum lcd_wait what, int usual_limit_ms)
{
	int milliseconds = elapsed_ms(wait);

	if (wait->brief)
		return false;
	if (!wait_handler.call)
		return !usual_limit_ms || milliseconds < usual_limit_ms;
	wait->heard = true;
	return wait_handler.call(what, milliseconds, wait_handler.data) == 0;
}

void wait_finish(struct wait *wait)
{
	if (wait->heard && wait_handler.call)
		wait_handler.call(LCD_WAIT_OVER, elapsed_ms(wait), wait_handler.data);
}
