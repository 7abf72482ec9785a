/*
 * WebP, a chunk at a time. libwebp decodes each frame, but the container is read here, since its
 * WebPAnimDecoder needs the whole file in memory.
 */
#include <string.h>
#include <webp/decode.h>

#include "decoders.h"
#include "last_error.h"
#include "loader.h"

#define RIFF_HEADER_SIZE 12
#define CHUNK_HEADER_SIZE 8
#define TAG_SIZE 4
#define CHUNK_SIZE_MAX 300000000

/* The chunk that gives the size of an extended file. */
#define VP8X_SIZE 10
#define VP8X_WIDTH 4
#define VP8X_HEIGHT 7

/* The start of an animation's frame. */
#define ANMF_SIZE 16
#define ANMF_X 0
#define ANMF_Y 3
#define ANMF_DURATION 12
#define ANMF_FLAGS 15
#define ANMF_DISPOSE 1
#define ANMF_NO_BLEND 2

#define WEBP_FUNCTIONS(X) X(WebPDecodeRGBAInto) X(WebPGetInfo)
DEFINE_LIBRARY(libwebp, "libwebp.so.7", "libwebp7", WEBP_FUNCTIONS)

struct webp {
	struct source *source;
	int64_t unread; /* bytes left, going by the file's header */
	uint8_t *chunks;
	size_t size; /* bytes of the buffered chunks, with their headers */
};

static int read_24_bits(const uint8_t *bytes)
{
	return bytes[0] | bytes[1] << 8 | bytes[2] << 16;
}

static int64_t read_32_bits(const uint8_t *bytes)
{
	return read_24_bits(bytes) | (int64_t)bytes[3] << 24;
}

static int damaged(const char *cause)
{
	return error_set(last_error(), -EBADMSG, "the WebP file is damaged (%s)", cause);
}

static int open_webp(struct source *source, void **state)
{
	uint8_t header[RIFF_HEADER_SIZE];
	struct webp *webp;
	int r = library_load(&libwebp);

	if (r < 0)
		return r;
	r = source_read(source, header, sizeof(header));
	if (r < 0)
		return r;
	webp = malloc(sizeof(*webp));
	if (!webp)
		return error_no_memory(last_error());
	*webp = (struct webp){ .source = source,
		               .unread = read_32_bits(header + TAG_SIZE) - TAG_SIZE };
	*state = webp;
	return 0;
}

static void close_webp(void *state)
{
	struct webp *webp = state;

	free(webp->chunks);
	free(webp);
}

/* Appends the next chunk to the buffered ones. */
static int read_chunk(struct webp *webp)
{
	uint8_t header[CHUNK_HEADER_SIZE];
	uint8_t *chunks;
	int64_t size;
	int r = source_read(webp->source, header, sizeof(header));

	if (r < 0)
		return r;
	size = read_32_bits(header + TAG_SIZE);
	webp->unread -= CHUNK_HEADER_SIZE;
	if (size > webp->unread || size + (int64_t)webp->size > CHUNK_SIZE_MAX)
		return damaged("a chunk is too long");
	size = MIN(size + size % 2, webp->unread);
	webp->unread -= size;

	chunks = realloc(webp->chunks, webp->size + sizeof(header) + size);
	if (!chunks)
		return error_no_memory(last_error());
	webp->chunks = chunks;
	chunks += webp->size;
	webp->size += sizeof(header) + size;
	return source_read(webp->source, mempcpy(chunks, header, sizeof(header)), size);
}

static struct rgba blend(struct rgba over, struct rgba under)
{
	int near = over.alpha * UINT8_MAX;
	int far = under.alpha * (UINT8_MAX - over.alpha);
	int sum = near + far;

	if (near == 0)
		return under;
	return (struct rgba){ (over.red * near + under.red * far + sum / 2) / sum,
		              (over.green * near + under.green * far + sum / 2) / sum,
		              (over.blue * near + under.blue * far + sum / 2) / sum,
		              (sum + UINT8_MAX / 2) / UINT8_MAX };
}

static int decode_into(const uint8_t *data, size_t size, struct lcd_rect area, struct rgba *pixels,
                       size_t stride)
{
	size_t room = sizeof(*pixels) * (stride * (area.height - 1) + area.width);

	if (!sym_WebPDecodeRGBAInto(data, size, (uint8_t *)pixels, room,
	                            (int)(sizeof(*pixels) * stride)))
		return damaged("a frame cannot be decoded");
	return 0;
}

