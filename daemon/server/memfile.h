/* Files in memory, which can be shared with a client and kept by systemd. */
#pragma once

#include "error.h"

/* A zeroed file whose size nobody can change. Returns its descriptor. */
int memfile_create(const char *name, size_t size, struct error *error);

/* NULL unless the descriptor is of a file of just that size. */
void *memfile_map(int fd, size_t size);

/* Creates such a file and maps it. Returns its descriptor. */
int memfile_create_mapped(const char *name, size_t size, void **memory, struct error *error);
