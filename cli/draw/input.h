/* A whole file of text or of drawing commands. */
#pragma once

#include "cli.h"

#define INPUT_MAX (16 << 20) /* bytes */

enum input_kind {
	INPUT_TEXT,   /* a NUL in it shows as a replacement mark */
	INPUT_SCRIPT, /* a NUL in it is an error */
};

/*
 * Reads a file, or standard input for "-", as UTF-8 with "\n", and warns of what it cannot decode.
 * The caller frees *text. Returns an exit status.
 */
int input_read(const struct cli *cli, const char *path, enum input_kind kind, char **text);
