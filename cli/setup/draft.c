#include "draft.h"

#include <stdarg.h>
#include <string.h>

#include "config/values.h"
#include "str.h"
#include "system.h"
#include "textfile.h"
#include "utf8.h"
#include "wiring.h"

#define USUAL_KEYS "board.keys."

static void append(struct entry **list, const struct entry *entry)
{
	struct error error;

	if (entries_add_copy(list, entry, &error) < 0)
		exit_with(error.message);
}

static void append_own(struct entry **list, const char *name, const char *value)
{
	append(list,
	       &(struct entry){ .name = (char *)name, .value = (char *)value, .origin = "setup" });
}

void draft_finish(struct draft *draft)
{
	board_file_destroy(TAKE(draft->board));
	entries_destroy(TAKE(draft->entries));
	entries_destroy(TAKE(draft->notes));
}

void draft_adopt_board(struct draft *draft, struct board_file *board)
{
	const char *note = entries_value(board->entries, "board.note", NULL);

	board_file_destroy(draft->board);
	draft->board = board;
	if (note)
		draft_note(draft, "%s", note);
}

void draft_unset(struct draft *draft, const char *key)
{
	entries_remove(&draft->entries, key);
}

void draft_set(struct draft *draft, const char *key, const char *format, ...)
{
	AUTO_FREE char *value = NULL;
	va_list arguments;

	va_start(arguments, format);
	value = text_format_list(format, arguments);
	va_end(arguments);
	draft_unset(draft, key);
	append_own(&draft->entries, key, value);
}

void draft_note(struct draft *draft, const char *format, ...)
{
	AUTO_FREE char *text = NULL;
	va_list arguments;

	va_start(arguments, format);
	text = text_format_list(format, arguments);
	va_end(arguments);
	append_own(&draft->notes, "note", text);
}

void draft_override(struct draft *draft, const struct entry *entry)
{
	append(&draft->entries, entry);
	if (entries_keep_simulated_bus(&draft->entries, NULL) < 0)
		or_exit(NULL);
	draft_unset(draft, entry->name);
	append(&draft->entries, entry);
}

struct entry *draft_settings(const struct draft *draft)
{
	struct entry *list = NULL;
	struct error error;

	for (const struct entry *entry = draft->entries; entry; entry = entry->next)
		append(&list, entry);
	if (draft->board && board_file_fill_in(draft->board, &list, &error) < 0)
		exit_with(error.message);
	return list;
}

/* Turns off the board's buttons whose pins have another use; written out, they would clash. */
static void drop_displaced_buttons(struct draft *draft, const struct config *config)
{
	struct wiring wiring;

	wiring_of_config(config, &wiring);
	for (const struct entry *entry = config->entries; entry; entry = entry->next) {
		int index = buttons_find(&config->buttons, strchr(entry->name, '.') + 1);

		if (entry->from_board && starts_with(entry->name, "buttons.") &&
		    (index < 0 || wiring_key_of_pin(&wiring, config->buttons.buttons[index].pin)))
			draft_set(draft, entry->name, "none");
	}
}

int draft_resolve(struct draft *draft, const char *root, struct config *config, struct error *error)
{
	int r;

	config_finish(config);
	*config = (struct config){ .entries = draft_settings(draft) };
	snprintf(config->folder, PATH_MAX, "%s" CONFIG_FOLDER "/", root);
	snprintf(config->board, PATH_MAX, "%s", draft->board ? draft->board->name : "");
	r = config_resolve(config, error);
	if (r == 0)
		drop_displaced_buttons(draft, config);
	return r;
}

int draft_dim_backlight(struct draft *draft, struct error *error)
{
	CLEANUP(entries_destroy) struct entry *settings = draft_settings(draft);
	const struct entry *entry = entries_find(settings, "backlight.pin");
	int pin = GPIO_NONE;

	if (*entries_value(settings, "backlight.pwm_chip", ""))
		return 0;
	if (entry && entry->from_file)
		entry->value[strcspn(entry->value, "#;/")] = '\0';
	if (entry && value_pin(textfile_trim(entry->value), &pin, error) < 0)
		return error_wrap(error, -EINVAL, "%s: backlight.pin: ", entry->origin);
	if (pin == GPIO_NONE)
		return error_set(error, -EINVAL,
		                 "the backlight is not on a GPIO, so PWM cannot dim it");
	draft_set(draft, "backlight.pin", "none");
	draft_set(draft, "backlight.pwm_chip", PWM_CHIP_AUTO);
	draft_set(draft, "backlight.pwm_pin", "%d", pin);
	return 0;
}

int draft_add_usual_keys(struct draft *draft, struct error *error)
{
	int count = 0;

	for (const struct entry *entry = draft->board ? draft->board->entries : NULL; entry;
	     entry = entry->next) {
		const char *name = after_prefix(entry->name, USUAL_KEYS);
		AUTO_FREE char *button = NULL;
		AUTO_FREE char *key = NULL;

		if (!name)
			continue;
		count++;
		button = text_format("buttons.%s", name);
		key = text_format("keys.%s", name);
		if (!entries_find(draft->entries, key) &&
		    strcasecmp(entries_value(draft->entries, button, ""), "none") != 0)
			draft_set(draft, key, "%s", entry->value);
	}
	if (count == 0)
		return error_set(
			error, -EINVAL,
			"--keys needs a board whose file lists its usual keys, and this one does not; name a button and its key yourself, as with --set buttons.a=5 --set keys.a=KEY_ENTER");
	return 0;
}

char *draft_format(const struct draft *draft, enum draft_style style)
{
	bool names_board = draft->board && draft->board->is_installed;
	CLEANUP(entries_destroy) struct entry *settings = draft_settings(draft);
	struct entry board = { .next = settings, .name = "panel.board" };
	char title[UTF8_LINE_MAX];
	char *text = NULL;
	size_t size;
	FILE *out = or_exit(open_memstream(&text, &size));

	if (draft->board) {
		board.value = draft->board->name;
		utf8_escape(board_file_title(draft->board), title, sizeof(title));
		fprintf(out, "# %s\n", title);
	}
	fputs("# Written by 'ili-cli setup'; see tftd.conf(5).\n"
	      "# After a change:  tftd --check && sudo systemctl restart tftd\n",
	      out);
	if (style == DRAFT_BRIEF && names_board)
		fputs("# The board fills in the keys that are shown as comments. A key set here wins.\n",
		      out);
	entries_write(out, names_board ? &board : settings, style == DRAFT_BRIEF && names_board);
	return or_exit(fclose(out) == 0 ? text : NULL);
}
