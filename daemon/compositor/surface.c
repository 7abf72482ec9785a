#include "surface.h"

#include <assert.h>
#include <stdbool.h>
#include <string.h>

#include "macros.h"

void surface_init(struct surface *surface, uint16_t *pixels, int width, int height)
{
	*surface =
		(struct surface){ .pixels = pixels, .width = width, .height = height, .serial = 1 };
	LIST_INIT(&surface->canvases);
}

void canvas_retire(struct canvas *canvas)
{
	__atomic_store_n(canvas_retired_flag(canvas->pixels, canvas->side), 1, __ATOMIC_RELAXED);
	surface_detach(canvas);
}

void surface_finish(struct surface *surface)
{
	while (!LIST_EMPTY(&surface->canvases))
		canvas_retire(LIST_FIRST(&surface->canvases));
}

static void fill_pixels(uint16_t *pixels, size_t count, uint16_t color)
{
	for (size_t i = 0; i < count; i++)
		pixels[i] = color;
}

void surface_resize(struct surface *surface, int width, int height, uint16_t fill)
{
	int columns = MIN(width, surface->width);
	int rows = MIN(height, surface->height);
	bool widens = width > surface->width;

	/* Rows move in the order in which none overwrites one that has yet to move. */
	for (int i = 0; i < rows; i++) {
		size_t y = widens ? rows - 1 - i : i;
		uint16_t *row = surface->pixels + y * width;

		memmove(row, surface->pixels + y * surface->width, sizeof(uint16_t) * columns);
		fill_pixels(row + columns, width - columns, fill);
	}
	fill_pixels(surface->pixels + (size_t)rows * width, (size_t)(height - rows) * width, fill);

	surface_finish(surface);
	surface->width = width;
	surface->height = height;
	surface->changed = (struct wire_rect){ 0 };
	surface->serial++;
}

void surface_attach(struct surface *surface, struct canvas *canvas)
{
	assert(!canvas->surface && canvas->side >= MAX(surface->width, surface->height));
	canvas->surface = surface;
	LIST_INSERT_HEAD(&surface->canvases, canvas, link);
}

void surface_detach(struct canvas *canvas)
{
	if (TAKE(canvas->surface))
		LIST_REMOVE(canvas, link);
}

static void copy_from_canvas(const struct surface *surface, const struct canvas *from, size_t start,
                             size_t count)
{
	struct canvas *canvas;

	memcpy(surface->pixels + start, from->pixels + start, sizeof(uint16_t) * count);
	LIST_FOREACH (canvas, &surface->canvases, link)
		if (canvas != from)
			memcpy(canvas->pixels + start, surface->pixels + start,
			       sizeof(uint16_t) * count);
}

void surface_take_run(struct surface *surface, const struct canvas *from, int y, int left,
                      int right)
{
	const uint16_t *drawn = from->pixels, *held = surface->pixels;
	size_t next = (size_t)y * surface->width + left;
	size_t end = next + (right - left);

	assert(from->surface == surface);
	if (LIST_FIRST(&surface->canvases) == from && !LIST_NEXT(from, link)) {
		copy_from_canvas(surface, from, next, end - next);
		return;
	}
	if (memcmp(held + next, drawn + next, sizeof(uint16_t) * (end - next)) == 0)
		return;

	/* A pixel that stays as it was is not passed on: another client may be drawing there. */
	while (next < end) {
		size_t start;

		while (next < end && drawn[next] == held[next])
			next++;
		for (start = next; next < end && drawn[next] != held[next];)
			next++;
		copy_from_canvas(surface, from, start, next - start);
	}
}
