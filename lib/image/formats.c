/* Tells a picture file's format by its content. */
#include "decoders.h"

#include <string.h>

#include "last_error.h"
#include "lib_features.h"

#define READABLE "PNG, JPEG, GIF, WebP or BMP"

static const struct format formats[] = {
#if HAVE_PNG
	{ .name = "PNG", .magic = "\x89PNG", .decode = decode_png },
#else
	{ .name = "PNG",
	  .magic = "\x89PNG",
	  .how_to_enable = "install libpng-dev and build with -Dpng=enabled" },
#endif
#if HAVE_JPEG
	{ .name = "JPEG", .magic = "\xFF\xD8\xFF", .decode = decode_jpeg },
#else
	{ .name = "JPEG",
	  .magic = "\xFF\xD8\xFF",
	  .how_to_enable = "install libjpeg-dev and build with -Djpeg=enabled" },
#endif
#if HAVE_GIF
	{ .name = "GIF", .magic = "GIF8", .frames = &gif_decoder },
#else
	{ .name = "GIF",
	  .magic = "GIF8",
	  .how_to_enable = "install libgif-dev and build with -Dgif=enabled" },
#endif
#if HAVE_WEBP
	{ .name = "WebP", .offset = 8, .magic = "WEBP", .frames = &webp_decoder },
#else
	{ .name = "WebP",
	  .offset = 8,
	  .magic = "WEBP",
	  .how_to_enable = "install libwebp-dev and build with -Dwebp=enabled" },
#endif
	{ .name = "BMP", .magic = "BM", .decode = decode_bmp },

	/* These are known only so that the refusal can name them. */
	{ .name = "HEIC", .offset = 4, .magic = "ftyphei" },
	{ .name = "AVIF", .offset = 4, .magic = "ftypavi" },
	{ .name = "TIFF", .magic = "II*" },
	{ .name = "SVG", .magic = "<svg" },
	{ .name = "PDF", .magic = "%PDF" },
};

static const struct format *find_format(const struct source *source)
{
	for (const struct format *format = formats; format < formats + ARRAY_SIZE(formats);
	     format++) {
		size_t length = strlen(format->magic);

		if (source->available >= format->offset + length &&
		    memcmp(source->next + format->offset, format->magic, length) == 0)
			return format;
	}
	return NULL;
}

int format_recognise(struct source *source, const struct format **format)
{
	const struct format *found;
	int r = source_refill(source);

	if (r < 0)
		return r;
	if (source->available == 0)
		return error_set(last_error(), -EBADMSG, "the file is empty");
	found = find_format(source);
	if (!found)
		return error_set(last_error(), -ENOTSUP, "this is not a " READABLE " picture");
	if (found->how_to_enable)
		return error_set(last_error(), -ENOTSUP, "liblcd was built without %s; %s",
		                 found->name, found->how_to_enable);
	if (!found->decode && !found->frames)
		return error_set(last_error(), -ENOTSUP,
		                 "%s is not supported; convert it to " READABLE, found->name);
	*format = found;
	return 0;
}
