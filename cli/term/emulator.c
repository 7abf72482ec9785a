#include "emulator.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vterm.h>

#include "ansi.h"
#include "cell.h"
#include "filter.h"
#include "graphemes.h"
#include "utf8.h"

#define BRIGHT_WHITE 0xFFFF

struct emulator {
	struct emulator_settings settings;
	VTerm *vterm;
	VTermScreen *screen;
	struct filter filter;
	bool cursor_visible;
	int cursor_shape;

	int columns, rows;
	struct cell *painted; /* what the canvas holds, and a row to work in */
	bool paint_all;
	uint32_t missing;
};

static int set_property(VTermProp property, VTermValue *value, void *data)
{
	struct emulator *emulator = data;

	if (property == VTERM_PROP_CURSORVISIBLE)
		emulator->cursor_visible = value->boolean;
	if (property == VTERM_PROP_CURSORSHAPE)
		emulator->cursor_shape = value->number;
	return 1;
}

static void feed(const char *bytes, size_t size, void *data)
{
	const struct emulator *emulator = data;

	vterm_input_write(emulator->vterm, bytes, size);
}

struct emulator *emulator_create(const struct emulator_settings *settings)
{
	struct emulator *emulator = calloc(1, sizeof(*emulator));
	struct graphemes *graphemes = graphemes_create();

	if (!emulator || !graphemes) {
		graphemes_destroy(graphemes);
		free(emulator);
		return NULL;
	}
	emulator->settings = *settings;
	emulator->filter = (struct filter){ .pass = feed,
		                            .data = emulator,
		                            .from_pipe = settings->from_pipe,
		                            .graphemes = graphemes };
	return emulator;
}

void emulator_destroy(struct emulator *emulator)
{
	if (!emulator)
		return;
	if (emulator->vterm)
		vterm_free(emulator->vterm);
	graphemes_destroy(emulator->filter.graphemes);
	free(emulator->painted);
	free(emulator);
}

static int start_vterm(struct emulator *emulator)
{
	static const VTermScreenCallbacks callbacks = { .settermprop = set_property };

	emulator->vterm = vterm_new(emulator->rows, emulator->columns);
	if (!emulator->vterm)
		return -ENOMEM;
	vterm_set_utf8(emulator->vterm, 1);
	vterm_output_set_callback(emulator->vterm, emulator->settings.send,
	                          emulator->settings.data);
	emulator->screen = vterm_obtain_screen(emulator->vterm);
	vterm_screen_set_callbacks(emulator->screen, &callbacks, emulator);
	vterm_screen_enable_altscreen(emulator->screen, 1);
	vterm_screen_reset(emulator->screen, 1);
	return 0;
}

/* libvterm would keep margins that lie outside the new size. Clearing them moves the cursor. */
static void clear_margins(struct emulator *emulator)
{
	char sequences[64];
	VTermPos cursor;

	vterm_state_get_cursorpos(vterm_obtain_state(emulator->vterm), &cursor);
	feed(sequences,
	     snprintf(sequences, sizeof(sequences), "\033[r\033[s\033[%d;%dH", cursor.row + 1,
	              cursor.col + 1),
	     emulator);
}

int emulator_resize(struct emulator *emulator, int columns, int rows)
{
	struct cell *painted =
		reallocarray(emulator->painted, (size_t)columns * (rows + 1), sizeof(*painted));

	if (!painted)
		return -ENOMEM;
	emulator->painted = painted;
	emulator->paint_all = true;
	if (columns == emulator->columns && rows == emulator->rows)
		return 0;
	emulator->columns = columns;
	emulator->rows = rows;
	if (!emulator->vterm)
		return start_vterm(emulator);
	clear_margins(emulator);
	vterm_set_size(emulator->vterm, rows, columns);
	feed(CLAMP_CURSOR, strlen(CLAMP_CURSOR), emulator);
	return 0;
}

void emulator_write(struct emulator *emulator, const char *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		filter_byte(&emulator->filter, bytes[i]);
	filter_flush(&emulator->filter);
}

/*
 * What a cursor or function key must send depends on modes that the program set in our terminal,
 * not in the user's. So these keys are recognised and sent afresh.
 */
