/* How long things take on a bus. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The two terms that the meter measures on this Pi. */
struct bus_speed {
	uint32_t call_ns;  /* an SPI message or an 8080 command, apart from its time on the wire */
	float wire_factor; /* how many times longer words take than the configured clock says */
	bool call_is_measured, wire_is_measured; /* otherwise they are assumed */
};

/* The costs derived from those terms, for one framing and pixel format. */
struct bus_cost {
	uint32_t command_ns;   /* a command, with the DC changes and messages it brings */
	uint32_t parameter_ns; /* each parameter byte */
	uint32_t pixel_ns;     /* each pixel */

	/* A long burst costs message_ns more for each further message_pixels; 0 if never. */
	uint32_t message_pixels;
	uint32_t message_ns;
};
