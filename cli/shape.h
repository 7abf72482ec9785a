/* The shape of the glass. */
#pragma once

#include <stdbool.h>
#include <string.h>

#include "lcd.h"

/*
 * Whether only the circle that fits the handle's canvas can be seen. A layer's canvas counts as a
 * rectangle. This fetches a report, and so may bring the canvas up to date.
 */
static inline bool canvas_is_round(struct lcd *lcd)
{
	struct lcd_report info;

	return lcd_get_info(lcd, &info) == 0 && !lcd_report_get(&info, "screen_width") &&
	       strcmp(lcd_report_get(&info, "shape") ?: "", "round") == 0;
}
