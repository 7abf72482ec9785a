/* Any bytes can be read as Windows-1252. This tells when the result is unlikely to be right. */
#pragma once

/*
 * Other encodings come out as stray signs, or as accents in runs and mixtures that no one language
 * has. Returns the first such place in UTF-8 text, or NULL.
 */
const char *gibberish_find(const char *text, const char *end);