static const struct {
	const char *sequence;
	VTermKey key;
} keys[] = {
	{ "\033[A", VTERM_KEY_UP },
	{ "\033[B", VTERM_KEY_DOWN },
	{ "\033[C", VTERM_KEY_RIGHT },
	{ "\033[D", VTERM_KEY_LEFT },
	{ "\033[H", VTERM_KEY_HOME },
	{ "\033[F", VTERM_KEY_END },
	/* tmux and the Linux console */
	{ "\033[1~", VTERM_KEY_HOME },
	{ "\033[4~", VTERM_KEY_END },
	/* The Linux console */
	{ "\033[[A", VTERM_KEY_FUNCTION(1) },
	{ "\033[[B", VTERM_KEY_FUNCTION(2) },
	{ "\033[[C", VTERM_KEY_FUNCTION(3) },
	{ "\033[[D", VTERM_KEY_FUNCTION(4) },
	{ "\033[[E", VTERM_KEY_FUNCTION(5) },
	/* PuTTY and rxvt */
	{ "\033[11~", VTERM_KEY_FUNCTION(1) },
	{ "\033[12~", VTERM_KEY_FUNCTION(2) },
	{ "\033[13~", VTERM_KEY_FUNCTION(3) },
	{ "\033[14~", VTERM_KEY_FUNCTION(4) },
};

/* Returns the length of the key's sequence at the start of bytes, or 0 if there is none. */
static size_t match_key(const char *bytes, size_t size, VTermKey *key)
{
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		size_t length = strlen(keys[i].sequence);

		if (length <= size && memcmp(bytes, keys[i].sequence, length) == 0) {
			*key = keys[i].key;
			return length;
		}
	}
	return 0;
}

void emulator_type(struct emulator *emulator, const char *bytes, size_t size)
{
	for (size_t i = 0; i < size;) {
		VTermKey key;
		size_t length = match_key(bytes + i, size - i, &key);

		if (length)
			vterm_keyboard_key(emulator->vterm, key, VTERM_MOD_NONE);
		else
			emulator->settings.send(bytes + i, 1, emulator->settings.data);
		i += MAX(length, 1);
	}
}

static uint16_t to_rgb565(const struct emulator *emulator, VTermColor color, bool bold)
{
	const struct emulator_settings *settings = &emulator->settings;
	uint32_t rgb;

	if (VTERM_COLOR_IS_DEFAULT_BG(&color))
		return settings->background;
	if (VTERM_COLOR_IS_DEFAULT_FG(&color))
		return bold && settings->color == EMULATOR_COLOR ? BRIGHT_WHITE : settings->color;
	if (!VTERM_COLOR_IS_INDEXED(&color))
		return LCD_RGB(color.rgb.red, color.rgb.green, color.rgb.blue);
	rgb = ansi_color_to_rgb(ANSI_INDEXED | color.indexed.idx, bold);
	return LCD_RGB(rgb >> 16, rgb >> 8, rgb);
}

static uint16_t fade(uint16_t color, uint16_t background)
{
	uint32_t over = lcd_color_to_rgb(color);
	uint32_t under = lcd_color_to_rgb(background);
	uint32_t channels[3];

	for (int i = 0; i < 3; i++)
		channels[i] = ((over >> 8 * i & 0xFF) * ANSI_FAINT_OPACITY +
		               (under >> 8 * i & 0xFF) * (UINT8_MAX - ANSI_FAINT_OPACITY) +
		               UINT8_MAX / 2) /
		              UINT8_MAX;
	return LCD_RGB(channels[2], channels[1], channels[0]);
}

static void reverse(struct cell *cell)
{
	uint16_t color = cell->color;

	cell->color = cell->background;
	cell->background = color;
}

static struct cell read_cell(const struct emulator *emulator, VTermPos position)
{
	VTermScreenCell found = { 0 };
	struct cell cell;

	vterm_screen_get_cell(emulator->screen, position, &found);
	cell = (struct cell){
		.color = to_rgb565(emulator, found.fg, found.attrs.bold),
		.background = to_rgb565(emulator, found.bg, false),
		.columns = found.width == 2 ? 2 : 1,
		.styles = (found.attrs.bold ? CELL_BOLD : 0) |
		          (found.attrs.italic ? CELL_ITALIC : 0) |
		          (found.attrs.underline ? CELL_UNDERLINE : 0) |
		          (found.attrs.strike ? CELL_STRIKE : 0),
	};
	if (found.attrs.reverse)
		reverse(&cell);
	if (found.attrs.font == FAINT_FONT)
		cell.color = fade(cell.color, cell.background);
#if VTERM_VERSION_MAJOR > 0 || VTERM_VERSION_MINOR >= 3
	if (found.attrs.conceal)
		return cell;
#endif

