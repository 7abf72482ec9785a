/* From YUV to 0x00RRGGBB. The arithmetic fits 16 bits, so that NEON can do eight pixels at once. */
#pragma once

#include <stdint.h>

#include "macros.h"

#define YUV_FRACTION_BITS 6
#define YUV_NO_COLOR 128

/* In fixed point. The luma's gain has one more bit of fraction than the rest. */
struct yuv_matrix {
	int luma, offset;
	int red_from_v, green_from_u, green_from_v, blue_from_u;
};

extern const struct yuv_matrix yuv_bt601_limited, yuv_bt601_full;

/* What U and V add to a pixel's luma, in fixed point. Neighbouring pixels share it. */
struct yuv_tint {
	int red, green, blue;
};

static inline struct yuv_tint yuv_tint_of(const struct yuv_matrix *matrix, int u, int v)
{
	u -= YUV_NO_COLOR;
	v -= YUV_NO_COLOR;
	return (struct yuv_tint){
		.red = matrix->offset + matrix->red_from_v * v,
		.green = matrix->offset + matrix->green_from_u * u + matrix->green_from_v * v,
		.blue = matrix->offset + matrix->blue_from_u * u,
	};
}

static inline uint32_t yuv_to_byte(int fixed)
{
	int value = fixed >> YUV_FRACTION_BITS;

	/* GCC makes one ARMv6 instruction of these two. */
	value = MAX(value, 0);
	return MIN(value, UINT8_MAX);
}

static inline uint32_t yuv_pixel(const struct yuv_matrix *matrix, int y, struct yuv_tint tint)
{
	int luma = y * matrix->luma >> 1;

	return yuv_to_byte(luma + tint.red) << 16 | yuv_to_byte(luma + tint.green) << 8 |
	       yuv_to_byte(luma + tint.blue);
}

/* 8-bit samples, with one U and one V for each two pixels, as nearly all video has. */
struct yuv_row {
	const uint8_t *y, *u, *v;
};

void yuv_convert_row(const struct yuv_matrix *matrix, struct yuv_row row, int count,
                     uint32_t *pixels);
