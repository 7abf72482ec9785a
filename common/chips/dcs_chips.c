/* The DCS chips. Vendor commands have no shared names, so each is named in its comment. */
#include "dcs.h"
#include "tables.h"

static const struct scan_control ili9341_scan = {
	.rate = { .command = 0xB1, .count = 2, .parameters = { 0x00, 0x1B } },
	.fastest = 0x10,
	.slowest = 0x1F,
	.step_clocks = 1,
	.porches = { .command = 0xB5, .count = 4, .parameters = { 0x02, 0x02, 0x0A, 0x14 } },
	.front_index = 0,
	.back_index = 1,
};

static const struct scan_control st7789_scan = {
	.rate = { .command = 0xC6, .count = 1, .parameters = { 0x0F } },
	.fastest = 0x00,
	.slowest = 0x1F,
	.base_clocks = 250,
	.step_clocks = 16,
	.porches = { .command = 0xB2, .count = 5, .parameters = { 0x0C, 0x0C, 0x00, 0x33, 0x33 } },
	.front_index = 1,
	.back_index = 0,
};

/* clang-format off */
#define ILI9341_POWER_UP \
	COMMAND(0xCF, 0x00, 0xC1, 0x30),             /* power control B */ \
	COMMAND(0xED, 0x64, 0x03, 0x12, 0x81),       /* power-on sequence */ \
	COMMAND(0xE8, 0x85, 0x00, 0x78),             /* driver timing A */ \
	COMMAND(0xCB, 0x39, 0x2C, 0x00, 0x34, 0x02), /* power control A */ \
	COMMAND(0xF7, 0x20),                         /* pump ratio */ \
	COMMAND(0xEA, 0x00, 0x00)                    /* driver timing B */

#define ILI9341_DISPLAY \
	COMMAND(0xB1, 0x00, 0x13),                   /* 100 frames a second */ \
	COMMAND(0xB6, 0x08, 0x82, 0x27),             /* display function */ \
	COMMAND(0xF2, 0x00),                         /* one gamma curve for all colours */ \
	COMMAND(0x26, 0x01),                         /* that curve, then its two halves */ \
	COMMAND(0xE0, 0x0F, 0x31, 0x2B, 0x0C, 0x0E, 0x08, 0x4E, 0xF1, 0x37, 0x07, 0x10, 0x03, 0x0E, \
		0x09, 0x00), \
	COMMAND(0xE1, 0x00, 0x0E, 0x14, 0x03, 0x11, 0x07, 0x31, 0xC1, 0x48, 0x08, 0x0F, 0x0C, 0x31, \
		0x36, 0x0F)

static const uint8_t ili9341_init[] = {
	ILI9341_POWER_UP,
	COMMAND(0xC0, 0x23),         /* power control 1 */
	COMMAND(0xC1, 0x10),         /* power control 2 */
	COMMAND(0xC5, 0x3E, 0x28),   /* VCOM 1 */
	COMMAND(0xC7, 0x86),         /* VCOM 2 */
	ILI9341_DISPLAY,
};

/* Lower voltages, for glass on which the first table leaves stripes or a ghost of old pictures. */
static const uint8_t ili9341_low_voltage_init[] = {
	ILI9341_POWER_UP,
	COMMAND(0xC0, 0x10),       /* power control 1 */
	COMMAND(0xC1, 0x00),       /* power control 2 */
	COMMAND(0xC5, 0x30, 0x30), /* VCOM 1 */
	COMMAND(0xC7, 0xB7),       /* VCOM 2 */
	ILI9341_DISPLAY,
};

