/* The [buttons] and [keys] sections of the configuration, whose names the user chooses. */
#pragma once

#include "entries.h"
#include "protocol.h"

#define BUTTONS_MAX PROTOCOL_MAX_BUTTONS

/* Stands for any key in a build without libevdev, which cannot read their names. */
#define KEY_CODE_UNREAD (-1)

struct button_settings {
	struct button_setting {
		char name[PROTOCOL_BUTTON_NAME_SIZE];
		int pin;      /* a press pulls this GPIO to ground */
		int key_code; /* the kernel's number for the key that it presses, or 0 for none */
		const struct entry *entry; /* its line in [buttons] */
	} buttons[BUTTONS_MAX];
	int count;
};

/* Whether the entry is in [buttons] or [keys]. */
bool entry_is_for_buttons(const struct entry *entry);

/*
 * Reads both sections. A button of the board is left out if its pin has another use: one of the
 * user's own buttons, or a pin in used_pins, where bit n stands for GPIO n.
 */
int buttons_resolve(const struct entry *entries, uint64_t used_pins,
                    struct button_settings *settings, struct error *error);

/* The index of the button with this name, or -1. */
int buttons_find(const struct button_settings *settings, const char *name);

/* Writes the names with a comma and a blank between them. */
void buttons_list_names(const struct button_settings *settings, char *text, size_t capacity);

/* Takes a name of the kernel's such as "KEY_ENTER", in any letter case. "none" gives 0. */
int key_code_parse(const char *text, int *code, struct error *error);
