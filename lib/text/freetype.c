#include "freetype.h"

#include <errno.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BITMAP_H

#include "error.h"
#include "face.h"
#include "last_error.h"
#include "loader.h"
#include "macros.h"
#include "shaper.h"
#include "str.h"

/* clang-format off */
#define FREETYPE_FUNCTIONS(X) \
	X(FT_Bitmap_Convert) X(FT_Bitmap_Done) X(FT_Bitmap_Init) X(FT_Done_FreeType) \
	X(FT_Get_Char_Index) X(FT_Init_FreeType) X(FT_Load_Char) X(FT_Load_Glyph) X(FT_New_Face) \
	X(FT_Select_Size) X(FT_Set_Charmap) X(FT_Set_Pixel_Sizes)
/* clang-format on */
DEFINE_LIBRARY(freetype, "libfreetype.so.6", "libfreetype6", FREETYPE_FUNCTIONS)

#define DEFAULT_SIZE 16
#define SHARP_SIZE_MIN 16 /* smaller outlines cannot be read without smoothing */
#define CACHE_SLOTS 512
#define CACHE_BYTES_MAX (4 << 20)

struct cached_glyph {
	bool is_used;
	uint32_t index;
	struct glyph glyph;
};

struct freetype_face {
	struct face base;
	FT_Library library; /* owns the file */
	double zoom;        /* from the size of coloured bitmaps to the face's; otherwise 1 */
	struct cached_glyph cache[CACHE_SLOTS];
};

DEFINE_CLEANUP(struct face *, freetype_face_destroy)

/* Of all faces together, so that a program may keep many fonts open. */
static atomic_size_t cache_bytes;

/* FreeType measures in 64ths of a pixel. */
static int whole_pixels(const struct freetype_face *face, FT_Pos distance)
{
	return (int)floor((double)distance * face->zoom / 64 + 0.5);
}

/* One byte a pixel, whatever depth FreeType drew in. */
static uint8_t *copy_coverage(FT_GlyphSlot slot)
{
	uint8_t *coverage = NULL;
	FT_Bitmap bytes;

	sym_FT_Bitmap_Init(&bytes);
	if (sym_FT_Bitmap_Convert(slot->library, &slot->bitmap, &bytes, 1) == 0) {
		size_t count = (size_t)bytes.width * bytes.rows;

		coverage = malloc(count + 1);
		for (size_t i = 0; coverage && i < count; i++)
			coverage[i] = bytes.buffer[i] * UINT8_MAX / MAX(bytes.num_grays - 1, 1);
	}
	sym_FT_Bitmap_Done(slot->library, &bytes);
	return coverage;
}

static struct glyph render(struct freetype_face *face, uint32_t index)
{
	bool is_sharp = face->base.is_pixel && face->base.size >= SHARP_SIZE_MIN;
	FT_Int32 target = is_sharp ? FT_LOAD_TARGET_MONO : FT_LOAD_TARGET_LIGHT;
	FT_GlyphSlot slot = face->base.file->glyph;
	struct glyph glyph;

	if (sym_FT_Load_Glyph(face->base.file, index, FT_LOAD_RENDER | FT_LOAD_COLOR | target) != 0)
		return (struct glyph){ 0 };
	glyph = (struct glyph){
		.left = slot->bitmap_left,
		.top = slot->bitmap_top,
		.width = (int)slot->bitmap.width,
		.height = (int)slot->bitmap.rows,
		.advance = whole_pixels(face, slot->advance.x),
	};
	if (slot->bitmap.pixel_mode == FT_PIXEL_MODE_BGRA)
		colored_glyph_scale(&glyph, slot->bitmap.buffer, slot->bitmap.pitch, face->zoom);
	else
		glyph.pixels = copy_coverage(slot);

	if (!glyph.pixels)
		return (struct glyph){ .advance = glyph.advance };
	return glyph;
}

static size_t glyph_bytes(const struct glyph *glyph)
{
	return (size_t)glyph->width * glyph->height * (glyph->is_colored ? 4 : 1);
}

static void forget(struct cached_glyph *slot)
{
	if (!slot->is_used)
		return;
	cache_bytes -= glyph_bytes(&slot->glyph);
	free(slot->glyph.pixels);
	slot->is_used = false;
}

static void forget_all(struct freetype_face *face)
{
	for (size_t i = 0; i < CACHE_SLOTS; i++)
		forget(&face->cache[i]);
}

static struct glyph get_glyph(struct face *base, uint32_t index)
{
	struct freetype_face *face = (struct freetype_face *)base;
	struct cached_glyph *slot = &face->cache[index % CACHE_SLOTS];

	if (!slot->is_used || slot->index != index) {
		if (cache_bytes > CACHE_BYTES_MAX)
			forget_all(face);
		forget(slot);
		*slot = (struct cached_glyph){ .is_used = true,
			                       .index = index,
			                       .glyph = render(face, index) };
		cache_bytes += glyph_bytes(&slot->glyph);
	}
	return slot->glyph;
}

