#include "loops.h"

#include <string.h>

#include "vector.h"

#define HALF_WEIGHT (1U << (WEIGHT_BITS - 1))
#define RED_BLUE 0xFF00FFU
#define GREEN 0xFF00U

/* For a loop that is compiled once for each common number of taps, and so fully unrolled. */
#define SPECIALISED static inline __attribute__((always_inline))

/* ---- Portable: red and blue share a word, and so a multiplication ---- */

static void unpack_rgb565(const uint16_t *pixels, int count, uint32_t *out)
{
	for (int i = 0; i < count; i++) {
		uint32_t pixel = pixels[i];
		uint32_t red_blue = (pixel << 8 | pixel << 3) & 0xF800F8;
		uint32_t green = pixel & 0x07E0;

		out[i] = ((red_blue | red_blue >> 5) & RED_BLUE) |
		         ((green << 5 | green >> 1) & GREEN);
	}
}

SPECIALISED void across_by(int taps, const uint32_t *row, struct filter filter, int count,
                           union wide_pixel *out)
{
	for (const union wide_pixel *end = out + count; out < end; filter.weights += taps) {
		const uint32_t *pixels = row + *filter.first++;
		uint32_t red_blue = HALF_WEIGHT << 16 | HALF_WEIGHT, green = HALF_WEIGHT << 8;

#pragma GCC unroll 3
		for (int tap = 0; tap < taps; tap++) {
			red_blue += (pixels[tap] & RED_BLUE) * filter.weights[tap];
			green += (pixels[tap] & GREEN) * filter.weights[tap];
		}
		out->red_blue = red_blue >> WEIGHT_BITS & RED_BLUE;
		out++->green = green >> (WEIGHT_BITS + 8);
	}
}

static void across(const uint32_t *row, struct filter filter, int count, union wide_pixel *out)
{
	if (filter.taps == 1)
		across_by(1, row, filter, count, out);
	else if (filter.taps == 2)
		across_by(2, row, filter, count, out);
	else if (filter.taps == 3)
		across_by(3, row, filter, count, out);
	else
		across_by(filter.taps, row, filter, count, out);
}

SPECIALISED void down_by(int taps, const union wide_pixel *const *rows, const uint32_t *weights,
                         int count, uint16_t *restrict out)
{
#pragma GCC unroll 2
	for (int x = 0; x < count; x++) {
		uint32_t red_blue = 0, green = 0;

#pragma GCC unroll 3
		for (int tap = 0; tap < taps; tap++) {
			red_blue += rows[tap][x].red_blue * weights[tap];
			green += rows[tap][x].green * weights[tap];
		}
		out[x] = red_blue >> (WEIGHT_BITS + 19) << 11 | green >> (WEIGHT_BITS + 2) << 5 |
		         (red_blue >> (WEIGHT_BITS + 3) & 0x1F);
	}
}

static void down(const union wide_pixel *const *rows, const uint32_t *weights, int taps, int count,
                 uint16_t *out)
{
	if (taps == 1)
		down_by(1, rows, weights, count, out);
	else if (taps == 2)
		down_by(2, rows, weights, count, out);
	else if (taps == 3)
		down_by(3, rows, weights, count, out);
	else
		down_by(taps, rows, weights, count, out);
}

const struct loops portable_loops = {
	.tap_multiple = 1,
	.weight_factor = 1,
	.unpack_rgb565 = unpack_rgb565,
	.across = across,
	.down = down,
};

#ifdef VECTOR_NEON

/* ---- NEON ---- */

VECTOR_FUNCTION static void unpack_rgb565_neon(const uint16_t *pixels, int count, uint32_t *out)
{
	int done = 0;

	for (; done + LOOP_GROUP <= count; done += LOOP_GROUP) {
		uint16x8_t group = vld1q_u16(pixels + done);
		uint8x8_t red = vshrn_n_u16(group, 8), green = vshrn_n_u16(group, 3);
		uint8x8_t blue = vshl_n_u8(vmovn_u16(group), 3);
		uint8x8x4_t bytes = { { vsri_n_u8(blue, blue, 5), vsri_n_u8(green, green, 6),
			                vsri_n_u8(red, red, 5), vdup_n_u8(0) } };

		vst4_u8((uint8_t *)(out + done), bytes);
	}
	unpack_rgb565(pixels + done, count - done, out + done);
}

