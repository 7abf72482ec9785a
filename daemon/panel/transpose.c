#include "transpose.h"

#include <string.h>

#include "vector.h"

/* Rows that are transposed together, so that each output row fills an ARMv6 cache line. */
#define BLOCK_ROWS 16

/* Transposes columns first to width - 1. */
static void transpose_columns(const uint16_t *restrict from, int first, int width, int count,
                              uint16_t *restrict to, ptrdiff_t step)
{
	for (int x = first; x < width; x++)
		for (int y = 0; y < count; y++)
			to[x * step + y] = from[y * width + x];
}

void transpose_portable(const uint16_t *from, int width, int count, uint16_t *to, ptrdiff_t step)
{
	transpose_columns(from, 0, width, count, to, step);
}

/* ---- Each of these transposes a block of rows, and returns how many columns it has done ---- */

#if defined(VECTOR_NEON) || defined(VECTOR_SSE)

#define LANES 8
typedef uint16_t lanes __attribute__((vector_size(LANES * sizeof(uint16_t))));

VECTOR_FUNCTION static inline void interleave(lanes first, lanes second, lanes *both)
{
#ifdef VECTOR_NEON
	uint16x8x2_t zipped = vzipq_u16((uint16x8_t)first, (uint16x8_t)second);

	both[0] = (lanes)zipped.val[0];
	both[1] = (lanes)zipped.val[1];
#else
	both[0] = (lanes)_mm_unpacklo_epi16((__m128i)first, (__m128i)second);
	both[1] = (lanes)_mm_unpackhi_epi16((__m128i)first, (__m128i)second);
#endif
}

/* A perfect shuffle of 64 pixels. Three of them transpose 8 by 8. */
VECTOR_FUNCTION static inline void shuffle(const lanes *from, lanes *to)
{
#pragma GCC unroll 4
	for (int i = 0; i < LANES / 2; i++)
		interleave(from[i], from[i + LANES / 2], &to[2 * i]);
}

VECTOR_FUNCTION static int block_by_vectors(const uint16_t *from, int width, uint16_t *to,
                                            ptrdiff_t step)
{
	int x = 0;

	for (; x + LANES <= width; x += LANES) {
#pragma GCC unroll 2
		for (int y = 0; y < BLOCK_ROWS; y += LANES) {
			lanes rows[LANES], columns[LANES];

#pragma GCC unroll 8
			for (int i = 0; i < LANES; i++)
				memcpy(&rows[i], from + (ptrdiff_t)(y + i) * width + x,
				       sizeof(lanes));
			shuffle(rows, columns);
			shuffle(columns, rows);
			shuffle(rows, columns);
#pragma GCC unroll 8
			for (int i = 0; i < LANES; i++)
				memcpy(to + ((ptrdiff_t)x + i) * step + y, &columns[i],
				       sizeof(lanes));
		}
	}
	return x;
}

#else
#define block_by_vectors(from, width, to, step) 0
#endif

#ifdef VECTOR_ARMV6
/* Two columns at a time. Single loads and stores need no alignment. */
static int block_by_pairs(const uint16_t *from, int width, uint16_t *to, ptrdiff_t step)
{
	int x = 0;

	for (; x + 2 <= width; x += 2) {
		const uint16_t *source = from + x;
		uint32_t upper, lower, packed;

		__asm__ volatile(".irp offset, 0, 4, 8, 12, 16, 20, 24, 28\n"
		                 "ldr %[upper], [%[source]], %[stride]\n"
		                 "ldr %[lower], [%[source]], %[stride]\n"
		                 "pkhbt %[packed], %[upper], %[lower], lsl #16\n"
		                 "pkhtb %[lower], %[lower], %[upper], asr #16\n"
		                 "str %[packed], [%[left], #\\offset]\n"
		                 "str %[lower], [%[right], #\\offset]\n"
		                 ".endr"
		                 : [source] "+&r"(source), [upper] "=&r"(upper),
		                   [lower] "=&r"(lower), [packed] "=&r"(packed)
		                 : [stride] "r"(width * sizeof(*from)), [left] "r"(to + x * step),
		                   [right] "r"(to + (x + 1) * step)
		                 : "memory");
	}
	return x;
}
#else
#define block_by_pairs(from, width, to, step) 0
#endif

void transpose(const uint16_t *from, int width, int count, uint16_t *to, ptrdiff_t step)
{
	for (; count >= BLOCK_ROWS;
	     count -= BLOCK_ROWS, from += BLOCK_ROWS * width, to += BLOCK_ROWS) {
		int done = vector_available() ? block_by_vectors(from, width, to, step) : 0;

		if (done == 0)
			done = block_by_pairs(from, width, to, step);
		transpose_columns(from, done, width, BLOCK_ROWS, to, step);
	}
	transpose_columns(from, 0, width, count, to, step);
}
