#include "compare.h"

#include "macros.h"
#include "vector.h"

/* Most of a frame is unchanged, so the portable path rules out this many pixels at once. */
#define BLOCK 8
#define HALF (WORD_BITS / 2)

/* Two pixels, the first in the low half. */
static inline uint32_t pair_at(const uint16_t *pixels)
{
	return pixels[0] | (uint32_t)pixels[1] << 16;
}

/* Bits 15 and 31: whether each half is other than zero. */
static inline uint32_t halves_set(uint32_t pair)
{
	return (((pair & 0x7FFF7FFF) + 0x7FFF7FFF) | pair) & 0x80008000;
}

static inline uint32_t compare_block(const uint16_t *a, const uint16_t *b)
{
	uint32_t first = pair_at(a) ^ pair_at(b), second = pair_at(a + 2) ^ pair_at(b + 2);
	uint32_t third = pair_at(a + 4) ^ pair_at(b + 4), fourth = pair_at(a + 6) ^ pair_at(b + 6);
	uint32_t bits;

	if ((first | second | third | fourth) == 0)
		return 0;
	/* The even pixels' bits gather from bit 0 up, and the odd ones' from bit 16. */
	bits = halves_set(first) >> 15 | halves_set(second) >> 13 | halves_set(third) >> 11 |
	       halves_set(fourth) >> 9;
	return (bits | bits >> 15) & 0xFF;
}

/* Half a word, which a 32-bit CPU holds in one register. */
static inline uint32_t compare_half(const uint16_t *a, const uint16_t *b)
{
	return compare_block(a, b) | compare_block(a + BLOCK, b + BLOCK) << BLOCK |
	       compare_block(a + 2 * BLOCK, b + 2 * BLOCK) << 2 * BLOCK |
	       compare_block(a + 3 * BLOCK, b + 3 * BLOCK) << 3 * BLOCK;
}

static uint64_t compare_word(const uint16_t *a, const uint16_t *b, int count)
{
	uint64_t word = 0;
	int x = 0;

	for (; x + HALF <= count; x += HALF)
		word |= (uint64_t)compare_half(a + x, b + x) << x;
	for (; x < count; x++)
		word |= (uint64_t)(a[x] != b[x]) << x;
	return word;
}

void compare_pixels_portable(const uint16_t *a, const uint16_t *b, int count, uint64_t *bits)
{
	for (int x = 0; x < count; x += WORD_BITS)
		*bits++ = compare_word(a + x, b + x, MIN(count - x, WORD_BITS));
}

#if defined(VECTOR_NEON)

/* Each lane keeps the bit that stands for it, if its pixels differ. */
VECTOR_FUNCTION static inline uint8x8_t differing_lanes(const uint16_t *a, const uint16_t *b)
{
	return vbic_u8(vcreate_u8(0x8040201008040201),
	               vmovn_u16(vceqq_u16(vld1q_u16(a), vld1q_u16(b))));
}

VECTOR_FUNCTION static inline uint8x8_t fold_32(const uint16_t *a, const uint16_t *b)
{
	return vpadd_u8(vpadd_u8(differing_lanes(a, b), differing_lanes(a + 8, b + 8)),
	                vpadd_u8(differing_lanes(a + 16, b + 16), differing_lanes(a + 24, b + 24)));
}

VECTOR_FUNCTION static inline uint64_t compare_64(const uint16_t *a, const uint16_t *b)
{
	uint8x8_t bytes = vpadd_u8(fold_32(a, b), fold_32(a + 32, b + 32));

	return vget_lane_u64(vreinterpret_u64_u8(bytes), 0);
}

#elif defined(VECTOR_SSE)

VECTOR_FUNCTION static inline __m128i equal_lanes(const uint16_t *a, const uint16_t *b)
{
	return _mm_cmpeq_epi16(_mm_loadu_si128((const __m128i *)a),
	                       _mm_loadu_si128((const __m128i *)b));
}

VECTOR_FUNCTION static inline uint64_t equal_16(const uint16_t *a, const uint16_t *b)
{
	return _mm_movemask_epi8(_mm_packs_epi16(equal_lanes(a, b), equal_lanes(a + 8, b + 8)));
}

VECTOR_FUNCTION static inline uint64_t compare_64(const uint16_t *a, const uint16_t *b)
{
	return ~(equal_16(a, b) | equal_16(a + 16, b + 16) << 16 | equal_16(a + 32, b + 32) << 32 |
	         equal_16(a + 48, b + 48) << 48);
}

#else

#define compare_64(a, b) compare_word(a, b, WORD_BITS)

#endif

/* Needs 64 pixels or more: a last, short word is cut from the row's final 64. */
VECTOR_FUNCTION static void compare_vectors(const uint16_t *a, const uint16_t *b, int count,
                                            uint64_t *bits)
{
	int last = count - WORD_BITS;
	int x = 0;

	for (; x <= last; x += WORD_BITS)
		*bits++ = compare_64(a + x, b + x);
	if (x < count)
		*bits = compare_64(a + last, b + last) >> (x - last);
}

void compare_pixels(const uint16_t *a, const uint16_t *b, int count, uint64_t *bits)
{
	if (count >= WORD_BITS && vector_available())
		compare_vectors(a, b, count, bits);
	else
		compare_pixels_portable(a, b, count, bits);
}
