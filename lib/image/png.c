#include <png.h>

#include "decoders.h"
#include "last_error.h"

/* It lives outside the function that calls setjmp(), so it survives libpng's longjmp(). */
struct decoder {
	png_structp png;
	png_infop info;
	struct source *source;
	struct picture *picture;
	int result;
};

static void on_error(png_structp png, const char *message)
{
	struct decoder *decoder = png_get_error_ptr(png);

	decoder->result =
		error_set(last_error(), -EBADMSG, "the PNG file is damaged (%s)", message);
	png_longjmp(png, 1);
}

/* libpng would print these, and they are about metadata chunks that do not affect the pixels. */
static void on_warning(UNUSED png_structp png, UNUSED const char *message)
{
}

static void on_read(png_structp png, png_bytep data, size_t size)
{
	struct decoder *decoder = png_get_io_ptr(png);

	decoder->result = source_read(decoder->source, data, size);
	if (decoder->result < 0)
		png_longjmp(png, 1);
}

static int read_header(png_structp png, png_infop info, struct picture *picture)
{
	png_uint_32 exif_size;
	png_bytep exif;

	/* picture_place() checks the size, with a clearer message than libpng has. */
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "eXIf", 1);
	png_read_info(png, info);

	if (png_get_eXIf_1(png, info, &exif_size, &exif))
		picture->orientation = exif_read_orientation(exif, exif_size);
	return picture_place(picture, png_get_image_width(png, info),
	                     png_get_image_height(png, info));
}

/*
 * Moves a pass's pixels from the start of the row to their columns, leaving the rest transparent.
 */
static void spread_pass(struct rgba *row, int width, int pass)
{
	for (int x = width - 1; x >= 0; x--)
		row[x] = PNG_COL_IN_INTERLACE_PASS(x, pass) ? row[x >> PNG_PASS_COL_SHIFT(pass)]
		                                            : (struct rgba){ 0 };
}

/* Letting libpng combine the passes would take memory for the whole picture. */
static void read_interlaced(png_structp png, struct picture *picture)
{
	for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++) {
		if (PNG_PASS_START_COL(pass) >= picture->width)
			continue;
		for (int y = PNG_PASS_START_ROW(pass); y < picture->height;
		     y += PNG_PASS_ROW_OFFSET(pass)) {
			png_read_row(png, (png_bytep)picture->row, NULL);
			spread_pass(picture->row, picture->width, pass);
			picture_add_row(picture, y);
		}
	}
}

static int read_picture(png_structp png, png_infop info, struct picture *picture)
{
	int r = read_header(png, info, picture);

	if (r == 0)
		r = picture_start(picture, 1);
	if (r < 0)
		return r;

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, UINT16_MAX, PNG_FILLER_AFTER);
	png_read_update_info(png, info);

	if (png_get_interlace_type(png, info) == PNG_INTERLACE_ADAM7) {
		read_interlaced(png, picture);
	} else {
		for (int y = 0; y < picture->height; y++) {
			png_read_row(png, (png_bytep)picture->row, NULL);
			picture_add_row(picture, y);
		}
	}
	png_read_end(png, NULL);
	return 0;
}

static void run(struct decoder *decoder)
{
	if (setjmp(png_jmpbuf(decoder->png)))
		return;
	png_set_read_fn(decoder->png, decoder, on_read);
	decoder->result = read_picture(decoder->png, decoder->info, decoder->picture);
}

int decode_png(struct source *source, struct picture *picture)
{
	struct decoder decoder = { .source = source, .picture = picture };

	decoder.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &decoder, on_error, on_warning);
	decoder.info = png_create_info_struct(decoder.png);
	if (decoder.info)
		run(&decoder);
	else
		decoder.result = error_no_memory(last_error());
	png_destroy_read_struct(&decoder.png, &decoder.info, NULL);
	return decoder.result;
}
