/* Each frame of a GIF or WebP is drawn, or the file is refused with a reason. */
#include <errno.h>

#include "fuzz.h"
#include "image/decoders.h"

#define SIDE 8

/* A few bytes can claim 75 megapixels, which is valid and takes seconds to draw. */
#define MOST_PIXELS 4096

static void draw(const struct anim_canvas *composed)
{
	uint16_t pixels[SIDE * SIDE] = { 0 };
	struct lcd_canvas canvas = { pixels, SIDE, SIDE, SIDE };
	struct picture picture;

	REQUIRE(picture_init(&picture, &canvas, (struct lcd_rect){ 0, 0, SIDE, SIDE }, NULL) == 0);
	REQUIRE(anim_canvas_feed(composed, &picture) == 0);
	REQUIRE(picture_paint(&picture).width > 0);
	picture_finish(&picture);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct source source = { .next = data, .available = size, .fd = -1 };
	struct anim_canvas canvas = { 0 };
	const struct format *format;
	void *state;
	int r;

	if (format_recognise(&source, &format) < 0 || !format->frames ||
	    format->frames->open(&source, &state) < 0)
		return 0;
	while ((r = format->frames->next(state, &canvas)) == 0 &&
	       canvas.width * canvas.height <= MOST_PIXELS)
		draw(&canvas);
	REQUIRE(r == 0 || r == -ENODATA || r == -EBADMSG || r == -EFBIG);
	format->frames->close(state);
	anim_canvas_finish(&canvas);
	return 0;
}
