/* RGB565 pixels to the bytes a controller takes. No alignment is needed. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Two bytes a pixel, high byte first. */
void convert_to_rgb565(const uint16_t *pixels, size_t count, uint8_t *bytes);

/* Bytes R, G, B with the value in bits 7..2; red and blue repeat their top bit as their lowest. */
void convert_to_rgb666(const uint16_t *pixels, size_t count, uint8_t *bytes);

/* The same in plain C. */
void convert_to_rgb565_portable(const uint16_t *pixels, size_t count, uint8_t *bytes);
void convert_to_rgb666_portable(const uint16_t *pixels, size_t count, uint8_t *bytes);