static int decode_over(const uint8_t *data, size_t size, struct anim_canvas *canvas)
{
	struct lcd_rect area = canvas->frame.area;
	AUTO_FREE struct rgba *pixels = calloc((size_t)area.width * area.height, sizeof(*pixels));
	const struct rgba *next = pixels;
	int r;

	if (!pixels)
		return error_no_memory(last_error());
	r = decode_into(data, size, area, pixels, area.width);
	for (int y = area.y; r == 0 && y < area.y + area.height; y++)
		for (int x = area.x; x < area.x + area.width; x++)
			*anim_canvas_at(canvas, x, y) =
				blend(*next++, *anim_canvas_at(canvas, x, y));
	return r;
}

/* The frame's size comes from its bitstream. */
static int put_frame(const uint8_t *data, size_t size, struct anim_frame frame, bool blends,
                     struct anim_canvas *canvas)
{
	struct lcd_rect *area = &frame.area;
	int r = 0;

	if (!sym_WebPGetInfo(data, size, &area->width, &area->height))
		return damaged("a frame has no valid header");
	if (!canvas->pixels)
		r = anim_canvas_allocate(canvas, area->width, area->height);
	if (r < 0)
		return r;
	if (area->x + area->width > canvas->width || area->y + area->height > canvas->height)
		return damaged("a frame lies outside the picture");
	r = anim_canvas_begin_frame(canvas, frame);
	if (r < 0)
		return r;
	if (blends)
		return decode_over(data, size, canvas);
	return decode_into(data, size, *area, anim_canvas_at(canvas, area->x, area->y),
	                   canvas->width);
}

static int put_animation_frame(const uint8_t *body, size_t size, struct anim_canvas *canvas)
{
	struct anim_frame frame = {
		.area = { 2 * read_24_bits(body + ANMF_X), 2 * read_24_bits(body + ANMF_Y) },
		.disposal = body[ANMF_FLAGS] & ANMF_DISPOSE ? DISPOSAL_CLEAR : DISPOSAL_KEEP,
		.milliseconds = read_24_bits(body + ANMF_DURATION),
	};

	return put_frame(body + ANMF_SIZE, size - ANMF_SIZE, frame,
	                 !(body[ANMF_FLAGS] & ANMF_NO_BLEND), canvas);
}

static bool is_chunk(const uint8_t *chunk, const char *tag)
{
	return memcmp(chunk, tag, TAG_SIZE) == 0;
}

/* The EXIF data of a still picture follows its pixels. */
static int read_orientation(struct webp *webp, struct anim_canvas *canvas)
{
	static const char jpeg_prefix[] = "Exif\0";

	while (webp->unread >= CHUNK_HEADER_SIZE) {
		size_t start = CHUNK_HEADER_SIZE;
		int r;

		webp->size = 0;
		r = read_chunk(webp);
		if (r < 0)
			return r;
		if (!is_chunk(webp->chunks, "EXIF"))
			continue;
		if (webp->size >= start + sizeof(jpeg_prefix) &&
		    memcmp(webp->chunks + start, jpeg_prefix, sizeof(jpeg_prefix)) == 0)
			start += sizeof(jpeg_prefix);
		canvas->orientation =
			exif_read_orientation(webp->chunks + start, webp->size - start);
	}
	return 0;
}

static int next_webp_frame(void *state, struct anim_canvas *canvas)
{
	struct webp *webp = state;

	webp->size = 0;
	while (webp->unread >= CHUNK_HEADER_SIZE) {
		size_t start = webp->size;
		const uint8_t *chunk;
		const uint8_t *body;
		size_t size;
		int r = read_chunk(webp);

		if (r < 0)
			return r;
		chunk = webp->chunks + start;
		body = chunk + CHUNK_HEADER_SIZE;
		size = webp->size - start - CHUNK_HEADER_SIZE;

		if (is_chunk(chunk, "ANMF") && size >= ANMF_SIZE)
			return put_animation_frame(body, size, canvas);
		if (is_chunk(chunk, "VP8 ") || is_chunk(chunk, "VP8L")) {
			r = put_frame(webp->chunks, webp->size, (struct anim_frame){ 0 }, false,
			              canvas);
			return r < 0 ? r : read_orientation(webp, canvas);
		}
		if (is_chunk(chunk, "VP8X") && size >= VP8X_SIZE && !canvas->pixels)
			r = anim_canvas_allocate(canvas, read_24_bits(body + VP8X_WIDTH) + 1,
			                         read_24_bits(body + VP8X_HEIGHT) + 1);
		if (r < 0)
			return r;
		/* libwebp takes a lossy picture together with the alpha chunk before it. */
		if (!is_chunk(chunk, "ALPH"))
			webp->size = start;
	}
	return -ENODATA;
}

const struct frame_decoder webp_decoder = { .open = open_webp,
	                                    .next = next_webp_frame,
	                                    .close = close_webp };