static const uint8_t ili9488_init[] = {
	COMMAND(0xF7, 0xA9, 0x51, 0x2C, 0x82), /* adjust control 3 */
	COMMAND(0xC0, 0x17, 0x15),             /* power control 1 */
	COMMAND(0xC1, 0x41),                   /* power control 2 */
	COMMAND(0xC5, 0x00, 0x12, 0x80),       /* VCOM */
	COMMAND(0xB0, 0x00),                   /* answer on SDO */
	COMMAND(0xB1, 0xA0),                   /* 61 frames a second */
	COMMAND(0xB4, 0x02),                   /* two-dot inversion */
	COMMAND(0xB6, 0x02, 0x02, 0x3B),       /* display function */
	COMMAND(0xB7, 0xC6),                   /* entry mode; then the two halves of the gamma curve */
	COMMAND(0xE0, 0x00, 0x03, 0x09, 0x08, 0x16, 0x0A, 0x3F, 0x78, 0x4C, 0x09, 0x0A, 0x08, 0x16,
		0x1A, 0x0F),
	COMMAND(0xE1, 0x00, 0x16, 0x19, 0x03, 0x0F, 0x05, 0x32, 0x45, 0x46, 0x04, 0x0E, 0x0D, 0x35,
		0x37, 0x0F),
};

static const uint8_t ili9486_init[] = {
	COMMAND(0xC0, 0x0E, 0x0E),             /* power control 1 */
	COMMAND(0xC1, 0x41, 0x00),             /* power control 2 */
	COMMAND(0xC2, 0x55),                   /* power control 3 */
	COMMAND(0xC5, 0x00, 0x00, 0x00, 0x00), /* VCOM; then the two halves of the gamma curve */
	COMMAND(0xE0, 0x0F, 0x1F, 0x1C, 0x0C, 0x0F, 0x08, 0x48, 0x98, 0x37, 0x0A, 0x13, 0x04,
		0x11, 0x0D, 0x00),
	COMMAND(0xE1, 0x0F, 0x32, 0x2E, 0x0B, 0x0D, 0x05, 0x47, 0x75, 0x37, 0x06, 0x10, 0x03,
		0x24, 0x20, 0x00),
};

static const uint8_t st7796s_init[] = {
	COMMAND(0xF0, 0xC3),             /* unlock, in two steps */
	COMMAND(0xF0, 0x96),
	COMMAND(0xB4, 0x01),             /* one-dot inversion */
	COMMAND(0xB6, 0x80, 0x02, 0x3B), /* display function; then output timing */
	COMMAND(0xE8, 0x40, 0x8A, 0x00, 0x00, 0x29, 0x19, 0xA5, 0x33),
	COMMAND(0xC1, 0x06),             /* power control 2 */
	COMMAND(0xC2, 0xA7),             /* power control 3 */
	COMMAND(0xC5, 0x18),             /* VCOM; then the two halves of the gamma curve */
	COMMAND(0xE0, 0xF0, 0x09, 0x0B, 0x06, 0x04, 0x15, 0x2F, 0x54, 0x42, 0x3C, 0x17, 0x14,
		0x18, 0x1B),
	COMMAND(0xE1, 0xE0, 0x09, 0x0B, 0x06, 0x04, 0x03, 0x2B, 0x43, 0x42, 0x3B, 0x16, 0x14,
		0x17, 0x1B),
	COMMAND(0xF0, 0x3C),             /* lock again */
	COMMAND(0xF0, 0x69),
};

static const uint8_t hx8357d_init[] = {
	COMMAND(0xB9, 0xFF, 0x83, 0x57),                         /* unlock */
	DELAY(150), DELAY(150),
	COMMAND(0xB3, 0x80, 0x00, 0x06, 0x06),                   /* answer on SDO */
	COMMAND(0xB6, 0x25),                                     /* VCOM */
	COMMAND(0xB0, 0x68),                                     /* oscillator */
	COMMAND(0xCC, 0x05),                                     /* panel direction */
	COMMAND(0xB1, 0x00, 0x15, 0x1C, 0x1C, 0x83, 0xAA),       /* power */
	COMMAND(0xC0, 0x50, 0x50, 0x01, 0x3C, 0x1E, 0x08),       /* source drivers */
	COMMAND(0xB4, 0x02, 0x40, 0x00, 0x2A, 0x2A, 0x0D, 0x78), /* display cycle; then gamma */
	COMMAND(0xE0, 0x02, 0x0A, 0x11, 0x1D, 0x23, 0x35, 0x41, 0x4B, 0x4B, 0x42, 0x3A, 0x27,
		0x1B, 0x08, 0x09, 0x03, 0x02, 0x0A, 0x11, 0x1D, 0x23, 0x35, 0x41, 0x4B,
		0x4B, 0x42, 0x3A, 0x27, 0x1B, 0x08, 0x09, 0x03, 0x00, 0x01),
};

