/* Memory writes and scrolling, and what they cost. */
#include <assert.h>

#include "convert.h"
#include "family.h"

struct burst burst_from_corner(struct window window, uint32_t count)
{
	return (struct burst){ .window = window,
		               .pixel_count = count,
		               .column = window.column_start,
		               .page = window.page_start };
}

struct window panel_get_window(const struct panel *panel)
{
	return panel->window;
}

bool panel_is_too_narrow(const struct panel *panel, struct window window)
{
	bool exchanged = panel->geometry.address_mode & ADDRESS_EXCHANGE_AXES;
	int width = window.column_end - window.column_start + 1;

	return width < (exchanged ? panel->narrowest.height : panel->narrowest.width);
}

static void write_burst(struct panel *panel, struct burst burst, const uint16_t *row, int stride)
{
	enum pixel_format format = bus_get_format(panel->bus);
	typeof(convert_to_rgb565) *convert =
		format == PIXEL_RGB565 ? convert_to_rgb565 : convert_to_rgb666;
	size_t pixel_size = pixel_format_size(format);
	size_t width = burst.window.column_end - burst.column + 1, column = 0;

	panel->family->set_window(panel, burst);
	bus_command(panel->bus, panel->family->write_command, NULL, 0);

	/* Rows of the frame's full width lie end to end, and are converted as one. */
	if (width == (size_t)stride)
		width = burst.pixel_count;
	for (size_t left = burst.pixel_count, chunk; left > 0; left -= chunk) {
		uint8_t *bytes = bus_pixel_room(panel->bus, &chunk);

		chunk = MIN(chunk, left);
		for (size_t done = 0, count; done < chunk; done += count, column += count) {
			if (column == width) {
				column = 0;
				row += stride;
			}
			count = MIN(width - column, chunk - done);
			convert(row + column, count, bytes + done * pixel_size);
		}
		bus_pixels(panel->bus, bytes, chunk * pixel_size);
	}
}

void panel_write(struct panel *panel, struct burst burst, const uint16_t *first, int stride)
{
	uint32_t width;

	burst.column = MAX(burst.column, burst.window.column_start);
	burst.page = MAX(burst.page, burst.window.page_start);
	width = burst.window.column_end - burst.column + 1;
	assert(burst.column == burst.window.column_start || burst.pixel_count <= width);

	if (!panel_is_too_narrow(panel, burst.window)) {
		write_burst(panel, burst, first, stride);
		return;
	}
	for (uint32_t done = 0; done < burst.pixel_count; done += width) {
		struct burst row = burst;

		row.pixel_count = MIN(width, burst.pixel_count - done);
		row.page += done / width;
		write_burst(panel, row, first + done / width * stride, stride);
	}
}

/* A chip that scrolls all of its memory would show what lies beyond a shorter glass. */
enum scroll_axis panel_scroll_axis(const struct panel *panel)
{
	const struct glass *glass = &panel->glass;

	if (!panel->settings->scroll || !panel->controller->scrolls ||
	    (panel->family->scrolls_whole_memory && glass->size.height != glass->memory.height))
		return SCROLL_AXIS_NONE;
	return panel->geometry.address_mode & ADDRESS_EXCHANGE_AXES ? SCROLL_AXIS_X : SCROLL_AXIS_Y;
}

/*
 * Chips count memory's own lines, which run against the screen's when the addresses are mirrored.
 */
bool panel_scroll(struct panel *panel, struct scroll scroll)
{
	const struct geometry *geometry = &panel->geometry;
	bool reversed = (geometry->address_mode & ADDRESS_MIRROR_Y) &&
	                panel->controller->mirroring == MIRRORS_ADDRESSES;
	int first = scroll.start + (geometry->address_mode & ADDRESS_EXCHANGE_AXES
	                                    ? geometry->column_offset
	                                    : geometry->page_offset);
	struct scroll_area area = panel->scroll_area;
	int offset = 0;

	if (scroll_equals(scroll, panel->scroll))
		return false;
	panel->scroll = scroll;

	/* To stop scrolling, any area will do. */
	if (scroll.length > 0) {
		assert(!panel->family->scrolls_whole_memory ||
		       scroll.length == panel->glass.memory.height);
		area.top = reversed ? panel->glass.memory.height - first - scroll.length : first;
		area.length = scroll.length;
		offset = (reversed ? scroll.length - scroll.offset : scroll.offset) % scroll.length;
	}
	panel->family->scroll(panel, area, area.top + offset);
	panel->scroll_area = area;
	return true;
}

struct cost_model panel_get_cost_model(const struct panel *panel)
{
	struct bus_cost cost = bus_get_cost(panel->bus);
	struct cost_model cost_model = {
		.pixel_ns = cost.pixel_ns,
		.message_pixels = cost.message_pixels,
		.message_ns = cost.message_ns,
		.scroll_axis = panel_scroll_axis(panel),
		.scrolls_whole_screen = panel->family->scrolls_whole_memory,
	};

	panel->family->fill_costs(panel, cost, &cost_model);
	return cost_model;
}
