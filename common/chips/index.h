/* Where the chips with index registers keep what. */
#pragma once

#include "sequence.h"

#define REGISTER_ID 0x00
#define REGISTER_MEMORY 0x22

/* For tables of 16-bit registers. */
#define REGISTER(index, value) COMMAND(index, (value) >> 8, (value)&0xFF)

#define POWER_STEPS_MAX 4

/* Some bits of one register. A chip that lacks them has no mask. */
struct field {
	uint8_t index;
	uint16_t mask;
};

/* One step of switching the display: the display control's on value is sent, masked by mask. */
struct power_step {
	uint16_t mask;
	int pause_ms; /* after it; 0 ends a list */
};

/* Where a chip with a cursor keeps what. Window and cursor are in memory's own x and y. */
struct register_map {
	uint8_t entry_mode;
	struct field display_on; /* in the display control register */
	uint8_t cursor_x, cursor_y;
	uint8_t x_start, x_end; /* if they are one register, the end is its high byte */
	uint8_t y_start, y_end;
	uint8_t scroll_line;
	struct field source_reversed, gate_reversed;
	struct field bgr, not_inverted, scroll_enable;
	struct field supplies[2], sleep;

	struct power_step on[POWER_STEPS_MAX], off[POWER_STEPS_MAX];
	struct sequence defaults; /* for the registers that tftd relies on, if an init lacks them */

	bool spi_start_byte; /* else DC */
	bool spi_short_index;
};
