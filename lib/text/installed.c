#include "installed.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "error.h"
#include "freetype.h"
#include "last_error.h"
#include "macros.h"
#include "match.h"
#include "unicode.h"

#define FALLBACKS_MAX 64
#define UNIFONT_SIZE 16

struct installed_font {
	struct lcd_font base;

	/* A named font's faces follow its row of the table. Any other font has just the first. */
	const struct named_font *named;
	struct face *faces[NAMED_FACES_MAX];
	bool was_tried[NAMED_FACES_MAX];

	/* The faces that fontconfig has been asked for. One that cannot be opened is NULL. */
	struct match *match;
	bool has_no_match;
	struct fallback {
		struct match_file file;
		struct face *face;
	} fallbacks[FALLBACKS_MAX];
	size_t fallback_count;
};

static bool has_all(struct face *face, const uint32_t *characters, size_t count)
{
	for (size_t i = 0; face && i < count; i++)
		if (!face->type->find_glyph(face, characters[i]))
			return false;
	return face != NULL;
}

static struct face *open_fallback(struct installed_font *font, struct match_file file)
{
	struct face_request request = { .path = file.path,
		                        .index = file.index,
		                        .size = font->faces[0]->size };
	struct fallback *fallback = font->fallbacks;

	for (; fallback < font->fallbacks + font->fallback_count; fallback++)
		if (fallback->file.index == file.index &&
		    strcmp(fallback->file.path, file.path) == 0)
			return fallback->face;
	if (font->fallback_count == FALLBACKS_MAX)
		return NULL;

	/*
	 * A pixel font's line is tight. Outlines need a quarter more than their size, mostly below.
	 */
	if (font->named)
		request.size = MIN(font->base.ascent, (4 * font->base.height + 2) / 5);
	font->fallback_count++;
	fallback->file = file;
	if (freetype_face_create(&request, &fallback->face) == 0 && font->named)
		fallback->face->rise =
			MAX((request.size + 3) / 4 - (font->base.height - font->base.ascent), 0);
	return fallback->face;
}

static struct face *find_fallback(struct installed_font *font, const uint32_t *characters,
                                  size_t count, enum match_kind kind)
{
	struct match_file file;
	struct face *face;

	if (!font->match && !font->has_no_match)
		font->has_no_match = match_create("sans", 0, &font->match) < 0;
	if (!font->match || !match_find_fallback(font->match, characters, count, kind, &file))
		return NULL;
	face = open_fallback(font, file);
	return has_all(face, characters, count) ? face : NULL;
}

static struct face *choose_matching_face(struct lcd_font *base, const uint32_t *characters,
                                         size_t count, bool as_emoji)
{
	static const enum match_kind kinds[] = { MATCH_TEXT, MATCH_COLOR, MATCH_LAST_RESORT };
	struct installed_font *font = (struct installed_font *)base;
	struct face *own = has_all(font->faces[0], characters, count) ? font->faces[0] : NULL;
	struct face *face = NULL;

	if (as_emoji && !(own && own->is_emoji))
		face = find_fallback(font, characters, count, MATCH_COLOR);
	/* An emoji font has digits and a space only to build keycaps from. */
	if (!face && own && (as_emoji || !own->is_emoji || characters[0] > '~'))
		face = own;
	for (size_t i = 0; !face && i < ARRAY_SIZE(kinds); i++)
		face = find_fallback(font, characters, count, kinds[i]);
	return face;
}

static int open_named_face(struct installed_font *font, size_t index)
{
	const struct named_face *row = &font->named->faces[index];
	struct face_request request = { .size = row->size, .is_pixel = true };
	AUTO_FREE char *path = NULL;
	int r = named_face_locate(row, &path);

	font->was_tried[index] = true;
	request.path = path;
	if (r == 0)
		r = freetype_face_create(&request, &font->faces[index]);
	if (r == 0)
		font->faces[index]->is_foreign = row->role != NAMED_REQUIRED;
	return r;
}

static struct face *find_named_face(struct installed_font *font, const uint32_t *characters,
                                    size_t count, bool in_color)
{
	for (size_t i = 0; i < NAMED_FACES_MAX && font->named->faces[i].size; i++) {
		if ((font->named->faces[i].role == NAMED_EMOJI) != in_color)
			continue;
		if (!font->was_tried[i])
			open_named_face(font, i);
		if (has_all(font->faces[i], characters, count))
			return font->faces[i];
	}
	return NULL;
}

