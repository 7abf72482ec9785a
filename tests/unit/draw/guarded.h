/* A small canvas with a margin round it, to catch drawing that strays. */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <string.h>

#include "lcd.h"
#include "unit.h"

#define GUARDED_WIDTH 48
#define GUARDED_HEIGHT 32
#define GUARDED_MARGIN 2
#define PAPER 0x1111
#define INK 0xFFFF

struct guarded_canvas {
	struct lcd_canvas canvas;
	uint16_t memory[GUARDED_HEIGHT + 2 * GUARDED_MARGIN][GUARDED_WIDTH + 2 * GUARDED_MARGIN];
};

static const struct lcd_rect whole_canvas = { 0, 0, GUARDED_WIDTH, GUARDED_HEIGHT };

static inline struct lcd_canvas *guarded_init(struct guarded_canvas *target)
{
	memset(target->memory, PAPER & 0xFF, sizeof(target->memory));
	target->canvas =
		(struct lcd_canvas){ &target->memory[GUARDED_MARGIN][GUARDED_MARGIN], GUARDED_WIDTH,
		                     GUARDED_HEIGHT, GUARDED_WIDTH + 2 * GUARDED_MARGIN };
	return &target->canvas;
}

static inline uint16_t *pixel_at(struct guarded_canvas *target, int64_t x, int64_t y)
{
	return &target->memory[y + GUARDED_MARGIN][x + GUARDED_MARGIN];
}

static inline bool rect_holds(struct lcd_rect rect, int64_t x, int64_t y)
{
	return x >= rect.x && x - rect.x < rect.width && y >= rect.y && y - rect.y < rect.height;
}

/* A call's result must lie on the canvas and hold every pixel that the call changed. */
static inline void assert_drawn_within(struct guarded_canvas *target, struct lcd_rect drawn)
{
	assert_true(drawn.x >= 0 && drawn.x + drawn.width <= GUARDED_WIDTH);
	assert_true(drawn.y >= 0 && drawn.y + drawn.height <= GUARDED_HEIGHT);
	for (int y = -GUARDED_MARGIN; y < GUARDED_HEIGHT + GUARDED_MARGIN; y++)
		for (int x = -GUARDED_MARGIN; x < GUARDED_WIDTH + GUARDED_MARGIN; x++)
			if (*pixel_at(target, x, y) != PAPER && !rect_holds(drawn, x, y))
				fail_msg("%d,%d changed, outside the area reported", x, y);
}

#define assert_canvases_equal(one, other)                                                          \
	assert_memory_equal((one)->memory, (other)->memory, sizeof((one)->memory))

#define assert_rect_equal(rect, ...)                                                               \
	do {                                                                                       \
		struct lcd_rect actual = (rect);                                                   \
		struct lcd_rect expected = { __VA_ARGS__ };                                        \
		assert_memory_equal(&actual, &expected, sizeof(actual));                           \
	} while (0)

/* Mostly on or near the canvas, and otherwise anywhere, with a liking for the ends of int. */
static inline int random_coordinate(uint32_t *seed)
{
	switch (random_below(seed, 12)) {
	case 0:
		return INT_MAX - random_below(seed, 3);
	case 1:
		return INT_MIN + random_below(seed, 3);
	case 2:
		return (int)random_next(seed);
	default:
		return random_below(seed, 70) - 12;
	}
}

static inline struct lcd_rect random_rect(uint32_t *seed)
{
	struct lcd_rect rect;

	rect.x = random_coordinate(seed);
	rect.y = random_coordinate(seed);
	rect.width = random_coordinate(seed);
	rect.height = random_coordinate(seed);
	return rect;
}
