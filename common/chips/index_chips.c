/* The chips with index registers, and their clones. */
#include "index.h"
#include "tables.h"

/* clang-format off */
static const uint8_t ili9325_init[] = {
	/* oscillator */
	REGISTER(0x00, 0x0001), DELAY(50),
	/* drivers, porches and interface */
	REGISTER(0x01, 0x0100), REGISTER(0x02, 0x0700), REGISTER(0x03, 0x1030),
	REGISTER(0x04, 0x0000), REGISTER(0x08, 0x0202), REGISTER(0x09, 0x0000),
	REGISTER(0x0A, 0x0000), REGISTER(0x0C, 0x0000), REGISTER(0x0D, 0x0000),
	REGISTER(0x0F, 0x0000),
	/* supplies, step by step */
	REGISTER(0x10, 0x0000), REGISTER(0x11, 0x0007), REGISTER(0x12, 0x0000),
	REGISTER(0x13, 0x0000), DELAY(200), REGISTER(0x10, 0x1690), REGISTER(0x11, 0x0227),
	DELAY(50), REGISTER(0x12, 0x001A), DELAY(50), REGISTER(0x13, 0x1800),
	REGISTER(0x29, 0x002A), DELAY(50),
	/* gamma */
	REGISTER(0x30, 0x0000), REGISTER(0x31, 0x0000), REGISTER(0x32, 0x0000),
	REGISTER(0x35, 0x0206), REGISTER(0x36, 0x0808), REGISTER(0x37, 0x0007),
	REGISTER(0x38, 0x0201), REGISTER(0x39, 0x0000), REGISTER(0x3C, 0x0000),
	REGISTER(0x3D, 0x0000),
	/* gate scan, partial images and timing */
	REGISTER(0x60, 0xA700), REGISTER(0x90, 0x0010), REGISTER(0x92, 0x0000),
	REGISTER(0x93, 0x0003), REGISTER(0x95, 0x1100), REGISTER(0x97, 0x0000),
	REGISTER(0x98, 0x0000), REGISTER(0x07, 0x0133),
};

static const uint8_t ili9320_init[] = {
	/* oscillator */
	REGISTER(0xE5, 0x8000), REGISTER(0x00, 0x0001),
	/* drivers, porches and interface */
	REGISTER(0x01, 0x0100), REGISTER(0x02, 0x0700), REGISTER(0x03, 0x1030),
	REGISTER(0x04, 0x0000), REGISTER(0x08, 0x0202), REGISTER(0x09, 0x0000),
	REGISTER(0x0A, 0x0000), REGISTER(0x0C, 0x0000), REGISTER(0x0D, 0x0000),
	REGISTER(0x0F, 0x0000),
	/* supplies, step by step */
	REGISTER(0x10, 0x0000), REGISTER(0x11, 0x0007), REGISTER(0x12, 0x0000),
	REGISTER(0x13, 0x0000), DELAY(50), REGISTER(0x10, 0x17B0), REGISTER(0x11, 0x0007),
	DELAY(10), REGISTER(0x12, 0x013A), DELAY(10), REGISTER(0x13, 0x1A00),
	REGISTER(0x29, 0x000C), DELAY(10),
	/* gamma */
	REGISTER(0x30, 0x0000), REGISTER(0x31, 0x0505), REGISTER(0x32, 0x0004),
	REGISTER(0x35, 0x0006), REGISTER(0x36, 0x0707), REGISTER(0x37, 0x0105),
	REGISTER(0x38, 0x0002), REGISTER(0x39, 0x0707), REGISTER(0x3C, 0x0704),
	REGISTER(0x3D, 0x0807),
	/* gate scan, partial images and timing */
	REGISTER(0x60, 0x2700), REGISTER(0x80, 0x0000), REGISTER(0x81, 0x0000),
	REGISTER(0x82, 0x0000), REGISTER(0x83, 0x0000), REGISTER(0x84, 0x0000),
	REGISTER(0x85, 0x0000), REGISTER(0x90, 0x0010), REGISTER(0x92, 0x0000),
	REGISTER(0x93, 0x0003), REGISTER(0x95, 0x0110), REGISTER(0x97, 0x0000),
	REGISTER(0x98, 0x0000), REGISTER(0x07, 0x0173), DELAY(50),
};