/* Unifont has no conjuncts, and at any size but its own, its joins and marks are ragged. */
static bool draws_badly(const struct face *named_face, uint32_t character)
{
	return unicode_forms_conjuncts(character) ||
	       (named_face->size != UNIFONT_SIZE && unicode_is_delicate(character));
}

static struct face *choose_named_face(struct lcd_font *base, const uint32_t *characters,
                                      size_t count, bool as_emoji)
{
	struct installed_font *font = (struct installed_font *)base;
	struct face *face = find_named_face(font, characters, count, as_emoji);
	struct face *outline = NULL;

	if (!face)
		face = find_named_face(font, characters, count, !as_emoji);

	if (font->faces[0] != &builtin_face && (!face || draws_badly(face, characters[0])))
		outline = find_fallback(font, characters, count, MATCH_TEXT);
	return outline ? outline : face;
}

static void destroy(struct lcd_font *base)
{
	struct installed_font *font = (struct installed_font *)base;

	for (size_t i = 0; i < NAMED_FACES_MAX; i++)
		if (font->faces[i] != &builtin_face)
			freetype_face_destroy(font->faces[i]);
	for (size_t i = 0; i < font->fallback_count; i++)
		freetype_face_destroy(font->fallbacks[i].face);
	match_destroy(font->match);
	free(font);
}

DEFINE_CLEANUP(struct lcd_font *, destroy)

static const struct font_type named_type = { .choose_face = choose_named_face, .destroy = destroy };
static const struct font_type matching_type = { .choose_face = choose_matching_face,
	                                        .destroy = destroy };

static void adopt_builtin_face(struct installed_font *font)
{
	font->base = builtin_font;
	font->base.type = &named_type;
	font->faces[0] = &builtin_face;
	font->was_tried[0] = true;
}

static int open_required_faces(struct installed_font *font)
{
	const struct named_face *rows = font->named->faces;

	for (size_t i = 0; i < NAMED_FACES_MAX && rows[i].file; i++) {
		int r = rows[i].role == NAMED_REQUIRED ? open_named_face(font, i) : 0;

		if (r < 0)
			return error_wrap(last_error(), r, "font %s: ", font->named->name);
	}
	return 0;
}

static int open_matching_face(struct installed_font *font, const char *name, int size)
{
	int r = match_create(name, size, &font->match);
	struct match_file file;

	if (r < 0)
		return r;
	file = match_get_best(font->match);
	return freetype_face_create(&(struct face_request){ .path = file.path,
	                                                    .index = file.index,
	                                                    .size = match_get_size(font->match) },
	                            &font->faces[0]);
}

static bool names_a_file(const char *name)
{
	static const char *const endings[] = { ".ttf", ".ttc", ".otf", ".otb",  ".pcf",
		                               ".bdf", ".gz",  ".pfb", ".woff", ".woff2" };
	const char *ending = strrchr(name, '.');

	for (size_t i = 0; ending && i < ARRAY_SIZE(endings); i++)
		if (strcasecmp(ending, endings[i]) == 0)
			return true;
	return strchr(name, '/') != NULL;
}

int installed_font_open(const char *name, const struct named_font *named, int size,
                        struct lcd_font **font)
{
	struct installed_font *opened = calloc(1, sizeof(*opened));
	CLEANUP(destroy) struct lcd_font *base = (struct lcd_font *)opened;
	int r;

	if (!opened)
		return error_no_memory(last_error());
	base->type = named ? &named_type : &matching_type;
	base->is_pixel = named != NULL;
	opened->named = named;

	if (named && named_font_is_built_in(named)) {
		adopt_builtin_face(opened);
		*font = TAKE(base);
		return 0;
	}
	if (named)
		r = open_required_faces(opened);
	else if (names_a_file(name))
		r = freetype_face_create(&(struct face_request){ .path = name, .size = size },
		                         &opened->faces[0]);
	else
		r = open_matching_face(opened, name, size);
	if (r < 0)
		return r;

	freetype_face_measure(opened->faces[0], base);
	*font = TAKE(base);
	return 0;
}
