/* Canvases that the commands keep for themselves, and the shape of the glass. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "lcd.h"

/* A black canvas. The caller frees its pixels, which are NULL if memory ran out. */
static inline struct lcd_canvas canvas_allocate(int width, int height)
{
	return (struct lcd_canvas){ .pixels = calloc((size_t)width * height, sizeof(uint16_t)),
		                    .width = width,
		                    .height = height,
		                    .stride = width };
}

static inline struct lcd_rect canvas_bounds(const struct lcd_canvas *canvas)
{
	return (struct lcd_rect){ 0, 0, canvas->width, canvas->height };
}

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
