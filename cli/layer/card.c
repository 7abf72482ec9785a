#include "card.h"

#include <errno.h>

#include "canvas.h"
#include "icon.h"
#include "macros.h"

#define SLATE LCD_RGB(0x28, 0x30, 0x40)
#define BLACK LCD_RGB(0, 0, 0)
#define WHITE LCD_RGB(255, 255, 255)

/* Letters are a fifteenth of the screen's shorter side, within these limits, in pixels. */
#define LETTER_SIZE_MIN 9
#define LETTER_SIZE_MAX 19
#define LINES_A_SIDE 15

/* To survive a rotation, a card is no wider than the screen's height, or this if it is more. */
#define NARROW_SIDE 240

struct layout {
	struct lcd_text_style title_style, text_style;
	struct lcd_rect all, icon, title, text;
	int radius;
};

static void layout_finish(struct layout *layout)
{
	lcd_font_close(layout->title_style.font);
	lcd_font_close(layout->text_style.font);
	*layout = (struct layout){ 0 };
}

/* With no outline font installed, the built-in one serves. */
static struct lcd_text_style open_style(const char *font, int size)
{
	struct lcd_text_style style = { .size = sizeof(style), .flags = LCD_TEXT_ESCAPES };

	if (lcd_font_open(font, size, &style.font) < 0)
		style.scale = MAX(size / 8, 1);
	return style;
}

static int measure_height(const char *text, const struct lcd_text_style *style,
                          struct lcd_rect *box)
{
	int width;

	return text && *text ? lcd_measure_text(text, style, box->width, &width, &box->height) : 0;
}

static int lay_out(struct layout *layout, const struct notice *notice, int room, int size)
{
	int padding = size * 5 / 8;
	int icon_side = notice->icon ? MIN(2 * size, room / 5) : 0;
	int left = padding + (notice->icon ? icon_side + padding : size / 4);
	int words_height;
	int r;

	layout_finish(layout);
	layout->text_style = open_style("sans-serif", size);
	if (notice->title)
		layout->title_style = open_style("sans-serif:bold", size);
	layout->radius = padding;
	layout->all.width = MAX(room - size, 1);
	layout->title = (struct lcd_rect){ left, 0, MAX(layout->all.width - left - padding, 1), 0 };
	layout->text = layout->title;
	r = measure_height(notice->title, &layout->title_style, &layout->title)
	            ?: measure_height(notice->text, &layout->text_style, &layout->text);

	words_height = layout->title.height + layout->text.height;
	layout->all.height = MAX(words_height, icon_side) + 2 * padding;
	layout->title.y = (layout->all.height - words_height) / 2;
	layout->text.y = layout->title.y + layout->title.height;
	layout->icon = (struct lcd_rect){ padding, padding, icon_side, icon_side };
	if (words_height < 2 * icon_side)
		layout->icon.y = (layout->all.height - icon_side) / 2;
	return r;
}

static bool is_light(uint16_t color)
{
	uint32_t rgb = lcd_color_to_rgb(color);

	return 299 * (rgb >> 16) + 587 * (rgb >> 8 & 0xFF) + 114 * (rgb & 0xFF) > 140 * 1000;
}

/* Three quarters of the first colour and one of the second. */
static uint16_t tint(uint16_t color, uint16_t towards)
{
	uint32_t rgb = 3 * (lcd_color_to_rgb(color) >> 2 & 0x3F3F3F) +
	               (lcd_color_to_rgb(towards) >> 2 & 0x3F3F3F);

	return LCD_RGB(rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF);
}

/* Gives the corners the colour key, and takes it from any other pixel that happens to have it. */
static void round_corners(struct lcd_canvas *canvas, int radius, uint16_t edge)
{
	struct lcd_rect all = canvas_bounds(canvas);

	for (size_t i = 0; i < (size_t)canvas->width * canvas->height; i++)
		if (canvas->pixels[i] == CARD_COLOR_KEY)
			canvas->pixels[i]--;
	lcd_draw_rounded_rect(canvas,
	                      (struct lcd_rect){ -radius, -radius, all.width + 2 * radius,
	                                         all.height + 2 * radius },
	                      2 * radius, radius, CARD_COLOR_KEY);
	lcd_draw_rounded_rect(canvas, all, radius, 1, edge);
}

static int paint(struct card *card, const struct notice *notice, struct layout *layout)
{
	uint16_t paper = notice->has_color ? notice->color : SLATE;
	uint16_t ink = is_light(paper) ? BLACK : WHITE;
	struct lcd_canvas *canvas = &card->canvas;
	int r = 0;

	layout->title_style.color = layout->text_style.color = ink;
	layout->title_style.missing = layout->text_style.missing = &card->missing;
	lcd_fill(canvas, paper);
	if (notice->icon)
		r = icon_draw(canvas, layout->icon, notice->icon,
		              (struct icon_colors){
				      .paper = paper, .ink = ink, .is_plain = notice->has_color });
	if (r == 0 && notice->title)
		r = lcd_draw_text_box(canvas, layout->title, notice->title, &layout->title_style,
		                      NULL);
	r = r ?: lcd_draw_text_box(canvas, layout->text, notice->text, &layout->text_style, NULL);
	round_corners(canvas, layout->radius, tint(paper, ink));
	return r;
}

int card_init(struct card *card, const struct notice *notice, int screen_width, int screen_height,
              bool round)
{
	__attribute__((cleanup(layout_finish))) struct layout layout = { 0 };
	int size = CLAMP(MIN(screen_width, screen_height) / LINES_A_SIDE, LETTER_SIZE_MIN,
	                 LETTER_SIZE_MAX);
	int room = MIN(screen_width, MAX(screen_height, NARROW_SIDE));
	int height_max = MAX(screen_height - size, 1);
	int r;

	/* 3/4 by 5/8 of the diameter fits in a circle. lay_out() takes a margin off room. */
	if (round) {
		room = MIN(screen_width, screen_height) * 3 / 4 + LETTER_SIZE_MIN;
		height_max = MAX(MIN(screen_width, screen_height) * 5 / 8, 1);
	}
	*card = (struct card){ 0 };
	while ((r = lay_out(&layout, notice, room, size)) == 0 && layout.all.height > height_max &&
	       size > LETTER_SIZE_MIN)
		size = MAX(size * 7 / 8, LETTER_SIZE_MIN);
	if (r < 0)
		return r;

	card->is_cut = layout.all.height > height_max;
	layout.all.height = MIN(layout.all.height, height_max);
	card->canvas = canvas_allocate(layout.all.width, layout.all.height);
	return card->canvas.pixels ? paint(card, notice, &layout) : -ENOMEM;
}

void card_finish(struct card *card)
{
	free(card->canvas.pixels);
}
