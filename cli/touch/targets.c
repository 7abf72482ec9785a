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

struct lcd_point target_position(const struct lcd_canvas *canvas, bool round, int index)
{
	/* The corners of a square of half the diameter lie at 71% of the radius. */
	int reach = MIN(canvas->width, canvas->height) / 4;
	int left = round ? canvas->width / 2 - reach : margin_of(canvas);
	int top = round ? canvas->height / 2 - reach : margin_of(canvas);
	int right = canvas->width - 1 - left;
	int bottom = canvas->height - 1 - top;
	const struct lcd_point positions[TARGET_COUNT] = {
		{ left, top },
		{ right, top },
		{ right, bottom },
		{ left, bottom },
		{ canvas->width / 2, canvas->height / 2 },
	};

	return positions[index];
}

static void draw_caption(struct lcd_canvas *canvas, bool round, int index, bool pressed)
{
	const struct lcd_text_style style = {
		.size = sizeof(style),
		.color = INK,
		.scale = canvas->width >= LARGE_TEXT_WIDTH && !round ? 2 : 1,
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

void target_draw(struct lcd_canvas *canvas, bool round, int index, bool pressed)
{
	struct lcd_point at = target_position(canvas, round, index);
	int arm = margin_of(canvas) * 2 / 3;

	lcd_fill(canvas, BACKGROUND);
	draw_caption(canvas, round, index, pressed);
	lcd_draw_line(canvas, at.x - arm, at.y, at.x + arm, at.y, 1, INK);
	lcd_draw_line(canvas, at.x, at.y - arm, at.x, at.y + arm, 1, INK);
	lcd_draw_circle(canvas, at.x, at.y, arm * 2 / 3, 2, pressed ? PRESSED : WAITING);
}
