/* The boards, shown to a person. */
#pragma once

#include "cli.h"
#include "config/board_names.h"

/* All boards. Each file that cannot be read gets a warning. The caller destroys the list. */
struct board_file *board_list_load(const struct cli *cli, const char *root);

/* Prints those that match the words, and returns how many they are. */
int board_list_print(const struct board_file *boards, const char *words, bool json);

/* Has the user search the list and choose. Returns NULL if the input ends first. */
const struct board_file *board_list_choose(const struct board_file *boards);
