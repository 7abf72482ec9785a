/*
 * A surface holds what clients have presented to the screen or to a layer. Each of its canvases is
 * a copy of it that a client draws on, and that follows what the others present. So drawing that is
 * never presented stays with the client that did it.
 */
#pragma once

#include <sys/queue.h>

#include "protocol.h"

struct canvas {
	struct surface *surface; /* NULL once it is retired */
	uint16_t *pixels;        /* canvas_file_size(side) bytes */
	int side;
	LIST_ENTRY(canvas) link;
};

struct surface {
	uint16_t *pixels; /* row by row, in the surface's own coordinates */
	int width, height;
	uint32_t serial;          /* goes up with each change of size */
	struct wire_rect changed; /* the box round all presents since the last resize or start */
	LIST_HEAD(, canvas) canvases;
};

void surface_init(struct surface *surface, uint16_t *pixels, int width, int height);

/* Retires its canvases. */
void surface_finish(struct surface *surface);

/* Keeps the top left corner, and retires the canvases. The pixels must have room for both sizes. */
void surface_resize(struct surface *surface, int width, int height, uint16_t fill);

/* From now on the canvas follows the surface. Its pixels are the caller's to fill in first. */
void surface_attach(struct surface *surface, struct canvas *canvas);
void surface_detach(struct canvas *canvas);

/* Detaches it, and sets the flag from which its clients learn of that. */
void canvas_retire(struct canvas *canvas);

/*
 * Takes pixels left to right - 1 of row y from a canvas, and passes those that change to the other
 * canvases. The run may go on into the following rows.
 */
void surface_take_run(struct surface *surface, const struct canvas *from, int y, int left,
                      int right);
