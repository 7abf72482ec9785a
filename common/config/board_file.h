/* A board's file: a configuration, and a [board] section that says whose it is. */
#pragma once

#include <limits.h>

#include "entries.h"

#define BOARD_FILE_SUFFIX ".conf"

struct board_file {
	struct board_file *next; /* in a catalog */
	char name[NAME_MAX + 1]; /* the file's, without the suffix */
	char path[PATH_MAX];
	bool is_installed; /* in a folder where the service finds it by name */
	struct entry *entries;
};

/* Checks the [board] section. The other sections are checked as part of a configuration. */
int board_file_load(const char *path, struct board_file **board, struct error *error);

/* Destroys those that follow it in a catalog too. */
void board_file_destroy(struct board_file *board);
DEFINE_CLEANUP(struct board_file *, board_file_destroy)

const char *board_file_title(const struct board_file *board);
bool board_file_flag(const struct board_file *board, const char *key);

/* Puts the board's entries before those of the list, leaving out the keys that the list gives. */
int board_file_fill_in(const struct board_file *board, struct entry **list, struct error *error);

bool entry_describes_board(const struct entry *entry);
