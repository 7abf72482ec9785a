#include "shaper.h"

#include <assert.h>
#include <hb-ft.h>
#include <hb-ot.h>
#include <hb.h>
#include <stdlib.h>
#include <string.h>

#include "bidi.h"
#include "error.h"
#include "last_error.h"
#include "loader.h"
#include "macros.h"
#include "unicode.h"

/* clang-format off */
#define HARFBUZZ_FUNCTIONS(X) \
	X(hb_buffer_add) X(hb_buffer_add_codepoints) X(hb_buffer_allocation_successful) \
	X(hb_buffer_clear_contents) X(hb_buffer_create) X(hb_buffer_destroy) \
	X(hb_buffer_get_glyph_infos) X(hb_buffer_get_glyph_positions) \
	X(hb_buffer_reverse_clusters) X(hb_buffer_set_content_type) \
	X(hb_buffer_set_direction) X(hb_buffer_set_invisible_glyph) \
	X(hb_buffer_set_script) X(hb_face_destroy) X(hb_font_create) X(hb_font_create_sub_font) \
	X(hb_font_destroy) X(hb_font_funcs_create) X(hb_font_funcs_destroy) \
	X(hb_font_funcs_set_glyph_extents_func) X(hb_font_funcs_set_glyph_h_advance_func) \
	X(hb_font_funcs_set_nominal_glyph_func) X(hb_font_set_funcs) X(hb_font_set_scale) \
	X(hb_ft_face_create) X(hb_ot_layout_language_find_feature) \
	X(hb_ot_layout_table_find_script) X(hb_shape) X(hb_unicode_compose) \
	X(hb_unicode_funcs_get_default) X(hb_unicode_general_category) X(hb_unicode_script)
/* clang-format on */
DEFINE_LIBRARY(harfbuzz, "libharfbuzz.so.0", "libharfbuzz0b", HARFBUZZ_FUNCTIONS)

#define UNITS_A_PIXEL 64

/* For joiners and the like. To remove them would merge the clusters on either side. */
#define NO_GLYPH INT32_MAX

struct shaper {
	hb_font_t *font;
	hb_buffer_t *buffer;
	bool has_arabic_rules;
};

int shaper_load(void)
{
	return library_load(&harfbuzz);
}

bool shaper_is_mark(uint32_t character)
{
	hb_unicode_general_category_t category =
		sym_hb_unicode_general_category(sym_hb_unicode_funcs_get_default(), character);

	return category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
	       category == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK ||
	       category == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK;
}

uint32_t shaper_compose(uint32_t first, uint32_t second)
{
	hb_codepoint_t whole;

	return sym_hb_unicode_compose(sym_hb_unicode_funcs_get_default(), first, second, &whole)
	               ? whole
	               : 0;
}

uint32_t shaper_get_script(uint32_t character)
{
	hb_script_t script = sym_hb_unicode_script(sym_hb_unicode_funcs_get_default(), character);

	if (script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED ||
	    script == HB_SCRIPT_UNKNOWN)
		return 0;
	return script;
}

static hb_bool_t get_nominal_glyph(UNUSED hb_font_t *font, void *data, hb_codepoint_t character,
                                   hb_codepoint_t *index, UNUSED void *user_data)
{
	struct face *face = data;

	*index = face->type->find_glyph(face, character);
	return *index != 0;
}

static hb_position_t get_advance(UNUSED hb_font_t *font, void *data, hb_codepoint_t index,
                                 UNUSED void *user_data)
{
	struct face *face = data;

	return face->type->get_glyph(face, index).advance * UNITS_A_PIXEL;
}

/* HarfBuzz places marks by these where a font has no rules for them. */
static hb_bool_t get_extents(UNUSED hb_font_t *font, void *data, hb_codepoint_t index,
                             hb_glyph_extents_t *extents, UNUSED void *user_data)
{
	struct face *face = data;
	struct glyph glyph = face->type->get_glyph(face, index);

	*extents = (hb_glyph_extents_t){
		.x_bearing = glyph.left * UNITS_A_PIXEL,
		.y_bearing = glyph.top * UNITS_A_PIXEL,
		.width = glyph.width * UNITS_A_PIXEL,
		.height = -glyph.height * UNITS_A_PIXEL,
	};
	return FT_IS_SCALABLE(face->file);
}

static bool has_arabic_rules(hb_face_t *tables)
{
	unsigned int script;

	return sym_hb_ot_layout_table_find_script(tables, HB_OT_TAG_GSUB,
	                                          HB_TAG('a', 'r', 'a', 'b'), &script) &&
	       sym_hb_ot_layout_language_find_feature(tables, HB_OT_TAG_GSUB, script,
	                                              HB_OT_LAYOUT_DEFAULT_LANGUAGE_INDEX,
	                                              HB_TAG('i', 'n', 'i', 't'), NULL);
}

/*
 * The rules come from the file, but the glyphs' measurements from the face: those are hinted or
 * scaled, and a PCF or BDF file has no tables for HarfBuzz to read.
 */
static struct shaper *shaper_create(struct face *face)
{
	struct shaper *shaper = malloc(sizeof(*shaper));
	hb_font_funcs_t *functions;
	hb_face_t *tables;
	hb_font_t *parent;

