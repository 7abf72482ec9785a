#include "icon.h"

#include <errno.h>
#include <string.h>

#include "nearest.h"

/* Icons are drawn on a square of this side and then shrunk, which smooths their edges. */
#define SIDE 128
#define STROKE_WIDTH 15
#define CHARACTER_SIZE 100

struct stroke {
	struct lcd_point from, to;
};

static const struct badge {
	const char *name;
	uint16_t color;
	struct stroke strokes[2];
	bool is_triangle;
} badges[] = {
	{ .name = "info",
	  .color = LCD_RGB(80, 170, 255),
	  .strokes = { { { 64, 34 }, { 64, 35 } }, { { 64, 60 }, { 64, 94 } } } },
	{ .name = "ok",
	  .color = LCD_RGB(70, 210, 120),
	  .strokes = { { { 36, 66 }, { 56, 86 } }, { { 56, 86 }, { 92, 46 } } } },
	{ .name = "error",
	  .color = LCD_RGB(255, 95, 90),
	  .strokes = { { { 43, 43 }, { 85, 85 } }, { { 85, 43 }, { 43, 85 } } } },
	{ .name = "warning",
	  .color = LCD_RGB(255, 200, 60),
	  .strokes = { { { 64, 46 }, { 64, 74 } }, { { 64, 98 }, { 64, 99 } } },
	  .is_triangle = true },
};

static const struct badge *find_badge(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(badges); i++)
		if (strcasecmp(name, badges[i].name) == 0)
			return &badges[i];
	return NULL;
}

/* An emoji, which may be a row of characters, or one letter. No path has that form by chance. */
static bool is_character(const char *icon)
{
	return access(icon, F_OK) < 0 && !strpbrk(icon, "/.") &&
	       (strlen(icon) == 1 || (unsigned char)icon[0] >= 0x80);
}

int icon_check(const struct cli *cli, const char *icon)
{
	struct nearest nearest = { .word = icon };

	if (find_badge(icon) || is_character(icon) || access(icon, F_OK) == 0 ||
	    strpbrk(icon, "/."))
		return EXIT_SUCCESS;
	for (size_t i = 0; i < ARRAY_SIZE(badges); i++)
		nearest_consider(&nearest, badges[i].name);
	return cli_usage(cli,
	                 "--icon takes info, ok, warning, error, an emoji or a file, not \"%s\"%s",
	                 icon, nearest_hint(&nearest, ""));
}

static void draw_badge(struct lcd_canvas *square, const struct badge *badge,
                       struct icon_colors colors)
{
	static const struct lcd_point corners[] = { { 64, 14 }, { 118, 110 }, { 10, 110 } };
	uint16_t color = colors.is_plain ? colors.ink : badge->color;

	if (badge->is_triangle) {
		lcd_fill_triangle(square, corners, color);
		lcd_draw_triangle(square, corners, STROKE_WIDTH, color);
	} else {
		lcd_fill_circle(square, SIDE / 2, SIDE / 2, SIDE / 2 - 3, color);
	}
	for (size_t i = 0; i < ARRAY_SIZE(badge->strokes); i++) {
		const struct stroke *stroke = &badge->strokes[i];

		lcd_draw_line(square, stroke->from.x, stroke->from.y, stroke->to.x, stroke->to.y,
		              STROKE_WIDTH, colors.paper);
	}
}

static int draw_character(struct lcd_canvas *square, const char *text, uint16_t ink)
{
	struct lcd_text_style style = { .size = sizeof(style),
		                        .color = ink,
		                        .align = LCD_ALIGN_CENTER };
	int width;
	int height;
	int r = lcd_font_open("sans-serif", CHARACTER_SIZE, &style.font)
	                ?: lcd_measure_text(text, &style, 0, &width, &height);

	r = r ?: lcd_draw_text(square, SIDE / 2, (SIDE - height) / 2, text, &style, NULL);
	lcd_font_close(style.font);
	return r;
}

int icon_draw(struct lcd_canvas *canvas, struct lcd_rect area, const char *icon,
              struct icon_colors colors)
{
	const struct badge *badge = find_badge(icon);
	AUTO_FREE uint16_t *pixels = NULL;
	struct lcd_canvas square;
	int r = 0;

	if (!badge && !is_character(icon))
		return lcd_draw_image_file(canvas, area, icon, NULL, NULL);

	pixels = malloc(sizeof(uint16_t) * SIDE * SIDE);
	if (!pixels)
		return -ENOMEM;
	square = (struct lcd_canvas){
		.pixels = pixels, .width = SIDE, .height = SIDE, .stride = SIDE
	};
	lcd_fill(&square, colors.paper);
	if (badge)
		draw_badge(&square, badge, colors);
	else
		r = draw_character(&square, icon, colors.ink);
	return r
	               ?: lcd_draw_frame(canvas, area,
	                                 &(struct lcd_frame){ .data = pixels,
	                                                      .format = LCD_FORMAT_RGB565LE,
	                                                      .width = SIDE,
	                                                      .height = SIDE },
	                                 NULL, NULL);
}
