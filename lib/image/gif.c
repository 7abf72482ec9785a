/* GIF, a record at a time: giflib's DGifSlurp() would hold every frame. */
#include <gif_lib.h>

#include "decoders.h"
#include "last_error.h"
#include "loader.h"

#define MILLISECONDS_A_TICK 10
#define CONTROL_BLOCK_SIZE 4

#define GIF_FUNCTIONS(X)                                                                           \
	X(DGifCloseFile)                                                                           \
	X(DGifExtensionToGCB)                                                                      \
	X(DGifGetExtension)                                                                        \
	X(DGifGetExtensionNext)                                                                    \
	X(DGifGetImageHeader) X(DGifGetLine) X(DGifGetRecordType) X(DGifOpen) X(GifErrorString)
DEFINE_LIBRARY(giflib, "libgif.so.7", "libgif7", GIF_FUNCTIONS)

struct gif {
	GifFileType *file;
	struct source *source;
	int read_failure;
	bool starts_transparent;
	GifPixelType row[UINT16_MAX];
};

/* The rows that each pass over a frame brings. */
struct pass {
	int first, step;
};

static const struct pass interlaced_passes[] = { { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 }, { 0 } };
static const struct pass single_pass[] = { { 0, 1 }, { 0 } };

static int on_read(GifFileType *file, GifByteType *data, int size)
{
	struct gif *gif = file->UserData;

	gif->read_failure = source_read(gif->source, data, size);
	return gif->read_failure < 0 ? 0 : size;
}

static int fail(const struct gif *gif, int code)
{
	if (gif->read_failure < 0)
		return gif->read_failure;
	if (code == D_GIF_ERR_NOT_ENOUGH_MEM)
		return error_no_memory(last_error());
	return error_set(last_error(), -EBADMSG, "the GIF file is damaged (%s)",
	                 sym_GifErrorString(code) ?: "bad header");
}

static int open_gif(struct source *source, void **state)
{
	AUTO_FREE struct gif *gif = calloc(1, sizeof(*gif));
	int code = 0;
	int r = library_load(&giflib);

	if (r < 0)
		return r;
	if (!gif)
		return error_no_memory(last_error());
	gif->source = source;
	gif->file = sym_DGifOpen(gif, on_read, &code);
	if (!gif->file)
		return fail(gif, code);
	*state = TAKE(gif);
	return 0;
}

static void close_gif(void *state)
{
	struct gif *gif = state;

	sym_DGifCloseFile(gif->file, NULL);
	free(gif);
}

static int read_extension(struct gif *gif, GraphicsControlBlock *control)
{
	GifByteType *block;
	int kind;

	if (sym_DGifGetExtension(gif->file, &kind, &block) == GIF_ERROR)
		return fail(gif, gif->file->Error);
	if (kind == GRAPHICS_EXT_FUNC_CODE && block && block[0] >= CONTROL_BLOCK_SIZE)
		sym_DGifExtensionToGCB(CONTROL_BLOCK_SIZE, block + 1, control);
	while (block)
		if (sym_DGifGetExtensionNext(gif->file, &block) == GIF_ERROR)
			return fail(gif, gif->file->Error);
	return 0;
}

/* A file with no palette holds levels of grey. An index beyond the palette is black. */
static struct rgba look_up(const ColorMapObject *palette, int index)
{
	GifColorType color = { index, index, index };

	if (palette)
		color = index < palette->ColorCount ? palette->Colors[index] : (GifColorType){ 0 };
	return (struct rgba){ color.Red, color.Green, color.Blue, UINT8_MAX };
}

static int read_rows(struct gif *gif, struct anim_canvas *canvas, int transparent)
{
	const GifImageDesc *image = &gif->file->Image;
	const ColorMapObject *palette = image->ColorMap ?: gif->file->SColorMap;
	struct lcd_rect area = canvas->frame.area;

	for (const struct pass *pass = image->Interlace ? interlaced_passes : single_pass;
	     pass->step; pass++) {
		for (int y = pass->first; y < image->Height; y += pass->step) {
			if (sym_DGifGetLine(gif->file, gif->row, image->Width) == GIF_ERROR)
				return fail(gif, gif->file->Error);
			for (int x = 0; y < area.height && x < area.width; x++)
				if (gif->row[x] != transparent)
					*anim_canvas_at(canvas, area.x + x, area.y + y) =
						look_up(palette, gif->row[x]);
		}
	}
	return 0;
}

static struct anim_frame describe_frame(const struct gif *gif, const GraphicsControlBlock *control)
{
	const GifFileType *file = gif->file;
	struct anim_frame frame = {
		.area = { file->Image.Left, file->Image.Top, file->Image.Width,
		          file->Image.Height },
		.milliseconds = control->DelayTime * MILLISECONDS_A_TICK,
	};

	if (control->DisposalMode == DISPOSE_BACKGROUND)
		frame.disposal = DISPOSAL_CLEAR;
	else if (control->DisposalMode == DISPOSE_PREVIOUS)
		frame.disposal = DISPOSAL_RESTORE;
	/* The background colour counts only in a file that uses no transparency. */
	if (!gif->starts_transparent && control->TransparentColor == NO_TRANSPARENT_COLOR)
		frame.clear_color =
			look_up(file->SColorMap ?: file->Image.ColorMap, file->SBackGroundColor);
	return frame;
}

static int read_frame(struct gif *gif, struct anim_canvas *canvas,
                      const GraphicsControlBlock *control)
{
	const GifFileType *file = gif->file;
	const GifImageDesc *image = &file->Image;
	int r;

	if (sym_DGifGetImageHeader(gif->file) == GIF_ERROR)
		return fail(gif, file->Error);
	r = picture_check_size(image->Width, image->Height, LCD_ANIMATION_PIXELS_MAX);
	if (r == 0 && !canvas->pixels) {
		/* Some writers give a screen that is smaller than the first frame. */
		r = anim_canvas_allocate(canvas, MAX(file->SWidth, image->Left + image->Width),
		                         MAX(file->SHeight, image->Top + image->Height));
		gif->starts_transparent = control->TransparentColor != NO_TRANSPARENT_COLOR;
	}
	if (r == 0)
		r = anim_canvas_begin_frame(canvas, describe_frame(gif, control));
	return r < 0 ? r : read_rows(gif, canvas, control->TransparentColor);
}

static int next_gif_frame(void *state, struct anim_canvas *canvas)
{
	GraphicsControlBlock control = { .TransparentColor = NO_TRANSPARENT_COLOR };
	struct gif *gif = state;
	int r;

	while ((r = source_refill(gif->source)) == 0) {
		GifRecordType type;

		/* Many files lack the closing byte, or have stray zeros between records. */
		if (canvas->pixels && gif->source->available == 0)
			return -ENODATA;
		if (gif->source->available > 0 && *gif->source->next == 0) {
			source_read(gif->source, NULL, 1);
			continue;
		}
		if (sym_DGifGetRecordType(gif->file, &type) == GIF_ERROR)
			return fail(gif, gif->file->Error);
		if (type == TERMINATE_RECORD_TYPE)
			return -ENODATA;
		if (type == IMAGE_DESC_RECORD_TYPE)
			return read_frame(gif, canvas, &control);
		r = read_extension(gif, &control);
		if (r < 0)
			break;
	}
	return r;
}

const struct frame_decoder gif_decoder = { .open = open_gif,
	                                   .next = next_gif_frame,
	                                   .close = close_gif };