	if (!shaper)
		return NULL;
	tables = sym_hb_ft_face_create(face->file, NULL);
	parent = sym_hb_font_create(tables);
	sym_hb_font_set_scale(parent, face->size * UNITS_A_PIXEL, face->size * UNITS_A_PIXEL);
	*shaper = (struct shaper){ .font = sym_hb_font_create_sub_font(parent),
		                   .buffer = sym_hb_buffer_create() };
	shaper->has_arabic_rules = has_arabic_rules(tables);

	functions = sym_hb_font_funcs_create();
	sym_hb_font_funcs_set_nominal_glyph_func(functions, get_nominal_glyph, NULL, NULL);
	sym_hb_font_funcs_set_glyph_h_advance_func(functions, get_advance, NULL, NULL);
	sym_hb_font_funcs_set_glyph_extents_func(functions, get_extents, NULL, NULL);
	sym_hb_font_set_funcs(shaper->font, functions, face, NULL);

	sym_hb_font_funcs_destroy(functions);
	sym_hb_font_destroy(parent);
	sym_hb_face_destroy(tables);
	return shaper;
}

void shaper_destroy(struct shaper *shaper)
{
	if (!shaper)
		return;
	sym_hb_buffer_destroy(shaper->buffer);
	sym_hb_font_destroy(shaper->font);
	free(shaper);
}

static int whole_pixels(hb_position_t distance)
{
	return (distance + (distance < 0 ? -UNITS_A_PIXEL : UNITS_A_PIXEL) / 2) / UNITS_A_PIXEL;
}

static int copy_glyphs(hb_buffer_t *buffer, struct shaped_glyph **glyphs, size_t *count)
{
	unsigned int length;
	const hb_glyph_info_t *infos = sym_hb_buffer_get_glyph_infos(buffer, &length);
	const hb_glyph_position_t *positions = sym_hb_buffer_get_glyph_positions(buffer, NULL);

	if (!sym_hb_buffer_allocation_successful(buffer))
		return error_no_memory(last_error());
	*glyphs = calloc(length + 1, sizeof(**glyphs));
	if (!*glyphs)
		return error_no_memory(last_error());
	for (unsigned int i = 0; i < length; i++)
		(*glyphs)[i] = (struct shaped_glyph){
			.character = infos[i].cluster,
			.index = infos[i].codepoint,
			.x = whole_pixels(positions[i].x_offset),
			.y = whole_pixels(positions[i].y_offset),
			.advance = whole_pixels(positions[i].x_advance),
		};
	*count = length;
	return 0;
}

/*
 * HarfBuzz can join Arabic in a font that has no rules for it, such as Unifont, but version 6 then
 * turns single letters into ligatures of two. So FriBidi joins it, and "rlig" must be off.
 */
static int add_joined(hb_buffer_t *buffer, const struct run *run)
{
	size_t count = run->end - run->start;
	AUTO_FREE uint32_t *forms = calloc(count, sizeof(*forms));
	int r;

	if (!forms)
		return error_no_memory(last_error());
	memcpy(forms, run->characters + run->start, count * sizeof(*forms));
	r = bidi_join_arabic(forms, count);
	sym_hb_buffer_set_content_type(buffer, HB_BUFFER_CONTENT_TYPE_UNICODE);
	for (size_t i = 0; i < count; i++) {
		size_t place = run->start + i;
		bool is_usable = unicode_is_invisible(forms[i]) ||
		                 run->face->type->find_glyph(run->face, forms[i]);

		sym_hb_buffer_add(buffer, is_usable ? forms[i] : run->characters[place], place);
	}
	return r;
}

int shaper_shape(const struct run *run, struct shaped_glyph **glyphs, size_t *count)
{
	hb_feature_t turned_off = { .end = HB_FEATURE_GLOBAL_END };
	struct face *face = run->face;
	hb_buffer_t *buffer;
	int r = shaper_load();

	assert(face->file && run->start < run->end && run->end <= run->length);
	if (r < 0)
		return r;
	if (!face->shaper)
		face->shaper = shaper_create(face);
	if (!face->shaper)
		return error_no_memory(last_error());

	buffer = face->shaper->buffer;
	sym_hb_buffer_clear_contents(buffer);
	sym_hb_buffer_set_invisible_glyph(buffer, NO_GLYPH);
	sym_hb_buffer_set_direction(buffer,
	                            run->is_leftwards ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
	sym_hb_buffer_set_script(buffer, run->script ? (hb_script_t)run->script : HB_SCRIPT_COMMON);
	if (run->script == HB_SCRIPT_ARABIC && !face->shaper->has_arabic_rules) {
		turned_off.tag = HB_TAG('r', 'l', 'i', 'g');
		r = add_joined(buffer, run);
	} else {
		sym_hb_buffer_add_codepoints(buffer, run->characters, (int)run->length, run->start,
		                             (int)(run->end - run->start));
	}
	if (r < 0)
		return r;

	/* Some monospaced fonts would put "fi" in one cell, and so break the columns. */
	if (run->script == HB_SCRIPT_LATIN && FT_IS_FIXED_WIDTH(face->file))
		turned_off.tag = HB_TAG('l', 'i', 'g', 'a');
	sym_hb_shape(face->shaper->font, buffer, &turned_off, turned_off.tag ? 1 : 0);
	if (run->is_leftwards)
		sym_hb_buffer_reverse_clusters(buffer);
	return copy_glyphs(buffer, glyphs, count);
}
