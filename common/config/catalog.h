/*
 * The boards that can be named. They are the files in $TFTD_BOARDS, in /etc/tftd/boards and in the
 * folder that came with the program; of two with one name, the first counts.
 */
#pragma once

#include "board_file.h"

#define CATALOG_USER_FOLDER CONFIG_FOLDER "/boards"

/* Told of each file that cannot be read, which is then left out. */
typedef void catalog_complaint(const char *message, const void *data);

/* All boards, the user's first and then by name. root goes before /etc, and is usually "". */
struct board_file *catalog_list(const char *root, catalog_complaint *complain, const void *data);

/* The board with this name, title, alias or overlay; or, given a path, that file below folder. */
int catalog_load(const char *root, const char *folder, const char *name, struct board_file **board,
                 struct error *error);
