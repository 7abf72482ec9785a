/* A config.txt and the files that it includes, read as the Pi's firmware reads them. */
#pragma once

#include "boot_file.h"
#include "model.h"

#define BOOT_LINE_LIMIT 98 /* the firmware ignores the rest of a line */
#define BOOT_WORD_SIZE (BOOT_LINE_LIMIT + 1)

/* A "key=value" line that this Pi obeys, or may obey. */
struct directive {
	struct boot_file *file;
	struct boot_line *line;
	int number;
	char key[BOOT_WORD_SIZE]; /* in lower case */
	char value[BOOT_WORD_SIZE];
	bool is_certain; /* false under a filter with an unknown result, such as [gpio4=1] */
	bool is_loose;   /* it has blanks, capitals or quotes, which the firmware may not take */
	bool is_cut;     /* it is longer than the limit */
};

struct boot_config {
	const struct model *model; /* NULL if it is not known */
	bool follows_includes;
	bool ignores_filters;    /* to reach every file that any Pi would read */
	struct boot_file *files; /* config.txt is the first */

	/* These follow from the lines, in boot_config_scan(). */
	struct directive *directives;
	size_t count;
	bool ends_filtered; /* a line added at the end would not be for every Pi */
};

/* Start from zeros, except for model and ignores_filters. Only loading follows include lines. */
int boot_config_load(struct boot_config *config, const char *path, struct error *error);
int boot_config_parse(struct boot_config *config, const char *name, const char *data, size_t size,
                      struct error *error);
void boot_config_finish(struct boot_config *config);

/* Reads the lines again after an edit, which leaves the directives stale. */
int boot_config_scan(struct boot_config *config, struct error *error);

/* The value of the last directive with this key, or NULL. */
const char *boot_config_value(const struct boot_config *config, const char *key);

bool directive_is(const struct directive *directive, const char *key);

/* Whether it is a line of the user's, and one that the firmware is sure to obey. */
static inline bool directive_is_reliable(const struct directive *directive)
{
	return directive->is_certain && !directive->is_loose && !directive->line->is_added;
}

/* A sentence that names a line which is too long, and what it loses. The caller frees it. */
char *directive_explain_cut(const struct directive *directive);

/*
 * Finds the system's own config.txt below root; the caller frees *path. It stays NULL on a system
 * that has none. Fails if there should be one, but the boot partition is not mounted.
 */
int boot_config_locate(const char *root, char **path, struct error *error);

/* The path of a file that a config.txt names. The caller frees it. */
char *boot_config_neighbour(const struct boot_config *config, const char *name);
