#include "anim_canvas.h"

#include <assert.h>
#include <string.h>

#include "last_error.h"

/* Browsers slow down a frame of 10 ms or less, and many files rely on that. */
#define SHORTEST_DELAY_MS 11
#define USUAL_DELAY_MS 100

int anim_canvas_allocate(struct anim_canvas *canvas, int64_t width, int64_t height)
{
	int r = picture_check_size(width, height, LCD_ANIMATION_PIXELS_MAX);

	assert(!canvas->pixels);
	if (r < 0)
		return r;
	canvas->width = (int)width;
	canvas->height = (int)height;
	canvas->pixels = calloc(width * height, sizeof(*canvas->pixels));
	return canvas->pixels ? 0 : error_no_memory(last_error());
}

void anim_canvas_finish(struct anim_canvas *canvas)
{
	free(canvas->pixels);
	free(canvas->saved);
}

static void dispose(struct anim_canvas *canvas)
{
	const struct anim_frame *frame = &canvas->frame;
	size_t width = frame->area.width;

	for (int y = 0; frame->disposal != DISPOSAL_KEEP && y < frame->area.height; y++) {
		struct rgba *row = anim_canvas_at(canvas, frame->area.x, frame->area.y + y);

		for (size_t x = 0; x < width; x++)
			row[x] = canvas->saved ? canvas->saved[y * width + x] : frame->clear_color;
	}
	free(TAKE(canvas->saved));
}

static int save_area(struct anim_canvas *canvas, struct lcd_rect area)
{
	size_t width = area.width;

	canvas->saved = calloc(width * area.height, sizeof(*canvas->saved));
	if (!canvas->saved)
		return error_no_memory(last_error());
	for (int y = 0; y < area.height; y++)
		memcpy(canvas->saved + y * width, anim_canvas_at(canvas, area.x, area.y + y),
		       width * sizeof(*canvas->saved));
	return 0;
}

int anim_canvas_begin_frame(struct anim_canvas *canvas, struct anim_frame frame)
{
	const struct lcd_canvas bounds = { .width = canvas->width, .height = canvas->height };

	assert(canvas->pixels);
	dispose(canvas);
	frame.area = lcd_clip_rect(&bounds, frame.area);
	if (frame.milliseconds < SHORTEST_DELAY_MS)
		frame.milliseconds = USUAL_DELAY_MS;
	canvas->frame = frame;
	if (frame.disposal == DISPOSAL_RESTORE && frame.area.width > 0)
		return save_area(canvas, frame.area);
	return 0;
}

int anim_canvas_feed(const struct anim_canvas *canvas, struct picture *picture)
{
	int r;

	picture->orientation = canvas->orientation;
	r = picture_place(picture, canvas->width, canvas->height);
	if (r == 0)
		r = picture_start(picture, 1);
	for (int y = 0; r == 0 && y < canvas->height; y++) {
		memcpy(picture->row, anim_canvas_at(canvas, 0, y),
		       canvas->width * sizeof(*picture->row));
		picture_add_row(picture, y);
	}
	return r;
}
