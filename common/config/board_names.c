#include "board_names.h"

#include <ctype.h>
#include <string.h>

#include "nearest.h"
#include "utf8.h"

#define FOLDED_MAX 256

/* Beyond ASCII, all but the signs of Latin-1 and the blocks of punctuation and symbols. */
static bool is_letter_or_digit(uint32_t character)
{
	if (character < 0x80)
		return isalnum((int)character);
	return character >= 0xC0 && character != 0xD7 && (character < 0x2000 || character > 0x303F);
}

/* Keeps the letters and digits of text, up to the first of ends. Returns where it stopped. */
static const char *fold(const char *text, const char *ends, char folded[FOLDED_MAX])
{
	const char *end = text + strcspn(text, ends);
	size_t length = 0;

	while (text < end) {
		const char *byte = text;

		if (is_letter_or_digit(utf8_next(&text, end)))
			for (; byte < text && length + 1 < FOLDED_MAX; byte++)
				folded[length++] = tolower((unsigned char)*byte);
	}
	folded[length] = '\0';
	return *end ? end + 1 : end;
}

/*
 * Gives the parts of a name that tell a size or a model, each between blanks: its numbers without
 * their points, and its words of up to longest letters. "RPi 3.5inch (B)" may give " 35 b ".
 */
static void find_model_marks(const char *name, int longest, char marks[FOLDED_MAX])
{
	snprintf(marks, FOLDED_MAX, " ");
	while (*name) {
		size_t digits = strspn(name, "0123456789.");
		size_t length = digits;
		size_t used = strlen(marks);
		char part[FOLDED_MAX];

		while (!digits && isalpha((unsigned char)name[length]))
			length++;
		snprintf(part, sizeof(part), "%.*s", (int)length, name);
		fold(part, "", part);
		if (*part && (digits || length <= (size_t)longest) &&
		    used + strlen(part) + 2 <= FOLDED_MAX)
			stpcpy(stpcpy(marks + used, part), " ");
		name += MAX(length, 1);
	}
}

static bool is_listed(const char *list, const char *separators, const char *name)
{
	char wanted[FOLDED_MAX];
	char item[FOLDED_MAX];

	fold(name, "", wanted);
	while (*list && *wanted) {
		list = fold(list, separators, item);
		if (strcmp(item, wanted) == 0)
			return true;
	}
	return false;
}

bool board_names_equal(const char *first, const char *second)
{
	return strcmp(first, second) == 0 || is_listed(first, "", second);
}

bool board_file_has_overlay(const struct board_file *board, const char *overlay)
{
	return is_listed(entries_value(board->entries, "board.overlays", ""), ", ", overlay);
}

bool board_file_has_name(const struct board_file *board, const char *name)
{
	return board_names_equal(board->name, name) ||
	       board_names_equal(board_file_title(board), name) ||
	       is_listed(entries_value(board->entries, "board.aliases", ""), ",", name) ||
	       board_file_has_overlay(board, name);
}

/* A name with other numbers or other initials is another board, and not a slip of the fingers. */
static void consider_listed(struct nearest *nearest, const char *typed,
                            const struct board_file *board, const char *list,
                            const char *separators)
{
	const int longest_initials = 3;
	char wanted[FOLDED_MAX];

	find_model_marks(typed, longest_initials, wanted);
	while (*list) {
		char item[FOLDED_MAX];
		char marks[FOLDED_MAX];

		snprintf(item, sizeof(item), "%.*s", (int)strcspn(list, separators), list);
		find_model_marks(item, longest_initials, marks);
		list = fold(list, separators, item);
		if (strcmp(marks, wanted) == 0)
			nearest_consider_spelling(nearest, board->name, item);
	}
}

const char *board_file_nearest(const struct board_file *boards, const char *name)
{
	char folded[FOLDED_MAX];
	struct nearest nearest = { .word = folded };

	fold(name, "", folded);
	for (const struct board_file *board = boards; board; board = board->next) {
		const char *aliases = entries_value(board->entries, "board.aliases", "");
		const char *overlays = entries_value(board->entries, "board.overlays", "");

		consider_listed(&nearest, name, board, board->name, "");
		consider_listed(&nearest, name, board, aliases, ",");
		consider_listed(&nearest, name, board, overlays, ", ");
	}
	return nearest.name;
}

/* A number does not match the end of a longer one, as 3.5 would that of 135. */
static bool contains(const char *text, const char *word)
{
	for (const char *found = text; (found = strstr(found, word)) != NULL; found++)
		if (found == text || !isdigit((unsigned char)*word) ||
		    !isdigit((unsigned char)found[-1]))
			return true;
	return false;
}

static const char *const searched_keys[] = { "board.title",      "board.aliases", "board.overlays",
	                                     "panel.controller", "panel.size",    "touch.type" };

static bool has_word(const struct board_file *board, const char *word)
{
	char text[FOLDED_MAX];

	fold(board->name, "", text);
	for (size_t i = 0; i < ARRAY_SIZE(searched_keys) && !contains(text, word); i++)
		fold(entries_value(board->entries, searched_keys[i], ""), "", text);
	return contains(text, word);
}

bool board_file_matches(const struct board_file *board, const char *words)
{
	char word[FOLDED_MAX];

	while (*words) {
		words = fold(words, " \t-_", word);
		if (!has_word(board, word))
			return false;
	}
	return true;
}

static bool has_model_mark(const struct board_file *board, const char *mark)
{
	char marks[FOLDED_MAX];

	find_model_marks(board->name, 1, marks);
	for (size_t i = 0; i < ARRAY_SIZE(searched_keys) && !strstr(marks, mark); i++)
		find_model_marks(entries_value(board->entries, searched_keys[i], ""), 1, marks);
	return strstr(marks, mark) != NULL;
}

bool board_file_may_be_meant(const struct board_file *board, const char *words)
{
	char marks[FOLDED_MAX];

	find_model_marks(words, 1, marks);
	for (const char *rest = marks; rest[1]; rest = strchr(rest + 1, ' ')) {
		char mark[FOLDED_MAX];

		snprintf(mark, sizeof(mark), " %.*s ", (int)strcspn(rest + 1, " "), rest + 1);
		if (!has_model_mark(board, mark))
			return false;
	}
	return board_file_matches(board, words);
}
