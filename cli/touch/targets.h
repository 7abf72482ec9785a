/* The pictures of a calibration. */
#pragma once

#include <stdbool.h>

#include "lcd.h"

#define TARGET_COUNT 5

/* Near the four corners, or towards them on round glass, and then the middle, which shows up a
 * press that slipped. */
struct lcd_point target_position(const struct lcd_canvas *canvas, bool round, int index);

/* Paints the whole canvas. */
void target_draw(struct lcd_canvas *canvas, bool round, int index, bool pressed);
