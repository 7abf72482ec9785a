/* The files and programs of the machine that is being set up. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "error.h"
#include "file.h"

/*
 * These end the program, the second only if an allocation gave NULL. That is safe at any point, as
 * each file is replaced in one step.
 */
void exit_with(const char *message) __attribute__((noreturn));
void *or_exit(void *allocated) __attribute__((returns_nonnull));

/* The caller frees the result. */
char *text_format(const char *format, ...) PRINTF_LIKE(1, 2);
char *text_format_list(const char *format, va_list arguments) PRINTF_LIKE(1, 0);

/* Takes each of some words, and the blank before it, out of a text in place. */
void text_remove_words(char *text, const char *words);

/* One line on standard output, with control characters escaped. */
void say(const char *format, ...) PRINTF_LIKE(1, 2);

/* Asks on standard output. The end of the input counts as no. */
bool user_agrees(const char *question);

/* One that is missing counts as empty. */
bool folder_is_empty(const char *path);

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
	OUTPUT_INTERACTIVE, /* shown, and the program may read our standard input too */
	OUTPUT_SHOWN,
	OUTPUT_ERRORS_ONLY,
	OUTPUT_HIDDEN,
};

/* Runs a program to its end. words ends with NULL. */
int program_run(const char *const *words, enum program_output output, struct error *error);
