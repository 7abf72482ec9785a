/* Reads pixels from the controller's memory. */
#include <assert.h>
#include <byteswap.h>

#include "family.h"
#include "scanout.h"

#define CHUNK_BYTES 6144

const char *panel_explain_silence(const struct panel *panel)
{
	const struct bus_settings *wiring = panel->wiring;

	if (wiring->type == BUS_WAVESHARE)
		return "a Waveshare-style board's shift registers make it write-only";
	if (!wiring->read)
		return "bus.read = no makes the panel write-only";
	if (wiring->type != BUS_8080 && bus_max_read(panel->bus) == 0)
		return "on SPI with a DC pin this chip is write-only";
	if (wiring->type != BUS_8080)
		return "the panel answers only 00, FF or noise, so it is write-only; wire its SDO to MISO (GPIO 9), or set bus.read = no if it has none";
	if (wiring->rd == GPIO_NONE)
		return "without bus.rd the panel is write-only; wire RD and name its GPIO";
	return "the panel answers nothing but what undriven lines give, so it is write-only or not connected; run 'ili-cli doctor'";
}

uint16_t panel_decode_pixel(enum pixel_format format, const uint8_t *bytes)
{
	if (format == PIXEL_RGB565)
		return bytes[0] << 8 | bytes[1];
	return (bytes[0] >> 3) << 11 | (bytes[1] >> 2) << 5 | bytes[2] >> 3;
}

static uint16_t decode(const struct panel *panel, const uint8_t *bytes)
{
	uint16_t pixel = panel_decode_pixel(panel->pixel_read.format, bytes);

	if (panel->pixel_order & PIXEL_ORDER_LOW_BYTE_FIRST)
		pixel = bswap_16(pixel);
	if (panel->pixel_order & PIXEL_ORDER_RED_BLUE_SWAPPED)
		pixel = swap_red_blue(pixel);
	return pixel;
}

/* A chip that gives one pixel at a time may swap its bytes at the first try, so it gets two. */
static int read_burst(struct panel *panel, struct burst burst, uint8_t *bytes)
{
	size_t size = burst.pixel_count * pixel_format_size(panel->pixel_read.format);
	int r = 0;

	for (int tries = panel->reads_singly ? 2 : 1; tries > 0 && r == 0; tries--) {
		panel->family->set_window(panel, burst);
		r = bus_read(panel->bus, panel->pixel_read, bytes, size);
	}
	return r;
}

/* Each read sets its own window, since chips differ in how they continue an earlier read. */
static void read_memory(struct panel *panel, struct window area, uint16_t *pixels, int stride)
{
	size_t pixel_size = pixel_format_size(panel->pixel_read.format);
	size_t most_bytes = MIN(bus_max_read(panel->bus), CHUNK_BYTES);
	int most_pixels = panel->reads_singly ? 1 : (int)(most_bytes / pixel_size);
	int width = area.column_end - area.column_start + 1;
	int height = area.page_end - area.page_start + 1;
	int most_rows = panel_is_too_narrow(panel, area) ? 1 : MAX(most_pixels / width, 1);
	uint8_t bytes[CHUNK_BYTES];

	for (int y = 0; y < height; y += most_rows) {
		for (int x = 0; x < width; x += most_pixels) {
			int columns = MIN(width - x, most_pixels);
			int count = columns * MIN(height - y, most_rows);
			struct window window = area;

			window.column_start += x;
			window.page_start += y;
			if (read_burst(panel, burst_from_corner(window, count), bytes) < 0)
				return;
			for (int i = 0; i < count; i++)
				pixels[(y + i / columns) * stride + x + i % columns] =
					decode(panel, bytes + i * pixel_size);
		}
	}
}

/* Scrolling splits an area of the screen, so this reads each run of lines that is in one piece. */
static void read_scrolled(struct panel *panel, struct window area, uint16_t *pixels)
{
	bool sideways = panel_scroll_axis(panel) == SCROLL_AXIS_X;
	int first = sideways ? area.column_start : area.page_start;
	int last = sideways ? area.column_end : area.page_end;
	int stride = area.column_end - area.column_start + 1;

	for (int line = first, count; line <= last; line += count) {
		int16_t start = scroll_memory_line(&panel->scroll, line);
		struct window run = area;

		count = 1;
		while (line + count <= last &&
		       scroll_memory_line(&panel->scroll, line + count) == start + count)
			count++;
		if (sideways) {
			run.column_start = start;
			run.column_end = start + count - 1;
		} else {
			run.page_start = start;
			run.page_end = start + count - 1;
		}
		read_memory(panel, run, pixels + (line - first) * (sideways ? 1 : stride), stride);
	}
}

static int read_area(struct panel *panel, struct window area, uint16_t *pixels, struct error *error)
{
	enum pixel_format format = bus_get_format(panel->bus);
	bool change_format = panel->controller->reads_need_rgb666 && format != PIXEL_RGB666;

	assert(area.column_start >= 0 && area.column_end < panel->geometry.width);
	assert(area.page_start >= 0 && area.page_end < panel->geometry.height);
	if (!panel->reads_pixels && panel->identity.answered)
		return error_set(
			error, -EOPNOTSUPP,
			"no readback: the panel gives its ID, but not the pixels written to it; run 'ili-cli doctor'");
	if (!panel->reads_pixels)
		return error_set(error, -EOPNOTSUPP, "no readback: %s",
		                 panel_explain_silence(panel));

	if (change_format)
		panel_set_format(panel, PIXEL_RGB666);
	read_scrolled(panel, area, pixels);
	if (change_format)
		panel_set_format(panel, format);
	return panel_flush(panel, error);
}

int panel_read(struct panel *panel, struct window area, uint16_t *pixels, struct error *error)
{
	AUTO_FREE uint16_t *transformed = NULL;
	int r;

	if (!panel_is_transformed(panel))
		return read_area(panel, area, pixels, error);
	area = panel_transform_window(panel, area);
	transformed = calloc((size_t)(area.column_end - area.column_start + 1) *
	                             (area.page_end - area.page_start + 1),
	                     sizeof(*transformed));
	r = transformed ? read_area(panel, area, transformed, error) : error_no_memory(error);
	if (r == 0)
		panel_transform_back(panel, area, transformed, pixels);
	return r;
}
