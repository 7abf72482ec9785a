/* Reads from a photo's EXIF data which way up it is. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How to show the stored pixels: swap their axes first, then flip what results. */
struct orientation {
	bool transpose, flip_x, flip_y;
};

/* data starts at the TIFF header. Broken data means an upright picture. */
struct orientation exif_read_orientation(const uint8_t *data, size_t size);
