/* Strict parsing of whole numbers. */
#pragma once

#include <stddef.h>

/*
 * Reads all of text as a decimal number, or one that starts with 0x, 0o or 0b. A leading zero does
 * not mean octal. Returns -EINVAL for other text and -ERANGE outside min..max.
 */
int number_parse(const char *text, int min, int max, int *value);

/* Reads exactly count numbers, such as "10, 20" or "240x320", separated by one of separators. */
int number_parse_list(const char *text, const char *separators, int *values, size_t count);
