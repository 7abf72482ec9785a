#include "mask.h"

#include <math.h>
#include <string.h>

#include "color.h"
#include "image/dither.h"
#include "last_error.h"
#include "lib_features.h"

#if HAVE_SHAPES
#include <pixman.h>

#include "loader.h"

/* clang-format off */
#define PIXMAN_FUNCTIONS(X) \
	X(pixman_add_triangles) X(pixman_image_create_bits) X(pixman_image_get_data) \
	X(pixman_image_get_stride) X(pixman_image_unref)
/* clang-format on */
DEFINE_LIBRARY(pixman, "libpixman-1.so.0", "libpixman-1-0", PIXMAN_FUNCTIONS)

#define CLIPPED_CORNERS_MAX 64 /* each of the four cuts can at most double them */

/* The opacity of MASK_FADING at the top and at the bottom, of 255. */
#define FADE_TOP 120
#define FADE_BOTTOM 16

int mask_init(struct mask *mask, struct lcd_canvas *canvas, struct box bounds)
{
	int r = library_load(&pixman);

	*mask = (struct mask){ .canvas = canvas, .area = box_clip(canvas, bounds) };
	if (r < 0 || !mask->area.width)
		return r;
	/* pixman's coordinates have 16 bits before the point. */
	if (MAX(mask->area.width, mask->area.height) >= INT16_MAX)
		return error_set(
			last_error(), -EFBIG,
			"this shape covers too much of the canvas; the limit is %d pixels a side",
			INT16_MAX - 1);
	mask->image = sym_pixman_image_create_bits(PIXMAN_a8, mask->area.width, mask->area.height,
	                                           NULL, 0);
	return mask->image ? 0 : error_no_memory(last_error());
}

void mask_finish(struct mask *mask)
{
	if (mask->image)
		sym_pixman_image_unref(mask->image);
}

/*
 * One step of Sutherland-Hodgman clipping: keeps the part of a polygon where x is at most limit.
 * It also turns the polygon by a quarter, so that four steps cut each edge and bring it back.
 */
static int clip_and_turn(struct vertex corners[CLIPPED_CORNERS_MAX], int count, double limit)
{
	struct vertex given[CLIPPED_CORNERS_MAX];
	int kept = 0;

	memcpy(given, corners, count * sizeof(*given));
	for (int i = 0; i < count; i++) {
		struct vertex from = given[i];
		struct vertex to = given[(i + 1) % count];

		if (from.x <= limit)
			corners[kept++] = (struct vertex){ from.y, -from.x };
		if ((from.x <= limit) != (to.x <= limit))
			corners[kept++] =
				(struct vertex){ from.y + (to.y - from.y) * (limit - from.x) /
				                                  (to.x - from.x),
				                 -limit };
	}
	return kept;
}

static pixman_point_fixed_t to_mask(const struct mask *mask, struct vertex vertex)
{
	return (pixman_point_fixed_t){ (int)lround((vertex.x - mask->area.x) * pixman_fixed_1),
		                       (int)lround((vertex.y - mask->area.y) * pixman_fixed_1) };
}

void mask_add(struct mask *mask, struct vertex a, struct vertex b, struct vertex c, struct vertex d)
{
	struct box box = box_from_rect(mask->area);
	const int64_t limits[] = { box.right, box.bottom, -box.left, -box.top };
	struct vertex corners[CLIPPED_CORNERS_MAX];
	int count = mask->image ? 4 : 0;

	memcpy(corners, (struct vertex[]){ a, b, c, d }, 4 * sizeof(*corners));
	for (size_t i = 0; i < ARRAY_SIZE(limits); i++)
		count = clip_and_turn(corners, count, (double)limits[i]);
	for (int i = 2; i < count; i++) {
		pixman_triangle_t triangle = { .p1 = to_mask(mask, corners[0]),
			                       .p2 = to_mask(mask, corners[i - 1]),
			                       .p3 = to_mask(mask, corners[i]) };

		sym_pixman_add_triangles(mask->image, 0, 0, 1, &triangle);
	}
}

/* RGB565 has so few levels that a plain gradient would show as stripes. */
static uint16_t blend_dithered(uint16_t under, uint16_t over, int alpha, int x, int y)
{
	return dither_color(color_mix(color_red(under), color_red(over), alpha),
	                    color_mix(color_green(under), color_green(over), alpha),
	                    color_mix(color_blue(under), color_blue(over), alpha), x, y);
}

/* The canvas is painted here, since pixman needs rows that start on a multiple of four bytes. */
void mask_paint(struct mask *mask, enum mask_mode mode, uint16_t color)
{
	struct lcd_rect area = mask->area;

	for (int y = 0; y < area.height; y++) {
		uint8_t *coverage = (uint8_t *)sym_pixman_image_get_data(mask->image) +
		                    (ptrdiff_t)y * sym_pixman_image_get_stride(mask->image);
		uint16_t *pixels = canvas_at(mask->canvas, area.x, area.y + y);
		int fade = FADE_TOP - (FADE_TOP - FADE_BOTTOM) * y / area.height;

		for (int x = 0; x < area.width; x++) {
			if (coverage[x] == 0)
				continue;
			if (mode == MASK_FADING)
				pixels[x] = blend_dithered(pixels[x], color,
				                           coverage[x] * fade / UINT8_MAX, x, y);
			else if (mode == MASK_SMOOTH)
				pixels[x] = color_blend(pixels[x], color, coverage[x]);
			else if (coverage[x] > UINT8_MAX / 2)
				pixels[x] = color;
		}
		memset(coverage, 0, area.width);
	}
}

#else

int mask_init(struct mask *mask, struct lcd_canvas *canvas, UNUSED struct box bounds)
{
	*mask = (struct mask){ .canvas = canvas };
	return error_set(last_error(), -ENOTSUP,
	                 "liblcd was built without arcs, graphs and smooth shapes; install "
	                 "libpixman-1-dev, and build with -Dshapes=enabled");
}

void mask_finish(UNUSED struct mask *mask)
{
}

void mask_add(UNUSED struct mask *mask, UNUSED struct vertex a, UNUSED struct vertex b,
              UNUSED struct vertex c, UNUSED struct vertex d)
{
}

void mask_paint(UNUSED struct mask *mask, UNUSED enum mask_mode mode, UNUSED uint16_t color)
{
}

#endif
