/* ili-cli testcard: a picture in which each wrong panel setting shows in its own way. */
#include <string.h>

#include "transaction.h"

#define BLACK LCD_RGB(0, 0, 0)
#define WHITE LCD_RGB(255, 255, 255)
#define MARGIN 3 /* the border, and a gap that sets it off */

static const struct bar {
	const char *name;
	uint16_t color, ink;
} bars[] = {
	{ .name = "RED", .color = LCD_RGB(255, 0, 0), .ink = WHITE },
	{ .name = "GREEN", .color = LCD_RGB(0, 255, 0), .ink = BLACK },
	{ .name = "BLUE", .color = LCD_RGB(0, 0, 255), .ink = WHITE },
	{ .name = "CYAN", .color = LCD_RGB(0, 255, 255), .ink = BLACK },
	{ .name = "MAGENTA", .color = LCD_RGB(255, 0, 255), .ink = BLACK },
	{ .name = "YELLOW", .color = LCD_RGB(255, 255, 0), .ink = BLACK },
	{ .name = "WHITE", .color = WHITE, .ink = BLACK },
	{ .name = "BLACK", .color = BLACK, .ink = WHITE },
};

/* Grey, red, green and blue, as masks of 0xRRGGBB. */
static const uint32_t ramps[] = { 0xFFFFFF, 0xFF0000, 0x00FF00, 0x0000FF };

struct card {
	struct lcd_canvas *canvas;
	const struct lcd_canvas *screen; /* of which the canvas may be a part */
	int scale, cell_width, line_height;
};

static void label(const struct card *card, int x, int y, enum lcd_align align, uint16_t color,
                  const char *text)
{
	struct lcd_text_style style = {
		.size = sizeof(style),
		.color = color,
		.scale = card->scale,
		.align = align,
	};

	lcd_draw_text(card->canvas, x, y, text, &style, NULL);
}

static void draw_corners(const struct card *card)
{
	int right = card->canvas->width - MARGIN + card->scale; /* a cell's last column is blank */
	int bottom = card->canvas->height - MARGIN - 2 * card->line_height + card->scale;

	label(card, MARGIN, MARGIN, LCD_ALIGN_LEFT, WHITE, "TOP\nLEFT");
	label(card, right, MARGIN, LCD_ALIGN_RIGHT, WHITE, "TOP\nRIGHT");
	label(card, MARGIN, bottom, LCD_ALIGN_LEFT, WHITE, "BOTTOM\nLEFT");
	label(card, right, bottom, LCD_ALIGN_RIGHT, WHITE, "BOTTOM\nRIGHT");
}

static void draw_arrow(const struct card *card)
{
	int middle = card->canvas->width / 2;
	int size = card->line_height;
	const struct lcd_point head[] = {
		{ middle, MARGIN },
		{ middle - size + 1, MARGIN + size - 1 },
		{ middle + size - 1, MARGIN + size - 1 },
	};

	lcd_fill_triangle(card->canvas, head, WHITE);
	lcd_fill_rect(card->canvas,
	              (struct lcd_rect){ middle - size / 4, MARGIN + size, size / 2 + 1, size - 2 },
	              WHITE);
}

/* One of count equal strips, from the top down. */
static struct lcd_rect strip(struct lcd_rect area, int index, int count)
{
	int top = area.height * index / count;

	return (struct lcd_rect){ area.x, area.y + top, area.width,
		                  area.height * (index + 1) / count - top };
}

/* In two columns where one would leave no room for the names. */
static void draw_bars(const struct card *card, struct lcd_rect area)
{
	int count = ARRAY_SIZE(bars);
	int columns = area.height / count < card->line_height + 2 ? 2 : 1;

	area.width /= columns;
	for (int i = 0; i < count; i++) {
		struct lcd_rect bar = strip(area, i % (count / columns), count / columns);

		bar.x += i / (count / columns) * area.width;
		lcd_fill_rect(card->canvas, bar, bars[i].color);
		label(card, bar.x + bar.width / 2,
		      bar.y + (bar.height - card->line_height + card->scale) / 2, LCD_ALIGN_CENTER,
		      bars[i].ink, bars[i].name);
	}
}

static void draw_ramps(const struct card *card, struct lcd_rect area)
{
	for (size_t i = 0; i < ARRAY_SIZE(ramps); i++) {
		struct lcd_rect ramp = strip(area, i, ARRAY_SIZE(ramps));

		for (int x = 0; x < ramp.width; x++) {
			uint32_t rgb = (x * 256 / ramp.width * 0x010101) & ramps[i];

			lcd_fill_rect(card->canvas,
			              (struct lcd_rect){ ramp.x + x, ramp.y, 1, ramp.height },
			              LCD_RGB(rgb >> 16, rgb >> 8, rgb));
		}
	}
}

/* Between the bottom corners' names where it fits, or else above them. Returns the rows it took. */
static int draw_size(const struct card *card, int body_bottom)
{
	const struct lcd_canvas *canvas = card->canvas;
	int widest = (int)strlen("BOTTOM 000x000 BOTTOM") * card->cell_width;
	int rows = canvas->width - 2 * MARGIN < widest ? card->line_height + card->scale : 0;
	char size[32];

	snprintf(size, sizeof(size), "%dx%d", card->screen->width, card->screen->height);
	label(card, canvas->width / 2, body_bottom + 2 * card->scale - rows, LCD_ALIGN_CENTER,
	      WHITE, size);
	return rows;
}

static void draw_card(struct lcd_canvas *canvas, const struct lcd_canvas *screen)
{
	int scale = MAX(MIN(canvas->width, canvas->height) / 120, 1);
	struct card card = { .canvas = canvas,
		             .screen = screen,
		             .scale = scale,
		             .cell_width = 6 * scale,
		             .line_height = 8 * scale };
	int top = MARGIN + 2 * card.line_height + scale;
	struct lcd_rect body = { MARGIN, top, canvas->width - 2 * MARGIN,
		                 canvas->height - 2 * top };
	int bars_height;

	body.height -= draw_size(&card, body.y + body.height);
	bars_height = body.height * 4 / 5;
	draw_bars(&card, (struct lcd_rect){ body.x, body.y, body.width, bars_height });
	draw_ramps(&card, (struct lcd_rect){ body.x, body.y + bars_height, body.width,
	                                     body.height - bars_height });
	draw_corners(&card);
	draw_arrow(&card);
}

static struct lcd_rect centred_square(const struct lcd_canvas *canvas, int side)
{
	return (struct lcd_rect){ (canvas->width - side) / 2, (canvas->height - side) / 2, side,
		                  side };
}

/* On round glass the border is a ring, and the card is the square that fits inside it. */
int perform_testcard(struct draw_transaction *transaction, UNUSED const struct operation *operation,
                     struct lcd_rect *drawn)
{
	struct lcd_canvas *canvas = &transaction->canvas;
	int diameter = MIN(canvas->width, canvas->height);
	struct lcd_canvas square = lcd_subcanvas(canvas, centred_square(canvas, diameter * 7 / 10));

	*drawn = lcd_fill(canvas, BLACK);
	draw_card(transaction->is_round ? &square : canvas, canvas);
	if (transaction->is_round)
		lcd_draw_rounded_rect(canvas, centred_square(canvas, diameter - 2), diameter / 2, 2,
		                      WHITE);
	else
		lcd_draw_rect(canvas, *drawn, 1, WHITE);
	return 0;
}