static const uint8_t lgdp4535_init[] = {
	/* supplies, step by step */
	REGISTER(0x15, 0x0030), REGISTER(0x9A, 0x0010), REGISTER(0x11, 0x0020),
	REGISTER(0x10, 0x3428), REGISTER(0x12, 0x0002), REGISTER(0x13, 0x1038), DELAY(40),
	REGISTER(0x12, 0x0012), DELAY(40), REGISTER(0x10, 0x3420), REGISTER(0x13, 0x3045),
	DELAY(70),
	/* gamma */
	REGISTER(0x30, 0x0000), REGISTER(0x31, 0x0402), REGISTER(0x32, 0x0307),
	REGISTER(0x33, 0x0304), REGISTER(0x34, 0x0004), REGISTER(0x35, 0x0401),
	REGISTER(0x36, 0x0707), REGISTER(0x37, 0x0305), REGISTER(0x38, 0x0610),
	REGISTER(0x39, 0x0610),
	/* drivers, porches and interface */
	REGISTER(0x01, 0x0100), REGISTER(0x02, 0x0300), REGISTER(0x03, 0x1030),
	REGISTER(0x08, 0x0808), REGISTER(0x0A, 0x0008),
	/* gate scan and timing */
	REGISTER(0x60, 0x2700), REGISTER(0x90, 0x013E), REGISTER(0x92, 0x0100),
	REGISTER(0x93, 0x0100), REGISTER(0xA0, 0x3000), REGISTER(0xA3, 0x0010),
	REGISTER(0x07, 0x0133),
};

static const uint8_t st7781_init[] = {
	/* drivers, porches and interface */
	REGISTER(0x01, 0x0100), REGISTER(0x02, 0x0700), REGISTER(0x03, 0x1030),
	REGISTER(0x08, 0x0302), REGISTER(0x09, 0x0000), REGISTER(0x0A, 0x0008),
	/* supplies, step by step */
	REGISTER(0x10, 0x0000), REGISTER(0x11, 0x0005), REGISTER(0x12, 0x0000),
	REGISTER(0x13, 0x0000), DELAY(100), REGISTER(0x10, 0x12B0), DELAY(50),
	REGISTER(0x11, 0x0007), DELAY(50), REGISTER(0x12, 0x008C), REGISTER(0x13, 0x1700),
	REGISTER(0x29, 0x0020), DELAY(50),
	/* gamma */
	REGISTER(0x30, 0x0000), REGISTER(0x31, 0x0106), REGISTER(0x32, 0x0101),
	REGISTER(0x35, 0x0106), REGISTER(0x36, 0x0203), REGISTER(0x37, 0x0000),
	REGISTER(0x38, 0x0707), REGISTER(0x39, 0x0204), REGISTER(0x3C, 0x0106),
	REGISTER(0x3D, 0x0103),
	/* gate scan and timing */
	REGISTER(0x60, 0xA700), REGISTER(0x90, 0x0030), REGISTER(0x07, 0x0133),
};

static const uint8_t lgdp4532_init[] = {
	/* oscillator, and the supplies step by step */
	REGISTER(0x00, 0x0001), REGISTER(0x10, 0x0628), REGISTER(0x12, 0x0006),
	REGISTER(0x11, 0x0040), REGISTER(0x12, 0x0016), DELAY(50), REGISTER(0x10, 0x5660),
	DELAY(100),
	/* gamma */
	REGISTER(0x30, 0x0000), REGISTER(0x31, 0x0402), REGISTER(0x32, 0x0106),
	REGISTER(0x33, 0x0700), REGISTER(0x34, 0x0104), REGISTER(0x35, 0x0301),
	REGISTER(0x36, 0x0707), REGISTER(0x37, 0x0305), REGISTER(0x38, 0x0208),
	REGISTER(0x39, 0x0F0B), DELAY(100), REGISTER(0x07, 0x0133),
};

