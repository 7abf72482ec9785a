/* Text in the encodings that people's files and pipes have, turned into UTF-8 as it arrives. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "error.h"
#include "utf8.h"

/* The most that a number of bytes can become. */
#define DECODER_OUTPUT_MAX(size) (3 * ((size) + UTF8_MAX))

/* It starts as all zeros. */
struct decoder {
	bool has_started;
	const char *wide_encoding; /* NULL for text of bytes */
	bool has_seen_utf8;
	char held[UTF8_MAX]; /* the start of a character whose end is yet to come */
	size_t held_size;
	size_t lines;
	struct error warning; /* the first sign that the result is wrong, or empty */
};

/*
 * Reads UTF-8, UTF-16, UTF-32 or Windows-1252, cut anywhere, and drops a byte-order mark. What
 * cannot be decoded becomes replacement marks. Fails only if iconv or memory is lacking.
 */
int decoder_feed(struct decoder *decoder, const char *data, size_t size, bool is_last, char *text,
                 size_t *length);
