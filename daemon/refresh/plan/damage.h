/* Damage: the pixels of the panel's memory that a frame changes, in memory coordinates. */
#pragma once

#include <stdbool.h>

#include "compare.h"
#include "shadow.h"

/* A bit for each pixel. Only rows top to bottom - 1 are valid; the others have no damage. */
struct damage {
	uint64_t *bits;
	int width, height;
	int words; /* in a row */
	int top, bottom;
	int pixels; /* how many bits are set */
	int runs;   /* about how many horizontal runs they form */
};

int damage_init(struct damage *damage, int width, int height);
void damage_finish(struct damage *damage);

/* Compares screen rows first_row to end_row - 1 of frame with where map has them in the shadow. */
void damage_find(struct damage *damage, const struct shadow *shadow, const struct line_map *map,
                 const uint16_t *frame, int first_row, int end_row);

/* Recounts, for a caller that has itself set the bits of rows first_row to end_row - 1. */
void damage_count(struct damage *damage, int first_row, int end_row);

/* Copies the damaged rows of frame into the shadow. */
void damage_apply(const struct damage *damage, struct shadow *shadow, const struct line_map *map,
                  const uint16_t *frame);

static inline const uint64_t *damage_row(const struct damage *damage, int row)
{
	return damage->bits + row * damage->words;
}

static inline bool damage_in_row(const struct damage *damage, int row)
{
	const uint64_t *bits = damage_row(damage, row);
	uint64_t any = 0;

	for (int word = 0; word < damage->words; word++)
		any |= bits[word];
	return any != 0;
}

/* Columns from left up to, but not including, right. */
struct span {
	int16_t left, right;
};

/* Room for the spans of any row this wide. */
#define SPANS_MAX(width) ((width) / 2 + 2)

/* Lists a row's runs from left to right, joining those at most max_gap apart; returns how many. */
int spans_find(const uint64_t *row, int words, int max_gap, struct span *spans);

/* The column after the last set bit within a span, or 0 if it has none. */
static inline int span_last_change(const uint64_t *row, struct span span)
{
	unsigned last = span.right - 1;
	unsigned word = last / WORD_BITS;
	uint64_t bits = row[word] & UINT64_MAX >> (WORD_BITS - 1 - last % WORD_BITS);
	int end;

	while (!bits) {
		if (word == (unsigned)span.left / WORD_BITS)
			return 0;
		bits = row[--word];
	}
	end = (int)(word + 1) * WORD_BITS - __builtin_clzll(bits);
	return end > span.left ? end : 0;
}