static const uint8_t r61505v_init[] = {
	/* oscillator, calibration, gate scan and porches */
	REGISTER(0x00, 0x0001), REGISTER(0xA4, 0x0001), DELAY(10), REGISTER(0x60, 0x2700),
	REGISTER(0x08, 0x0808),
	/* gamma */
	REGISTER(0x30, 0x0214), REGISTER(0x31, 0x3715), REGISTER(0x32, 0x0604),
	REGISTER(0x33, 0x0E16), REGISTER(0x34, 0x2211), REGISTER(0x35, 0x1500),
	REGISTER(0x36, 0x8507), REGISTER(0x37, 0x1407), REGISTER(0x38, 0x1403),
	REGISTER(0x39, 0x0020),
	/* frame rate, and the supplies step by step */
	REGISTER(0x90, 0x0015), REGISTER(0x10, 0x0410), REGISTER(0x11, 0x0237),
	REGISTER(0x29, 0x0046), REGISTER(0x2A, 0x0046), REGISTER(0x12, 0x0189),
	REGISTER(0x13, 0x1100), DELAY(150), REGISTER(0x12, 0x01B9),
	/* drivers, partial images and timing */
	REGISTER(0x01, 0x0100), REGISTER(0x02, 0x0200), REGISTER(0x03, 0x1030),
	REGISTER(0x09, 0x0001), REGISTER(0x0A, 0x0000), REGISTER(0x0D, 0x0000),
	REGISTER(0x0E, 0x0030), REGISTER(0x80, 0x0000), REGISTER(0x81, 0x0000),
	REGISTER(0x82, 0x005F), REGISTER(0x92, 0x0100), REGISTER(0x93, 0x0701), DELAY(80),
	REGISTER(0x07, 0x0100),
};

static const uint8_t r61580_init[] = {
	/* calibration, gate scan and porches */
	REGISTER(0xA4, 0x0001), DELAY(100), REGISTER(0x60, 0xA700), REGISTER(0x08, 0x0808),
	/* gamma */
	REGISTER(0x30, 0x0203), REGISTER(0x31, 0x080F), REGISTER(0x32, 0x0401),
	REGISTER(0x33, 0x050B), REGISTER(0x34, 0x3330), REGISTER(0x35, 0x0B05),
	REGISTER(0x36, 0x0005), REGISTER(0x37, 0x0F08), REGISTER(0x38, 0x0302),
	REGISTER(0x39, 0x3033),
	/* frame rate and supplies */
	REGISTER(0x90, 0x0018), REGISTER(0x10, 0x0530), REGISTER(0x11, 0x0237),
	REGISTER(0x12, 0x01BF), REGISTER(0x13, 0x1000), DELAY(200),
	/* drivers, VCOM, partial images and timing */
	REGISTER(0x01, 0x0100), REGISTER(0x02, 0x0200), REGISTER(0x03, 0x1030),
	REGISTER(0x09, 0x0001), REGISTER(0x0A, 0x0008), REGISTER(0x0C, 0x0000),
	REGISTER(0x0D, 0xD000), REGISTER(0x0E, 0x0030), REGISTER(0x0F, 0x0000),
	REGISTER(0x29, 0x002E), REGISTER(0x80, 0x0000), REGISTER(0x81, 0x0000),
	REGISTER(0x82, 0x005F), REGISTER(0x93, 0x0701), REGISTER(0x07, 0x0100),
};

