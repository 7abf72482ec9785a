/* Where a picture goes on a screen of another size. */
#pragma once

#include "lcd.h"

struct fitting {
	struct lcd_rect source; /* the part of the picture that is shown, in its own pixels */
	struct lcd_rect target; /* where that goes, in the screen's pixels */
};

/*
 * Centres the source, a part of a picture, on a screen of this size. shape has the source's true
 * proportions, which are those of its size unless its pixels are not square.
 */
struct fitting fit_picture(struct lcd_rect source, struct lcd_point shape, struct lcd_point screen,
                           enum lcd_fit fit);

static inline struct lcd_point size_of_rect(struct lcd_rect rect)
{
	return (struct lcd_point){ rect.width, rect.height };
}

/* A part of a canvas as a canvas of its own, with the same memory. */
static inline struct lcd_canvas canvas_part(const struct lcd_canvas *canvas, struct lcd_rect part)
{
	return (struct lcd_canvas){
		.pixels = canvas->pixels + (size_t)part.y * canvas->stride + part.x,
		.width = part.width,
		.height = part.height,
		.stride = canvas->stride,
	};
}
