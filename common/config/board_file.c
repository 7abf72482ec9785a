#include "board_file.h"

#include <string.h>

#include "buttons.h"
#include "number.h"
#include "str.h"
#include "values.h"

#define SECTION "board."
#define USUAL_KEYS_SECTION "board.keys."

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
	{ .name = "title" },
	{ .name = "aliases" },
	{ .name = "note" },
	{ .name = "one_source", .check = check_flag },
	{ .name = "buttons", .check = check_pins },
	{ .name = "eeprom", .check = check_flag },
	{ .name = "overlays" },
	{ .name = "overlay_driver" },
	{ .name = "overlay_rotate", .check = check_angle },
};

bool entry_describes_board(const struct entry *entry)
{
	return starts_with(entry->name, SECTION);
}

/* These are what 'ili-cli setup --keys' writes under [keys]. */
static int check_usual_key(const struct entry *list, const struct entry *entry, struct error *error)
{
	const char *name = entry->name + strlen(USUAL_KEYS_SECTION);
	char button[NAME_MAX];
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
	if (starts_with(entry->name, USUAL_KEYS_SECTION))
		return check_usual_key(entries, entry, error);
	for (size_t i = 0; i < ARRAY_SIZE(board_keys); i++) {
		str_append(list, sizeof(list), ", ", "%s", board_keys[i].name);
		if (strcmp(key, board_keys[i].name) != 0)
			continue;
		if (board_keys[i].check && board_keys[i].check(entry->value, error) < 0)
			return error_wrap(error, -EINVAL, "%s: ", entry->name);
		return 0;
	}
	return error_set(error, -EINVAL, "unknown key \"%s\" in [board], which takes %s", key,
	                 list);
}

/* A relative path starts from the board's file, and not from the configuration that names it. */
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
