/* The tables of chips. Each ends with an empty row. */
#pragma once

#include "controller.h"

/* The last two of three bytes, all three, or all four. */
#define ID(id) .value = (uint32_t)(id) << 8, .mask = 0x00FFFF00
#define ID_OF_THREE(bytes) .value = (uint32_t)(bytes) << 8, .mask = 0xFFFFFF00
#define ID_OF_FOUR(bytes) .value = (bytes), .mask = 0xFFFFFFFF

/* The first two bytes, as register 0 of a chip with index registers gives them. */
#define ID_FIRST(id) .value = (uint32_t)(id) << 16, .mask = 0xFFFF0000

/* The slowest of the known write timings, for a chip whose own is not known. */
#define UNKNOWN_WRITE_TIMING .write_cycle_ns = 100, .write_pulse_ns = 30

extern const struct controller dcs_chips[], dcs_clones[], dcs_other_tables[];
extern const struct controller index_chips[], index_clones[];

/* Rows for a DCS chip that gives no known ID. They have no init. The smallest memory is first. */
enum unknown_chip {
	UNKNOWN_CHIP_240X320,
	UNKNOWN_CHIP_320X240,
	UNKNOWN_CHIP_320X480,
	UNKNOWN_CHIP_COUNT,
};

extern const struct controller unknown_chips[UNKNOWN_CHIP_COUNT];