static const uint8_t st7789v_init[] = {
	COMMAND(0xB2, 0x0C, 0x0C, 0x00, 0x33, 0x33), /* porches */
	COMMAND(0xB7, 0x35),                         /* gate voltages */
	COMMAND(0xBB, 0x28),                         /* VCOM */
	COMMAND(0xC2, 0x01, 0xFF),                   /* take the next two from commands */
	COMMAND(0xC3, 0x10),                         /* VRH */
	COMMAND(0xC4, 0x20),                         /* VDV */
	COMMAND(0xC6, 0x0F),                         /* 60 frames a second */
	COMMAND(0xD0, 0xA4, 0xA1),                   /* power control 1; then the gamma curve */
	COMMAND(0xE0, 0xD0, 0x00, 0x02, 0x07, 0x0A, 0x28, 0x32, 0x44, 0x42, 0x06, 0x0E, 0x12,
		0x14, 0x17),
	COMMAND(0xE1, 0xD0, 0x00, 0x02, 0x07, 0x0A, 0x28, 0x31, 0x54, 0x47, 0x0E, 0x1C, 0x17,
		0x1B, 0x1E),
};

#define RENESAS_DRIVE(panel_drive) \
	BARE_COMMAND(DCS_EXIT_SLEEP_MODE), \
	COMMAND(0xD0, 0x07, 0x42, 0x18),                    /* power */ \
	COMMAND(0xD1, 0x00, 0x07, 0x10),                    /* VCOM */ \
	COMMAND(0xD2, 0x01, 0x02),                          /* power in normal mode */ \
	COMMAND(0xC0, panel_drive, 0x3B, 0x00, 0x02, 0x11), /* panel drive */ \
	COMMAND(0xC5, 0x03),                                /* frame rate; then gamma */ \
	COMMAND(0xC8, 0x00, 0x32, 0x36, 0x45, 0x06, 0x16, 0x37, 0x75, 0x77, 0x54, 0x0C, 0x00), \
	DELAY(120)                                          /* for the supplies to rise */

static const uint8_t ili9481_init[] = { RENESAS_DRIVE(0x10) };
static const uint8_t r61581_init[] = { COMMAND(0xB0, 0x00) /* unlock */, RENESAS_DRIVE(0x12) };

/* Its maker explains few of these. */
static const uint8_t gc9a01_init[] = {
	BARE_COMMAND(0xEF), COMMAND(0xEB, 0x14),
	BARE_COMMAND(0xFE), BARE_COMMAND(0xEF), /* unlock */
	COMMAND(0xEB, 0x14), COMMAND(0x84, 0x40), COMMAND(0x85, 0xFF), COMMAND(0x86, 0xFF),
	COMMAND(0x87, 0xFF), COMMAND(0x88, 0x0A), COMMAND(0x89, 0x21), COMMAND(0x8A, 0x00),
	COMMAND(0x8B, 0x80), COMMAND(0x8C, 0x01), COMMAND(0x8D, 0x01), COMMAND(0x8E, 0xFF),
	COMMAND(0x8F, 0xFF),
	COMMAND(0xB6, 0x00, 0x20), /* display function */
	COMMAND(0x90, 0x08, 0x08, 0x08, 0x08), COMMAND(0xBD, 0x06), COMMAND(0xBC, 0x00),
	COMMAND(0xFF, 0x60, 0x01, 0x04),
	COMMAND(0xC3, 0x13), COMMAND(0xC4, 0x13), COMMAND(0xC9, 0x22), /* power control 2 to 4 */
	COMMAND(0xBE, 0x11), COMMAND(0xE1, 0x10, 0x0E), COMMAND(0xDF, 0x21, 0x0C, 0x02),
	COMMAND(0xF0, 0x45, 0x09, 0x08, 0x08, 0x26, 0x2A), /* gamma 1 to 4 */
	COMMAND(0xF1, 0x43, 0x70, 0x72, 0x36, 0x37, 0x6F),
	COMMAND(0xF2, 0x45, 0x09, 0x08, 0x08, 0x26, 0x2A),
	COMMAND(0xF3, 0x43, 0x70, 0x72, 0x36, 0x37, 0x6F),
	COMMAND(0xED, 0x1B, 0x0B), COMMAND(0xAE, 0x77), COMMAND(0xCD, 0x63),
	COMMAND(0x70, 0x07, 0x07, 0x04, 0x0E, 0x0F, 0x09, 0x07, 0x08, 0x03),
	COMMAND(0xE8, 0x34), /* frame rate */
	COMMAND(0x62, 0x18, 0x0D, 0x71, 0xED, 0x70, 0x70, 0x18, 0x0F, 0x71, 0xEF, 0x70, 0x70),
	COMMAND(0x63, 0x18, 0x11, 0x71, 0xF1, 0x70, 0x70, 0x18, 0x13, 0x71, 0xF3, 0x70, 0x70),
	COMMAND(0x64, 0x28, 0x29, 0xF1, 0x01, 0xF1, 0x00, 0x07),
	COMMAND(0x66, 0x3C, 0x00, 0xCD, 0x67, 0x45, 0x45, 0x10, 0x00, 0x00, 0x00),
	COMMAND(0x67, 0x00, 0x3C, 0x00, 0x00, 0x00, 0x01, 0x54, 0x10, 0x32, 0x98),
	COMMAND(0x74, 0x10, 0x85, 0x80, 0x00, 0x00, 0x4E, 0x00),
	COMMAND(0x98, 0x3E, 0x07),
};

