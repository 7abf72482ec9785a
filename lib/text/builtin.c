/* The font drawn in fonts/5x7.txt. */
#include <assert.h>
#include <stdlib.h>

#include "font.h"
#include "macros.h"

#define CELL_WIDTH 6
#define CELL_HEIGHT 8
#define ASCENT 7

/* Sorted by character, so all of ASCII comes first. */
static const struct cell {
	uint32_t character;
	uint8_t coverage[CELL_WIDTH * CELL_HEIGHT];
} cells[] = {
#include "text/5x7.inc"
};

static int compare_with_cell(const void *character, const void *cell)
{
	uint32_t wanted = *(const uint32_t *)character;
	uint32_t found = ((const struct cell *)cell)->character;

	return (wanted > found) - (wanted < found);
}

static uint32_t find_glyph(UNUSED struct face *face, uint32_t character)
{
	const struct cell *cell;

	if (character >= ' ' && character <= '~')
		return character - ' ' + 1;
	cell = bsearch(&character, cells, ARRAY_SIZE(cells), sizeof(*cells), compare_with_cell);
	return cell ? cell - cells + 1 : 0;
}

static struct glyph get_glyph(UNUSED struct face *face, uint32_t index)
{
	assert(index > 0 && index <= ARRAY_SIZE(cells));
	return (struct glyph){
		.top = ASCENT,
		.width = CELL_WIDTH,
		.height = CELL_HEIGHT,
		.advance = CELL_WIDTH,
		.pixels = (uint8_t *)cells[index - 1].coverage,
	};
}

static const struct face_type builtin_face_type = { .find_glyph = find_glyph,
	                                            .get_glyph = get_glyph };

struct face builtin_face = { .type = &builtin_face_type, .is_pixel = true };

static struct face *choose_face(UNUSED struct lcd_font *font, const uint32_t *characters,
                                size_t count, UNUSED bool as_emoji)
{
	return count == 1 && find_glyph(&builtin_face, characters[0]) ? &builtin_face : NULL;
}

static const struct font_type builtin_font_type = { .choose_face = choose_face };

struct lcd_font builtin_font = { .type = &builtin_font_type,
	                         .cell_width = CELL_WIDTH,
	                         .height = CELL_HEIGHT,
	                         .ascent = ASCENT,
	                         .is_pixel = true };
