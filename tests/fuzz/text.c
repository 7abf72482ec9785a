/* Any text, with its escapes, can be measured and drawn, and stays in its box. */
#include "fuzz.h"
#include "lcd.h"

enum {
	SIDE = 64,
	FONT_COUNT = 3,
};

static const struct lcd_rect box = { 8, 8, 48, 48 };

static struct lcd_font *fonts[FONT_COUNT];

/* fontconfig keeps offsets in place of pointers, so an open font would look like a leak. */
static void close_fonts(void)
{
	for (size_t i = 0; i < FONT_COUNT; i++)
		lcd_font_close(TAKE(fonts[i]));
}

static struct lcd_font *get_font(size_t index)
{
	static const char *const names[FONT_COUNT] = { "5x7", "8x16", "sans" };

	if (!fonts[index])
		REQUIRE(lcd_font_open(names[index], 0, &fonts[index]) == 0 &&
		        atexit(close_fonts) == 0);
	return fonts[index];
}

static void require_black_margin(struct lcd_canvas *canvas)
{
	lcd_fill_rect(canvas, box, 0);
	for (int i = 0; i < SIDE * SIDE; i++)
		REQUIRE(canvas->pixels[i] == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AUTO_FREE char *text = strndup((const char *)data, size);
	uint16_t pixels[SIDE * SIDE] = { 0 };
	struct lcd_canvas canvas = { pixels, SIDE, SIDE, SIDE };
	struct lcd_text_style style = {
		.size = sizeof(style),
		.font = get_font(size % FONT_COUNT),
		.color = 0xFFFF,
		.flags = size % 5 ? LCD_TEXT_ESCAPES : 0,
		.align = size / FONT_COUNT % 3,
	};
	struct lcd_cursor *cursor;
	int width;
	int height;

	REQUIRE(lcd_measure_text(text, &style, box.width, &width, &height) == 0);
	REQUIRE(lcd_draw_text_box(&canvas, box, text, &style, NULL) == 0);
	style.flags |= LCD_TEXT_ELLIPSIS;
	REQUIRE(lcd_draw_text_box(&canvas, box, text, &style, NULL) == 0);
	lcd_draw_cell_text(&canvas, style.font, box.x, box.y, text, 2, style.color, 1);

	REQUIRE(lcd_cursor_create(&canvas, box, &style, &cursor) == 0);
	REQUIRE(lcd_cursor_printf(cursor, "%s", text) == 0);
	lcd_cursor_destroy(cursor);
	require_black_margin(&canvas);
	return 0;
}
