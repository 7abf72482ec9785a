/* Finds boards by what people call them. */
#pragma once

#include "board_file.h"

/* In all names, only the letters and digits of any script count, and the case of ASCII does not. */
bool board_names_equal(const char *first, const char *second);
bool board_file_has_name(const struct board_file *board, const char *name);
bool board_file_has_overlay(const struct board_file *board, const char *overlay);

/* The name of the board in a catalog that a mistyped name most likely meant, or NULL. */
const char *board_file_nearest(const struct board_file *boards, const char *name);

/* Whether each of the words is part of one of the board's names, or of its chips'. */
bool board_file_matches(const struct board_file *board, const char *words);

/* The same for a suggestion, where each number and each lone letter must be the board's in full. */
bool board_file_may_be_meant(const struct board_file *board, const char *words);
