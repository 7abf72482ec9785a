/* A file's bytes, read once from start to end, so that pipes and large files work too. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#define SOURCE_BUFFER_SIZE 16384

struct source {
	const uint8_t *next; /* the bytes that are buffered */
	size_t available;
	int fd; /* where more come from, or -1 */
	uint8_t buffer[SOURCE_BUFFER_SIZE];
};

/*
 * Once the buffered bytes are used up, fetches more: a whole buffer, unless the file ends first.
 * None are available afterwards at the end of the file.
 */
int source_refill(struct source *source);

/* The end of the file is an error here. data may be NULL, to skip. */
int source_read(struct source *source, void *data, size_t size);

/* Describes that error and returns its code. */
int source_cut_short(void);
