#include "pen.h"

#include <errno.h>
#include <stdlib.h>

#include "ansi.h"
#include "bidi.h"
#include "draw/color.h"
#include "draw/options.h"
#include "error.h"
#include "image/scaler.h"
#include "last_error.h"
#include "macros.h"
#include "unicode.h"

#define KNOWN_FLAGS (LCD_TEXT_BACKGROUND | LCD_TEXT_WRAP | LCD_TEXT_ESCAPES | LCD_TEXT_ELLIPSIS)

/* How one cluster is painted. */
struct ink {
	uint16_t color, background;
	bool has_background;
	int opacity;
};

int style_resolve(const struct lcd_text_style *given, struct lcd_text_style *style)
{
	static const struct lcd_text_style plain = { .size = sizeof(plain), .color = 0xFFFF };
	int r = options_copy(style, sizeof(*style), given ? given : &plain,
	                     SIZE_THROUGH(struct lcd_text_style, align), "lcd_text_style");

	if (r < 0)
		return r;
	if (style->scale < 0 || style->scale > LCD_TEXT_SCALE_MAX)
		return error_set(last_error(), -EINVAL, "text's scale must be from 1 to %d, not %d",
		                 LCD_TEXT_SCALE_MAX, style->scale);
	if ((style->flags & ~KNOWN_FLAGS) || (unsigned int)style->align > LCD_ALIGN_RIGHT)
		return error_set(
			last_error(), -EINVAL,
			"this liblcd does not know the text's flags (%#x) or alignment (%d)",
			style->flags, (int)style->align);
	if (!style->font)
		style->font = &builtin_font;
	style->scale = MAX(style->scale, 1);
	return 0;
}

void pen_paint_background(struct pen *pen, struct box box)
{
	if (pen->style.flags & LCD_TEXT_BACKGROUND)
		box_fill(pen->canvas, box_intersect(box, pen->clip), pen->style.background,
		         &pen->drawn);
}

static uint16_t blend(uint16_t under, struct rgba over)
{
	return LCD_RGB(color_mix(color_red(under), over.red, over.alpha),
	               color_mix(color_green(under), over.green, over.alpha),
	               color_mix(color_blue(under), over.blue, over.alpha));
}

static struct rgba get_dot(const struct glyph *glyph, size_t index, const struct ink *ink)
{
	struct rgba dot;

	if (glyph->is_colored)
		dot = ((const struct rgba *)glyph->pixels)[index];
	else
		dot = (struct rgba){ color_red(ink->color), color_green(ink->color),
			             color_blue(ink->color), glyph->pixels[index] };
	dot.alpha = dot.alpha * ink->opacity / UINT8_MAX;
	return dot;
}

/* Paints a glyph's row from index on. The first dot is first_width wide, the others scale. */
static void paint_row(uint16_t *pixels, int count, const struct glyph *glyph, size_t index,
                      int first_width, int scale, const struct ink *ink)
{
	const uint8_t *coverage = glyph->pixels;
	bool is_plain = !glyph->is_colored;
	bool is_opaque = is_plain && ink->opacity == UINT8_MAX;

	for (int x = 0, end = first_width; x < count; x = end, end += scale, index++) {
		if (is_plain && !coverage[index])
			continue;
		if (is_opaque && coverage[index] == UINT8_MAX)
			for (; x < MIN(end, count); x++)
				pixels[x] = ink->color;
		else
			for (struct rgba dot = get_dot(glyph, index, ink); x < MIN(end, count); x++)
				pixels[x] = blend(pixels[x], dot);
	}
}

static void paint_glyph(struct pen *pen, const struct glyph *glyph, int64_t x, int64_t baseline,
                        const struct ink *ink)
{
	int scale = pen->style.scale;
	struct box box =
		box_at(x + (int64_t)glyph->left * scale, baseline - (int64_t)glyph->top * scale,
	               (int64_t)glyph->width * scale, (int64_t)glyph->height * scale);
	struct lcd_rect visible = box_clip(pen->canvas, box_intersect(box, pen->clip));
	int hidden = visible.width ? (int)(visible.x - box.left) : 0;

	for (int y = visible.y; y < visible.y + visible.height; y++)
		paint_row(canvas_at(pen->canvas, visible.x, y), visible.width, glyph,
		          (size_t)((int)(y - box.top) / scale) * glyph->width + hidden / scale,
		          scale - hidden % scale, scale, ink);
	pen->drawn = lcd_unite_rects(pen->drawn, visible);
}

