/* Coloured glyphs, which fonts hold as large pictures. */
#include "face.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>

#include "image/scaler.h"
#include "macros.h"

#define SIDE_MAX 4096

static uint8_t divide_by_alpha(float channel, float alpha)
{
	return alpha > 0 ? (uint8_t)CLAMP(channel * UINT8_MAX / alpha + 0.5F, 0, UINT8_MAX) : 0;
}

static struct rgba unpremultiply(premultiplied pixel)
{
	return (struct rgba){
		.red = divide_by_alpha(pixel[0], pixel[3]),
		.green = divide_by_alpha(pixel[1], pixel[3]),
		.blue = divide_by_alpha(pixel[2], pixel[3]),
		.alpha = (uint8_t)CLAMP(pixel[3] + 0.5F, 0, UINT8_MAX),
	};
}

static struct scaler_axis zoom_axis(int samples, double zoom)
{
	int count = (int)CLAMP(round(samples * zoom), 1, SIDE_MAX);

	return (struct scaler_axis){
		.samples = samples, .extent = samples, .scaled = count, .count = count
	};
}

void colored_glyph_scale(struct glyph *glyph, const uint8_t *bgra, int stride, double zoom)
{
	struct scaler_axis columns = zoom_axis(glyph->width, zoom);
	struct scaler_axis rows = zoom_axis(glyph->height, zoom);
	size_t count = (size_t)columns.count * rows.count;
	AUTO_FREE struct rgba *row = calloc(glyph->width + 1, sizeof(*row));
	AUTO_FREE struct rgba *pixels = calloc(count, sizeof(*pixels));
	struct scaler *scaler;

	if (!row || !pixels || glyph->width == 0 || glyph->height == 0 ||
	    scaler_create(&columns, &rows, false, &scaler) < 0)
		return;
	for (int y = 0; y < glyph->height; y++) {
		const uint8_t *in = bgra + (ptrdiff_t)y * stride;

		for (int x = 0; x < glyph->width; x++, in += 4)
			row[x] = unpremultiply((premultiplied){ in[2], in[1], in[0], in[3] });
		scaler_add_row(scaler, y, row);
	}
	for (size_t i = 0; i < count; i++)
		pixels[i] = unpremultiply(scaler_get_result(scaler)[i]);
	scaler_destroy(scaler);

	glyph->left = (int)lround(glyph->left * zoom);
	glyph->top = (int)lround(glyph->top * zoom);
	glyph->width = columns.count;
	glyph->height = rows.count;
	glyph->is_colored = true;
	glyph->pixels = (uint8_t *)TAKE(pixels);
}
