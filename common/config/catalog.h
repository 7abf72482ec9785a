/*
 * The boards that can be named. They are the files in $TFTD_BOARDS, in /etc/tftd/boards and in the
 * folder that came with the program; of two with one name, the first counts.
 */
#pragma once

#include "board_names.h"

#define CATALOG_USER_FOLDER CONFIG_FOLDER "/boards"

/* Is called for each file that cannot be read. That file is then left out. */
typedef void catalog_error_handler(const char *message, const void *data);

/* All boards, the user's first and then by name. root goes before /etc, and is usually "". */
struct board_file *catalog_list(const char *root, catalog_error_handler *on_error,
                                const void *data);

/* The board with this name, title, alias or overlay; or, given a path, that file below folder. */
int catalog_load(const char *root, const char *folder, const char *name, struct board_file **board,
                 struct error *error);
