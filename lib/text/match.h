/* The system's fonts sorted by how well they match a name, through fontconfig. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct match;

/* The match owns the path. */
struct match_file {
	const char *path;
	int index;
};

/* Fails if the name asks for a family that is not installed. size is 0 to go by the name. */
int match_create(const char *name, int size, struct match **match);

/* Accepts NULL. */
void match_destroy(struct match *match);

/* In pixels; 0 if neither the caller nor the name gave one. */
int match_get_size(const struct match *match);

struct match_file match_get_best(const struct match *match);

enum match_kind {
	MATCH_TEXT,
	MATCH_COLOR,
	MATCH_LAST_RESORT, /* it has most scripts, but shapes some of them badly */
	MATCH_BITMAP,
};

/* Finds the closest font of a kind that has all these characters, if there is one. */
bool match_find_fallback(struct match *match, const uint32_t *characters, size_t count,
                         enum match_kind kind, struct match_file *file);
