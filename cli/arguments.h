/* A command's arguments, described as data. Functions here return an exit status. */
#pragma once

#include <stddef.h>

#include "cli.h"

#define ARGUMENT_LIST_MAX 1024

/* The values of an argument that may be repeated. Start from zeros. */
struct argument_list {
	const char *values[ARGUMENT_LIST_MAX];
	int count;
};

/*
 * A name that starts with "--" is an option, written "--name VALUE" or "--name=VALUE". Any other,
 * such as "X,Y", is the next positional argument, which must be given unless it is in [brackets].
 * A word is positional unless a letter follows its "-" or "--", and always after a lone "--".
 */
struct argument {
	const char *name;
	const char **value; /* receives the text; left alone if the argument is absent */
	bool *flag;         /* in place of value, for an option that takes none */
	const char *advice; /* ends the message if a positional seems mistyped: "; write it..." */
	int numbers; /* how many an option takes with commas; a name such as "X,Y" says so itself */
	struct argument_list
		*list; /* in place of value, for an option or a last positional that repeats */
};

/* The table ends with an empty row. */
int arguments_parse(const struct cli *cli, int argc, char **argv, const struct argument *table);

/* Each of these leaves its result alone when text is NULL. name is for the message. */
int argument_number(const struct cli *cli, const char *name, const char *text, int min, int max,
                    int *value);
int argument_percent(const struct cli *cli, const char *name, const char *text, int *percent);
int argument_point(const struct cli *cli, const char *name, const char *text, int *x, int *y);
int argument_size(const struct cli *cli, const char *name, const char *text, int *width,
                  int *height);
int argument_rect(const struct cli *cli, const char *name, const char *text, struct lcd_rect *rect);

/* choices ends with NULL. Letter case does not matter. */
int argument_choice(const struct cli *cli, const char *name, const char *text,
                    const char *const *choices, int *index);
