/* The files and programs of the machine that is being set up. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "error.h"
#include "file.h"

/*
 * Ends the program if an allocation gave NULL. That is safe at any point, as each file is replaced
 * in one step.
 */
void *or_exit(void *allocated) __attribute__((returns_nonnull));

/* The caller frees the result. */
char *text_format(const char *format, ...) PRINTF_LIKE(1, 2);
char *text_format_list(const char *format, va_list arguments) PRINTF_LIKE(1, 0);

/* One line on standard output, with control characters escaped. */
void say(const char *format, ...) PRINTF_LIKE(1, 2);

/* Asks on standard output. The end of the input counts as no. */
bool user_agrees(const char *question);

/* Whether the file has exactly these bytes. */
bool file_holds(const char *path, const char *data, size_t size);

/*
 * Saves these bytes as PATH.SUFFIX, or PATH.SUFFIX.2 and so on if that holds others. The caller
 * frees *copy.
 */
int file_keep_copy(const char *path, const char *suffix, const char *data, size_t size, char **copy,
                   struct error *error);

/* Removes the copies with that suffix which hold these very bytes. */
void file_drop_copies(const char *path, const char *suffix, const char *data, size_t size);

enum program_output {
	OUTPUT_SHOWN,
	OUTPUT_ERRORS_ONLY,
	OUTPUT_HIDDEN,
};

/* Runs a program to its end, in folder unless that is NULL. words ends with NULL. */
int program_run(const char *const *words, const char *folder, enum program_output output,
                struct error *error);
