/* From a paragraph's characters to its clusters of glyphs. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "error.h"
#include "last_error.h"
#include "macros.h"
#include "paragraph.h"
#include "shaper.h"
#include "unicode.h"
#include "utf8.h"

/* Adds a glyph to the right of its cluster. With no face, it only takes room. */
static int add_glyph(struct paragraph *paragraph, int64_t scale, struct face *face,
                     struct shaped_glyph glyph)
{
	size_t count = paragraph->cluster_count;
	struct cluster *cluster;

	if (count == 0 || (glyph.character > paragraph->clusters[count - 1].character &&
	                   !paragraph->characters[glyph.character].continues))
		paragraph->clusters[paragraph->cluster_count++] =
			(struct cluster){ .character = glyph.character,
			                  .first_glyph = paragraph->glyph_count };
	cluster = &paragraph->clusters[paragraph->cluster_count - 1];

	if (paragraph->glyph_count == paragraph->glyph_capacity) {
		size_t capacity = MAX(2 * paragraph->glyph_capacity, paragraph->length);
		struct placed_glyph *larger =
			reallocarray(paragraph->glyphs, capacity, sizeof(*larger));

		if (!larger)
			return error_no_memory(last_error());
		paragraph->glyphs = larger;
		paragraph->glyph_capacity = capacity;
	}
	if (face) {
		paragraph->glyphs[paragraph->glyph_count++] =
			(struct placed_glyph){ .face = face,
			                       .index = glyph.index,
			                       .x = cluster->advance + scale * glyph.x,
			                       .y = scale * (glyph.y + face->rise) };
		cluster->glyph_count++;
	}
	cluster->advance += scale * glyph.advance;
	return 0;
}

/* Centres a glyph in one cell or two, so that text in several faces keeps its columns. */
static void snap_to_cells(struct shaped_glyph *glyph, int cell_width)
{
	int advance = glyph->advance > cell_width + 1 ? 2 * cell_width : cell_width;

	if (glyph->advance == 0)
		return;
	glyph->x += (advance - glyph->advance) / 2;
	glyph->advance = advance;
}

/* Moves glyphs up or down together, so that marks keep their distance from their letters. */
static void move_into_line(const struct lcd_font *font, struct face *face,
                           struct shaped_glyph *glyphs, size_t count)
{
	int lowest_shift = INT_MIN;
	int highest_shift = INT_MAX;

	for (size_t i = 0; i < count; i++) {
		struct glyph glyph = face->type->get_glyph(face, glyphs[i].index);
		int headroom = font->ascent - glyph.top - glyphs[i].y;

		highest_shift = MIN(highest_shift, headroom);
		lowest_shift = MAX(lowest_shift, headroom + glyph.height - font->height);
	}
	for (size_t i = 0; i < count; i++)
		glyphs[i].y += MIN(MAX(lowest_shift, 0), highest_shift);
}

static struct shaped_glyph place_alone(const struct lcd_font *font, struct face *face,
                                       uint32_t code, size_t character)
{
	struct shaped_glyph glyph = { .character = character,
		                      .index = face->type->find_glyph(face, code) };

	glyph.advance = face->type->get_glyph(face, glyph.index).advance;
	if (face->is_pixel && face->file)
		snap_to_cells(&glyph, font->cell_width);
	if (face->is_foreign)
		move_into_line(font, face, &glyph, 1);
	/* Monospaced fonts give an accent a cell, but it belongs over the last one. */
	if (unicode_is_accent(code)) {
		glyph.x -= glyph.advance;
		glyph.advance = 0;
	}
	return glyph;
}

