#include "targets.h"

#include "macros.h"

#define BACKGROUND LCD_RGB(0, 0, 0)
#define INK LCD_RGB(255, 255, 255)
#define WAITING LCD_RGB(255, 0, 0)
#define PRESSED LCD_RGB(0, 255, 0)

/* The least width that takes the caption in letters of double size. */
#define LARGE_TEXT_WIDTH 200

/* A touch panel is least linear at its rim, and a case may cover it. */
static int margin_of(const struct lcd_canvas *canvas)
{
	return MIN(canvas->width, canvas->height) / 8;
}

struct lcd_point target_position(const struct lcd_canvas *canvas, int index)
{
	int margin = margin_of(canvas);
	int right = canvas->width - 1 - margin;
	int bottom = canvas->height - 1 - margin;
	const struct lcd_point positions[TARGET_COUNT] = {
		{ margin, margin },
		{ right, margin },
		{ right, bottom },
		{ margin, bottom },
		{ canvas->width / 2, canvas->height / 2 },
	};

	return positions[index];
}

static void draw_caption(struct lcd_canvas *canvas, int index, bool pressed)
{
	const struct lcd_text_style style = {
		.size = sizeof(style),
		.color = INK,
		.scale = canvas->width >= LARGE_TEXT_WIDTH ? 2 : 1,
		.align = LCD_ALIGN_CENTER,
	};
	char caption[64];
	int width = 0;
	int height = 0;

	snprintf(caption, sizeof(caption), "%s\n%d of %d", pressed ? "Let go" : "Press target",
	         index + 1, TARGET_COUNT);
	lcd_measure_text(caption, &style, 0, &width, &height);
	lcd_draw_text(canvas, canvas->width / 2, canvas->height / 2 - margin_of(canvas) - height,
	              caption, &style, NULL);
}

void target_draw(struct lcd_canvas *canvas, int index, bool pressed)
{
	struct lcd_point at = target_position(canvas, index);
	int arm = margin_of(canvas) * 2 / 3;

	lcd_fill(canvas, BACKGROUND);
	draw_caption(canvas, index, pressed);
	lcd_draw_line(canvas, at.x - arm, at.y, at.x + arm, at.y, 1, INK);
	lcd_draw_line(canvas, at.x, at.y - arm, at.x, at.y + arm, 1, INK);
	lcd_draw_circle(canvas, at.x, at.y, arm * 2 / 3, 2, pressed ? PRESSED : WAITING);
}
