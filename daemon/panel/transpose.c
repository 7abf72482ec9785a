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

#if defined(VECTOR_ARMV6) && defined(__ARM_FP)
/* Loads 4 by 4 pixels: columns 0 and 1 into the even registers, and 2 and 3 into the odd ones. */
#define LOAD_SQUARE                                                                                \
	"ldrd r0, r1, [%[source]], %[stride]\n"                                                    \
	"ldrd r2, r3, [%[source]], %[stride]\n"                                                    \
	"ldrd r4, r5, [%[source]], %[stride]\n"                                                    \
	"ldrd r6, r7, [%[source]], %[stride]\n"

/* Each gathers one column of the square in r8 and r9. */
#define COLUMN_0 "pkhbt r8, r0, r2, lsl #16\n pkhbt r9, r4, r6, lsl #16\n"
#define COLUMN_1 "pkhtb r8, r2, r0, asr #16\n pkhtb r9, r6, r4, asr #16\n"
#define COLUMN_2 "pkhbt r8, r1, r3, lsl #16\n pkhbt r9, r5, r7, lsl #16\n"
#define COLUMN_3 "pkhtb r8, r3, r1, asr #16\n pkhtb r9, r7, r5, asr #16\n"
#define MOVE_AND_STORE(bytes) "strd r8, r9, [%[target], " bytes "]!\n"

/*
 * The stores go down the four output rows and then up again. No integer register is left for the
 * step, so it waits in a floating-point one until r0 or r1 is free.
 */
/* clang-format off */
#define TWO_SQUARES                                                                                \
	LOAD_SQUARE                                                                                \
	COLUMN_0 MOVE_AND_STORE("#8")                                                              \
	COLUMN_1 "vmov r0, %[step]\n" MOVE_AND_STORE("r0")                                         \
	COLUMN_2 MOVE_AND_STORE("r0")                                                              \
	COLUMN_3 MOVE_AND_STORE("r0")                                                              \
	LOAD_SQUARE                                                                                \
	COLUMN_3 MOVE_AND_STORE("#8")                                                              \
	COLUMN_2 "vmov r1, %[step]\n" MOVE_AND_STORE("-r1")                                        \
	COLUMN_1 MOVE_AND_STORE("-r1")                                                             \
	COLUMN_0 MOVE_AND_STORE("-r1")
/* clang-format on */

/* Four columns at a time, if every row starts at a whole word. */
static int block_by_squares(const uint16_t *from, int width, uint16_t *to, ptrdiff_t step)
{
	int x = 0;

	if (!is_word_aligned(from) || !is_word_aligned(to) || width % 2 || step % 2)
		return 0;
	for (; x + 4 <= width; x += 4) {
		const uint16_t *source = from + x;
		uintptr_t target = (uintptr_t)(to + x * step) - 8;

		__asm__ volatile(
			TWO_SQUARES TWO_SQUARES
			: [source] "+&r"(source), [target] "+&r"(target)
			: [stride] "r"(width * sizeof(*from)), [step] "t"(step * sizeof(*to))
			: "r0", "r1", "r2", "r3", "r4", "r5", "r6", "r7", "r8", "r9", "memory");
	}
	return x;
}
#else
#define block_by_squares(from, width, to, step) 0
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
			done = block_by_squares(from, width, to, step);
		if (done == 0)
			done = block_by_pairs(from, width, to, step);
		transpose_columns(from, done, width, BLOCK_ROWS, to, step);
	}
	transpose_columns(from, 0, width, count, to, step);
}
