/* Prefixes of C strings, and lists of words for messages. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <string.h>

#include "macros.h"

static inline bool starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* The rest of text, or NULL if it does not start with prefix. */
static inline const char *after_prefix(const char *text, const char *prefix)
{
	return starts_with(text, prefix) ? text + strlen(prefix) : NULL;
}

/* Appends an item, after the separator unless the list is empty. What does not fit is cut off. */
PRINTF_LIKE(4, 5)
static inline void str_append(char *list, size_t capacity, const char *separator,
                              const char *format, ...)
{
	va_list arguments;

	if (*list)
		strncat(list, separator, capacity - strlen(list) - 1);
	va_start(arguments, format);
	vsnprintf(list + strlen(list), capacity - strlen(list), format, arguments);
	va_end(arguments);
}
