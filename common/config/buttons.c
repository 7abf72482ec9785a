#include "buttons.h"

#include <ctype.h>
#include <linux/input-event-codes.h>
#include <string.h>

#ifdef HAVE_LIBEVDEV
#include <libevdev/libevdev.h>
#endif

#include "nearest.h"
#include "pin.h"
#include "str.h"
#include "textfile.h"
#include "values.h"

#define BUTTONS_SECTION "buttons."
#define KEYS_SECTION "keys."
#define VALUE_MAX 64

/* ---- Key names ---- */

#ifdef HAVE_LIBEVDEV
static int find_key(const char *name, int *code, struct error *error)
{
	char prefixed[VALUE_MAX + sizeof("KEY_")];
	struct nearest nearest = { .word = strchr(name, '_') ? name : prefixed };

	*code = libevdev_event_code_from_name(EV_KEY, name);
	if (*code > KEY_RESERVED && *code < KEY_MAX)
		return 0;
	snprintf(prefixed, sizeof(prefixed), "KEY_%s", name);
	for (unsigned int known = KEY_RESERVED + 1; known < KEY_MAX; known++)
		if (libevdev_event_code_get_name(EV_KEY, known))
			nearest_consider(&nearest, libevdev_event_code_get_name(EV_KEY, known));
	if (nearest.name)
		return error_set(error, -EINVAL, "\"%s\" is not a key; did you mean %s?", name,
		                 nearest.name);
	return error_set(
		error, -EINVAL,
		"\"%s\" is not a key; use a name from /usr/include/linux/input-event-codes.h, such as KEY_ENTER, KEY_UP or KEY_A",
		name);
}
#else
static int find_key(UNUSED const char *name, int *code, UNUSED struct error *error)
{
	*code = KEY_CODE_UNREAD;
	return 0;
}
#endif

int key_code_parse(const char *text, int *code, struct error *error)
{
	char name[VALUE_MAX];

	*code = 0;
	if (strcasecmp(text, "none") == 0)
		return 0;
	snprintf(name, sizeof(name), "%s", text);
	for (char *letter = name; *letter; letter++)
		*letter = toupper((unsigned char)*letter);
	return find_key(name, code, error);
}

/* ---- The two sections ---- */

bool entry_is_for_buttons(const struct entry *entry)
{
	return after_prefix(entry->name, BUTTONS_SECTION) ||
	       after_prefix(entry->name, KEYS_SECTION);
}

/* In a file, a comment may follow a value without a blank. */
static const char *value_of(const struct entry *entry, char value[VALUE_MAX])
{
	snprintf(value, VALUE_MAX, "%s", entry->value);
	if (entry->from_file)
		value[strcspn(value, "#;/")] = '\0';
	return textfile_trim(value);
}

static int parse_pin(const struct entry *entry, int *pin, struct error *error)
{
	char value[VALUE_MAX];

	return value_pin(value_of(entry, value), pin, error);
}

int buttons_find(const struct button_settings *settings, const char *name)
{
	for (int i = 0; i < settings->count; i++)
		if (strcmp(settings->buttons[i].name, name) == 0)
			return i;
	return -1;
}

void buttons_list_names(const struct button_settings *settings, char *text, size_t capacity)
{
	*text = '\0';
	for (int i = 0; i < settings->count; i++)
		str_append(text, capacity, ", ", "%s", settings->buttons[i].name);
}

static bool is_in_force(const struct entry *entry)
{
	return !entries_find(entry->next, entry->name);
}

static uint64_t pin_mask(int pin)
{
	return pin >= 0 && pin < 64 ? UINT64_C(1) << pin : 0;
}

static int add_button(struct button_settings *settings, const struct entry *entry,
                      uint64_t used_pins, struct error *error)
{
	const char *name = after_prefix(entry->name, BUTTONS_SECTION);
	struct button_setting button = { .entry = entry };
	int r = parse_pin(entry, &button.pin, error);

	/* Names go into JSON, web pages and shell scripts as they are. */
	if (!*name || strlen(name) >= sizeof(button.name) ||
	    name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")])
		return error_set(error, -EINVAL,
		                 "a button's name has 1 to %zu of the letters a to z, digits and _",
		                 sizeof(button.name) - 1);
	if (r < 0 || button.pin == GPIO_NONE || !is_in_force(entry) ||
	    (entry->from_board && (used_pins & pin_mask(button.pin))))
		return r;
	if (settings->count == BUTTONS_MAX)
		return error_set(error, -E2BIG, "there can be %d buttons at most", BUTTONS_MAX);
	snprintf(button.name, sizeof(button.name), "%s", name);
	settings->buttons[settings->count++] = button;
	return 0;
}

static int add_key(struct button_settings *settings, const struct entry *entry, struct error *error)
{
	const char *name = after_prefix(entry->name, KEYS_SECTION);
	int index = buttons_find(settings, name);
	char value[VALUE_MAX];
	char names[ERROR_MAX];
	int code;
	int r = key_code_parse(value_of(entry, value), &code, error);

	if (r < 0 || code == 0 || !is_in_force(entry))
		return r;
	if (index >= 0) {
		settings->buttons[index].key_code = code;
		return 0;
	}
	buttons_list_names(settings, names, sizeof(names));
	return error_set(error, -EINVAL,
	                 "no button is called \"%s\"; give its GPIO under [buttons]%s%s", name,
	                 *names ? ", or use one of " : "", names);
}

int buttons_resolve(const struct entry *entries, uint64_t used_pins,
                    struct button_settings *settings, struct error *error)
{
	const struct entry *entry;
	int pin;

	*settings = (struct button_settings){ 0 };
	for (entry = entries; entry; entry = entry->next)
		if (after_prefix(entry->name, BUTTONS_SECTION) && !entry->from_board &&
		    is_in_force(entry) && parse_pin(entry, &pin, NULL) == 0)
			used_pins |= pin_mask(pin);
	for (entry = entries; entry; entry = entry->next)
		if (after_prefix(entry->name, BUTTONS_SECTION) &&
		    add_button(settings, entry, used_pins, error) < 0)
			return error_wrap(error, -EINVAL, "%s: %s: ", entry->origin, entry->name);
	for (entry = entries; entry; entry = entry->next)
		if (after_prefix(entry->name, KEYS_SECTION) && add_key(settings, entry, error) < 0)
			return error_wrap(error, -EINVAL, "%s: %s: ", entry->origin, entry->name);
	return 0;
}
