/*
 * A picture on its way to a canvas. A decoder calls picture_place(), picture_start() and then
 * picture_add_row() for each row. The canvas is untouched until picture_paint().
 */
#pragma once

#include "draw/box.h"
#include "exif.h"
#include "scaler.h"

struct picture {
	struct lcd_canvas *canvas;
	struct lcd_rect area; /* on the canvas */
	struct lcd_image_options options;

	int width, height; /* in pixels of the file, before it is turned upright */
	struct orientation orientation;
	struct box placed;       /* the whole picture, upright and scaled, on the canvas */
	struct lcd_rect visible; /* the part of it in the area */

	struct rgba *row; /* for the decoder to fill */
	struct scaler *scaler;
};

/* Call picture_finish() even if this fails. */
int picture_init(struct picture *picture, struct lcd_canvas *canvas, struct lcd_rect area,
                 const struct lcd_image_options *options);
void picture_finish(struct picture *picture);

/* Refuses a size that is empty or too large. */
int picture_check_size(int64_t width, int64_t height, int most_pixels);

/* Refuses a picture that is too large. Set the orientation first. */
int picture_place(struct picture *picture, int64_t width, int64_t height);

/* How many stored pixels go to one on the canvas, along the axis where that is fewer. */
double picture_get_shrinkage(const struct picture *picture);

/* The decoder gives one pixel for each square this many wide, rounding the size up. */
int picture_start(struct picture *picture, int reduction);

/* Takes picture->row, which it leaves unchanged. */
void picture_add_row(struct picture *picture, int y);

/* Both return the area to present. The first is for a caller that paints opaque pixels itself. */
struct lcd_rect picture_paint_background(struct picture *picture);
struct lcd_rect picture_paint(struct picture *picture);
