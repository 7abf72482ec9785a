/* Does in software what the address mode would: exchanges the axes, and reverses the rows. */
#include <string.h>

#include "family.h"
#include "scanout.h"
#include "transpose.h"

bool panel_is_transformed(const struct panel *panel)
{
	return panel->geometry.transposed || panel->geometry.flipped;
}

bool panel_is_transposed(const struct panel *panel)
{
	return panel->geometry.transposed;
}

struct size panel_get_transformed_size(const struct panel *panel)
{
	return (struct size){ panel->geometry.width, panel->geometry.height };
}

struct row_range panel_transform_rows(const struct panel *panel, const uint16_t *screen,
                                      struct row_range rows, uint16_t *transformed)
{
	const struct geometry *geometry = &panel->geometry;
	ptrdiff_t width = geometry->width, height = geometry->height;
	ptrdiff_t step = geometry->flipped ? -width : width;
	uint16_t *origin = geometry->flipped ? transformed + (height - 1) * width : transformed;
	int y = rows.first, end = rows.first + rows.count;

	if (!geometry->transposed) {
		for (; y < end; y++)
			memcpy(origin + y * step, screen + y * width, width * sizeof(*screen));
		return geometry->flipped ? (struct row_range){ geometry->height - end, rows.count }
		                         : rows;
	}
	transpose(screen + y * height, geometry->height, rows.count, origin + y, step);
	return (struct row_range){ 0, rows.count > 0 ? geometry->height : 0 };
}

struct window panel_transform_window(const struct panel *panel, struct window area)
{
	int last = panel->geometry.height - 1;

	if (panel->geometry.transposed)
		area = (struct window){ area.page_start, area.page_end, area.column_start,
			                area.column_end };
	if (panel->geometry.flipped)
		area = (struct window){ area.column_start, area.column_end, last - area.page_end,
			                last - area.page_start };
	return area;
}

void panel_transform_back(const struct panel *panel, struct window window,
                          const uint16_t *transformed, uint16_t *pixels)
{
	int columns = window.column_end - window.column_start + 1;
	int pages = window.page_end - window.page_start + 1;

	for (int page = 0; page < pages; page++) {
		int line = panel->geometry.flipped ? pages - 1 - page : page;

		for (int column = 0; column < columns; column++)
			pixels[panel->geometry.transposed ? column * pages + line
			                                  : line * columns + column] =
				*transformed++;
	}
}