/* A character that has no face is invisible, blank, or shown as a replacement mark. */
static int add_faceless(struct paragraph *paragraph, const struct lcd_text_style *style,
                        size_t character)
{
	static const uint32_t replacement = UTF8_REPLACEMENT;
	uint32_t code = paragraph->codes[character];
	struct shaped_glyph glyph = { .character = character };
	struct lcd_font *font = style->font;
	struct face *face;

	if (unicode_is_space(code))
		glyph.advance = font->cell_width;
	if (code == '\t' || unicode_is_space(code) || unicode_is_invisible(code) ||
	    unicode_is_selector(code))
		return add_glyph(paragraph, style->scale, NULL, glyph);

	if (style->missing && !*style->missing && !unicode_is_control(code))
		*style->missing = code;
	if (unicode_is_accent(code) || paragraph->characters[character].continues)
		return add_glyph(paragraph, style->scale, NULL, glyph);

	face = font->type->choose_face(font, &replacement, 1, false);
	if (!face)
		face = &builtin_face;
	glyph = place_alone(font, face, replacement, character);
	if (face == &builtin_face)
		glyph.advance = MAX(glyph.advance, font->cell_width);
	return add_glyph(paragraph, style->scale, face, glyph);
}

static bool needs_shaping(const struct run *run)
{
	if (!run->face || !run->face->file)
		return false;
	if (run->is_leftwards || (!run->face->is_pixel && run->end - run->start > 1))
		return true;
	for (size_t i = run->start; i < run->end; i++)
		if (!unicode_is_simple(run->characters[i]) &&
		    !unicode_is_accent(run->characters[i]))
			return true;
	return false;
}

static int add_unshaped(struct paragraph *paragraph, const struct lcd_text_style *style,
                        const struct run *run)
{
	int r = 0;

	for (size_t i = run->start; i < run->end && r == 0; i++) {
		uint32_t code = run->characters[i];

		if (!run->face || unicode_is_selector(code))
			r = add_faceless(paragraph, style, i);
		else
			r = add_glyph(paragraph, style->scale, run->face,
			              place_alone(style->font, run->face, code, i));
	}
	return r;
}

static int add_shaped(struct paragraph *paragraph, const struct lcd_text_style *style,
                      const struct run *run)
{
	AUTO_FREE struct shaped_glyph *glyphs = NULL;
	size_t count = 0;
	int r = shaper_shape(run, &glyphs, &count);

	/* A pixel font's marks are drawn at the height that keeps them in the line. */
	for (size_t i = 0; i < count && run->face->is_pixel; i++)
		glyphs[i].y = 0;
	if (run->face->is_foreign)
		move_into_line(style->font, run->face, glyphs, count);
	for (size_t i = 0; i < count && r == 0; i++) {
		/* The gaps that centring leaves would break the joins of Arabic. */
		if (run->face->is_pixel && !run->is_leftwards)
			snap_to_cells(&glyphs[i], style->font->cell_width);
		r = add_glyph(paragraph, style->scale, run->face, glyphs[i]);
	}
	return r;
}

static bool share_a_run(const struct paragraph *paragraph, size_t first, size_t other)
{
	const struct character *one = &paragraph->characters[first];
	const struct character *two = &paragraph->characters[other];

	if (one->face != two->face)
		return false;
	return two->continues ||
	       (one->script == two->script &&
	        paragraph->levels[first] == paragraph->levels[other] &&
	        memcmp(&one->rendition, &two->rendition, sizeof(one->rendition)) == 0);
}

int clusters_build(struct paragraph *paragraph, const struct lcd_text_style *style)
{
	struct run run = { .characters = paragraph->codes, .length = paragraph->length };
	int r = 0;

	paragraph->cluster_count = paragraph->glyph_count = 0;
	for (; run.start < run.length && r == 0; run.start = run.end) {
		run.end = run.start + 1;
		while (run.end < run.length && share_a_run(paragraph, run.start, run.end))
			run.end++;
		run.face = paragraph->characters[run.start].face;
		run.script = paragraph->characters[run.start].script;
		run.is_leftwards = paragraph->levels[run.start] % 2;
		if (needs_shaping(&run))
			r = add_shaped(paragraph, style, &run);
		else
			r = add_unshaped(paragraph, style, &run);
	}
	return r;
}
