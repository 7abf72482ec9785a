/* One set of glyphs at one size: the built-in one, or a font file's. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Distances are in the font's pixels, before scaling, from the glyph's origin on the baseline. */
struct glyph {
	int left, top; /* top counts upwards */
	int width, height;
	int advance;
	bool is_colored;
	uint8_t *pixels; /* coverage from 0 to 255, or a struct rgba each if coloured */
};

struct face;

struct face_type {
	/* The index of a character's glyph, or 0 if the face lacks it. */
	uint32_t (*find_glyph)(struct face *face, uint32_t character);

	/* Blank if it cannot be drawn. The pixels last until the next call. */
	struct glyph (*get_glyph)(struct face *face, uint32_t index);
};

struct face {
	const struct face_type *type;
	bool is_pixel;   /* its glyphs are made for a grid of cells, and need no kerning */
	bool is_foreign; /* it was not chosen for its font's line, so its glyphs may stick out */
	bool is_emoji;   /* it has emoji and no letters */
	int rise;        /* pixels of its baseline above its font's */

	/* For shaping. The built-in face has no file. */
	struct FT_FaceRec_ *file;
	int size;
	struct shaper *shaper; /* made when first needed */
};

extern struct face builtin_face;

/*
 * Gives a glyph its pixels from premultiplied BGRA of the glyph's size, and multiplies its size and
 * place by zoom. The caller frees the pixels, which stay NULL if memory is short.
 */
void colored_glyph_scale(struct glyph *glyph, const uint8_t *bgra, int stride, double zoom);
