#include "content.h"

#include <errno.h>
#include <string.h>

#include "distance.h"
#include "macros.h"

#define SAMPLE_PIXELS 8 /* side by side */
#define ROW_STEP 7      /* shares no factor with the usual heights of a line of text */

/* Distances: one step of each colour, as in a gradient, and the grain of a camera or a codec. */
#define GENTLE 12
#define FAINT 48

/* How far beyond a sample the other side of a stroke may lie. */
#define STROKE_REACH 4

/*
 * The screen is a user interface if one busy sample in two looks drawn, or one in 24 like
 * lettering. In video a fiftieth or fewer look drawn, and hardly any like lettering. Lettering is a
 * tenth of a terminal that has been scaled down three times, and a twentieth of a list beside
 * photographs. Large digits and bars have no lettering by that measure, but four fifths of them
 * look drawn.
 */
#define DRAWN_SHARE 2
#define LETTERING_SHARE 24

/* Lettering at the end of this many samples in a row that all look drawn is a line of text. */
#define TEXT_STREAK 3

/* A row of blocks counts this many times, so that halving the count loses little to rounding. */
#define BLOCK_ROW_VOTES 16

#define SAMPLED_ROWS_PER_BLOCK DIV_ROUND_UP(CONTENT_BLOCK, ROW_STEP)

/* A row of the screen, along which any text runs. */
struct sampled_row {
	const uint16_t *wanted, *shown;
	int width;
	int block_row;
};

int content_init(struct content *content, int width, int height)
{
	int side = DIV_ROUND_UP(MAX(width, height), CONTENT_BLOCK);

	*content = (struct content){
		.near_text = calloc((size_t)side * side, sizeof(*content->near_text)),
		.side = side,
		.columns = calloc((size_t)2 * SAMPLED_ROWS_PER_BLOCK * height,
		                  sizeof(*content->columns)),
	};
	return content->near_text && content->columns ? 0 : -ENOMEM;
}

void content_finish(struct content *content)
{
	free(content->columns);
	free(content->near_text);
}

/* Whether the pixels have an edge and no gradient, like ink on a plain background. */
static bool has_hard_edge(const uint16_t *pixels)
{
	bool edge = false;

	for (int x = 1; x < SAMPLE_PIXELS; x++) {
		uint32_t step = distance_of_pixels(pixels[x - 1], pixels[x]);

		if (step > 0 && step <= GENTLE)
			return false;

		edge |= step > CONTENT_SHARP;
	}
	return edge;
}

/* Drawing changes pixels sharply, on a plain background or on a picture that stays the same. */
static bool looks_drawn(const uint16_t *wanted, const uint16_t *shown, bool partly_unchanged,
                        bool repeats)
{
	bool hard_edge = repeats && has_hard_edge(wanted), sharp = false;

	for (int x = 0; x < SAMPLE_PIXELS && (hard_edge || partly_unchanged); x++) {
		uint32_t change = distance_of_pixels(wanted[x], shown[x]);

		if (!hard_edge && change > 0 && change <= FAINT)
			return false;
		sharp |= change > CONTENT_SHARP;
	}
	return sharp;
}

/* Whether a rising and a falling edge lie near a sample, as in a letter but not a large shape. */
static bool has_stroke(const uint16_t *row, int sample, int width)
{
	int end = MIN(sample + SAMPLE_PIXELS + STROKE_REACH, width);
	bool rises = false, falls = false;

	for (int x = MAX(sample - STROKE_REACH, 1); x < end; x++) {
		if (row[x] != row[x - 1] &&
		    distance_of_pixels(row[x - 1], row[x]) > CONTENT_SHARP) {
			rises |= row[x] > row[x - 1];
			falls |= row[x] < row[x - 1];
		}
	}
	return rises && falls;
}

/* Returns how many of count pixels are equal. */
static inline int count_equal(const uint16_t *first, const uint16_t *second, int count)
{
	int equal = 0;

#pragma GCC unroll 8
	for (int x = 0; x < count; x++)
		equal += first[x] == second[x];
	return equal;
}

static void mark_text_around(struct content *content, int block, int block_row)
{
	content->has_text = true;
	for (int y = MAX(block_row - 1, 0); y <= MIN(block_row + 1, content->side - 1); y++)
		for (int x = MAX(block - 1, 0); x <= MIN(block + 1, content->side - 1); x++)
			content->near_text[y * content->side + x] = true;
}

