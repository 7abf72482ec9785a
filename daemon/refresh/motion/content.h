/*
 * Tells video from text and user interfaces, by sampling what changed. A half-sent frame of video
 * still looks like video, but a half-sent page of text cannot be read.
 */
#pragma once

#include <stdbool.h>

#include "refresh/plan/planner.h"

/* A distance between pixels that makes an edge: about a sixth of the way from black to white. */
#define CONTENT_SHARP 300

/* Text is told from the video around it in square blocks, this many pixels on a side. */
#define CONTENT_BLOCK 32

/* Counts of samples, halved at each frame. Each kind is a subset of the one before. */
struct content_votes {
	int busy;                     /* samples that changed, and are not of one colour */
	int drawn;                    /* with hard edges and no grain */
	int lettering;                /* with a stroke, and next to another that has one */
	int busy_rows, lettered_rows; /* rows of blocks that hold such samples */
};

struct content {
	bool *near_text; /* for each block of the screen, in a square that holds it either way up */
	int side;
	bool transposed;
	bool has_text;     /* whether any block is near text */
	uint16_t *columns; /* a block row's sampled rows, gathered from a transposed frame */
	int phase;         /* moves the sampled rows, so that no line pitch escapes them */
	struct content_votes votes;
};

int content_init(struct content *content, int width, int height);
void content_finish(struct content *content);

/* Whether the damage is mostly video. transposed is as in struct frame. */
bool content_is_video(struct content *content, const struct frame_diff *diff, bool transposed);

/*
 * Whether that call found changing text in or beside a block; column and row count blocks of
 * memory.
 */
bool content_has_text_at(const struct content *content, int column, int row);
