/* From bytes to characters, each with its colour, direction, script and face. */
#include "paragraph.h"

#include <stdlib.h>
#include <string.h>

#include "error.h"
#include "last_error.h"
#include "macros.h"
#include "shaper.h"
#include "unicode.h"
#include "utf8.h"

#define ESCAPE '\033'
#define SHIFT_OUT '\016'
#define SHIFT_IN '\017'
#define GRAPHEME_MAX 32 /* characters; the longest emoji has 10 */

void paragraph_finish(struct paragraph *paragraph)
{
	free(paragraph->codes);
	free(paragraph->levels);
	free(paragraph->characters);
	free(paragraph->clusters);
	free(paragraph->glyphs);
	*paragraph = (struct paragraph){ 0 };
}

static int make_room(struct paragraph *paragraph, size_t length)
{
	if (length <= paragraph->capacity)
		return 0;
	paragraph_finish(paragraph);
	paragraph->codes = reallocarray(NULL, length, sizeof(*paragraph->codes));
	paragraph->levels = malloc(length);
	paragraph->characters = reallocarray(NULL, length, sizeof(*paragraph->characters));
	paragraph->clusters = reallocarray(NULL, length, sizeof(*paragraph->clusters));
	if (!paragraph->codes || !paragraph->levels || !paragraph->characters ||
	    !paragraph->clusters)
		return error_no_memory(last_error());
	paragraph->capacity = length;
	return 0;
}

/* Takes what a terminal would obey and not show. Returns whether there was any. */
static bool take_escape(struct paragraph *paragraph, struct reader *reader)
{
	switch (*reader->next) {
	case ESCAPE:
		reader->next = ansi_take_escape(reader->next, reader->end, &reader->rendition);
		return true;
	case '\b': /* Manual pages make a letter bold by typing it again. */
		paragraph->length -= paragraph->length > 0;
		break;
	case '\a':
	case SHIFT_OUT:
	case SHIFT_IN:
		break;
	default:
		return false;
	}
	reader->next++;
	return true;
}

/* Whether a character is invisible, or may be drawn in one place with the one before. */
static bool takes_no_room(uint32_t before, uint32_t code)
{
	bool is_hangul_vowel_or_final = code >= 0x1160 && code <= 0x11FF;

	if (code <= '~')
		return false;
	if (is_hangul_vowel_or_final || unicode_is_skin_tone(code) ||
	    (before == ZERO_WIDTH_JOINER && code >= U'←'))
		return true;
	if (unicode_is_invisible(code) || unicode_is_selector(code) || unicode_is_accent(code))
		return true;
	return !unicode_is_simple(code) && shaper_load() == 0 && shaper_is_mark(code);
}

static void decode(struct paragraph *paragraph, struct reader *reader, bool with_escapes,
                   size_t limit)
{
	size_t zero_width_run = 0;
	uint32_t before = 0;

	paragraph->length = 0;
	paragraph->is_whole = true;
	paragraph->is_simple = true;
	paragraph->has_leftwards = reader->direction == DIRECTION_LEFTWARDS;

	while (reader->next < reader->end) {
		const char *source = reader->next;
		uint32_t code;

		if (with_escapes && take_escape(paragraph, reader))
			continue;
		code = utf8_next(&reader->next, reader->end);
		if (unicode_ends_line(code))
			return;
		/* A long run of them is cut short. It never fills a line, so it could take for
		 * ever. */
		zero_width_run = takes_no_room(before, code) ? zero_width_run + 1 : 0;
		before = code;
		if (zero_width_run > GRAPHEME_MAX)
			continue;
		if (paragraph->length == limit) {
			reader->next = source;
			paragraph->is_whole = false;
			return;
		}
		paragraph->characters[paragraph->length] =
			(struct character){ .source = source, .rendition = reader->rendition };
		paragraph->codes[paragraph->length++] = code;
		if (!unicode_is_simple(code)) {
			paragraph->is_simple = false;
			paragraph->has_leftwards |= unicode_may_run_leftwards(code);
		}
	}
}

/* A Mac's file names spell é as e and an accent, but a face is chosen best for the whole letter. */
static void compose(struct paragraph *paragraph)
{
	size_t last = 0;

	for (size_t i = 1; i < paragraph->length; i++) {
		uint32_t whole = shaper_compose(paragraph->codes[last], paragraph->codes[i]);

		if (whole) {
			paragraph->codes[last] = whole;
		} else {
			paragraph->codes[++last] = paragraph->codes[i];
			paragraph->characters[last] = paragraph->characters[i];
		}
	}
	paragraph->length = last + 1;
}

