/* What follows from the settings once the controller is known. There is no I/O here. */
#pragma once

#include "panel_settings.h"

/* The visible part of the controller's memory, in pixels of memory's own x and y. */
struct glass {
	int x, y;
	struct size size, memory;
	uint8_t upright; /* the enum address_mode mirrors of rotation 0 */
	bool bgr, invert;
};

/* The screen under one address mode. The offsets lead from its pixels to the chip's addresses. */
struct geometry {
	int rotation;
	uint8_t address_mode; /* enum address_mode */
	int width, height;
	int column_offset, page_offset;
	bool transposed, flipped; /* by tftd; the fields above describe the result */
};

/* The configured offset, or else the usual one for a glass of this size. */
struct size layout_offset(const struct controller *controller,
                          const struct panel_settings *settings);

int layout_glass(const struct controller *controller, const struct panel_settings *settings,
                 struct glass *glass, struct error *error);

/* With along_scan, the chip is left to mirror memory's x only. */
struct geometry layout_geometry(const struct glass *glass, int rotation, bool mirror,
                                bool along_scan);

/* Picks the format on the wire, or says why the chosen one cannot work. */
int layout_format(const struct controller *controller, const struct panel_settings *settings,
                  const struct bus_settings *wiring, enum pixel_format *format,
                  struct error *error);

/* Says why the chip cannot be driven on this bus, if it cannot. */
int layout_check_bus(const struct controller *controller, const struct bus_settings *wiring,
                     struct error *error);