static const uint8_t ili9163_init[] = {
	BARE_COMMAND(DCS_EXIT_SLEEP_MODE),
	COMMAND(0x26, 0x04),       /* gamma curve 3 */
	COMMAND(0xF2, 0x01),       /* with the two adjustments that follow */
	COMMAND(0xE0, 0x3F, 0x25, 0x1C, 0x1E, 0x20, 0x12, 0x2A, 0x90, 0x24, 0x11, 0x00, 0x00, 0x00,
		0x00, 0x00),
	COMMAND(0xE1, 0x20, 0x20, 0x20, 0x20, 0x05, 0x00, 0x15, 0xA7, 0x3D, 0x18, 0x25, 0x2A, 0x2B,
		0x2B, 0x3A),
	COMMAND(0xB1, 0x08, 0x08), /* frame rate */
	COMMAND(0xB4, 0x07),       /* frame inversion */
	COMMAND(0xC0, 0x0A, 0x02), /* power control 1 */
	COMMAND(0xC1, 0x02),       /* power control 2 */
	COMMAND(0xC5, 0x50, 0x5B), /* VCOM */
	COMMAND(0xC7, 0x40),       /* VCOM offset */
};

static const uint8_t ili9342c_init[] = {
	COMMAND(0xC8, 0xFF, 0x93, 0x42),       /* unlock */
	COMMAND(0xC0, 0x12, 0x12),             /* power control 1 */
	COMMAND(0xC1, 0x03),                   /* power control 2 */
	COMMAND(0xC5, 0xF2),                   /* VCOM */
	COMMAND(0xB0, 0xE0),                   /* RGB interface */
	COMMAND(0xF6, 0x01, 0x00, 0x00),       /* interface control */
	COMMAND(0xB6, 0x08, 0x82, 0x1D, 0x04), /* display function */
};

#define ILI9341 \
	.key = "ili9341", \
	.family = FAMILY_DCS, \
	.memories = { { 240, 320 } }, \
	.upright = ADDRESS_MIRROR_X, \
	.bgr = true, \
	.timing = { .write_cycle_ns = 66, .write_pulse_ns = 15, .spi_hz = 32000000 }, \
	.fastest_spi_hz = 75000000, \
	.rgb565_on_spi = true, \
	.scrolls = true, \
	.scan = &ili9341_scan, \
	.has_display_function = true, \
	.start_only = true
/* clang-format on */

