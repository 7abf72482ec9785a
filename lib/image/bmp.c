/* Windows and OS/2 bitmaps: every depth, bit fields, and run-length coding. */
#include <string.h>

#include "decoders.h"
#include "last_error.h"

#define PALETTE_MAX 256

/* Where things are, from the start of the file. */
enum offset {
	AT_PIXELS_OFFSET = 10,
	AT_INFO = 14, /* starts with its own size */
	AT_WIDTH = 18,
	AT_HEIGHT = 22,
	AT_DEPTH = 28,
	AT_COMPRESSION = 30,
	AT_COLORS_USED = 46,
	AT_MASKS = 54,
	AT_CORE_HEIGHT = 20,
	AT_CORE_DEPTH = 24,
};

enum info_size {
	INFO_CORE = 12, /* OS/2 1.x, with 16-bit sizes and 3-byte colours */
	INFO_SHORTEST = 16,
	INFO_LONGEST = 124,
};

enum compression {
	COMPRESSION_NONE = 0,
	COMPRESSION_RLE8 = 1,
	COMPRESSION_RLE4 = 2,
	COMPRESSION_BITFIELDS = 3,
	COMPRESSION_ALPHA_BITFIELDS = 6,
};

/* What follows a count of 0 in run-length data. Higher values count literal pixels. */
enum escape {
	ESCAPE_END_OF_ROW,
	ESCAPE_END_OF_PICTURE,
	ESCAPE_MOVE,
};

struct bmp {
	struct source *source;
	struct picture *picture;
	uint8_t header[AT_INFO + INFO_LONGEST];
	size_t position; /* how much was read before the pixels */
	bool is_core, top_down;
	uint32_t depth, compression;
	uint32_t masks[4]; /* red, green, blue, alpha */
	struct rgba palette[PALETTE_MAX];
	int x, rows_done; /* in run-length data */
};

#define damaged(...)                                                                               \
	(error_format(last_error(), __VA_ARGS__),                                                  \
	 error_wrap(last_error(), -EBADMSG, "the BMP file is damaged: "))

static uint32_t little_endian(const uint8_t *bytes, size_t count)
{
	uint32_t value = 0;

	while (count-- > 0)
		value = value << 8 | bytes[count];
	return value;
}

static uint32_t field(const struct bmp *bmp, size_t offset, size_t size)
{
	return little_endian(bmp->header + offset, size);
}

static int read_header_up_to(struct bmp *bmp, size_t end)
{
	size_t start = bmp->position;

	bmp->position = MAX(start, end);
	return source_read(bmp->source, bmp->header + start, bmp->position - start);
}

static int check_coding(const struct bmp *bmp)
{
	uint32_t depth = bmp->depth;
	bool valid;

	switch (bmp->compression) {
	case COMPRESSION_NONE:
		valid = depth == 24 || (depth <= 32 && __builtin_popcount(depth) == 1);
		break;
	case COMPRESSION_RLE8:
	case COMPRESSION_RLE4:
		valid = depth == (bmp->compression == COMPRESSION_RLE8 ? 8 : 4);
		break;
	case COMPRESSION_BITFIELDS:
	case COMPRESSION_ALPHA_BITFIELDS:
		valid = depth == 16 || depth == 24 || depth == 32;
		break;
	default:
		return error_set(
			last_error(), -ENOTSUP,
			"BMP compression %u is not supported; save it uncompressed or as PNG",
			bmp->compression);
	}
	return valid ? 0 : damaged("%u bits a pixel with compression %u", depth, bmp->compression);
}

