/* Splits a script into commands and words, quoted as in a shell. Nothing is expanded. */
#pragma once

#include "error.h"

#define WORDS_MAX 1024 /* a graph may have a value for each column of the screen */

struct words {
	int line; /* where the command starts */
	int count;
	char *list[WORDS_MAX + 1];
};

/* The words overwrite the script as it is read, since none is longer than its quoted form. */
struct splitter {
	const char *next, *end;
	char *out;
	int line;
};

void splitter_init(struct splitter *splitter, char *script);

/* Reads the next command. At the end of the script it has no words. A failure sets words->line. */
int splitter_next(struct splitter *splitter, struct words *words, struct error *error);
