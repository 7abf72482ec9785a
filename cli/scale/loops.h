/* The resampler's inner loops, in plain C and with NEON. Both give the same pixels. */
#pragma once

#include <stdint.h>

/* The weights of one target pixel add up to 1 << WEIGHT_BITS. */
#define WEIGHT_BITS 7

/* Each 8-bit colour has 16 bits here, so that it can be multiplied by a weight in place. */
union pixel_pair {
	struct {
		uint32_t red, green,
			blue; /* in the portable loops: the first pixel's is the low half */
	};
	uint16_t lanes[8]; /* with NEON: blue, green, red and one unused, for each pixel */
};

/* Target pixel i is a weighted sum of `taps` source pixels in a line, starting at first[i]. */
struct filter {
	int taps;
	uint32_t *first;
	uint32_t *weights; /* `taps` for each target pixel */
};

struct loops {
	int tap_multiple;       /* across() needs a number of taps that is a multiple of this, */
	uint32_t weight_factor; /* and each weight multiplied by this */

	void (*unpack_rgb565)(const uint16_t *pixels, int count, uint32_t *out);

	/* count is in pixels. The filter and the pairs are padded to a multiple of LOOP_GROUP. */
	void (*across)(const uint32_t *row, struct filter filter, int count, union pixel_pair *out);
	void (*down)(const union pixel_pair *const *rows, const uint32_t *weights, int taps,
	             int count, uint16_t *out);
};

#define LOOP_GROUP 8

extern const struct loops portable_loops;

/* The NEON loops if this CPU has them, and otherwise the portable ones. */
const struct loops *fastest_loops(void);
