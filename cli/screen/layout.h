/* Where the screen's picture lies on tftd's canvas, and how it gets there. */
#pragma once

#include "gud.h"

/* It starts as zeros. */
struct layout {
	struct gud_size mode, canvas;
	struct lcd_rect box;         /* of the picture, on the canvas */
	struct resampler *resampler; /* NULL if the box has the mode's size */
};

/* Follows the sizes of the two, and returns whether either has changed. */
bool layout_update(struct layout *layout, const struct lcd_canvas *frame,
                   const struct lcd_canvas *canvas);

/* Draws an area of the frame. Returns the area of the canvas that this covers. */
struct lcd_rect layout_draw(const struct layout *layout, const struct lcd_canvas *frame,
                            struct lcd_rect area, struct lcd_canvas *canvas);
