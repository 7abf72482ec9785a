/* The layout is that of EDID 1.3. */
#include "edid.h"

#include <endian.h>
#include <string.h>

#include "macros.h"

#define TEXT_MAX 13

enum descriptor_tag {
	TAG_UNUSED = 0x10,
	TAG_NAME = 0xFC,
};

/* "high" holds the upper four bits of both numbers. */
struct extent {
	uint8_t active, blanking, high;
};

struct text_descriptor {
	uint8_t zeros[3], tag, zero;
	char text[TEXT_MAX];
};

struct __attribute__((packed)) block {
	uint8_t magic[8];
	uint16_t maker; /* three letters of five bits; the only big-endian field */
	uint16_t product;
	uint32_t serial;
	uint8_t week, years_since_1990, version, revision;
	uint8_t input, width_cm, height_cm, gamma, features;
	uint8_t primaries[10];
	uint8_t established_modes[3], standard_modes[16];
	struct __attribute__((packed)) {
		uint16_t clock_10khz;
		struct extent horizontal, vertical;
		uint8_t hsync_offset, hsync_width, vsync_offset_and_width, unused[6], flags;
	} mode;
	struct text_descriptor descriptors[3];
	uint8_t extensions, checksum;
};

_Static_assert(sizeof(struct block) == EDID_SIZE, "the block has no padding");

/* The size in centimetres stays unknown: toolkits that believe it draw text too large to fit. */
static const struct block constant_part = {
	.magic = { 0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00 },
	.years_since_1990 = 35,
	.version = 1,
	.revision = 3,
	.input = 0x80,    /* digital */
	.gamma = 120,     /* 2.2 */
	.features = 0x2E, /* can be switched off, RGB, sRGB, the first mode is preferred */
	.primaries = { 0xEE, 0x91, 0xA3, 0x54, 0x4C, 0x99, 0x26, 0x0F, 0x50, 0x54 }, /* sRGB */
	.mode.flags = 0x18, /* separate digital sync */
	.descriptors = { { .tag = TAG_NAME }, { .tag = TAG_UNUSED }, { .tag = TAG_UNUSED } },
};

static uint16_t maker_code(const char *letters)
{
	return (letters[0] - '@') << 10 | (letters[1] - '@') << 5 | (letters[2] - '@');
}

static uint32_t hash(const char *text)
{
	uint32_t sum = 0;

	while (*text)
		sum = sum * 31 + (uint8_t)*text++;
	return sum;
}

static struct extent extent_of(const struct timing *timing)
{
	int blanking = timing->total - timing->active;

	return (struct extent){ .active = timing->active & 0xFF,
		                .blanking = blanking & 0xFF,
		                .high = (timing->active >> 8) << 4 | blanking >> 8 };
}

/* A line feed ends a shorter text, and spaces fill the rest. */
static void set_text(struct text_descriptor *descriptor, const char *text)
{
	size_t length = strnlen(text, TEXT_MAX);

	memset(descriptor->text, ' ', TEXT_MAX);
	memcpy(descriptor->text, text, length);
	if (length < TEXT_MAX)
		descriptor->text[length] = '\n';
}

void edid_build(const char *name, const struct video_mode *mode, uint8_t edid[EDID_SIZE])
{
	const struct timing *horizontal = &mode->horizontal;
	const struct timing *vertical = &mode->vertical;
	struct block block = constant_part;

	block.maker = htobe16(maker_code("LNX"));
	block.serial = htole32(hash(name));
	memset(block.standard_modes, 0x01, sizeof(block.standard_modes)); /* none */
	block.mode.clock_10khz = htole16(mode->clock_khz / 10);
	block.mode.horizontal = extent_of(horizontal);
	block.mode.vertical = extent_of(vertical);
	block.mode.hsync_offset = horizontal->sync_start - horizontal->active;
	block.mode.hsync_width = horizontal->sync_end - horizontal->sync_start;
	block.mode.vsync_offset_and_width = (vertical->sync_start - vertical->active) << 4 |
	                                    (vertical->sync_end - vertical->sync_start);
	set_text(&block.descriptors[0], name);

	memcpy(edid, &block, EDID_SIZE);
	for (size_t i = 0; i < EDID_SIZE - 1; i++)
		edid[EDID_SIZE - 1] -= edid[i];
}
