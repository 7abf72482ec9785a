#include "graphics.h"

#include <assert.h>

#include "macros.h"

enum arm {
	UP,
	RIGHT,
	DOWN,
	LEFT,
	ARM_COUNT
};
enum weight {
	NONE = '.',
	LIGHT = 'l',
	HEAVY = 'h',
	DOUBLE = 'd'
};

/* The weight of each arm, then a space. Dashed lines are drawn solid, and round corners square. */
static const char box_arms[] = ".l.l .h.h l.l. h.h. .l.l .h.h l.l. h.h. " /* ─ ━ │ ┃ ┄ ┅ ┆ ┇ */
			       ".l.l .h.h l.l. h.h. .ll. .hl. .lh. .hh. " /* ┈ ┉ ┊ ┋ ┌ ┍ ┎ ┏ */
			       "..ll ..lh ..hl ..hh ll.. lh.. hl.. hh.. " /* ┐ ┑ ┒ ┓ └ ┕ ┖ ┗ */
			       "l..l l..h h..l h..h lll. lhl. hll. llh. " /* ┘ ┙ ┚ ┛ ├ ┝ ┞ ┟ */
			       "hlh. hhl. lhh. hhh. l.ll l.lh h.ll l.hl " /* ┠ ┡ ┢ ┣ ┤ ┥ ┦ ┧ */
			       "h.hl h.lh l.hh h.hh .lll .llh .hll .hlh " /* ┨ ┩ ┪ ┫ ┬ ┭ ┮ ┯ */
			       ".lhl .lhh .hhl .hhh ll.l ll.h lh.l lh.h " /* ┰ ┱ ┲ ┳ ┴ ┵ ┶ ┷ */
			       "hl.l hl.h hh.l hh.h llll lllh lhll lhlh " /* ┸ ┹ ┺ ┻ ┼ ┽ ┾ ┿ */
			       "hlll llhl hlhl hllh hhll llhh lhhl hhlh " /* ╀ ╁ ╂ ╃ ╄ ╅ ╆ ╇ */
			       "lhhh hlhh hhhl hhhh .l.l .h.h l.l. h.h. " /* ╈ ╉ ╊ ╋ ╌ ╍ ╎ ╏ */
			       ".d.d d.d. .dl. .ld. .dd. ..ld ..dl ..dd " /* ═ ║ ╒ ╓ ╔ ╕ ╖ ╗ */
			       "ld.. dl.. dd.. l..d d..l d..d ldl. dld. " /* ╘ ╙ ╚ ╛ ╜ ╝ ╞ ╟ */
			       "ddd. l.ld d.dl d.dd .dld .ldl .ddd ld.d " /* ╠ ╡ ╢ ╣ ╤ ╥ ╦ ╧ */
			       "dl.l dd.d ldld dldl dddd .ll. ..ll l..l " /* ╨ ╩ ╪ ╫ ╬ ╭ ╮ ╯ */
			       "ll.. .... .... .... ...l l... .l.. ..l. " /* ╰ ╱ ╲ ╳ ╴ ╵ ╶ ╷ */
			       "...h h... .h.. ..h. .h.l l.h. .l.h h.l. "; /* ╸ ╹ ╺ ╻ ╼ ╽ ╾ ╿ */

struct brush {
	struct lcd_canvas *cell;
	uint16_t color, background;
};

static int light_width(const struct lcd_canvas *cell)
{
	return MAX(cell->width / 6, 1);
}

static int arm_width(const struct lcd_canvas *cell, char weight)
{
	return light_width(cell) * (weight == DOUBLE ? 3 : weight == HEAVY ? 2 : weight == LIGHT);
}

/* An arm runs from its edge to the far side of a centred line that is across pixels wide. */
static void fill_arm(struct lcd_canvas *cell, enum arm arm, int width, int across, uint16_t color)
{
	bool upright = arm == UP || arm == DOWN;
	int length = upright ? cell->height : cell->width;
	int side = ((upright ? cell->width : cell->height) - width) / 2;
	int middle = (length - across) / 2;
	int start = arm == UP || arm == LEFT ? 0 : middle;
	int end = arm == UP || arm == LEFT ? middle + across : length;

	lcd_fill_rect(cell,
	              upright ? (struct lcd_rect){ side, start, width, end - start }
	                      : (struct lcd_rect){ start, side, end - start, width },
	              color);
}