/* Spaces, digits and punctuation take the script before them, or at the start the one after. */
static void find_scripts(struct paragraph *paragraph)
{
	uint32_t script = 0;

	for (size_t i = 0; i < paragraph->length && !script; i++)
		script = shaper_get_script(paragraph->codes[i]);
	for (size_t i = 0; i < paragraph->length; i++) {
		uint32_t own = shaper_get_script(paragraph->codes[i]);

		if (own)
			script = own;
		paragraph->characters[i].script = script;
	}
}

static bool has_glyph(uint32_t code)
{
	return !unicode_is_control(code) && !unicode_is_invisible(code) &&
	       !unicode_is_selector(code);
}

/* Whether the character after the first length belongs to the same grapheme. */
static bool extends_grapheme(const uint32_t *grapheme, size_t length)
{
	uint32_t code = grapheme[length];

	if (!has_glyph(grapheme[0]) || length == GRAPHEME_MAX)
		return false;
	if (grapheme[length - 1] == ZERO_WIDTH_JOINER && grapheme[0] >= U'☀' && code >= U'←' &&
	    !unicode_is_ideographic(code))
		return has_glyph(code);
	if (unicode_is_simple(code))
		return false;
	if (unicode_is_regional_indicator(code))
		return length == 1 && unicode_is_regional_indicator(grapheme[0]);
	if (unicode_is_skin_tone(code))
		return grapheme[0] >= U'☀';
	return unicode_is_selector(code) || shaper_is_mark(code);
}

static bool is_emoji(const uint32_t *grapheme, size_t length)
{
	if (length > 1 && grapheme[1] == TEXT_SELECTOR)
		return false;
	if (length > 1 && (grapheme[1] == EMOJI_SELECTOR || unicode_is_skin_tone(grapheme[1])))
		return true;
	return unicode_is_emoji(grapheme[0]);
}

/* The face that has all of a grapheme, so that its parts fit together; or NULL. */
static struct face *choose_for_grapheme(struct lcd_font *font, const uint32_t *grapheme,
                                        size_t length)
{
	uint32_t needed[GRAPHEME_MAX];
	size_t count = 0;

	for (size_t i = 0; i < length; i++) {
		/* In a grid, any face's accent fits any face's letter. */
		if (font->is_pixel && i > 0 && unicode_is_accent(grapheme[i]))
			return NULL;
		if (has_glyph(grapheme[i]))
			needed[count++] = grapheme[i];
	}
	return count ? font->type->choose_face(font, needed, count, is_emoji(grapheme, length))
	             : NULL;
}

static void choose_faces(struct paragraph *paragraph, struct lcd_font *font)
{
	size_t length;

	for (size_t start = 0; start < paragraph->length; start += length) {
		const uint32_t *grapheme = paragraph->codes + start;
		struct character *characters = paragraph->characters + start;
		struct face *face;

		length = 1;
		while (start + length < paragraph->length && extends_grapheme(grapheme, length))
			length++;
		face = choose_for_grapheme(font, grapheme, length);
		for (size_t i = 0; i < length; i++) {
			characters[i].face = face;
			if (!face && length > 1)
				characters[i].face = choose_for_grapheme(font, grapheme + i, 1);
			characters[i].continues = i > 0;
			characters[i].rendition = characters[0].rendition;
			characters[i].script = characters[0].script;
		}
	}
}

static int analyse(struct paragraph *paragraph, struct lcd_font *font, enum direction *direction)
{
	if (!paragraph->is_simple || !font->is_pixel) {
		int r = shaper_load();

		if (r < 0)
			return r;
		if (!paragraph->is_simple)
			compose(paragraph);
		find_scripts(paragraph);
	}
	choose_faces(paragraph, font);

	if (paragraph->has_leftwards)
		return bidi_find_levels(paragraph->codes, paragraph->length, direction,
		                        paragraph->levels);
	*direction = DIRECTION_RIGHTWARDS;
	memset(paragraph->levels, 0, paragraph->length);
	return 0;
}

int paragraph_read(struct paragraph *paragraph, struct reader *reader,
                   const struct lcd_text_style *style, size_t limit)
{
	int r = make_room(paragraph, MIN(limit, (size_t)(reader->end - reader->next)));

	if (r < 0)
		return r;
	decode(paragraph, reader, style->flags & LCD_TEXT_ESCAPES, limit);
	if (paragraph->length > 0)
		r = analyse(paragraph, style->font, &reader->direction);
	if (paragraph->is_whole)
		reader->direction = DIRECTION_UNKNOWN;
	return r < 0 ? r : clusters_build(paragraph, style);
}