const struct controller dcs_chips[] = {
	{
		ILI9341,
		.name = "ILI9341",
		.ids = { { ID(0x9341) }, { ID(0x9340), "ILI9340" } },
		.init = SEQUENCE_OF(ili9341_init),
	},
	{
		.key = "ili9488",
		.name = "ILI9488",
		.ids = { { ID(0x9488) }, { ID(0x9487), "ILI9487" } },
		.family = FAMILY_DCS,
		.memories = { { 320, 480 } },
		.upright = ADDRESS_MIRROR_X,
		.bgr = true,
		.timing = { .write_cycle_ns = 40, .write_pulse_ns = 15, .spi_hz = 27000000 },
		.fastest_spi_hz = 60000000,
		.scrolls = true,
		.init = SEQUENCE_OF(ili9488_init),
		.has_display_function = true,
		.may_lack_rgb565 = true,
	},
	{
		.key = "ili9486",
		.name = "ILI9486",
		.ids = { { ID(0x9486), .is_shared = true } }, /* with the RM68140 */
		.family = FAMILY_DCS,
		.memories = { { 320, 480 } },
		.upright = ADDRESS_MIRROR_X,
		.bgr = true,
		.timing = { .write_cycle_ns = 50, .write_pulse_ns = 15, .spi_hz = 20000000 },
		.fastest_spi_hz = 50000000,
		.scrolls = true,
		.init = SEQUENCE_OF(ili9486_init),
		.has_display_function = true,
	},
	{
		.key = "st7796s",
		.name = "ST7796S",
		.aliases = "ST7796",
		.ids = { { ID(0x7796) } },
		.family = FAMILY_DCS,
		.memories = { { 320, 480 } },
		.upright = ADDRESS_MIRROR_X,
		.bgr = true,
		.timing = { .write_cycle_ns = 66, .write_pulse_ns = 15, .spi_hz = 32000000 },
		.fastest_spi_hz = 80000000,
		.rgb565_on_spi = true,
		.scrolls = true,
		.init = SEQUENCE_OF(st7796s_init),
		.has_display_function = true,
	},
	{
		.key = "hx8357d",
		.name = "HX8357D",
		.aliases = "HX8357",
		/* A 240x320 clone answers 38 80 00. */
		.ids = { { ID_OF_THREE(0x008000) }, { ID(0x8357) } },
		.family = FAMILY_DCS,
		.memories = { { 320, 480 } },
		.upright = ADDRESS_MIRROR_X | ADDRESS_MIRROR_Y,
		.timing = { UNKNOWN_WRITE_TIMING, .spi_hz = 24000000 },
		.fastest_spi_hz = 52000000,
		.rgb565_on_spi = true,
		.scrolls = true,
		.init = SEQUENCE_OF(hx8357d_init),
	},
	{
		.key = "st7789v",
		.name = "ST7789V",
		.aliases = "ST7789",
		.ids = { { ID(0x8552) }, { ID_OF_THREE(0x8181B3) } },
		.family = FAMILY_DCS,
		.memories = { { 240, 320 } },
		.glasses = { { { 240, 280 }, { 0, 20 } },
	                     { { 135, 240 }, { 52, 40 } },
	                     { { 172, 320 }, { 34, 0 } },
	                     { { 170, 320 }, { 35, 0 } } },
		.timing = { .write_cycle_ns = 66, .write_pulse_ns = 15, .spi_hz = 40000000 },
		.fastest_spi_hz = 85000000,
		.rgb565_on_spi = true,
		.scrolls = true,
		.init = SEQUENCE_OF(st7789v_init),
		.scan = &st7789_scan,
		.reads_need_rgb666 = true,
	},
	/*
	 * Its vendor registers differ between the ST7735, R and S, so all keep their reset values.
	 */
	{
		.key = "st7735",
		.name = "ST7735",
		.aliases = "S6D02A1",
		.ids = { { ID(0x89F0) } },
		.family = FAMILY_DCS,
		.memories = { { 128, 160 }, { 132, 132 }, { 132, 162 } },
		.glasses = { { { 128, 128 }, { 2, 3 } }, { { 80, 160 }, { 26, 1 } } },
		.upright = ADDRESS_MIRROR_X | ADDRESS_MIRROR_Y,
		.timing = { .write_cycle_ns = 100, .write_pulse_ns = 30, .spi_hz = 15000000 },
		.fastest_spi_hz = 27000000,
		.rgb565_on_spi = true,
		.reads_need_rgb666 = true,
	},
	{
		.key = "ili9481",
		.name = "ILI9481",
		.ids = { { ID_OF_FOUR(0x02049481) } },
		.family = FAMILY_DCS,
		.memories = { { 320, 480 } },
		.upright = ADDRESS_MIRROR_X,
		.bgr = true,
		.timing = { UNKNOWN_WRITE_TIMING, .spi_hz = 12000000 },
		.fastest_spi_hz = 20000000,
		.scrolls = true,
		.init = SEQUENCE_OF(ili9481_init),
		.mirroring = MIRRORS_BY_FLIP_BITS,
	},
	{
		.key = "r61581",
		.name = "R61581",
		.ids = { { ID_OF_FOUR(0x01221581) } },
		.family = FAMILY_DCS,
		.memories = { { 320, 480 } },
		.upright = ADDRESS_MIRROR_X,
		.bgr = true,
		.timing = { UNKNOWN_WRITE_TIMING, .spi_hz = 20000000 },
		.fastest_spi_hz = 32000000,
		.rgb565_on_spi = true,
		.scrolls = true,
		.init = SEQUENCE_OF(r61581_init),
		.has_panel_drive = true,
	},
	{
		.key = "gc9a01",
		.name = "GC9A01",
		.ids = { { ID(0x9A01) } },
		.family = FAMILY_DCS,
		.memories = { { 240, 240 } },
		.bgr = true,
		.inverted = true,
		.timing = { UNKNOWN_WRITE_TIMING, .spi_hz = 32000000 },
		.fastest_spi_hz = 66000000,
		.rgb565_on_spi = true,
		.scrolls = true,
		.init = SEQUENCE_OF(gc9a01_init),
		.has_display_function = true,
		.pairs_ranges = true,
		.dislikes_nop = true,
	},
	{
		.key = "ili9163",
		.name = "ILI9163",
		.ids = { { ID_FIRST(0x9163) } },
		.family = FAMILY_DCS,
		.memories = { { 128, 160 },
	                      { 128, 128 },
	                      { 130, 130 },
	                      { 132, 132 },
	                      { 132, 162 },
	                      { 120, 160 } },
		.upright = ADDRESS_MIRROR_X | ADDRESS_MIRROR_Y,
		.bgr = true,
		.timing = { UNKNOWN_WRITE_TIMING, .spi_hz = 15000000 },
		.fastest_spi_hz = 27000000,
		.rgb565_on_spi = true,
		.scrolls = true,
		.init = SEQUENCE_OF(ili9163_init),
	},
	{
		.key = "ili9342c",
		.name = "ILI9342C",
		.aliases = "ILI9342",
		.ids = { { ID(0x9342) } },
		.family = FAMILY_DCS,
		.memories = { { 320, 240 } },
		.bgr = true,
		.timing = { .write_cycle_ns = 66, .write_pulse_ns = 15, .spi_hz = 32000000 },
		.fastest_spi_hz = 40000000,
		.rgb565_on_spi = true,
		.scrolls = true,
		.init = SEQUENCE_OF(ili9342c_init),
		.has_display_function = true,
	},
	{ NULL },
};

/* These have no ID of their own: the configuration has to name them. */
const struct controller dcs_other_tables[] = {
	{ ILI9341, .name = "ILI9341", .aliases = "ILI9341-low-voltage",
	  .init = SEQUENCE_OF(ili9341_low_voltage_init) },
	{
		.key = "dcs",
		.name = "MIPI-DCS",
		.aliases = "DCS",
		.family = FAMILY_DCS,
		.is_generic = true,
		.memories = { { 240, 320 } },
		.timing = { UNKNOWN_WRITE_TIMING, .spi_hz = 16000000 },
		.fastest_spi_hz = 80000000,
		.rgb565_on_spi = true,
		.may_lack_rgb565 = true,
		.pairs_ranges = true,
	},
	{ NULL },
};
