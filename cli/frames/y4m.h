/* YUV4MPEG2: a line that describes the video, then for each frame a line and planes of samples. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "error.h"

#define Y4M_MAGIC "YUV4MPEG2 "
#define Y4M_FRAME_MAGIC "FRAME"
#define Y4M_LINE_MAX 1024
#define Y4M_SIDE_MAX 8192

struct ratio {
	int numerator, denominator; /* zeros where it is not known */
};

struct y4m {
	int width, height;
	struct ratio rate;   /* frames a second */
	struct ratio aspect; /* a pixel's width to its height */
	const struct y4m_sampling *sampling;
	int depth; /* bits of a sample; more than 8 take two bytes */
	bool full_range;
};

/* Reads what follows Y4M_MAGIC on the first line, which it cuts up. */
int y4m_parse_header(char *line, struct y4m *y4m, struct error *error);

size_t y4m_frame_size(const struct y4m *y4m);

/*
 * Writes row y as 0xXXRRGGBB pixels. Y4M does not name its colour matrix, so it is taken to be
 * BT.601, as in ffmpeg.
 */
void y4m_convert_row(const struct y4m *y4m, const uint8_t *frame, int y, uint32_t *pixels);