static int read_header(struct bmp *bmp)
{
	uint32_t info_size;
	int64_t width;
	int64_t height;
	int r = read_header_up_to(bmp, AT_WIDTH);

	if (r < 0)
		return r;
	info_size = field(bmp, AT_INFO, 4);
	bmp->is_core = info_size == INFO_CORE;
	if (!bmp->is_core && (info_size < INFO_SHORTEST || info_size > INFO_LONGEST))
		return damaged("its header claims %u bytes", info_size);
	r = read_header_up_to(bmp, AT_INFO + info_size);
	if (r < 0)
		return r;

	/* Fields beyond a short header stay 0, which is their default. */
	width = (int32_t)field(bmp, AT_WIDTH, bmp->is_core ? 2 : 4);
	height = (int32_t)(bmp->is_core ? field(bmp, AT_CORE_HEIGHT, 2) : field(bmp, AT_HEIGHT, 4));
	bmp->top_down = height < 0;
	bmp->depth = field(bmp, bmp->is_core ? AT_CORE_DEPTH : AT_DEPTH, 2);
	bmp->compression = field(bmp, AT_COMPRESSION, 4);
	r = check_coding(bmp);
	return r < 0 ? r : picture_place(bmp->picture, width, llabs(height));
}

static int read_masks(struct bmp *bmp)
{
	static const uint32_t rgb555[4] = { 0x7C00, 0x03E0, 0x001F };
	static const uint32_t rgb888[4] = { 0xFF0000, 0x00FF00, 0x0000FF };
	size_t count = bmp->compression == COMPRESSION_ALPHA_BITFIELDS ? 4 : 3;
	int r;

	if (bmp->compression == COMPRESSION_NONE) {
		memcpy(bmp->masks, bmp->depth == 16 ? rgb555 : rgb888, sizeof(bmp->masks));
		return 0;
	}

	/* The masks follow a short header, just where a long one has them. */
	r = read_header_up_to(bmp, AT_MASKS + 4 * count);
	for (size_t i = 0; i < ARRAY_SIZE(bmp->masks); i++)
		bmp->masks[i] = field(bmp, AT_MASKS + 4 * i, 4);
	return r;
}

static int read_palette(struct bmp *bmp)
{
	size_t entry_size = bmp->is_core ? 3 : 4;
	size_t pixels_offset = field(bmp, AT_PIXELS_OFFSET, 4);
	size_t count = field(bmp, AT_COLORS_USED, 4);

	if (count == 0 || count > 1U << bmp->depth)
		count = 1U << bmp->depth;
	if (pixels_offset > bmp->position)
		count = MIN(count, (pixels_offset - bmp->position) / entry_size);

	for (size_t i = 0; i < PALETTE_MAX; i++) {
		uint8_t entry[4] = { 0 };
		int r = source_read(bmp->source, entry, i < count ? entry_size : 0);

		if (r < 0)
			return r;
		bmp->palette[i] = (struct rgba){ entry[2], entry[1], entry[0], UINT8_MAX };
	}
	bmp->position += count * entry_size;
	return 0;
}

static int skip_to_pixels(struct bmp *bmp)
{
	size_t offset = field(bmp, AT_PIXELS_OFFSET, 4);

	/* Some programs leave it 0, and put the pixels next. */
	if (offset == 0)
		return 0;
	if (offset < bmp->position)
		return damaged("its pixels start inside its header");
	return source_read(bmp->source, NULL, offset - bmp->position);
}

/* The bits under a mask, repeated or cut to make eight. */
static uint8_t channel(uint32_t pixel, uint32_t mask, uint8_t if_absent)
{
	uint32_t value;
	int above;

	if (!mask)
		return if_absent;
	above = __builtin_clz(mask);
	value = (pixel & mask) << above;
	for (int bits = 32 - above - __builtin_ctz(mask); bits < 8; bits *= 2)
		value |= value >> bits;
	return value >> 24;
}

static struct rgba pixel_at(const struct bmp *bmp, const uint8_t *bytes, size_t x)
{
	size_t bit = x * bmp->depth;
	uint32_t pixel;

	if (bmp->depth <= 8)
		return bmp->palette[(uint8_t)(bytes[bit / 8] << bit % 8) >> (8 - bmp->depth)];
	pixel = little_endian(bytes + bit / 8, bmp->depth / 8);
	return (struct rgba){ channel(pixel, bmp->masks[0], 0), channel(pixel, bmp->masks[1], 0),
		              channel(pixel, bmp->masks[2], 0),
		              channel(pixel, bmp->masks[3], UINT8_MAX) };
}

