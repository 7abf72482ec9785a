#include "yuv.h"

#include "vector.h"

#define FIXED(value) ((int)((value) * (1 << YUV_FRACTION_BITS) + 0.5))

/* The offset takes the black level away, and rounds the result. */
#define BT601(black, luma_gain, color_gain)                                                        \
	{                                                                                          \
		.luma = FIXED(2 * (luma_gain)),                                                    \
		.offset = FIXED(0.5) - FIXED((black) * (luma_gain)),                               \
		.red_from_v = FIXED(1.402 * (color_gain)),                                         \
		.green_from_u = -FIXED(0.344136 * (color_gain)),                                   \
		.green_from_v = -FIXED(0.714136 * (color_gain)),                                   \
		.blue_from_u = FIXED(1.772 * (color_gain)),                                        \
	}

const struct yuv_matrix yuv_bt601_limited = BT601(16, 255.0 / 219, 255.0 / 224);
const struct yuv_matrix yuv_bt601_full = BT601(0, 1.0, 1.0);

#ifdef VECTOR_NEON

#define GROUP 16

VECTOR_FUNCTION static inline int16x8_t load_color(const uint8_t *samples)
{
	return vreinterpretq_s16_u16(vsubl_u8(vld1_u8(samples), vdup_n_u8(YUV_NO_COLOR)));
}

/* luma holds the even pixels of a group and then the odd ones. The result is in order. */
VECTOR_FUNCTION static inline uint8x16_t channel(const int16x8_t luma[2], int16x8_t tint)
{
	uint8x8x2_t bytes = vzip_u8(vqshrun_n_s16(vqaddq_s16(luma[0], tint), YUV_FRACTION_BITS),
	                            vqshrun_n_s16(vqaddq_s16(luma[1], tint), YUV_FRACTION_BITS));

	return vcombine_u8(bytes.val[0], bytes.val[1]);
}

/* Returns how many pixels it has converted. */
VECTOR_FUNCTION static int convert_groups(struct yuv_matrix matrix, struct yuv_row row, int count,
                                          uint32_t *pixels)
{
	const int16x8_t offset = vdupq_n_s16(matrix.offset);
	const uint8x8_t gain = vdup_n_u8(matrix.luma);
	int x = 0;

	for (; x + GROUP <= count; x += GROUP) {
		int16x8_t u = load_color(row.u + x / 2), v = load_color(row.v + x / 2);
		int16x8_t green = vmlaq_n_s16(offset, u, matrix.green_from_u);
		uint8x8x2_t y = vld2_u8(row.y + x);
		const int16x8_t luma[] = {
			vreinterpretq_s16_u16(vshrq_n_u16(vmull_u8(y.val[0], gain), 1)),
			vreinterpretq_s16_u16(vshrq_n_u16(vmull_u8(y.val[1], gain), 1)),
		};
		uint8x16x4_t bytes = { {
			channel(luma, vmlaq_n_s16(offset, u, matrix.blue_from_u)),
			channel(luma, vmlaq_n_s16(green, v, matrix.green_from_v)),
			channel(luma, vmlaq_n_s16(offset, v, matrix.red_from_v)),
			vdupq_n_u8(0),
		} };

		vst4q_u8((uint8_t *)(pixels + x), bytes);
	}
	return x;
}

#endif

void yuv_convert_row(const struct yuv_matrix *matrix, struct yuv_row row, int count,
                     uint32_t *pixels)
{
	const struct yuv_matrix own = *matrix; /* which no store to the pixels can change */
	const uint32_t *end = pixels + count;
	int x = 0;

#ifdef VECTOR_NEON
	if (vector_available())
		x = convert_groups(own, row, count, pixels);
#endif
	const uint8_t *y = row.y + x, *u = row.u + x / 2, *v = row.v + x / 2;

	for (pixels += x; pixels < end - 1;) {
		struct yuv_tint tint = yuv_tint_of(&own, *u++, *v++);

		*pixels++ = yuv_pixel(&own, *y++, tint);
		*pixels++ = yuv_pixel(&own, *y++, tint);
	}
	if (pixels < end)
		*pixels = yuv_pixel(&own, *y, yuv_tint_of(&own, *u, *v));
}
