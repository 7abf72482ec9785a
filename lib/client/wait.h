/* A call that is kept waiting, and the handler that decides for how long. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "lcd.h"
#include "monotonic.h"

/* Start from zeros. */
struct wait {
	int64_t since_ms;
	bool brief; /* give up at the first timeout, without asking the handler */
	bool heard; /* the handler has been called, and so is owed LCD_WAIT_OVER */
};

bool wait_has_handler(void);

/* Whether to wait some more. usual_limit_ms applies where there is no handler; 0 means none. */
bool wait_goes_on(struct wait *wait, enum lcd_wait what, int usual_limit_ms);

/* Tells the handler, if it was called, that the call has succeeded after all. */
void wait_finish(struct wait *wait);