static void finish_row(struct bmp *bmp)
{
	int y = bmp->rows_done++;

	picture_add_row(bmp->picture, bmp->top_down ? y : bmp->picture->height - 1 - y);
}

static int read_plain_rows(struct bmp *bmp)
{
	struct picture *picture = bmp->picture;
	size_t size = DIV_ROUND_UP((size_t)picture->width * bmp->depth, 8);
	size_t padding = -size % 4;
	AUTO_FREE uint8_t *bytes = calloc(size, 1);

	if (!bytes)
		return error_no_memory(last_error());
	while (bmp->rows_done < picture->height) {
		/* The last row's padding is often left out. */
		int r = source_read(bmp->source, NULL, bmp->rows_done > 0 ? padding : 0);

		if (r == 0)
			r = source_read(bmp->source, bytes, size);
		if (r < 0)
			return r;
		for (int x = 0; x < picture->width; x++)
			picture->row[x] = pixel_at(bmp, bytes, x);
		finish_row(bmp);
	}
	return 0;
}

/* Pixels that the data skips have the palette's first colour. */
static void clear_row(struct bmp *bmp)
{
	for (int x = 0; x < bmp->picture->width; x++)
		bmp->picture->row[x] = bmp->palette[0];
}

static void skip_rows(struct bmp *bmp, int count)
{
	for (; count > 0 && bmp->rows_done < bmp->picture->height; count--) {
		finish_row(bmp);
		clear_row(bmp);
	}
}

/* Puts count pixels, which repeat the first period pixels of bytes. */
static void put_run(struct bmp *bmp, const uint8_t *bytes, int period, int count)
{
	for (int i = 0; i < count && bmp->x < bmp->picture->width; i++)
		bmp->picture->row[bmp->x++] = pixel_at(bmp, bytes, i % period);
}

static int read_escape(struct bmp *bmp, uint8_t escape)
{
	uint8_t bytes[UINT8_MAX + 1] = { 0 };
	int r = 0;

	switch (escape) {
	case ESCAPE_END_OF_ROW:
		bmp->x = 0;
		skip_rows(bmp, 1);
		break;
	case ESCAPE_END_OF_PICTURE:
		skip_rows(bmp, bmp->picture->height);
		break;
	case ESCAPE_MOVE:
		r = source_read(bmp->source, bytes, 2);
		bmp->x = MIN(bmp->x + bytes[0], bmp->picture->width);
		skip_rows(bmp, bytes[1]);
		break;
	default:
		r = source_read(bmp->source, bytes, 2 * DIV_ROUND_UP(escape * bmp->depth, 16));
		put_run(bmp, bytes, escape, escape);
	}
	return r;
}

static int read_coded_rows(struct bmp *bmp)
{
	int r = 0;

	clear_row(bmp);
	while (r == 0 && bmp->rows_done < bmp->picture->height) {
		uint8_t code[2];

		r = source_read(bmp->source, code, sizeof(code));
		if (r == 0 && code[0] > 0)
			put_run(bmp, &code[1], bmp->depth == 4 ? 2 : 1, code[0]);
		else if (r == 0)
			r = read_escape(bmp, code[1]);
	}
	return r;
}

int decode_bmp(struct source *source, struct picture *picture)
{
	struct bmp bmp = { .source = source, .picture = picture };
	int r = read_header(&bmp);

	if (r == 0)
		r = bmp.depth <= 8 ? read_palette(&bmp) : read_masks(&bmp);
	if (r == 0)
		r = skip_to_pixels(&bmp);
	if (r == 0)
		r = picture_start(picture, 1);
	if (r < 0)
		return r;
	if (bmp.compression == COMPRESSION_RLE8 || bmp.compression == COMPRESSION_RLE4)
		return read_coded_rows(&bmp);
	return read_plain_rows(&bmp);
}
