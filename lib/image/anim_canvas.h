/*
 * The picture that a GIF or WebP file builds up. Each frame changes a rectangle of it, and says
 * what becomes of that rectangle before the next.
 */
#pragma once

#include <stdint.h>

#include "exif.h"
#include "lcd.h"
#include "picture.h"

enum disposal {
	DISPOSAL_KEEP,
	DISPOSAL_CLEAR,   /* to clear_color */
	DISPOSAL_RESTORE, /* to what was there before the frame */
};

struct anim_frame {
	struct lcd_rect area; /* in the file's pixels */
	enum disposal disposal;
	struct rgba clear_color;
	int milliseconds;
};

struct anim_canvas {
	struct rgba *pixels; /* NULL before anim_canvas_allocate() */
	struct rgba *saved;  /* the last frame's area as it was, for DISPOSAL_RESTORE */
	int width, height;
	struct orientation orientation;
	struct anim_frame frame; /* the last one, clipped to the canvas */
};

/* Start from zeros. The canvas begins transparent; one that is too large is refused. */
int anim_canvas_allocate(struct anim_canvas *canvas, int64_t width, int64_t height);
void anim_canvas_finish(struct anim_canvas *canvas);

/* Disposes of the last frame. The decoder then writes the new one's pixels. */
int anim_canvas_begin_frame(struct anim_canvas *canvas, struct anim_frame frame);

/* Gives the canvas to a picture, as a decoder would. */
int anim_canvas_feed(const struct anim_canvas *canvas, struct picture *picture);

static inline struct rgba *anim_canvas_at(const struct anim_canvas *canvas, size_t x, size_t y)
{
	return canvas->pixels + y * canvas->width + x;
}
