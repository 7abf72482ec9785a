/* Which pixels of two rows differ, a bit for each. */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

/* Bits are kept in words of the CPU's own size, for which it can find a set bit quickly. */
#define WORD_BITS ((int)sizeof(unsigned long) * CHAR_BIT)

/* A word with this value in each of its bytes. */
#define EACH_BYTE(value) (ULONG_MAX / 0xFF * (value))

/*
 * Pixel x has bit x % WORD_BITS of bits[x / WORD_BITS], and the rest of the last word is cleared.
 * Returns whether any differ.
 */
bool compare_pixels(const uint16_t *a, const uint16_t *b, int count, unsigned long *bits);

/* The same in plain C. */
bool compare_pixels_portable(const uint16_t *a, const uint16_t *b, int count, unsigned long *bits);
