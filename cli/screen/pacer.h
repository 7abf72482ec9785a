/*
 * Holds programs to 60 frames a second.
 *
 * gud has no vertical blank. A page flip is complete when we have answered its transfers, so a late
 * answer is the only brake. Nothing marks the end of a frame, and newer kernels send each damaged
 * rectangle as a transfer of its own. So a transfer counts as the start of a new frame when it
 * repaints a pixel of the present one. Text that a console adds is therefore never held back.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "lcd.h"

#define PACER_AREAS_MAX 64 /* a frame of more rectangles counts as several */

/* It starts as zeros. Times are in nanoseconds of CLOCK_MONOTONIC. */
struct pacer {
	struct lcd_rect areas[PACER_AREAS_MAX]; /* of the present frame */
	size_t count;
	int64_t frame_ns; /* when the present frame was let through */
};

/* Notes a transfer, and returns whether it starts a new frame. */
bool pacer_add(struct pacer *pacer, struct lcd_rect area);

/* For a new frame: returns when to answer, which is now or later. */
int64_t pacer_schedule(struct pacer *pacer, int64_t now_ns);