static void draw_box(const struct brush *brush, const char arms[ARM_COUNT])
{
	struct lcd_canvas *cell = brush->cell;
	int light = light_width(cell);

	for (int arm = 0; arm < ARM_COUNT; arm++) {
		int across = MAX(arm_width(cell, arms[(arm + 1) % ARM_COUNT]),
		                 arm_width(cell, arms[(arm + 3) % ARM_COUNT]));

		fill_arm(cell, arm, arm_width(cell, arms[arm]), MAX(across, light), brush->color);
	}
	/* A double line is a wide one with its middle taken out. */
	for (int arm = 0; arm < ARM_COUNT; arm++) {
		bool meets_single = arms[(arm + 1) % ARM_COUNT] == LIGHT ||
		                    arms[(arm + 3) % ARM_COUNT] == LIGHT;

		if (arms[arm] == DOUBLE)
			fill_arm(cell, arm, light, meets_single ? -light : light,
			         brush->background);
	}
}

static void draw_diagonals(const struct brush *brush, bool rising, bool falling)
{
	int right = brush->cell->width - 1;
	int bottom = brush->cell->height - 1;

	if (rising)
		lcd_draw_line(brush->cell, 0, bottom, right, 0, 1, brush->color);
	if (falling)
		lcd_draw_line(brush->cell, 0, 0, right, bottom, 1, brush->color);
}

/* The edges are in eighths of the cell. */
static void fill_eighths(const struct brush *brush, int left, int top, int right, int bottom)
{
	struct lcd_canvas *cell = brush->cell;
	int x = (left * cell->width + 4) / 8;
	int y = (top * cell->height + 4) / 8;

	lcd_fill_rect(cell,
	              (struct lcd_rect){ x, y, (right * cell->width + 4) / 8 - x,
	                                 (bottom * cell->height + 4) / 8 - y },
	              brush->color);
}

static void draw_shade(const struct brush *brush, int quarters)
{
	static const int thresholds[2][2] = { { 0, 2 }, { 3, 1 } };

	for (int y = 0; y < brush->cell->height; y++)
		for (int x = 0; x < brush->cell->width; x++)
			if (thresholds[y % 2][x % 2] < quarters)
				lcd_draw_pixel(brush->cell, x, y, brush->color);
}

static void draw_quadrants(const struct brush *brush, uint32_t character)
{
	/* A bit for each quadrant in reading order: ▖ ▗ ▘ ▙ ▚ ▛ ▜ ▝ ▞ ▟ */
	static const uint8_t masks[] = { 4, 8, 1, 13, 9, 7, 11, 2, 6, 14 };

	for (int i = 0; i < 4; i++)
		if (masks[character - U'▖'] >> i & 1)
			fill_eighths(brush, i % 2 * 4, i / 2 * 4, i % 2 * 4 + 4, i / 2 * 4 + 4);
}

static void draw_block(const struct brush *brush, uint32_t character)
{
	if (character == U'▀')
		fill_eighths(brush, 0, 0, 8, 4);
	else if (character <= U'█')
		fill_eighths(brush, 0, (int)(U'█' - character), 8, 8);
	else if (character <= U'▏')
		fill_eighths(brush, 0, 0, (int)(U'▏' - character) + 1, 8);
	else if (character == U'▐')
		fill_eighths(brush, 4, 0, 8, 8);
	else if (character <= U'▓')
		draw_shade(brush, (int)(character - U'░') + 1);
	else if (character == U'▔')
		fill_eighths(brush, 0, 0, 8, 1);
	else if (character == U'▕')
		fill_eighths(brush, 7, 0, 8, 8);
	else
		draw_quadrants(brush, character);
}

/* Programs such as btop plot graphs with these. */
static void draw_braille(const struct brush *brush, unsigned int dots)
{
	static const struct lcd_point places[] = { { 0, 0 }, { 0, 1 }, { 0, 2 }, { 1, 0 },
		                                   { 1, 1 }, { 1, 2 }, { 0, 3 }, { 1, 3 } };
	struct lcd_canvas *cell = brush->cell;

	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		if (dots >> i & 1)
			lcd_fill_rect(cell,
			              (struct lcd_rect){ places[i].x * cell->width / 2,
			                                 places[i].y * cell->height / 4,
			                                 MAX(cell->width / 3, 1),
			                                 MAX(cell->height / 6, 1) },
			              brush->color);
}

static bool is_braille(uint32_t character)
{
	return character >= U'\u2800' && character <= U'⣿';
}

bool graphics_has(uint32_t character)
{
	return is_braille(character) || (character >= U'─' && character <= U'▟');
}

void graphics_draw(struct lcd_canvas *cell, uint32_t character, uint16_t color, uint16_t background)
{
	const struct brush brush = { .cell = cell, .color = color, .background = background };

	assert(graphics_has(character));
	lcd_fill(cell, background);
	if (is_braille(character))
		draw_braille(&brush, character - U'\u2800');
	else if (character >= U'▀')
		draw_block(&brush, character);
	else if (character >= U'╱' && character <= U'╳')
		draw_diagonals(&brush, character != U'╲', character != U'╱');
	else
		draw_box(&brush, &box_arms[(character - U'─') * (ARM_COUNT + 1)]);
}
