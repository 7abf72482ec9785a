#include "damage.h"

#include <errno.h>
#include <string.h>

#include "macros.h"

int damage_init(struct damage *damage, int width, int height)
{
	int words = DIV_ROUND_UP(width, WORD_BITS);

	*damage = (struct damage){
		.bits = calloc((size_t)words * height, sizeof(uint64_t)),
		.width = width,
		.height = height,
		.words = words,
	};
	return damage->bits ? 0 : -ENOMEM;
}

void damage_finish(struct damage *damage)
{
	free(damage->bits);
}

/* Takes in a row below all others that have changes, clearing the stale rows between. */
static void include_row(struct damage *damage, int row)
{
	const uint64_t *bits = damage_row(damage, row);
	uint64_t before = 0;

	for (int word = 0; word < damage->words; before = bits[word++]) {
		uint64_t near = bits[word] << 1 | bits[word] << 2 | before >> (WORD_BITS - 1);

		damage->pixels += __builtin_popcountll(bits[word]);
		damage->runs += __builtin_popcountll(bits[word] & ~near);
	}
	if (damage->top == damage->bottom)
		damage->top = row;
	else if (row > damage->bottom)
		memset(damage->bits + damage->bottom * damage->words, 0,
		       (row - damage->bottom) * damage->words * sizeof(uint64_t));
	damage->bottom = row + 1;
}

void damage_find(struct damage *damage, const struct shadow *shadow, const struct line_map *map,
                 const uint16_t *frame, int first_row, int end_row)
{
	struct line_map rows = shadow_row_map(shadow, map);
	int width = shadow->width;

	damage->top = damage->bottom = damage->pixels = damage->runs = 0;
	for (int i = 0; i < rows.count; i++) {
		struct segment segment = rows.segments[i];
		int end = MIN(segment.screen + segment.length, end_row);

		for (int y = MAX(segment.screen, first_row); y < end; y++) {
			int row = y - segment.screen + segment.memory;

			compare_pixels(shadow_arrange_row(shadow, map, frame + y * width),
			               shadow->pixels + row * width, width,
			               damage->bits + row * damage->words);
			if (damage_in_row(damage, row))
				include_row(damage, row);
		}
	}
}

void damage_count(struct damage *damage, int first_row, int end_row)
{
	damage->top = damage->bottom = damage->pixels = damage->runs = 0;
	for (int row = first_row; row < end_row; row++)
		if (damage_in_row(damage, row))
			include_row(damage, row);
}

void damage_apply(const struct damage *damage, struct shadow *shadow, const struct line_map *map,
                  const uint16_t *frame)
{
	struct line_map rows = shadow_row_map(shadow, map);
	int width = shadow->width;

	for (int i = 0; i < rows.count; i++) {
		struct segment segment = rows.segments[i];
		int end = MIN(segment.memory + segment.length, damage->bottom);

		for (int row = MAX(segment.memory, damage->top); row < end; row++) {
			const uint16_t *source =
				frame + (row - segment.memory + segment.screen) * width;

			if (damage_in_row(damage, row))
				memcpy(shadow->pixels + row * width,
				       shadow_arrange_row(shadow, map, source),
				       width * sizeof(*frame));
		}
	}
}

int spans_find(const uint64_t *row, int words, int max_gap, struct span *spans)
{
	int count = 0;
	int right = -max_gap - 1;
	int left = 0;

	for (int word = 0; word < words; word++) {
		uint64_t bits = row[word];
		uint64_t starts = bits & ~(bits << 1);
		uint64_t lasts = bits & ~(bits >> 1);

		/* Runs that cross into the next word are found in parts, with no gap between. */
		for (; starts; starts &= starts - 1, lasts &= lasts - 1) {
			int start = word * WORD_BITS + __builtin_ctzll(starts);
			int apart = start - right > max_gap;

			count += apart;
			left = apart ? start : left;
			right = word * WORD_BITS + __builtin_ctzll(lasts) + 1;
			spans[count - 1] = (struct span){ left, right };
		}
	}
	return count;
}
