/* The doctor's tests that tell a faulty data line by what it does to pixels. */
#include <string.h>

#include "bus/words.h"
#include "convert.h"
#include "diag_family.h"

/* As many as the smallest glass holds, and an even number, which fills whole words. */
#define PIXELS (PANEL_MIN_SIDE * PANEL_MIN_SIDE)
#define BYTES (3 * PIXELS)

static const struct window corner = { 0, PANEL_MIN_SIDE - 1, 0, PANEL_MIN_SIDE - 1 };

struct round_trip {
	int width;
	uint32_t command_lines;
	enum pixel_format written_as, read_as;
	bool read_singly;
	uint16_t sent[PIXELS], received[PIXELS];
};

/* Changes pixels as the defect would, if they crossed the bus in one burst. */
static void cross_bus(struct defect defect, int width, enum pixel_format format, uint16_t *pixels,
                      int count)
{
	size_t pixel_size = pixel_format_size(format);
	size_t size = count * pixel_size;
	uint32_t words[BYTES];
	uint8_t bytes[BYTES];

	if (format == PIXEL_RGB565)
		convert_to_rgb565(pixels, count, bytes);
	else
		convert_to_rgb666(pixels, count, bytes);
	words_pack(width, format, bytes, size, words);
	for (size_t i = 0; i < words_for_bytes(width, format, size); i++)
		words[i] = defect_apply(defect, words[i]);
	words_unpack(width, format, words, bytes, size);
	for (int i = 0; i < count; i++)
		pixels[i] = panel_decode_pixel(format, bytes + i * pixel_size);
}

static bool predicts(struct defect defect, const struct round_trip *trip, bool chip_swaps)
{
	int run = trip->read_singly ? 1 : PIXELS;
	uint16_t pixels[PIXELS];

	memcpy(pixels, trip->sent, sizeof(pixels));
	cross_bus(defect, trip->width, trip->written_as, pixels, PIXELS);
	for (int i = 0; i < PIXELS && chip_swaps; i++)
		pixels[i] = swap_red_blue(pixels[i]);
	for (int i = 0; i < PIXELS; i += run)
		cross_bus(defect, trip->width, trip->read_as, pixels + i, run);
	return memcmp(pixels, trip->received, sizeof(pixels)) == 0;
}

/* The fault may have kept the panel from learning whether its chip swaps red and blue. */
static bool explains(struct defect defect, const void *trip)
{
	return predicts(defect, trip, false) || predicts(defect, trip, true);
}

/* A fault on the lines that carry commands would have garbled those too, so these are likelier. */
static bool explains_above_commands(struct defect defect, const void *data)
{
	const struct round_trip *trip = data;

	return (defect.lines & ~trip->command_lines) && explains(defect, trip);
}

static void write_pixels(struct panel *panel, struct round_trip *trip)
{
	trip->width = panel->wiring->width;
	trip->command_lines = 0xFFU << bus_byte_shift(panel->wiring);
	trip->written_as = bus_get_format(panel->bus);
	diag_fill_with_noise(trip->sent, PIXELS, 1);
	panel->window = WINDOW_UNKNOWN;
	panel_write(panel, burst_from_corner(corner, PIXELS), trip->sent, PANEL_MIN_SIDE);
}

/* Reads the test pixels in the given way, and lists the defects that would give the result. */
static void read_pixels(struct panel *panel, struct bus_read read, struct round_trip *trip,
                        struct suspects *suspects)
{
	const struct panel learned = *panel;

	panel->reads_pixels = true;
	panel->reads_singly = panel->family->may_read_singly;
	panel->pixel_read = read;
	panel->pixel_order = PIXEL_ORDER_PLAIN;
	panel->window = WINDOW_UNKNOWN;
	memset(trip->received, 0, sizeof(trip->received));
	panel_read(panel, corner, trip->received, NULL);
	trip->read_as = read.format;
	trip->read_singly = panel->reads_singly;

	panel->reads_pixels = learned.reads_pixels;
	panel->reads_singly = learned.reads_singly;
	panel->pixel_read = learned.pixel_read;
	panel->pixel_order = learned.pixel_order;
	if (trip->width == 0 || explains(NO_DEFECT, trip))
		return;
	suspects_find(suspects, trip->width, explains_above_commands, trip);
	if (suspects->count == 0)
		suspects_find(suspects, trip->width, explains, trip);
}

static bool is_blank(const uint16_t pixels[PIXELS])
{
	return memcmp(pixels, pixels + 1, (PIXELS - 1) * sizeof(pixels[0])) == 0;
}

bool panel_diag_find_defects(struct panel *panel, struct suspects *suspects)
{
	static const enum pixel_format formats[] = { PIXEL_RGB565, PIXEL_RGB666 };
	struct round_trip trip;
	bool blank = false;

	suspects->count = 0;
	write_pixels(panel, &trip);
	for (const int *dummy = panel_dummies_to_try(panel); *dummy != DUMMIES_END; dummy++) {
		for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
			read_pixels(panel, panel_memory_read(panel, *dummy, formats[i]), &trip,
			            suspects);
			if (suspects->count > 0)
				return true;
			blank |= is_blank(trip.received);
		}
	}
	return !blank && !panel->controller->reads_garbage;
}

/*
 * Commands test only eight lines. A swap among the others shows if pixels are written in RGB565 and
 * read in RGB666, which uses the lines differently. Not every chip can do that, so a mismatch
 * counts only if a defect explains it.
 */
void panel_diag_find_hidden_swaps(struct panel *panel, struct suspects *suspects)
{
	enum pixel_format format = bus_get_format(panel->bus);
	struct bus_read read = panel->pixel_read;
	struct round_trip trip;

	suspects->count = 0;
	if (panel->wiring->width < 16 || !controller_has_rgb666(panel->controller))
		return;
	panel_set_format(panel, PIXEL_RGB565);
	write_pixels(panel, &trip);
	panel_set_format(panel, PIXEL_RGB666);
	read.format = PIXEL_RGB666;
	read_pixels(panel, read, &trip, suspects);
	panel_set_format(panel, format);
}

bool panel_diag_try_rgb666(struct panel *panel)
{
	if (!controller_has_rgb666(panel->controller) || bus_get_format(panel->bus) == PIXEL_RGB666)
		return false;
	panel_set_format(panel, PIXEL_RGB666);
	probe_read_format(panel);
	return true;
}