/* The low half of the result is the sum over the even taps, and the high half over the odd. */
VECTOR_FUNCTION SPECIALISED uint16x8_t sum_pairs(int taps, const uint32_t *pixels,
                                                 const uint32_t *weights)
{
	uint16x8_t sums =
		vmull_u8(vld1_u8((const uint8_t *)pixels), vld1_u8((const uint8_t *)weights));

	for (int tap = 2; tap < taps; tap += 2)
		sums = vmlal_u8(sums, vld1_u8((const uint8_t *)(pixels + tap)),
		                vld1_u8((const uint8_t *)(weights + tap)));
	return sums;
}

VECTOR_FUNCTION SPECIALISED void across_neon_by(int taps, const uint32_t *row, struct filter filter,
                                                int count, union wide_pixel *out)
{
	for (const union wide_pixel *end = out + count; out < end; out += 2) {
		uint16x8_t one = sum_pairs(taps, row + filter.first[0], filter.weights);
		uint16x8_t two = sum_pairs(taps, row + filter.first[1], filter.weights + taps);
		uint16x8_t sums = vaddq_u16(vcombine_u16(vget_low_u16(one), vget_low_u16(two)),
		                            vcombine_u16(vget_high_u16(one), vget_high_u16(two)));

		vst1q_u16((uint16_t *)out, vrshrq_n_u16(sums, WEIGHT_BITS));
		filter.first += 2;
		filter.weights += 2 * taps;
	}
}

VECTOR_FUNCTION static void across_neon(const uint32_t *row, struct filter filter, int count,
                                        union wide_pixel *out)
{
	if (filter.taps == 2)
		across_neon_by(2, row, filter, count, out);
	else if (filter.taps == 4)
		across_neon_by(4, row, filter, count, out);
	else if (filter.taps == 6)
		across_neon_by(6, row, filter, count, out);
	else
		across_neon_by(filter.taps, row, filter, count, out);
}

VECTOR_FUNCTION static void down_neon(const union wide_pixel *const *rows, const uint32_t *weights,
                                      int taps, int count, uint16_t *out)
{
	for (int x = 0; x < count; x += LOOP_GROUP) {
		uint16x8_t blue = vdupq_n_u16(0), green = blue, red = blue, pixels;
		uint16_t last[LOOP_GROUP];

		for (int tap = 0; tap < taps; tap++) {
			uint16x8x4_t group = vld4q_u16((const uint16_t *)(rows[tap] + x));
			uint16_t weight = weights[tap] << (8 - WEIGHT_BITS);

			blue = vmlaq_n_u16(blue, group.val[0], weight);
			green = vmlaq_n_u16(green, group.val[1], weight);
			red = vmlaq_n_u16(red, group.val[2], weight);
		}
		pixels = vsriq_n_u16(vsriq_n_u16(red, green, 5), blue, 11);
		if (x + LOOP_GROUP <= count) {
			vst1q_u16(out + x, pixels);
		} else {
			vst1q_u16(last, pixels);
			memcpy(out + x, last, (count - x) * sizeof(*out));
		}
	}
}

static const struct loops neon_loops = {
	.tap_multiple = 2,
	.weight_factor = 0x01010101, /* once for each byte of a pixel */
	.unpack_rgb565 = unpack_rgb565_neon,
	.across = across_neon,
	.down = down_neon,
};

#endif

const struct loops *fastest_loops(void)
{
#ifdef VECTOR_NEON
	if (vector_available())
		return &neon_loops;
#endif
	return &portable_loops;
}
