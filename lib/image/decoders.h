/* Each decoder reads a file from its first byte. */
#pragma once

#include "anim_canvas.h"
#include "picture.h"
#include "source.h"

/* A still format feeds the picture row by row. */
int decode_bmp(struct source *source, struct picture *picture);
int decode_jpeg(struct source *source, struct picture *picture);
int decode_png(struct source *source, struct picture *picture);

/* A format that can move puts one frame after another on a canvas. */
struct frame_decoder {
	/* The source must outlive the state. */
	int (*open)(struct source *source, void **state);
	/* Returns -ENODATA after the last frame. */
	int (*next)(void *state, struct anim_canvas *canvas);
	void (*close)(void *state);
};

extern const struct frame_decoder gif_decoder;
extern const struct frame_decoder webp_decoder;

struct format {
	const char *name;
	size_t offset;
	const char *magic;

	/* A format that can be read has one of these two. */
	int (*decode)(struct source *source, struct picture *picture);
	const struct frame_decoder *frames;

	const char *how_to_enable;
};

/* Takes no byte from the source. A format that cannot be read is an error. */
int format_recognise(struct source *source, const struct format **format);
