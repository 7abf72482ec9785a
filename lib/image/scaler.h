/*
 * Resamples a picture without ever holding it: each row is added to the result as it is decoded, in
 * any order. Memory therefore depends on the result's size, which pixman's whole-image scaling
 * cannot offer.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Alpha is not premultiplied. */
struct rgba {
	uint8_t red, green, blue, alpha;
};

/* Red, green and blue times opacity, then alpha, each nominally from 0 to 255. */
typedef float premultiplied __attribute__((vector_size(16), aligned(4)));

struct scaler_axis {
	int samples;    /* pixels in the source */
	double extent;  /* the picture's length in those pixels; the last may be only partly used */
	int64_t scaled; /* its length in pixels of the result */

	/* The range of the result's pixels that is wanted. */
	int64_t first;
	int count;
};

struct scaler;

/* The filter is bicubic, or a box if pixelated. */
int scaler_create(const struct scaler_axis *columns, const struct scaler_axis *rows, bool pixelated,
                  struct scaler **scaler);

/* Accepts NULL. */
void scaler_destroy(struct scaler *scaler);

/* Transparent pixels add nothing, so a row may come in several parts, as interlaced ones do. */
void scaler_add_row(struct scaler *scaler, int y, const struct rgba *pixels);

/* The wanted part, row after row. The scaler owns it. */
const premultiplied *scaler_get_result(const struct scaler *scaler);
