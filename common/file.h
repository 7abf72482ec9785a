/* Whole files: read into memory, and replaced safely. */
#pragma once

#include <stddef.h>

#include "error.h"

/*
 * Both read to the end, refusing more than limit bytes with -EFBIG. The caller frees *data, which
 * has a NUL after its *size bytes.
 */
int file_read(const char *path, size_t limit, char **data, size_t *size, struct error *error);
int file_read_fd(int fd, size_t limit, char **data, size_t *size, struct error *error);

/* Reads a file that holds one number, as those in sysfs do. */
int file_read_number(const char *path, int *value);

/*
 * Writes a file so that a power cut at any moment leaves either the old contents or the new, on FAT
 * as well. It follows a symbolic link, and keeps the file's owner and mode.
 */
int file_replace(const char *path, const char *data, size_t size, struct error *error);

/* Removes the temporary files that a killed file_replace() has left in the folder of this file. */
void file_remove_unfinished(const char *path);