static const uint8_t ssd1289_init[] = {
	/* oscillator and supplies */
	REGISTER(0x00, 0x0001), REGISTER(0x03, 0xA8A4), REGISTER(0x0C, 0x0000),
	REGISTER(0x0D, 0x000A), REGISTER(0x0E, 0x2B00), REGISTER(0x1E, 0x00B7),
	/* drivers, porches and interface */
	REGISTER(0x01, 0x2B3F), REGISTER(0x02, 0x0600), REGISTER(0x10, 0x0000),
	REGISTER(0x11, 0x6070), REGISTER(0x05, 0x0000), REGISTER(0x06, 0x0000),
	REGISTER(0x16, 0xEF1C), REGISTER(0x17, 0x0003), REGISTER(0x07, 0x0233),
	REGISTER(0x0B, 0x0000), REGISTER(0x0F, 0x0000),
	/* gamma */
	REGISTER(0x30, 0x0707), REGISTER(0x31, 0x0204), REGISTER(0x32, 0x0204),
	REGISTER(0x33, 0x0502), REGISTER(0x34, 0x0507), REGISTER(0x35, 0x0204),
	REGISTER(0x36, 0x0204), REGISTER(0x37, 0x0502), REGISTER(0x3A, 0x0302),
	REGISTER(0x3B, 0x0302),
	/* write masks and frame rate */
	REGISTER(0x23, 0x0000), REGISTER(0x24, 0x0000), REGISTER(0x25, 0x8000),
};

static const uint8_t ili9225_init[] = {
	/* supplies, step by step */
	REGISTER(0x10, 0x0000), REGISTER(0x11, 0x0000), REGISTER(0x12, 0x0000),
	REGISTER(0x13, 0x0000), REGISTER(0x14, 0x0000), DELAY(40), REGISTER(0x11, 0x0018),
	REGISTER(0x12, 0x6121), REGISTER(0x13, 0x006F), REGISTER(0x14, 0x495F),
	REGISTER(0x10, 0x0800), DELAY(10), REGISTER(0x11, 0x103B), DELAY(50),
	/* drivers, porches and interface */
	REGISTER(0x01, 0x011C), REGISTER(0x02, 0x0100), REGISTER(0x03, 0x1030),
	REGISTER(0x08, 0x0808), REGISTER(0x0B, 0x1100), REGISTER(0x0C, 0x0000),
	REGISTER(0x0F, 0x0D01), REGISTER(0x15, 0x0020),
	/* gate scan and partial image */
	REGISTER(0x30, 0x0000), REGISTER(0x34, 0x00DB), REGISTER(0x35, 0x0000),
	/* gamma */
	REGISTER(0x50, 0x0000), REGISTER(0x51, 0x0808), REGISTER(0x52, 0x080A),
	REGISTER(0x53, 0x000A), REGISTER(0x54, 0x0A08), REGISTER(0x55, 0x0808),
	REGISTER(0x56, 0x0000), REGISTER(0x57, 0x0A00), REGISTER(0x58, 0x0710),
	REGISTER(0x59, 0x0710), REGISTER(0x07, 0x1017),
};

static const uint8_t hx8347g_init[] = {
	/* timing and source drivers */
	COMMAND(0x2E, 0x89), COMMAND(0x29, 0x8F), COMMAND(0x2B, 0x02), COMMAND(0xE2, 0x00),
	COMMAND(0xE4, 0x01), COMMAND(0xE5, 0x10), COMMAND(0xE6, 0x01), COMMAND(0xE7, 0x10),
	COMMAND(0xE8, 0x70), COMMAND(0xF2, 0x00), COMMAND(0xEA, 0x00), COMMAND(0xEB, 0x20),
	COMMAND(0xEC, 0x3C), COMMAND(0xED, 0xC8), COMMAND(0xE9, 0x38), COMMAND(0xF1, 0x01),
	/* voltages, oscillator, and the supplies step by step */
	COMMAND(0x1B, 0x1A), COMMAND(0x1A, 0x02), COMMAND(0x24, 0x61), COMMAND(0x25, 0x5C),
	COMMAND(0x18, 0x36), COMMAND(0x19, 0x01), COMMAND(0x1F, 0x88), DELAY(5),
	COMMAND(0x1F, 0x80), DELAY(5), COMMAND(0x1F, 0x90), DELAY(5), COMMAND(0x1F, 0xD4),
	DELAY(5),
	/* the glass */
	COMMAND(0x36, 0x09),
};