	/* Half of a wide character that was overwritten is left as -1. */
	for (size_t i = 0;
	     i < ARRAY_SIZE(found.chars) && found.chars[i] && found.chars[i] <= UTF8_LAST; i++)
		graphemes_expand(emulator->filter.graphemes, found.chars[i], cell.text);
	return cell;
}

/* It never blinks, which would keep the bus busy for ever. */
static void add_cursor(const struct emulator *emulator, struct cell *cell)
{
	if (emulator->cursor_shape == VTERM_PROP_CURSORSHAPE_UNDERLINE)
		cell->styles ^= CELL_UNDERLINE;
	else if (emulator->cursor_shape == VTERM_PROP_CURSORSHAPE_BAR_LEFT)
		cell->styles |= CELL_BAR;
	else
		reverse(cell);
}

/* cursor is the cursor's column, or -1 if it is not in this row. */
static void read_row(const struct emulator *emulator, int row, int cursor, struct cell *cells)
{
	memset(cells, 0, emulator->columns * sizeof(*cells));
	for (int column = 0; column < emulator->columns; column += cells[column].columns) {
		struct cell *cell = &cells[column];

		*cell = read_cell(emulator, (VTermPos){ row, column });
		cell->columns = MIN(cell->columns, emulator->columns - column);
		if (cursor >= column && cursor < column + cell->columns)
			add_cursor(emulator, cell);
	}
}

/* A sign that is wider than its cell may spread over a blank that follows. */
static bool can_spread(const struct cell *cell, const struct cell *next, struct lcd_font *font)
{
	return !isascii(cell->text[0]) && cell_is_blank(next) &&
	       next->background == cell->background &&
	       !((next->styles ^ cell->styles) & (CELL_UNDERLINE | CELL_STRIKE | CELL_BAR)) &&
	       cell_is_cramped(cell, font);
}

static void find_span(struct cell *cell, int columns_left, struct lcd_font *font)
{
	cell->span = phrase_measure(cell, columns_left);
	if (cell->span == 1 && columns_left > 1 && can_spread(cell, cell + 1, font)) {
		cell->span = 2;
		cell[1] = (struct cell){ 0 };
	}
}

static struct lcd_rect paint_row(struct emulator *emulator, struct lcd_canvas *canvas, int row,
                                 int cursor)
{
	struct cell *painted = emulator->painted + row * emulator->columns;
	struct cell *cells = emulator->painted + emulator->rows * emulator->columns;
	struct lcd_font *font = emulator->settings.font;
	struct lcd_rect damage = { 0 };

	read_row(emulator, row, cursor, cells);
	for (int column = 0; column < emulator->columns; column += cells[column].span) {
		struct cell *cell = &cells[column];
		size_t size;

		find_span(cell, emulator->columns - column, font);
		size = cell->span * sizeof(*cell);
		if (!emulator->paint_all && memcmp(cell, &painted[column], size) == 0)
			continue;
		memcpy(&painted[column], cell, size);
		damage = lcd_unite_rects(damage, cell_paint(cell, canvas, font, row, column));
		if (!emulator->missing)
			emulator->missing = cell_find_missing(cell, font);
	}
	return damage;
}

struct lcd_rect emulator_paint(struct emulator *emulator, struct lcd_canvas *canvas,
                               bool with_cursor)
{
	struct lcd_rect damage = { 0 };
	VTermPos cursor = { -1, -1 };

	if (with_cursor && emulator->cursor_visible)
		vterm_state_get_cursorpos(vterm_obtain_state(emulator->vterm), &cursor);
	if (emulator->paint_all)
		damage = lcd_fill(canvas, emulator->settings.background);
	for (int row = 0; row < emulator->rows; row++)
		damage = lcd_unite_rects(damage, paint_row(emulator, canvas, row,
		                                           row == cursor.row ? cursor.col : -1));
	emulator->paint_all = false;
	return damage;
}

uint32_t emulator_get_missing(const struct emulator *emulator)
{
	return emulator->missing;
}