static uint32_t find_glyph(struct face *face, uint32_t character)
{
	return sym_FT_Get_Char_Index(face->file, character);
}

static const struct face_type freetype_face_type = { .find_glyph = find_glyph,
	                                             .get_glyph = get_glyph };

static int select_bitmap_size(FT_Face file, const char *path, int size)
{
	int wanted = size ? size : DEFAULT_SIZE;
	char sizes[128] = "";
	int best = 0;

	for (int i = 0; i < file->num_fixed_sizes; i++) {
		int height = file->available_sizes[i].height;

		if (abs(height - wanted) < abs(file->available_sizes[best].height - wanted))
			best = i;
		str_append(sizes, sizeof(sizes), ", ", "%d", height);
	}
	if (sym_FT_Select_Size(file, best) != 0)
		return error_set(last_error(), -EBADMSG, "%s has no size that can be drawn", path);
	if (size && file->available_sizes[best].height != size)
		return error_set(last_error(), -EINVAL, "%s has no size %d; it has %s", path, size,
		                 sizes);
	return 0;
}

/* Coloured bitmaps come in a few large sizes, and are meant to be scaled. */
static int select_largest_size(FT_Face file, const char *path)
{
	int best = 0;

	for (int i = 0; i < file->num_fixed_sizes; i++)
		if (file->available_sizes[i].y_ppem > file->available_sizes[best].y_ppem)
			best = i;
	if (sym_FT_Select_Size(file, best) != 0 || file->size->metrics.y_ppem == 0)
		return error_set(last_error(), -EBADMSG, "%s has no size that can be drawn", path);
	return 0;
}

static int set_size(struct freetype_face *face, const char *path, int size)
{
	FT_Face file = face->base.file;
	int r = 0;

	face->base.size = size ? size : DEFAULT_SIZE;
	face->zoom = 1;
	if (FT_HAS_COLOR(file) && FT_HAS_FIXED_SIZES(file)) {
		r = select_largest_size(file, path);
		if (r == 0)
			face->zoom = (double)face->base.size / file->size->metrics.y_ppem;
	} else if (!FT_IS_SCALABLE(file)) {
		r = select_bitmap_size(file, path, size);
		face->base.size = file->size->metrics.y_ppem;
	} else if (sym_FT_Set_Pixel_Sizes(file, 0, face->base.size) != 0) {
		r = error_set(last_error(), -EBADMSG, "%s cannot be drawn at that size", path);
	}
	return r;
}

static int open_file(struct freetype_face *face, const char *path, int index)
{
	FT_Face file;

	if (access(path, R_OK) < 0)
		return error_set(last_error(), negative_errno(), "cannot read %s: %m", path);
	if (sym_FT_Init_FreeType(&face->library) != 0)
		return error_no_memory(last_error());
	if (sym_FT_New_Face(face->library, path, index, &file) != 0)
		return error_set(last_error(), -EBADMSG,
		                 "%s is not a font; use a TrueType, OpenType, PCF or BDF file",
		                 path);

	/* FreeType chooses only Unicode by itself. Old bitmap fonts at least agree on ASCII. */
	if (!file->charmap && file->num_charmaps > 0)
		sym_FT_Set_Charmap(file, file->charmaps[0]);
	face->base.file = file;
	return 0;
}

int freetype_face_create(const struct face_request *request, struct face **face)
{
	struct freetype_face *created = calloc(1, sizeof(*created));
	CLEANUP(freetype_face_destroy) struct face *base = (struct face *)created;
	int r;

	if (!created)
		return error_no_memory(last_error());
	r = library_load(&freetype);
	if (r == 0)
		r = open_file(created, request->path, request->index);
	if (r == 0)
		r = set_size(created, request->path, request->size);
	if (r < 0)
		return r;

	base->type = &freetype_face_type;
	base->is_pixel = request->is_pixel;
	base->is_emoji = !request->is_pixel && find_glyph(base, U'😀') && !find_glyph(base, 'A');
	*face = TAKE(base);
	return 0;
}

void freetype_face_destroy(struct face *base)
{
	struct freetype_face *face = (struct freetype_face *)base;

	if (!face)
		return;
	forget_all(face);
	shaper_destroy(base->shaper);
	if (face->library)
		sym_FT_Done_FreeType(face->library);
	free(face);
}

void freetype_face_measure(struct face *base, struct lcd_font *font)
{
	const struct freetype_face *face = (struct freetype_face *)base;
	const FT_Size_Metrics *metrics = &base->file->size->metrics;
	bool has_letters = sym_FT_Load_Char(base->file, 'M', FT_LOAD_TARGET_LIGHT) == 0;
	FT_Pos width = has_letters ? base->file->glyph->advance.x : metrics->max_advance;
	FT_Pos height = MAX(metrics->height, metrics->ascender - metrics->descender);

	/* An emoji takes two cells. */
	if (base->is_emoji)
		width = metrics->max_advance / 2;
	font->cell_width = MAX(whole_pixels(face, width), 1);
	font->height = MAX(whole_pixels(face, height), 1);
	font->ascent = whole_pixels(face, metrics->ascender);
}
