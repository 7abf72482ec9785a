#include "loops.h"

#include <string.h>

#include "macros.h"
#include "vector.h"

#define RED_BLUE 0xFF00FFU
#define GREEN 0xFF00U

/*
 * A loop is compiled once for each common number of taps, and so unrolled. These cover enlarging,
 * and shrinking to a half, a third, a quarter and a sixth.
 */
#define SPECIALISED static inline __attribute__((always_inline))
#define CALL_SPECIALISED(loop, taps, ...)                                                          \
	((taps) == 1   ? loop(1, __VA_ARGS__)                                                      \
	 : (taps) == 2 ? loop(2, __VA_ARGS__)                                                      \
	 : (taps) == 3 ? loop(3, __VA_ARGS__)                                                      \
	 : (taps) == 4 ? loop(4, __VA_ARGS__)                                                      \
	 : (taps) == 6 ? loop(6, __VA_ARGS__)                                                      \
	               : loop(taps, __VA_ARGS__))

/* ---- Portable: two values share a word, and so a multiplication ---- */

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

struct sums {
	uint32_t red_blue, green; /* where they are in a pixel, times the weights */
};

SPECIALISED struct sums sum_taps(int taps, const uint32_t *pixels, const uint32_t *weights)
{
	struct sums sums = { 0 };

#pragma GCC unroll 6
	for (int tap = 0; tap < taps; tap++) {
		sums.red_blue += (pixels[tap] & RED_BLUE) * weights[tap];
		sums.green += (pixels[tap] & GREEN) * weights[tap];
	}
	return sums;
}

SPECIALISED void across_by(int taps, const uint32_t *row, struct filter filter, int count,
                           union pixel_pair *out)
{
	for (const union pixel_pair *end = out + DIV_ROUND_UP(count, 2); out < end; out++) {
		struct sums one = sum_taps(taps, row + filter.first[0], filter.weights);
		struct sums two = sum_taps(taps, row + filter.first[1], filter.weights + taps);
		uint32_t first = one.red_blue >> WEIGHT_BITS & RED_BLUE;
		uint32_t second = two.red_blue >> WEIGHT_BITS & RED_BLUE;

		out->red = first >> 16 | (second & 0xFF0000);
		out->green = one.green >> (WEIGHT_BITS + 8) | two.green >> (WEIGHT_BITS + 8) << 16;
		out->blue = (first & 0xFF) | second << 16;
		filter.first += 2;
		filter.weights += 2 * taps;
	}
}

static void across(const uint32_t *row, struct filter filter, int count, union pixel_pair *out)
{
	CALL_SPECIALISED(across_by, filter.taps, row, filter, count, out);
}

/* Two pixels of RGB565, the first in the low half. */
SPECIALISED uint32_t mix_pair(int taps, const union pixel_pair *const *rows,
                              const uint32_t *weights, size_t pair)
{
	uint32_t red = 0, green = 0, blue = 0;

#pragma GCC unroll 6
	for (int tap = 0; tap < taps; tap++) {
		uint32_t weight = weights[tap] << (8 - WEIGHT_BITS);

		red += rows[tap][pair].red * weight;
		green += rows[tap][pair].green * weight;
		blue += rows[tap][pair].blue * weight;
	}
	return (red & 0xF800F800) | (green & 0xFC00FC00) >> 5 | (blue & 0xF800F800) >> 11;
}

SPECIALISED void down_by(int taps, const union pixel_pair *const *rows, const uint32_t *weights,
                         int count, uint16_t *restrict out)
{
	size_t pairs = count / 2;

	for (size_t pair = 0; pair < pairs; pair++, out += 2) {
		uint32_t pixels = mix_pair(taps, rows, weights, pair);

		out[0] = pixels;
		out[1] = pixels >> 16;
	}
	if (count % 2)
		*out = mix_pair(taps, rows, weights, pairs);
}

static void down(const union pixel_pair *const *rows, const uint32_t *weights, int taps, int count,
                 uint16_t *out)
{
	CALL_SPECIALISED(down_by, taps, rows, weights, count, out);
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
VECTOR_FUNCTION SPECIALISED uint64x2_t sum_pairs(int taps, const uint32_t *pixels,
                                                 const uint32_t *weights)
{
	uint16x8_t sums =
		vmull_u8(vld1_u8((const uint8_t *)pixels), vld1_u8((const uint8_t *)weights));

#pragma GCC unroll 2
	for (int tap = 2; tap < taps; tap += 2)
		sums = vmlal_u8(sums, vld1_u8((const uint8_t *)(pixels + tap)),
		                vld1_u8((const uint8_t *)(weights + tap)));
	return vreinterpretq_u64_u16(sums);
}

VECTOR_FUNCTION SPECIALISED void across_neon_by(int taps, const uint32_t *row, struct filter filter,
                                                int count, union pixel_pair *out)
{
	for (const union pixel_pair *end = out + DIV_ROUND_UP(count, 2); out < end; out++) {
		uint64x2_t one = sum_pairs(taps, row + filter.first[0], filter.weights);
		uint64x2_t two = sum_pairs(taps, row + filter.first[1], filter.weights + taps);
		uint64x2_t even = __builtin_shufflevector(one, two, 0, 2),
			   odd = __builtin_shufflevector(one, two, 1, 3);
		uint16x8_t sums =
			vaddq_u16(vreinterpretq_u16_u64(even), vreinterpretq_u16_u64(odd));

		vst1q_u16(out->lanes, vshrq_n_u16(sums, WEIGHT_BITS));
		filter.first += 2;
		filter.weights += 2 * taps;
	}
}

VECTOR_FUNCTION static void across_neon(const uint32_t *row, struct filter filter, int count,
                                        union pixel_pair *out)
{
	CALL_SPECIALISED(across_neon_by, filter.taps & ~1, row, filter, count, out);
}

VECTOR_FUNCTION SPECIALISED void down_neon_by(int taps, const union pixel_pair *const *rows,
                                              const uint32_t *weights, int count,
                                              uint16_t *restrict out)
{
	for (int x = 0; x < count; x += LOOP_GROUP) {
		uint16x8_t blue = vdupq_n_u16(0), green = blue, red = blue, pixels;
		uint16_t last[LOOP_GROUP];

#pragma GCC unroll 6
		for (int tap = 0; tap < taps; tap++) {
			uint16x8x4_t group = vld4q_u16((const uint16_t *)(rows[tap] + x / 2));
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

VECTOR_FUNCTION static void down_neon(const union pixel_pair *const *rows, const uint32_t *weights,
                                      int taps, int count, uint16_t *out)
{
	CALL_SPECIALISED(down_neon_by, taps, rows, weights, count, out);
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
