/* The MIPI Display Command Set, and the vendor commands that some of its chips share. */
#pragma once

#include <stdint.h>

enum dcs_command {
	DCS_NOP = 0x00,
	DCS_SOFT_RESET = 0x01,
	DCS_GET_DISPLAY_ID = 0x04,
	DCS_GET_POWER_MODE = 0x0A,
	DCS_GET_ADDRESS_MODE = 0x0B,
	DCS_GET_PIXEL_FORMAT = 0x0C,
	DCS_ENTER_SLEEP_MODE = 0x10,
	DCS_EXIT_SLEEP_MODE = 0x11,
	DCS_EXIT_INVERT_MODE = 0x20,
	DCS_ENTER_INVERT_MODE = 0x21,
	DCS_SET_DISPLAY_OFF = 0x28,
	DCS_SET_DISPLAY_ON = 0x29,
	DCS_SET_COLUMN_ADDRESS = 0x2A,
	DCS_SET_PAGE_ADDRESS = 0x2B,
	DCS_WRITE_MEMORY_START = 0x2C,
	DCS_READ_MEMORY_START = 0x2E,
	DCS_SET_SCROLL_AREA = 0x33,
	DCS_SET_TEAR_OFF = 0x34,
	DCS_SET_TEAR_ON = 0x35,
	DCS_SET_ADDRESS_MODE = 0x36,
	DCS_SET_SCROLL_START = 0x37,
	DCS_EXIT_IDLE_MODE = 0x38,
	DCS_ENTER_IDLE_MODE = 0x39,
	DCS_SET_PIXEL_FORMAT = 0x3A,
	DCS_GET_SCANLINE = 0x45,

	/* Vendor commands of some chips. */
	DCS_DISPLAY_FUNCTION = 0xB6,
	DCS_PANEL_DRIVE = 0xC0,
};

/* MADCTL, beside enum address_mode. The flips turn the glass's drivers, on the chips that have
 * them. */
enum dcs_address_mode {
	DCS_BGR = 0x08,
	DCS_FLIP_X = 0x02,
	DCS_FLIP_Y = 0x01,
};

/* In the second parameter of DCS_DISPLAY_FUNCTION. */
enum dcs_display_function {
	DCS_GATE_REVERSED = 0x40,
	DCS_SOURCE_REVERSED = 0x20,
};

enum dcs_power_mode {
	DCS_POWER_IDLE = 0x40,
	DCS_POWER_AWAKE = 0x10,
	DCS_POWER_DISPLAY_ON = 0x04,
};

enum dcs_pixel_format {
	DCS_FORMAT_RGB565 = 0x55,
	DCS_FORMAT_RGB666 = 0x66,
	DCS_FORMAT_BUS_MASK = 0x07,
};

/* In the first parameter of DCS_PANEL_DRIVE. */
enum panel_drive {
	DRIVE_SOURCE_REVERSED = 0x01,
	DRIVE_BGR = 0x02,
	DRIVE_GATE_REVERSED = 0x04,
};

#define SCAN_PARAMETERS_MAX 5

/* A vendor command, with the parameters that a reset leaves. */
struct scan_register {
	uint8_t command, count;
	uint8_t parameters[SCAN_PARAMETERS_MAX];
};

/* For a chip on which 45h is reported to work, and whose refresh rate has a known formula. */
struct scan_control {
	/* Its last parameter is the setting. A line takes base_clocks + setting * step_clocks. */
	struct scan_register rate;
	int fastest, slowest;
	int base_clocks, step_clocks;

	struct scan_register porches;
	int front_index, back_index;
};
