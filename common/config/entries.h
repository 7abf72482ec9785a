/* Reads and writes INI files as lists of entries, before anything is made of their values. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "error.h"

#define CONFIG_FOLDER "/etc/tftd"
#define CONFIG_PATH CONFIG_FOLDER "/tftd.conf"
#define CONFIG_MAX_FILE ((size_t)1024 * 1024)

/* One "section.key = value", as it was given. */
struct entry {
	struct entry *next;
	char *name, *value;
	char *origin; /* "FILE:LINE" or "--set" */
	bool from_file;
	bool from_board; /* filled in by panel.board */
};

/* Each of these appends to *list, which starts as NULL. name is for messages and origins. */
int entries_add_file(struct entry **list, const char *path, struct error *error);
int entries_add_text(struct entry **list, const char *name, const char *data, size_t size,
                     struct error *error);
int entries_add_option(struct entry **list, const char *assignment, struct error *error);
int entries_add_copy(struct entry **list, const struct entry *entry, struct error *error);

/* Appends a copy of an entry, and removes the earlier ones of its name. */
int entries_replace(struct entry **list, const struct entry *entry, struct error *error);

/* Where bus.type = sim overrides a real bus, adds the sim.bus that simulates that bus. */
int entries_keep_simulated_bus(struct entry **list, struct error *error);

/* Removes each entry for "section.key". */
void entries_remove(struct entry **list, const char *name);
void entries_destroy(struct entry *list);
DEFINE_CLEANUP(struct entry *, entries_destroy)

/* The last entry for "section.key", or NULL. */
const struct entry *entries_find(const struct entry *list, const char *name);
const char *entries_value(const struct entry *list, const char *name, const char *fallback);

/* Refuses an entry to which an earlier line of its file gives another value. */
int entries_check_repeat(const struct entry *list, const struct entry *entry, struct error *error);

/*
 * Writes a configuration's sections, so that entries_add_text() gives back the same values whatever
 * bytes they hold. [board] is left out, and with board_as_comments the rest of what a board filled
 * in is only shown.
 */
void entries_write(FILE *out, const struct entry *list, bool board_as_comments);
