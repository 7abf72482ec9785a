/* Exchanges the rows and columns of a picture. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/*
 * from has count rows of width pixels each. Its pixel x of row y goes to to[x * step + y]; step may
 * be negative.
 */
void transpose(const uint16_t *from, int width, int count, uint16_t *to, ptrdiff_t step);

/* The same in plain C. */
void transpose_portable(const uint16_t *from, int width, int count, uint16_t *to, ptrdiff_t step);
