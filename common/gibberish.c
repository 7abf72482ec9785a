#include "gibberish.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <wchar.h>

#include "macros.h"
#include "utf8.h"

#define ALL_LANGUAGES (~0U)
#define ACCENTS_IN_A_ROW 2

static bool is_in(uint32_t character, const wchar_t *set)
{
	return wcschr(set, (wchar_t)character) != NULL;
}

/* A bit for each Western language that has this letter. */
static unsigned int languages_of(uint32_t letter)
{
	static const wchar_t *const alphabets[] = {
		L"àâæçèéêëîïôœùûüÿÀÂÇÈÉÊÎÔŒ", /* French, Dutch */
		L"äöüßéèàÄÖÜÉ",               /* German */
		L"áéíñóúüÁÉÍÑÓÚ",             /* Spanish */
		L"àáâãçéêíóôõúÀÁÂÃÇÉÊÍÓÔÕÚ",  /* Portuguese */
		L"àèéìòùÀÈÉ",                 /* Italian */
		L"åäæéöøüÅÄÆÖØ",              /* Nordic */
	};
	unsigned int languages = 0;

	for (size_t i = 0; i < ARRAY_SIZE(alphabets); i++)
		if (is_in(letter, alphabets[i]))
			languages |= 1U << i;
	return languages;
}

static bool is_letter(uint32_t character)
{
	return character <= '~' ? isalpha((int)character) : languages_of(character) != 0;
}

static bool is_digit(uint32_t character)
{
	return character >= '0' && character <= '9';
}

static bool sign_fits(uint32_t before, uint32_t sign, uint32_t after)
{
	if (is_in(sign, L"\u00A0’–—…·"))
		return true;
	if (is_letter(before))
		return !is_letter(after) && is_in(sign, L"‘“”«»°²³€©®™ªº");
	if (is_in(sign, L"¡¿‚„"))
		return !is_digit(before);
	return is_in(sign, L"‘“”«»•°±²³µ×÷¼½¾€£¥¢§©®™ªº");
}

static unsigned int languages_with(uint32_t before, uint32_t character, uint32_t after)
{
	if (!is_letter(character))
		return sign_fits(before, character, after) ? ALL_LANGUAGES : 0;
	/* Only French has an accent after a digit, as in "2ème". */
	return is_digit(before) && character != U'è' ? 0 : languages_of(character);
}

const char *gibberish_find(const char *text, const char *end)
{
	unsigned int languages = ALL_LANGUAGES;
	uint32_t before = ' ';
	bool is_in_word = false; /* the last ASCII character was a letter */
	int run = 0;

	while (text < end) {
		const char *start = text;
		uint32_t character = utf8_next(&text, end);
		const char *rest = text;
		uint32_t after = rest < end ? utf8_next(&rest, end) : ' ';

		if (character <= '~' || character == U'\u00A0') {
			is_in_word = is_letter(character);
			run = 0;
		} else {
			/* Each Chinese character would be two signs with no plain letter beside
			 * them. */
			bool has_plain_letter = is_in_word || (after <= '~' && is_letter(after));

			languages &= languages_with(before, character, after);
			if (!languages || ++run > (has_plain_letter ? ACCENTS_IN_A_ROW : 1))
				return start;
		}
		before = character;
	}
	return NULL;
}