void pen_paint_glyph(struct pen *pen, const struct glyph *glyph, int64_t x, int64_t baseline)
{
	paint_glyph(pen, glyph, x, baseline,
	            &(struct ink){ .color = pen->style.color, .opacity = UINT8_MAX });
}

static uint16_t resolve_color(uint32_t color, bool bold, uint16_t by_default)
{
	uint32_t rgb;

	if (!color)
		return by_default;
	rgb = ansi_color_to_rgb(color, bold);
	return LCD_RGB(rgb >> 16, rgb >> 8, rgb);
}

static struct ink ink_of(const struct pen *pen, const struct paragraph *paragraph,
                         const struct cluster *cluster)
{
	const struct rendition *rendition = &paragraph->characters[cluster->character].rendition;
	uint16_t color = resolve_color(rendition->color, rendition->bold, pen->style.color);
	uint16_t background = resolve_color(rendition->background, false, pen->style.background);
	int opacity = rendition->faint ? ANSI_FAINT_OPACITY : UINT8_MAX;

	if (rendition->conceal)
		opacity = 0;
	if (rendition->reverse)
		return (struct ink){ .color = background,
			             .background = color,
			             .has_background = true,
			             .opacity = opacity };
	return (struct ink){ .color = color,
		             .background = background,
		             .has_background = rendition->background != 0,
		             .opacity = opacity };
}

/* The line's clusters from left to right. The caller frees *order. */
static int find_order(const struct line *line, enum lcd_align align, int **order)
{
	const struct paragraph *paragraph = line->paragraph;
	size_t count = line->end - line->first;
	AUTO_FREE int8_t *levels = malloc(count);

	*order = calloc(count, sizeof(**order));
	if (!*order || !levels)
		return error_no_memory(last_error());
	for (size_t i = 0; i < count; i++) {
		(*order)[i] = (int)(line->first + i);
		levels[i] = paragraph->levels[paragraph->clusters[line->first + i].character];
	}
	if (!paragraph->has_leftwards)
		return 0;

	/* Blanks at the end must not push the text away from the edge that it is aligned on. */
	for (size_t i = count; align == LCD_ALIGN_LEFT && i > 0; i--) {
		if (!unicode_is_blank(paragraph_get_code(paragraph, line->first + i - 1)))
			break;
		levels[i - 1] = 0;
	}
	return bidi_reorder(levels, count, *order);
}

static void paint_cluster(struct pen *pen, const struct paragraph *paragraph,
                          const struct cluster *cluster, int64_t x, int64_t top)
{
	int64_t baseline = top + (int64_t)pen->style.font->ascent * pen->style.scale;
	struct ink ink = ink_of(pen, paragraph, cluster);

	for (size_t i = 0; i < cluster->glyph_count; i++) {
		const struct placed_glyph *placed = &paragraph->glyphs[cluster->first_glyph + i];
		struct glyph glyph = placed->face->type->get_glyph(placed->face, placed->index);

		paint_glyph(pen, &glyph, x + placed->x, baseline - placed->y, &ink);
	}
}

int pen_paint_line(struct pen *pen, const struct line *line, int64_t left, int64_t top)
{
	const struct paragraph *paragraph = line->paragraph;
	size_t count = line->end - line->first;
	AUTO_FREE int *order = NULL;
	int64_t x = left;
	int r = count ? find_order(line, pen->style.align, &order) : 0;

	if (r < 0)
		return r;

	/* All backgrounds go first, as a glyph may overhang its neighbour. */
	for (size_t i = 0; i < count; i++) {
		const struct cluster *cluster = &paragraph->clusters[order[i]];
		struct box box = box_at(x, top, cluster->advance, style_line_height(&pen->style));
		struct ink ink = ink_of(pen, paragraph, cluster);

		if (ink.has_background)
			box_fill(pen->canvas, box_intersect(box, pen->clip), ink.background,
			         &pen->drawn);
		x += cluster->advance;
	}
	x = left;
	for (size_t i = 0; i < count; i++) {
		paint_cluster(pen, paragraph, &paragraph->clusters[order[i]], x, top);
		x += paragraph->clusters[order[i]].advance;
	}
	return 0;
}
