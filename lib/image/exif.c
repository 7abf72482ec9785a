#include "exif.h"

#include "macros.h"

#define TAG_ORIENTATION 0x0112
#define TYPE_LONG 4
#define ENTRY_SIZE 12

struct tiff {
	const uint8_t *data;
	size_t size;
};

/* 0 for anything beyond the end. */
static uint32_t read_number(struct tiff tiff, uint64_t offset, size_t length)
{
	uint32_t value = 0;

	if (offset + length > tiff.size)
		return 0;
	for (size_t i = 0; i < length; i++)
		value = value << 8 | tiff.data[offset + (tiff.data[0] == 'M' ? i : length - 1 - i)];
	return value;
}

struct orientation exif_read_orientation(const uint8_t *data, size_t size)
{
	static const struct orientation orientations[] = {
		[2] = { .flip_x = true },
		[3] = { .flip_x = true, .flip_y = true },
		[4] = { .flip_y = true },
		[5] = { .transpose = true },
		[6] = { .transpose = true, .flip_x = true },
		[7] = { .transpose = true, .flip_x = true, .flip_y = true },
		[8] = { .transpose = true, .flip_y = true },
	};
	struct tiff tiff = { .data = data, .size = size };
	uint64_t directory = read_number(tiff, 4, 4);
	uint32_t entries = read_number(tiff, directory, 2);
	uint32_t value = 0;

	for (uint64_t entry = directory + 2; entries > 0; entries--, entry += ENTRY_SIZE)
		if (read_number(tiff, entry, 2) == TAG_ORIENTATION)
			value = read_number(tiff, entry + 8,
			                    read_number(tiff, entry + 2, 2) == TYPE_LONG ? 4 : 2);
	return orientations[value < ARRAY_SIZE(orientations) ? value : 0];
}
