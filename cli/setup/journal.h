/* What setup has changed outside config.txt, kept in a file so that it can be put back. */
#pragma once

#include "config/entries.h"

/* An entry's name is one of these, a space and a subject. */
#define JOURNAL_WROTE "wrote"       /* a file; the value is a hash of what was written */
#define JOURNAL_REPLACED "replaced" /* such a file; the value names the copy of what was there */
#define JOURNAL_EXTENDED "extended" /* cmdline.txt, by the words that are the value */
#define JOURNAL_ENABLED "enabled"   /* a unit */
#define JOURNAL_DISABLED "disabled" /* a unit */
#define JOURNAL_JOINED "joined"     /* a user, to the group */

struct journal {
	const char *root;
	struct entry *entries;
};

int journal_open(struct journal *journal, const char *root, struct error *error);
void journal_close(struct journal *journal);

/* NULL if there is no such entry. */
const char *journal_find(const struct journal *journal, const char *kind, const char *subject);

/* The subject of an entry, or NULL if it is of another kind. */
const char *journal_subject(const struct entry *entry, const char *kind);

/* Both write to disk at once. Record a change before making it, so that it can be undone. */
int journal_record(struct journal *journal, const char *kind, const char *subject,
                   const char *value, struct error *error);
int journal_erase(struct journal *journal, struct error *error);

/*
 * Writes a file whose name is absolute below the root, or relative to /etc/tftd, and has no tab or
 * newline. What it replaces is kept as a copy, unless setup wrote that too.
 */
int journal_write_file(struct journal *journal, const char *name, const char *data, size_t size,
                       struct error *error);

/*
 * Puts back what was there before. If the user has edited the file since, that is kept as a copy.
 */
int journal_restore_file(const struct journal *journal, const char *name, struct error *error);
