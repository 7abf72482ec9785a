/* Text as editors save it, turned into the one form the parsers read. */
#pragma once

#include <stddef.h>

#include "error.h"

/*
 * Converts a whole file in any encoding of decoder.h, with any line ending, to UTF-8 with "\n". A
 * stray byte in UTF-8, as in a comment that another editor saved, spoils only its own character.
 * The caller frees *text.
 */
int textfile_decode(const char *data, size_t size, char **text, struct error *error);

/*
 * The last step of decoding, in place: takes a final Ctrl-Z off UTF-8 text, ends its lines
 * with "\n", and adds a NUL, for which it must have room.
 */
int textfile_normalize(char *text, size_t length, struct error *error);

/*
 * For files of settings and numbers: replaces, in place, the blanks and quotes that word processors
 * and web pages put in with their ASCII forms, and drops invisible characters.
 */
void textfile_simplify(char *text);

/* Cuts the blanks off both ends, in place, and returns the new start. */
char *textfile_trim(char *text);
