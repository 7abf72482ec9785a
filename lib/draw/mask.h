/*
 * A coverage mask: polygons are rasterised into it by pixman, with anti-aliasing, and a colour is
 * then painted through it. The pieces of a shape add up, so those that only touch leave no seam.
 */
#pragma once

#include "box.h"

/* A point on the canvas, in pixels. Pixel x covers x to x + 1, so its centre is at x + 0.5. */
struct vertex {
	double x, y;
};

struct mask {
	struct lcd_canvas *canvas;
	struct lcd_rect area;      /* the part of the canvas that it covers */
	union pixman_image *image; /* NULL if that is empty */
};

#define AUTO_FINISH_MASK __attribute__((cleanup(mask_finish)))

/* Nothing is painted outside bounds. Call mask_finish() even if this fails. */
int mask_init(struct mask *mask, struct lcd_canvas *canvas, struct box bounds);
void mask_finish(struct mask *mask);

/* Adds a convex quadrilateral, which may lie anywhere. Two corners may be the same. */
void mask_add(struct mask *mask, struct vertex a, struct vertex b, struct vertex c,
              struct vertex d);

enum mask_mode {
	MASK_SHARP,  /* paints the pixels that are at least half covered */
	MASK_SMOOTH, /* blends each pixel by how much of it is covered */
	MASK_FADING, /* the same, but translucent, and more so towards the bottom */
};

/* Paints what has been added, and empties the mask. */
void mask_paint(struct mask *mask, enum mask_mode mode, uint16_t color);
