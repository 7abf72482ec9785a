/*
 * Cells that can be read only if they are drawn together: words that run from right to left, a word
 * in an Indic script, or emoji that make one picture.
 */
#include "cell.h"

#include <ctype.h>
#include <string.h>

#include "unicode.h"

#define JOINER "\u200D"

static bool look_alike(const struct cell *one, const struct cell *other)
{
	return one->color == other->color && one->background == other->background &&
	       one->styles == other->styles;
}

static bool is_one_of(uint32_t character, const char *set)
{
	return character > 0 && character <= '~' && strchr(set, (int)character);
}

/* It spans numbers and punctuation, but no gap between a table's columns, nor outer brackets. */
static int measure_leftwards(const struct cell *cells, int columns)
{
	int end = cells[0].columns;
	int depth = 0;

	for (int i = end; i < columns && look_alike(cells, &cells[i]); i += cells[i].columns) {
		uint32_t character = cell_get_character(&cells[i]);
		bool is_leftwards = unicode_may_run_leftwards(character);

		depth += is_one_of(character, "([{") - is_one_of(character, ")]}");
		if (depth < 0 || (cell_is_blank(&cells[i]) && cell_is_blank(&cells[i - 1])))
			break;
		if (depth == 0 && (is_leftwards || is_one_of(character, "0123456789%)]}.!?") ||
		                   character == U'°'))
			end = i + cells[i].columns;
		else if (!is_leftwards && !is_one_of(character, "0123456789 ([{)]}\"'+,-./:;!?%"))
			break;
	}
	return end;
}

static bool continues(const struct cell *before, const struct cell *cell)
{
	uint32_t first = cell_get_character(before);
	uint32_t second = cell_get_character(cell);

	/* These vowels of Thai and Lao put a ring over the letter before. */
	if (second == U'ำ' || second == U'ຳ')
		return true;
	if (unicode_forms_conjuncts(first))
		return unicode_forms_conjuncts(second);
	return first >= U'☀' && second >= U'☀' &&
	       (unicode_is_skin_tone(second) || strstr(before->text, JOINER));
}

int phrase_measure(const struct cell *cells, int columns)
{
	const struct cell *last = cells;
	int end = last->columns;

	if (isascii(cells[0].text[0]))
		return end;
	if (unicode_may_run_leftwards(cell_get_character(cells)))
		return measure_leftwards(cells, columns);
	while (end < columns && look_alike(last, &cells[end]) && continues(last, &cells[end])) {
		last = &cells[end];
		end += last->columns;
	}
	return end;
}
