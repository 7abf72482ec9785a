/* The vector and the portable paths against each other, and against the definitions. */
#include <string.h>

#include "panel/convert.h"
#include "panel/transpose.h"
#include "refresh/plan/damage.h"
#include "unit.h"

#define COLORS 0x10000
#define LENGTH_MAX 200
#define GUARD 0xA5

typedef void converter(const uint16_t *pixels, size_t count, uint8_t *bytes);

static uint16_t colors[COLORS];
static uint8_t converted[3 * COLORS];

static void convert_every_color(converter *convert)
{
	for (int color = 0; color < COLORS; color++)
		colors[color] = color;
	convert(colors, COLORS, converted);
}

static void check_rgb565(converter *convert)
{
	convert_every_color(convert);
	for (int color = 0; color < COLORS; color++)
		assert_int_equal(converted[2 * color] * 256 + converted[2 * color + 1], color);
}

static void check_rgb666(converter *convert)
{
	convert_every_color(convert);
	for (int color = 0; color < COLORS; color++) {
		int red = color / 2048, green = color / 32 % 64, blue = color % 32;

		assert_int_equal(converted[3 * color], (red * 2 + red / 16) * 4);
		assert_int_equal(converted[3 * color + 1], green * 4);
		assert_int_equal(converted[3 * color + 2], (blue * 2 + blue / 16) * 4);
	}
}

TEST(every_color_converts)
{
	check_rgb565(convert_to_rgb565);
	check_rgb565(convert_to_rgb565_portable);
	check_rgb666(convert_to_rgb666);
	check_rgb666(convert_to_rgb666_portable);
}

static void check_same_bytes(converter *vector, converter *portable)
{
	uint8_t got[3 * LENGTH_MAX + 32], expected[sizeof(got)];
	uint16_t pixels[LENGTH_MAX + 8];
	uint32_t seed = 565;

	random_pixels(&seed, pixels, ARRAY_SIZE(pixels));
	for (int count = 0; count <= LENGTH_MAX; count++) {
		for (int skew = 0; skew < 16; skew++) {
			memset(got, GUARD, sizeof(got));
			memset(expected, GUARD, sizeof(expected));
			vector(pixels + skew % 4, count, got + skew / 4);
			portable(pixels + skew % 4, count, expected + skew / 4);
			assert_memory_equal(got, expected, sizeof(got));
		}
	}
}

TEST(conversions_agree_at_any_length_and_alignment)
{
	check_same_bytes(convert_to_rgb565, convert_to_rgb565_portable);
	check_same_bytes(convert_to_rgb666, convert_to_rgb666_portable);
}

static void check_comparison(const uint16_t *a, const uint16_t *b, int count)
{
	bool differs = memcmp(a, b, count * sizeof(*a)) != 0;
	unsigned long expected[LENGTH_MAX / WORD_BITS + 2], got[ARRAY_SIZE(expected)];

	memset(expected, GUARD, sizeof(expected));
	memset(expected, 0, DIV_ROUND_UP(count, WORD_BITS) * sizeof(*expected));
	for (int x = 0; x < count; x++)
		expected[x / WORD_BITS] |= (unsigned long)(a[x] != b[x]) << x % WORD_BITS;

	memset(got, GUARD, sizeof(got));
	assert_int_equal(compare_pixels(a, b, count, got), differs);
	assert_memory_equal(got, expected, sizeof(got));
	memset(got, GUARD, sizeof(got));
	assert_int_equal(compare_pixels_portable(a, b, count, got), differs);
	assert_memory_equal(got, expected, sizeof(got));
}

TEST(comparisons_see_any_bit_of_any_pixel)
{
	_Alignas(4) uint16_t a[LENGTH_MAX] = { 0 }, b[LENGTH_MAX] = { 0 };

	for (int x = 0; x < LENGTH_MAX; x++) {
		for (int bit = 0; bit < 16; bit++) {
			b[x] = 1 << bit;
			check_comparison(a, b, LENGTH_MAX);
		}
		b[x] = 0;
	}
}

TEST(comparisons_agree_at_any_length_and_alignment)
{
	uint16_t a[LENGTH_MAX + 8], b[LENGTH_MAX + 8];
	uint32_t seed = 666;

	for (int count = 1; count <= LENGTH_MAX; count++) {
		for (int skew = 0; skew < 8; skew++) {
			random_pixels(&seed, a, ARRAY_SIZE(a));
			random_pixels(&seed, b, ARRAY_SIZE(b));
			for (int x = 0; x < count; x++)
				if (random_below(&seed, 1 << skew) != 0)
					b[skew / 2 + x] = a[skew + x];
			check_comparison(a + skew, b + skew / 2, count);
		}
	}
}

TEST(transpositions_agree_at_any_size_and_alignment_and_in_either_direction)
{
	enum {
		SIDE = 37
	};
	uint16_t from[SIDE * SIDE + 1], got[ARRAY_SIZE(from)], expected[ARRAY_SIZE(from)];
	uint32_t seed = 90;

	random_pixels(&seed, from, ARRAY_SIZE(from));
	for (int width = 1; width <= SIDE; width++) {
		for (int count = 0; count <= SIDE; count++) {
			const uint16_t *source = from + random_below(&seed, 2);
			int stride = count < SIDE && random_below(&seed, 2) ? SIDE - 1 : SIDE;
			int step = random_below(&seed, 2) ? stride : -stride;
			int origin = (step < 0 ? (SIDE - 1) * stride : 0) + random_below(&seed, 2);

			memset(got, GUARD, sizeof(got));
			memset(expected, GUARD, sizeof(expected));
			transpose(source, width, count, got + origin, step);
			transpose_portable(source, width, count, expected + origin, step);
			assert_memory_equal(got, expected, sizeof(got));
			if (count > 0)
				assert_int_equal(got[origin + (width - 1) * step],
				                 source[width - 1]);
		}
	}
}

TEST(spans_are_the_runs_with_short_gaps_closed)
{
	uint32_t seed = 8;

	for (int round = 0; round < 4000; round++) {
		unsigned long bits[DIV_ROUND_UP(LENGTH_MAX, WORD_BITS)] = { 0 };
		struct span got[SPANS_MAX(LENGTH_MAX)], expected[ARRAY_SIZE(got)];
		int max_gap = round % 80, sparseness = 1 + random_below(&seed, 60), count = 0;

		for (int x = 0; x < LENGTH_MAX; x++) {
			if (random_below(&seed, sparseness) != 0)
				continue;
			bits[x / WORD_BITS] |= 1UL << x % WORD_BITS;
			if (count == 0 || x - expected[count - 1].right > max_gap)
				expected[count++].left = x;
			expected[count - 1].right = x + 1;
		}
		assert_int_equal(spans_find(bits, ARRAY_SIZE(bits), max_gap, got), count);
		assert_memory_equal(got, expected, count * sizeof(*got));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_color_converts),
		cmocka_unit_test(conversions_agree_at_any_length_and_alignment),
		cmocka_unit_test(comparisons_see_any_bit_of_any_pixel),
		cmocka_unit_test(comparisons_agree_at_any_length_and_alignment),
		cmocka_unit_test(
			transpositions_agree_at_any_size_and_alignment_and_in_either_direction),
		cmocka_unit_test(spans_are_the_runs_with_short_gaps_closed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
