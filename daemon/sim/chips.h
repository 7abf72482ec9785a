/* What sets one controller apart from another, and its clones from it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "error.h"

enum sim_quirk {
	SIM_START_ONLY_WINDOW = 1 << 0, /* 2Ah and 2Bh take effect after two parameters */
	SIM_EXCESS_WRAPS = 1 << 1,      /* pixels past the window's end are defined, by F6h */
	SIM_RESET_KEEPS_MODES = 1 << 2, /* 01h leaves 36h and 3Ah alone */
	SIM_NO_SERIAL_565 = 1 << 3,     /* SPI takes three bytes a pixel whatever 3Ah says */
	SIM_SERIAL_ID4 = 1 << 4,        /* D3h answers on SPI without an index */
	SIM_HIMAX_ID = 1 << 5,          /* D0h answers once B9h has unlocked it */
	SIM_SDO_ALWAYS_DRIVEN = 1 << 6, /* even with CS high */
	SIM_SIZE_STRAPS = 1 << 7,       /* GM pins widen the memory to 132x132 or 132x162 */
	SIM_B6_FLIPS = 1 << 8,          /* B6h's second parameter has SS and GS */
	SIM_B8_FLIPS = 1 << 9,          /* bit 0 of B8h is GS */
	SIM_36_FLIPS = 1 << 10,         /* bits 1 and 0 of 36h flip the display */
	SIM_C0_FLIPS = 1 << 11,         /* C0h's first parameter has GS, BGR and SS */
	SIM_C0_TOGGLES_36 = 1 << 12,    /* C0h reverses the meaning of the bits of 36h */
	SIM_D0_PROGRAMS = 1 << 13,      /* D0h writes non-volatile memory */
	SIM_B0_UNLOCKS = 1 << 14,       /* vendor commands need B0h 00h first */
	SIM_F0_UNLOCKS_ID = 1 << 15,    /* on SPI, D3h needs F0h C3h and F0h 96h first */
	SIM_FUSSY = 1 << 16,            /* no NOP while awake; 2Ah and 2Bh only together */
	SIM_NO_SCROLL = 1 << 17,
	SIM_INVERTED = 1 << 18,      /* shows a negative until told to invert */
	SIM_QUIET = 1 << 19,         /* drives the bus only for a register that it has */
	SIM_SLOW_WAKE = 1 << 20,     /* takes no command for 120 ms after its first 11h */
	SIM_SLOW_INIT = 1 << 21,     /* takes vendor commands at 10 MHz at most */
	SIM_START_BYTE = 1 << 22,    /* on SPI a byte at the head of each frame stands for DC */
	SIM_PHASE_RESETS = 1 << 23,  /* every byte with DC low is a whole index */
	SIM_WIDE_WINDOWS = 1 << 24,  /* a window is at least 5 wide and 2 high */
	SIM_ONLY_ID_READS = 1 << 25, /* the other index registers read as 0 */
	SIM_SCANLINE_HALVED = 1 << 26,
	SIM_SCANLINE_FALSE_ZERO = 1 << 27, /* at times, when 45h follows drawing */
	SIM_SCANLINE_HARMS = 1 << 28,
	SIM_SCROLLS_AT_ONCE = 1 << 29, /* and not from the next vsync */
	SIM_ANY_SIZE = 1 << 30,
	SIM_CLAMPS_WINDOWS = 1U << 31, /* to its memory; others drop the pixels outside it */
};

enum sim_scan_rate {
	SIM_RATE_FIXED,
	SIM_RATE_BY_B1, /* with the porches in B5h */
	SIM_RATE_BY_C6, /* with the porches in B2h */
};

/* How the memory is read. Unless told, a MIPI or Himax chip gives three bytes a pixel. */
enum sim_read_quirk {
	SIM_PARALLEL_READ_565 = 1 << 0, /* two, if that is the format written, on 8080 */
	SIM_SERIAL_READ_565 = 1 << 1,   /* the same on SPI */
	SIM_READ_NEEDS_666 = 1 << 2,    /* garbage while 3Ah says RGB565 */
	SIM_READ_ZEROS = 1 << 3,
	SIM_READ_GARBAGE = 1 << 4,
	SIM_READ_SWAPPED = 1 << 5,   /* red and blue change places */
	SIM_READ_IN_PLACE = 1 << 6,  /* the address does not move on */
	SIM_READ_LOW_FIRST = 1 << 7, /* the two bytes of a pixel change places */
	SIM_READ_ONE_DUMMY = 1 << 8, /* one cycle on 8 lines, where a whole word is usual */
	SIM_FIRST_READ_GARBLED = 1 << 9,
};

#define SIM_READ_565 (SIM_PARALLEL_READ_565 | SIM_SERIAL_READ_565)

/* Some bits of a register. A field left out does not exist, and reads as 0. */
struct sim_field {
	uint8_t index;
	uint16_t mask;
};

/* Where a chip with 16-bit index registers keeps each setting. */
struct sim_layout {
	/* These act as pixels are written. */
	struct sim_field entry_mode, bgr, flip_x;
	struct sim_field cursor_x, cursor_y, x_start, x_end, y_start, y_end;

	/* These act on the display. */
	struct sim_field flip_y, positive;
	struct sim_field scroll_on, scroll_amount, scroll_first, scroll_last;
	struct sim_field display; /* on with all its bits set */
	struct sim_field power;   /* on with any */
	struct sim_field sleep;

	bool starts_asleep, sleep_locks;
	bool short_serial_index; /* on SPI, an index is one byte */
	int reset_ms, wake_ms;

	/* Hex ranges, such as "00-04 07". */
	const char *registers, *otp_registers;
};

extern const struct sim_layout sim_ili9325_layout, sim_ili9325_clone_layout, sim_lgdp4535_layout,
	sim_ssd1289_layout, sim_ili9225_layout;

/* Of a chip that is known only by its ID, so that no register may be written. */
extern const struct sim_layout sim_unknown_layout;

/* A register beyond 04h and D3h that names the chip. */
struct sim_signature {
	uint8_t command, size;
	uint64_t bytes;
};

struct sim_chip {
	const char *name;
	const struct sim_family *family; /* MIPI DCS if left out */
	const struct sim_layout *layout; /* of 16-bit index registers */
	int width, height;
	unsigned quirks, reading;
	enum sim_scan_rate scan_rate;
	uint8_t ignored_modes; /* bits of 36h */

	uint32_t display_id; /* the three bytes of 04h */
	uint32_t id;         /* those of D3h, or register 0; 0 where there is none */
	struct sim_signature signature;
	uint8_t index_command, index_enable; /* pick one byte of D3h on SPI */
	int serial_dummy_clocks;             /* before the pixels of 2Eh, on 4-wire SPI */

	int write_cycle_ns, write_pulse_ns;
	int serial_write_mhz; /* the most that drivers report to work, well above the rating */

	/* The usual module: how its glass lies over the memory. */
	bool mirror_x, mirror_y, bgr, needs_inversion;
};

int sim_chip_find(const char *name, struct sim_chip *chip, struct error *error);

/* Variants are separated by commas, and may be empty. A clone replaces the controller named. */
int sim_chip_find_variant(const char *name, const char *variant_list, struct sim_chip *chip,
                          struct error *error);
