/* Tests that write a pattern to the panel's memory and read it back. */
#include <string.h>

#include "diag.h"
#include "family.h"
#include "log.h"

#define PATTERN_SIDE 32

struct pattern {
	struct window window;
	uint32_t count;
	uint16_t pixels[PATTERN_SIDE * PATTERN_SIDE];
};

void diag_fill_with_noise(uint16_t *pixels, size_t count, uint32_t seed)
{
	for (size_t i = 0; i < count; i++) {
		seed = seed * 1664525 + 1013904223;
		pixels[i] = seed >> 16;
	}
}

static void write_pattern(struct panel *panel, struct pattern *pattern, struct window window,
                          uint32_t seed)
{
	int width = window.column_end - window.column_start + 1;

	pattern->window = window;
	pattern->count = width * (window.page_end - window.page_start + 1);
	diag_fill_with_noise(pattern->pixels, pattern->count, seed);
	panel_write(panel, burst_from_corner(window, pattern->count), pattern->pixels, width);
}

static bool reads_back(struct panel *panel, const struct pattern *pattern)
{
	uint16_t pixels[ARRAY_SIZE(pattern->pixels)];

	return panel_read(panel, pattern->window, pixels, NULL) == 0 &&
	       memcmp(pixels, pattern->pixels, pattern->count * sizeof(pixels[0])) == 0;
}

static bool find_pixel_form(struct panel *panel, const struct pattern *pattern, int dummy)
{
	static const enum pixel_format formats[] = { PIXEL_RGB666, PIXEL_RGB565 };

	for (int order = 0; order < PIXEL_ORDER_COUNT; order++) {
		for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
			panel->pixel_order = order;
			panel->pixel_read = panel_memory_read(panel, dummy, formats[i]);
			if (reads_back(panel, pattern))
				return true;
		}
	}
	return false;
}

static bool find_dummy(struct panel *panel, const struct pattern *pattern)
{
	for (const int *dummy = panel_dummies_to_try(panel); *dummy != DUMMIES_END; dummy++)
		if (find_pixel_form(panel, pattern, *dummy))
			return true;
	return false;
}

void probe_read_format(struct panel *panel)
{
	struct pattern pattern;
	bool found;

	panel->reads_singly = false;
	panel->reads_pixels = bus_max_read(panel->bus) > 0;
	if (!panel->reads_pixels)
		return;

	write_pattern(panel, &pattern, (struct window){ 0, PANEL_MIN_SIDE - 1, 0, 1 }, 1);
	found = find_dummy(panel, &pattern);
	if (!found && panel->family->may_read_singly) {
		panel->reads_singly = true;
		found = find_dummy(panel, &pattern);
	}
	panel->reads_pixels = found;
	if (!found) {
		panel->pixel_order = PIXEL_ORDER_PLAIN;
		log_debug("panel: no way of reading gives back the pixels that were written");
		return;
	}
	log_debug("panel: pixels are read after a dummy of %d, in %zu bytes%s%s%s",
	          panel->pixel_read.dummy, pixel_format_size(panel->pixel_read.format),
	          panel->pixel_order & PIXEL_ORDER_RED_BLUE_SWAPPED ? ", red and blue swapped" : "",
	          panel->pixel_order & PIXEL_ORDER_LOW_BYTE_FIRST ? ", low byte first" : "",
	          panel->reads_singly ? ", one at a time" : "");
}

/* The pixels are read back after a full window command, which every chip understands. */
bool probe_window(struct panel *panel, struct window from, struct window to)
{
	int width = to.column_end - to.column_start + 1;
	int stride = from.column_end - from.column_start + 1;
	struct pattern whole, part;

	panel->window = WINDOW_UNKNOWN;
	write_pattern(panel, &whole, from, 2);
	write_pattern(panel, &part, to, 3);
	for (uint32_t i = 0; i < part.count; i++) {
		int x = to.column_start - from.column_start + (int)i % width;
		int y = to.page_start - from.page_start + (int)i / width;

		whole.pixels[y * stride + x] = part.pixels[i];
	}
	panel->window = WINDOW_UNKNOWN;
	return reads_back(panel, &whole);
}

/*
 * A reset leaves a window as large as memory, so a long run of pixels shows where its rows end. No
 * address is sent that the chip might lack.
 */
bool probe_row_length(struct panel *panel, int length)
{
	const struct window run = { 0, length + PANEL_MIN_SIDE - 1, 0, 0 };
	struct pattern pattern;

	panel_reset(panel);
	panel_set_format(panel, bus_get_format(panel->bus));
	panel->geometry = (struct geometry){ .width = PANEL_MIN_SIDE, .height = PANEL_MIN_SIDE };
	panel->family->set_address_mode(panel);
	panel->window = run;
	write_pattern(panel, &pattern, run, 4);

	memmove(pattern.pixels, pattern.pixels + length,
	        PANEL_MIN_SIDE * sizeof(pattern.pixels[0]));
	pattern.window = (struct window){ 0, PANEL_MIN_SIDE - 1, 1, 1 };
	pattern.count = PANEL_MIN_SIDE;
	return reads_back(panel, &pattern);
}

bool probe_round_trip(struct panel *panel, int pixel_count)
{
	struct window window = {
		.column_end = MIN(PATTERN_SIDE, panel->geometry.width) - 1,
		.page_end = MIN(PATTERN_SIDE, panel->geometry.height) - 1,
	};
	struct pattern pattern;

	for (int done = 0; done < pixel_count; done += (int)pattern.count) {
		write_pattern(panel, &pattern, window, 6 + done);
		if (!reads_back(panel, &pattern))
			return false;
	}
	return true;
}
