/*
 * Scales moving pictures to RGB565, in integers and in one pass. Every source pixel counts towards
 * the result, so thin strokes of text do not drop out. Photos go through liblcd's slower and finer
 * filter instead.
 */
#pragma once

#include "lcd.h"
#include "macros.h"

/* Both shrink alike: a pixel is the mean of the area that it covers. They differ in enlarging. */
enum resample_filter {
	RESAMPLE_SHARP,  /* pixels become blocks, which suits text */
	RESAMPLE_SMOOTH, /* bilinear, which suits video */
};

struct resampler;

/* Sizes are 1 to 16384 pixels a side. Nothing is allocated later. Returns NULL without memory. */
struct resampler *resampler_create(struct lcd_point source_size, struct lcd_point target_size,
                                   enum resample_filter filter);
void resampler_destroy(struct resampler *resampler);
DEFINE_CLEANUP(struct resampler *, resampler_destroy)

/*
 * Gives source row y as 0xXXRRGGBB pixels, in memory of its own or in room, which holds a row. Only
 * the pixels from left up to right need be correct. Rows are asked for once each, from the top
 * down.
 */
typedef const uint32_t *resample_reader(void *data, int y, int left, int right, uint32_t *room);

/* Draws the whole target, which has the size that the resampler was created for. */
void resample_rows(struct resampler *resampler, resample_reader *read, void *data,
                   struct lcd_canvas *target);

/*
 * Redraws the part of the target that depends on the damage, a rectangle of the source. Returns
 * that part, which may be empty. Its pixels are the same as if the whole target had been drawn.
 */
struct lcd_rect resample_canvas(struct resampler *resampler, const struct lcd_canvas *source,
                                struct lcd_rect damage, struct lcd_canvas *target);

/* The same as resampler_create(), but never with vector instructions. Tests compare the two. */
struct resampler *resampler_create_portable(struct lcd_point source_size,
                                            struct lcd_point target_size,
                                            enum resample_filter filter);