static const uint8_t hx8347d_init[] = {
	/* source drivers */
	COMMAND(0xEA, 0x00), COMMAND(0xEB, 0x20), COMMAND(0xEC, 0x0C), COMMAND(0xED, 0xC4),
	COMMAND(0xE8, 0x40), COMMAND(0xE9, 0x38), COMMAND(0xF1, 0x01), COMMAND(0xF2, 0x10),
	COMMAND(0x27, 0xA3),
	/* voltages, oscillator, and the supplies step by step */
	COMMAND(0x1B, 0x1B), COMMAND(0x1A, 0x01), COMMAND(0x24, 0x2F), COMMAND(0x25, 0x57),
	COMMAND(0x23, 0x8D), COMMAND(0x18, 0x36), COMMAND(0x19, 0x01), COMMAND(0x01, 0x00),
	COMMAND(0x1F, 0x88), DELAY(5), COMMAND(0x1F, 0x80), DELAY(5), COMMAND(0x1F, 0x90),
	DELAY(5), COMMAND(0x1F, 0xD0), DELAY(5),
	/* the glass */
	COMMAND(0x36, 0x00),
};

static const uint8_t ili932x_defaults[] = {
	REGISTER(0x01, 0x0100), REGISTER(0x03, 0x1030), REGISTER(0x07, 0x0133),
	REGISTER(0x60, 0xA700), REGISTER(0x61, 0x0001),
};

static const uint8_t ssd1289_defaults[] = {
	REGISTER(0x01, 0x2B3F), REGISTER(0x11, 0x6070), REGISTER(0x07, 0x0233),
	REGISTER(0x10, 0x0000), REGISTER(0x42, 0x0000), REGISTER(0x48, 0x0000),
	REGISTER(0x49, 0x013F), REGISTER(0x4A, 0x0000), REGISTER(0x4B, 0x0000),
};

static const uint8_t ili9225_defaults[] = {
	REGISTER(0x01, 0x011C), REGISTER(0x03, 0x1030), REGISTER(0x07, 0x1017),
	REGISTER(0x10, 0x0800), REGISTER(0x31, 0x00DB), REGISTER(0x32, 0x0000),
};

#define TWO_FRAMES_MS 40

#define ILI932X_LAYOUT \
	.entry_mode = 0x03, \
	.cursor_x = 0x20, .cursor_y = 0x21, \
	.x_start = 0x50, .x_end = 0x51, .y_start = 0x52, .y_end = 0x53, \
	.scroll_line = 0x6A, .scroll_enable = { 0x61, 0x0002 }, \
	.source_reversed = { 0x01, 0x0100 }, .gate_reversed = { 0x60, 0x8000 }, \
	.bgr = { 0x03, 0x1000 }, .not_inverted = { 0x61, 0x0001 }, \
	.defaults = SEQUENCE_OF(ili932x_defaults), \
	.spi_start_byte = true

#define GATES_FIRST \
	.display_on = { 0x07, 0x0003 }, \
	.on = { { 0x0001, TWO_FRAMES_MS }, { 0x0021, 1 }, { 0x0023, TWO_FRAMES_MS } }

static const struct register_map ili932x_map = {
	ILI932X_LAYOUT,
	GATES_FIRST,
	.off = { { 0x0131, TWO_FRAMES_MS }, { 0x0130, TWO_FRAMES_MS } },
	.supplies = { { 0x10, 0x1070 }, { 0x12, 0x0010 } },
	.sleep = { 0x10, 0x0002 },
};

