/* The words of a shell script or a file of module options, and the options among them. */
#pragma once

#include "config/entries.h"

/*
 * Gives an entry for each word, such as name "speed" and value "32000000", with its "FILE:LINE".
 * An entry with an empty name ends each command. The list is empty if the data is not text.
 */
struct entry *words_read(const char *name, const char *data, size_t size);

/* The options of one program or kernel module. Each is taken off the list as it is used. */
struct options {
	struct entry *list, **end;
};

void options_add(struct options *options, const char *name, const struct entry *word);
void options_finish(struct options *options);

/* Reads a number as C writes it. Leaves *value alone if the option is not given. */
int options_take_number(struct options *options, const char *name, int min, int max, int *value,
                        struct error *error);

/* Whether it is given, and not as 0, "no", "off" or "false". */
bool options_take_flag(struct options *options, const char *name);

/* The names of the options that are left, as "fps, debug", or NULL. The caller frees it. */
char *options_list_rest(const struct options *options);