static void sample_row(struct content *content, struct sampled_row row)
{
	bool follows_stroke = false;
	int streak = 0;

	for (int x = 0; x + SAMPLE_PIXELS <= row.width; x += SAMPLE_PIXELS) {
		const uint16_t *wanted = row.wanted + x, *shown = row.shown + x;
		int unchanged = count_equal(wanted, shown, SAMPLE_PIXELS);
		int repeats = count_equal(wanted, wanted + 1, SAMPLE_PIXELS - 1);
		bool busy = unchanged < SAMPLE_PIXELS && repeats < SAMPLE_PIXELS - 1;
		bool drawn = busy && looks_drawn(wanted, shown, unchanged >= 3, repeats > 0);
		bool stroke = drawn && has_stroke(row.wanted, x, row.width);

		content->votes.busy += busy;
		content->votes.drawn += drawn;
		content->votes.lettering += stroke && follows_stroke;
		streak = drawn ? streak + 1 : 0;
		if (stroke && follows_stroke && streak >= TEXT_STREAK)
			mark_text_around(content, x / CONTENT_BLOCK, row.block_row);
		follows_stroke = stroke;
	}
}

static int first_sampled_row(const struct content *content, int block_row)
{
	int top = block_row * CONTENT_BLOCK;

	return top + (content->phase + ROW_STEP - top % ROW_STEP) % ROW_STEP;
}

static void sample_block_row(struct content *content, const struct frame_diff *diff, int block_row)
{
	const struct shadow *shadow = diff->shadow;
	int end = MIN((block_row + 1) * CONTENT_BLOCK, shadow->height);

	for (int y = first_sampled_row(content, block_row); y < end; y += ROW_STEP)
		sample_row(content,
		           (struct sampled_row){
				   .wanted = shadow_frame_row(shadow, &diff->map, diff->wanted, y),
				   .shown = shadow->pixels + y * shadow->width,
				   .width = shadow->width,
				   .block_row = block_row });
}

/* The screen's rows are columns of memory, and are gathered first. */
static void sample_transposed_block_row(struct content *content, const struct frame_diff *diff,
                                        int block_row)
{
	const struct shadow *shadow = diff->shadow;
	int first = first_sampled_row(content, block_row), height = shadow->height;
	int end = MIN((block_row + 1) * CONTENT_BLOCK, shadow->width);
	uint16_t *wanted = content->columns, *shown = wanted + SAMPLED_ROWS_PER_BLOCK * height;

	for (int y = 0; y < height && first < end; y++) {
		const uint16_t *row = shadow_frame_row(shadow, &diff->map, diff->wanted, y);
		const uint16_t *shadow_row = shadow->pixels + y * shadow->width;

		for (int x = first, place = y; x < end; x += ROW_STEP, place += height) {
			wanted[place] = row[x];
			shown[place] = shadow_row[x];
		}
	}
	for (int x = first; x < end; x += ROW_STEP, wanted += height, shown += height)
		sample_row(content, (struct sampled_row){ .wanted = wanted,
		                                          .shown = shown,
		                                          .width = height,
		                                          .block_row = block_row });
}

/* Lettering in only a few rows of blocks is a caption, a ticker or a clock over video. */
static bool is_ui(struct content_votes votes)
{
	return votes.drawn * DRAWN_SHARE >= votes.busy ||
	       (votes.lettering * LETTERING_SHARE >= votes.busy &&
	        votes.lettered_rows * 2 >= votes.busy_rows);
}

bool content_is_video(struct content *content, const struct frame_diff *diff, bool transposed)
{
	struct content_votes *votes = &content->votes;

	memset(content->near_text, 0, sizeof(*content->near_text) * content->side * content->side);
	votes->busy /= 2;
	votes->drawn /= 2;
	votes->lettering /= 2;
	votes->busy_rows /= 2;
	votes->lettered_rows /= 2;
	content->transposed = transposed;
	content->has_text = false;
	content->phase = (content->phase + 3) % ROW_STEP;
	for (int block_row = 0; block_row < content->side; block_row++) {
		struct content_votes before = *votes;

		if (transposed)
			sample_transposed_block_row(content, diff, block_row);
		else
			sample_block_row(content, diff, block_row);
		votes->busy_rows += BLOCK_ROW_VOTES * (votes->busy > before.busy);
		votes->lettered_rows += BLOCK_ROW_VOTES * (votes->lettering > before.lettering);
	}
	return !is_ui(*votes);
}

bool content_has_text_at(const struct content *content, int column, int row)
{
	return content->near_text[content->transposed ? column * content->side + row
	                                              : row * content->side + column];
}
