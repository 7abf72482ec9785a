#include "board_file.h"

#include <ctype.h>
#include <string.h>

#include "buttons.h"
#include "nearest.h"
#include "number.h"
#include "utf8.h"
#include "values.h"

#define SECTION "board."
#define USUAL_KEYS_SECTION "board.keys."
#define FOLDED_MAX 256

static int check_flag(const char *text, struct error *error)
{
	bool value;

	return value_boolean(text, &value, error);
}

static int check_pins(const char *text, struct error *error)
{
	int count;

	return value_pins(text, NULL, 0, &count, error);
}

static int check_angle(const char *text, struct error *error)
{
	int angle;

	if (number_parse(text, 0, 270, &angle) < 0 || angle % 90)
		return error_set(error, -EINVAL, "\"%s\" is not 0, 90, 180 or 270", text);
	return 0;
}

static const struct {
	const char *name;
	int (*check)(const char *text, struct error *error); /* NULL for free text */
} board_keys[] = {
	{ "title" },
	{ "aliases" },
	{ "note" },
	{ "one_source", check_flag },
	{ "buttons", check_pins },
	{ "eeprom", check_flag },
	{ "overlays" },
	{ "overlay_driver" },
	{ "overlay_rotate", check_angle },
};

bool entry_describes_board(const struct entry *entry)
{
	return strncmp(entry->name, SECTION, strlen(SECTION)) == 0;
}

/* These are what 'ili-cli setup --keys' writes under [keys]. */
static int check_usual_key(const struct entry *list, const struct entry *entry, struct error *error)
{
	const char *name = entry->name + strlen(USUAL_KEYS_SECTION);
	char button[FOLDED_MAX];
	int code;

	snprintf(button, sizeof(button), "buttons.%s", name);
	if (!entries_find(list, button))
		return error_set(error, -EINVAL,
		                 "%s: no button is called \"%s\"; give its GPIO under [buttons]",
		                 entry->name, name);
	return key_code_parse(entry->value, &code, error) < 0
	               ? error_wrap(error, -EINVAL, "%s: ", entry->name)
	               : 0;
}

static int check_entry(const struct entry *entries, const struct entry *entry, struct error *error)
{
	const char *key = entry->name + strlen(SECTION);
	char list[128] = "";

	if (strcmp(entry->name, "panel.board") == 0)
		return error_set(error, -EINVAL,
		                 "a board cannot name another board; copy that board's keys");
	if (!entry_describes_board(entry))
		return 0;
	if (strncmp(entry->name, USUAL_KEYS_SECTION, strlen(USUAL_KEYS_SECTION)) == 0)
		return check_usual_key(entries, entry, error);
	for (size_t i = 0; i < ARRAY_SIZE(board_keys); i++) {
		size_t used = strlen(list);

		snprintf(list + used, sizeof(list) - used, "%s%s", i ? ", " : "",
		         board_keys[i].name);
		if (strcmp(key, board_keys[i].name) != 0)
			continue;
		if (board_keys[i].check && board_keys[i].check(entry->value, error) < 0)
			return error_wrap(error, -EINVAL, "%s: ", entry->name);
		return 0;
	}
	return error_set(error, -EINVAL, "unknown key \"%s\" in [board], which takes %s", key,
	                 list);
}

/* The board's entries join those of a file in another folder. */
static int anchor_init(struct entry *entry, const char *path, struct error *error)
{
	char *anchored;

	if (strcmp(entry->name, "panel.init") != 0 || !*entry->value || *entry->value == '/')
		return 0;
	if (asprintf(&anchored, "%.*s/%s", (int)(strrchr(path, '/') - path), path, entry->value) <
	    0)
		return error_no_memory(error);
	free(entry->value);
	entry->value = anchored;
	return 0;
}

int board_file_load(const char *path, struct board_file **board, struct error *error)
{
	CLEANUP(board_file_destroy) struct board_file *loaded = calloc(1, sizeof(*loaded));
	char *suffix;
	int r;

	if (!loaded)
		return error_no_memory(error);
	snprintf(loaded->name, sizeof(loaded->name), "%s", basename(path));
	suffix = strrchr(loaded->name, '.');
	if (suffix && strcasecmp(suffix, BOARD_FILE_SUFFIX) == 0)
		*suffix = '\0';

	r = entries_add_file(&loaded->entries, path, error);
	if (r < 0)
		return r;
	if (!realpath(path, loaded->path))
		return error_set(error, negative_errno(), "cannot find the folder of %s: %m", path);
	for (struct entry *entry = loaded->entries; entry; entry = entry->next) {
		entry->from_board = true;
		r = check_entry(loaded->entries, entry, error);
		if (r == 0)
			r = anchor_init(entry, loaded->path, error);
		if (r == 0 && entry_describes_board(entry))
			r = entries_check_repeat(loaded->entries, entry, error);
		if (r < 0)
			return error_wrap(error, r, "%s: ", entry->origin);
	}
	if (!entries_find(loaded->entries, "bus.type"))
		return error_set(
			error, -EINVAL,
			"%s: a board needs its bus; add type = spi, or another, under [bus]", path);
	*board = TAKE(loaded);
	return 0;
}

void board_file_destroy(struct board_file *board)
{
	while (board) {
		struct board_file *next = board->next;

		entries_destroy(board->entries);
		free(board);
		board = next;
	}
}

const char *board_file_title(const struct board_file *board)
{
	const char *title = entries_value(board->entries, "board.title", "");

	return *title ? title : board->name;
}

bool board_file_flag(const struct board_file *board, const char *key)
{
	bool value = false;

	value_boolean(entries_value(board->entries, key, "no"), &value, NULL);
	return value;
}

/* ---- Names ---- */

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

/* ---- As part of a configuration ---- */

static bool is_given(const struct entry *list, const char *key)
{
	const struct entry *entry = entries_find(list, key);

	return entry && !entry->from_board;
}

/* Whether one of the board's entries gives way to what the user has set. */
static bool gives_way(const struct entry *entry, const struct entry *list)
{
	if (strcmp(entry->name, "backlight.pin") == 0 && is_given(list, "backlight.pwm_chip") &&
	    *entries_value(list, "backlight.pwm_chip", ""))
		return true;
	return is_given(list, entry->name);
}

int board_file_fill_in(const struct board_file *board, struct entry **list, struct error *error)
{
	CLEANUP(entries_destroy) struct entry *merged = NULL;
	bool simulated = strcasecmp(entries_value(*list, "bus.type", ""), "sim") == 0;
	int r = 0;

	for (const struct entry *entry = board->entries; entry && r == 0; entry = entry->next) {
		struct entry copy = *entry;

		if (simulated && strcmp(entry->name, "bus.type") == 0)
			copy.name = "sim.bus";
		if (!gives_way(&copy, *list))
			r = entries_add_copy(&merged, &copy, error);
	}
	for (const struct entry *entry = *list; entry && r == 0; entry = entry->next)
		if (!entry->from_board)
			r = entries_add_copy(&merged, entry, error);
	if (r < 0)
		return r;
	entries_destroy(*list);
	*list = TAKE(merged);
	return 0;
}