/* For chips whose power registers have other fields. Only their display is turned off. */
static const struct register_map lookalike_map = { ILI932X_LAYOUT, GATES_FIRST };
static const struct register_map renesas_map = { ILI932X_LAYOUT, .display_on = { 0x07, 0x0100 } };

static const struct register_map ssd1289_map = {
	.entry_mode = 0x11, .display_on = { 0x07, 0x0003 },
	.cursor_x = 0x4E, .cursor_y = 0x4F,
	.x_start = 0x44, .x_end = 0x44, .y_start = 0x45, .y_end = 0x46,
	.scroll_line = 0x41, .scroll_enable = { 0x07, 0x0200 },
	.source_reversed = { 0x01, 0x4000 }, .gate_reversed = { 0x01, 0x0200 },
	.bgr = { 0x01, 0x0800 }, .not_inverted = { 0x01, 0x2000 },
	.sleep = { 0x10, 0x0001 },
	.defaults = SEQUENCE_OF(ssd1289_defaults),
};

static const struct register_map ili9225_map = {
	.entry_mode = 0x03, .display_on = { 0x07, 0x0003 },
	.cursor_x = 0x20, .cursor_y = 0x21,
	.x_start = 0x37, .x_end = 0x36, .y_start = 0x39, .y_end = 0x38,
	.scroll_line = 0x33,
	.source_reversed = { 0x01, 0x0100 }, .gate_reversed = { 0x01, 0x0200 },
	.bgr = { 0x03, 0x1000 }, .not_inverted = { 0x07, 0x0004 },
	.sleep = { 0x10, 0x0001 },
	.on = { { 0x0012, 50 } },
	.defaults = SEQUENCE_OF(ili9225_defaults),
	.spi_short_index = true,
};

/* Only the ILI9325's timing is published, so all have that. */
#define CHIP(model, chip_family, width, height) \
	.key = (model), \
	.family = (chip_family), \
	.memories = { { width, height } }, \
	.bgr = true, \
	.timing = { .write_cycle_ns = 100, .write_pulse_ns = 50, .spi_hz = 16000000 }, \
	.fastest_spi_hz = 48000000, \
	.rgb565_on_spi = true

#define CURSOR_CHIP(model, register_map) CHIP(model, FAMILY_INDEX, 240, 320), .map = &(register_map)
#define DRIVEN_BY(table) .init = SEQUENCE_OF(table), .scrolls = true

/* Which of the glass's drivers run backwards on the usual module, as the datasheets name them. */
#define SS .driver_mirrors = ADDRESS_MIRROR_X
#define GS .driver_mirrors = ADDRESS_MIRROR_Y
#define SS_AND_GS .driver_mirrors = (ADDRESS_MIRROR_X | ADDRESS_MIRROR_Y)

