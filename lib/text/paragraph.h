/* Text up to a newline, as clusters of glyphs in the order of reading. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "ansi.h"
#include "bidi.h"
#include "font.h"

/* A place in the text, with all that is needed to go on from there. */
struct reader {
	const char *next, *end;
	struct rendition rendition;
	enum direction direction; /* of the paragraph that it is in */
};

struct character {
	const char *source;
	struct rendition rendition;
	struct face *face; /* NULL if it is invisible, or missing from the font */
	uint32_t script;
	bool continues; /* it belongs to the same grapheme as the character before */
};

/* What is never divided between lines or directions: a letter with its marks, or a ligature. */
struct cluster {
	size_t character; /* the index of its first character */
	size_t first_glyph, glyph_count;
	int64_t advance; /* in pixels of the canvas */
};

struct placed_glyph {
	struct face *face;
	uint32_t index;
	int64_t x, y; /* in pixels of the canvas, from the cluster's left end on the baseline */
};

/* It starts as all zeros, and can be read into again and again. */
struct paragraph {
	size_t length, capacity;
	uint32_t *codes;
	int8_t *levels;
	struct character *characters;
	bool is_whole;      /* it was not cut short by the limit */
	bool is_simple;     /* unicode_is_simple() holds for every character */
	bool has_leftwards; /* some of it may run from right to left */

	struct cluster *clusters;
	size_t cluster_count;
	struct placed_glyph *glyphs;
	size_t glyph_count, glyph_capacity;
};

/* Reads and shapes up to limit characters, and moves the reader past them and their newline. */
int paragraph_read(struct paragraph *paragraph, struct reader *reader,
                   const struct lcd_text_style *style, size_t limit);

void paragraph_finish(struct paragraph *paragraph);

/* The last step of paragraph_read(). A tab's advance is left to the layout. */
int clusters_build(struct paragraph *paragraph, const struct lcd_text_style *style);

/* A cluster's first character. */
static inline uint32_t paragraph_get_code(const struct paragraph *paragraph, size_t cluster)
{
	return paragraph->codes[paragraph->clusters[cluster].character];
}
