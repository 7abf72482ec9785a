#include "tiles.h"

#include <errno.h>
#include <string.h>

#include "macros.h"

#define HEIGHT_MIN 4
#define HEIGHT_MAX 16

#define TILES_PER_WORD (WORD_BITS / TILE_WIDTH)
#define TILE_MASK ((1U << TILE_WIDTH) - 1)

/*
 * Urgency is a running sum of a tile's error that loses a sixteenth at each slice. So it favours
 * errors that have stood for long: fixing those pays for many frames, while a moving edge is wrong
 * again at once.
 */
#define URGENCY_DECAY 16

int tiles_init(struct tiles *tiles, int width, int height, const struct costs *costs)
{
	/* The dearer a burst, the more rows should share it. */
	int tile_height =
		CLAMP(costs->side * 4 / 3 / HEIGHT_MIN * HEIGHT_MIN, HEIGHT_MIN, HEIGHT_MAX);

	*tiles = (struct tiles){
		.columns = DIV_ROUND_UP(width, TILE_WIDTH),
		.rows = DIV_ROUND_UP(height, tile_height),
		.height = tile_height,
		.sparse = tile_height == HEIGHT_MIN,
	};
	tiles->items = calloc((size_t)tiles->columns * tiles->rows, sizeof(*tiles->items));
	tiles->sums = calloc(tiles->columns, sizeof(*tiles->sums));
	if (!tiles->items || !tiles->sums)
		return -ENOMEM;
	return damage_init(&tiles->part, width, height);
}

void tiles_finish(struct tiles *tiles)
{
	damage_finish(&tiles->part);
	free(tiles->sums);
	free(tiles->items);
}

/* Rows of memory, the last not included. */
struct rows {
	int top, bottom;
};

static struct rows changed_rows(const struct tiles *tiles, const struct damage *damage,
                                int tile_row)
{
	return (struct rows){ MAX(tile_row * tiles->height, damage->top),
		              MIN((tile_row + 1) * tiles->height, damage->bottom) };
}

static void sum_errors(struct tiles *tiles, const struct frame_diff *diff, struct rows rows,
                       int step)
{
	const struct shadow *shadow = diff->shadow;

	memset(tiles->sums, 0, tiles->columns * sizeof(*tiles->sums));
	for (int row = rows.top + (int)(tiles->phase % step); row < rows.bottom; row += step)
		if (diff->damage->in_row[row])
			distance_add_row(shadow_frame_row(shadow, &diff->map, diff->wanted, row),
			                 shadow->pixels + row * shadow->width, shadow->width,
			                 tiles->sums);
}

/* Counts the damaged pixels of each tile in a word, a byte a tile: even tiles, then odd ones. */
static void count_damage(const struct damage *damage, struct rows rows, int word,
                         unsigned long counts[2])
{
	counts[0] = counts[1] = 0;
	for (int row = rows.top; row < rows.bottom; row++) {
		unsigned long bits = damage_row(damage, row)[word];
		unsigned long twos = bits - (bits >> 1 & EACH_BYTE(0x55));
		unsigned long fours = (twos & EACH_BYTE(0x33)) + (twos >> 2 & EACH_BYTE(0x33));

		counts[0] += fours & EACH_BYTE(0x0F);
		counts[1] += fours >> 4 & EACH_BYTE(0x0F);
	}
}

/* A bit for each column of one word that has damage in any of the rows. */
static unsigned long damaged_columns(const struct damage *damage, struct rows rows, int word)
{
	unsigned long bits = 0;

	for (int row = rows.top; row < rows.bottom; row++)
		bits |= damage_row(damage, row)[word];
	return bits;
}

static inline struct tile next_state(struct tile tile, uint32_t error, int cost)
{
	bool waits = error > 0 && tile.error > 0 && !tile.chosen;
	uint32_t urgency = waits ? tile.urgency - tile.urgency / URGENCY_DECAY : 0;
	int waited = waits ? MIN(tile.waited + 1, UINT8_MAX) : 0;

	return (struct tile){
		.error = error, .urgency = urgency + error, .cost = cost, .waited = waited
	};
}

static void measure_tile_row(struct tiles *tiles, const struct frame_diff *diff, int tile_row,
                             int step)
{
	struct rows rows = changed_rows(tiles, diff->damage, tile_row);
	struct tile *items = tiles_row(tiles, tile_row);
	int whole_cost = TILE_WIDTH * tiles->height * PIXEL_COST;
	int dot_cost = PIXEL_COST + diff->costs->span / 2;
	unsigned long counts[2] = { 0 }, damaged = 0;

	sum_errors(tiles, diff, rows, step);
	for (int column = 0; column < tiles->columns; column++) {
		int place = column % TILES_PER_WORD, cost = whole_cost;
		uint32_t error = tiles->sums[column] * step;

		/* Damage that the sampled rows missed counts as the least error, so that it is sent
		 * in the end. */
		if (place == 0)
			damaged = damaged_columns(diff->damage, rows, column / TILES_PER_WORD);
		if (error == 0)
			error = (damaged >> place * TILE_WIDTH & TILE_MASK) != 0;
		if (tiles->sparse) {
			if (place == 0)
				count_damage(diff->damage, rows, column / TILES_PER_WORD, counts);
			cost = (uint8_t)(counts[place % 2] >> place / 2 * 8) * dot_cost;
			/* A clean tile is not free, for the burst has to cross it or end. */
			cost = CLAMP(cost, PIXEL_COST, whole_cost);
		}
		items[column] = next_state(items[column], error, cost);
	}
}

void tiles_measure(struct tiles *tiles, const struct frame_diff *diff, bool follows, bool exact)
{
	tiles->phase++;
	if (!follows)
		memset(tiles->items, 0, sizeof(*tiles->items) * tiles->columns * tiles->rows);
	for (int tile_row = 0; tile_row < tiles->rows; tile_row++)
		measure_tile_row(tiles, diff, tile_row, exact ? 1 : tiles->height / HEIGHT_MIN);
}

/* A bit for each column of pixels that a chosen tile covers. */
static unsigned long chosen_columns(const struct tiles *tiles, int tile_row, int word)
{
	const struct tile *items = tiles_row(tiles, tile_row) + word * TILES_PER_WORD;
	int count = MIN(TILES_PER_WORD, tiles->columns - word * TILES_PER_WORD);
	int pixels = MIN(WORD_BITS, tiles->part.width - word * WORD_BITS);
	unsigned long bits = 0;

	for (int i = 0; i < count; i++)
		bits |= (unsigned long)(items[i].chosen * TILE_MASK) << i * TILE_WIDTH;
	return bits & ULONG_MAX >> (WORD_BITS - pixels);
}

const struct damage *tiles_chosen_part(struct tiles *tiles, const struct frame_diff *diff)
{
	const struct damage *damage = diff->damage;
	struct damage *part = &tiles->part;

	for (int tile_row = 0; tile_row < tiles->rows; tile_row++) {
		struct rows rows = changed_rows(tiles, damage, tile_row);

		for (int word = 0; word < part->words; word++) {
			unsigned long chosen = chosen_columns(tiles, tile_row, word);

			for (int row = rows.top; row < rows.bottom; row++)
				part->bits[row * part->words + word] =
					tiles->sparse ? chosen & damage_row(damage, row)[word]
						      : chosen;
		}
	}
	damage_count(part, damage->top, damage->bottom);
	return part;
}