const struct controller index_chips[] = {
	{ CURSOR_CHIP("ili9325", ili932x_map), DRIVEN_BY(ili9325_init), .name = "ILI9325",
	  SS_AND_GS, .ids = { { ID_FIRST(0x9325) }, { ID_FIRST(0x6809), "RM68090" } } },
	{ CURSOR_CHIP("ili9328", ili932x_map), DRIVEN_BY(ili9325_init), .name = "ILI9328",
	  SS_AND_GS, .ids = { { ID_FIRST(0x9328) } } },
	{ CURSOR_CHIP("ili9320", ili932x_map), DRIVEN_BY(ili9320_init), .name = "ILI9320",
	  SS, .ids = { { ID_FIRST(0x9320) }, { ID_FIRST(0x5408), "SPFD5408" },
		   { ID_FIRST(0x1505), "R61505" } } },
	{ CURSOR_CHIP("lgdp4535", lookalike_map), DRIVEN_BY(lgdp4535_init), .name = "LGDP4535",
	  SS, .ids = { { ID_FIRST(0x4535) } } },
	{ CHIP("hx8347g", FAMILY_HX8347, 240, 320), DRIVEN_BY(hx8347g_init), .name = "HX8347G",
	  SS, .ids = { { ID_FIRST(0x7575) }, { ID_FIRST(0x9595), "HX8347-I" },
		   { ID_FIRST(0x6767), "HX8367-A" } } },
	{ CHIP("hx8347d", FAMILY_HX8347, 240, 320), DRIVEN_BY(hx8347d_init), .name = "HX8347D",
	  .ids = { { ID_FIRST(0x4747) } } },
	{ CURSOR_CHIP("ssd1289", ssd1289_map), DRIVEN_BY(ssd1289_init), .name = "SSD1289",
	  GS, .ids = { { ID_FIRST(0x8989) } } },
	{ CHIP("ili9225", FAMILY_INDEX, 176, 220), .map = &ili9225_map, DRIVEN_BY(ili9225_init),
	  .name = "ILI9225",
	  SS, .ids = { { ID_FIRST(0x9225) }, { ID_FIRST(0x9226), "ILI9226" },
		   { ID_FIRST(0x6813), "RM68130" } } },
	{ NULL },
};

#define TALL_GLASS "has a 240x400 glass and other registers"

const struct controller index_clones[] = {
	{ CURSOR_CHIP("ili9325", ili932x_map), DRIVEN_BY(ili9325_init), .name = "ILI9331",
	  SS, .ids = { { ID_FIRST(0x9331) }, { ID_FIRST(0x9335), "ILI9335" } } },
	{ CURSOR_CHIP("ili9320", ili932x_map), DRIVEN_BY(ili9320_init), .name = "ILI9320-like",
	  SS_AND_GS, .ids = { { ID_FIRST(0x0001) } } },

	{ CURSOR_CHIP("ili9325", lookalike_map), .init = SEQUENCE_OF(st7781_init), .name = "ST7781",
	  SS_AND_GS, .aliases = "ST7783", .ids = { { ID_FIRST(0x7783) } } },
	{ CURSOR_CHIP("ili9325", renesas_map), DRIVEN_BY(r61505v_init), .name = "R61505V",
	  SS, .ids = { { ID_FIRST(0xB505) }, { ID_FIRST(0xC505), "R61505W" } } },
	{ CURSOR_CHIP("ili9325", renesas_map), DRIVEN_BY(r61580_init), .name = "R61580",
	  SS_AND_GS, .ids = { { ID_FIRST(0x1580) } } },
	{ CURSOR_CHIP("lgdp4535", lookalike_map), DRIVEN_BY(lgdp4532_init), .name = "LGDP4532",
	  SS, .ids = { { ID_FIRST(0x4532) } } },

	{ .name = "UC8230", .ids = { { ID_FIRST(0x8230) } },
	  .refusal = "changes its colour order with the rotation and needs a set-up of its own" },
	{ .name = "S6D0154", .ids = { { ID_FIRST(0x0154) } },
	  .refusal = "needs a set-up of its own" },
	{ .name = "SSD1297", .ids = { { ID_FIRST(0x9797) } },
	  .refusal = "takes three bytes for each pixel" },
	{ .name = "HX8352-A", .refusal = TALL_GLASS,
	  .ids = { { ID_FIRST(0x5252) }, { ID_FIRST(0x0065), "HX8352-B" },
		   { ID_FIRST(0x6565), "HX8352-B" } } },
	{ .name = "ILI9326", .refusal = TALL_GLASS,
	  .ids = { { ID_FIRST(0x9326) }, { ID_FIRST(0x5420), "SPFD5420" },
		   { ID_FIRST(0x7793), "ST7793" }, { ID_FIRST(0xB509), "R61509V" } } },
	{ NULL },
};
/* clang-format on */
