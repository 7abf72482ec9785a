/* Clones, straps, and the other readings of what the sources dispute. */
#include <string.h>

#include "chips.h"
#include "controller.h"
#include "words.h"

/* A field left out changes nothing. */
struct variant {
	const char *name, *clone_of;
	uint32_t id, display_id;
	struct sim_signature signature;
	const struct sim_layout *layout;
	unsigned gains, loses, reads, reads_not;
	int serial_dummy_clocks;
	int width, height;
	uint8_t ignored_modes;
	bool no_id;
	bool other_x, other_y, other_colors; /* than those of the usual module */
};

#define RENESAS(last) .no_id = true, .signature = { 0xBF, 4, 0x01221500 | (last) }

static const struct variant variants[] = {
	{ "read-2", .reads = SIM_READ_565 },
	{ "read-3", .reads_not = SIM_READ_565 },
	{ "read-needs-666", .reads = SIM_READ_NEEDS_666 },
	{ "read-swapped", .reads = SIM_READ_SWAPPED },
	{ "read-unswapped", .reads_not = SIM_READ_SWAPPED },
	{ "read-in-place", .reads = SIM_READ_IN_PLACE },
	{ "read-increments", .reads_not = SIM_READ_IN_PLACE },
	{ "read-low-first", .reads = SIM_READ_LOW_FIRST },
	{ "read-one-dummy", .reads = SIM_READ_ONE_DUMMY },
	{ "first-read-garbled", .reads = SIM_FIRST_READ_GARBLED },
	{ "dummy-8", .serial_dummy_clocks = 8 },
	{ "dummy-9", .serial_dummy_clocks = 9 },
	{ "dummy-16", .serial_dummy_clocks = 16 },
	{ "whole-windows", .loses = SIM_START_ONLY_WINDOW },
	{ "clamps-windows", .gains = SIM_CLAMPS_WINDOWS },
	{ "wide-windows", .gains = SIM_WIDE_WINDOWS },
	{ "serial-565", .loses = SIM_NO_SERIAL_565 },
	{ "sdo-released", .loses = SIM_SDO_ALWAYS_DRIVEN },
	{ "sdo-driven", .gains = SIM_SDO_ALWAYS_DRIVEN },
	{ "start-byte", .gains = SIM_START_BYTE },
	{ "phase-resets", .gains = SIM_PHASE_RESETS },
	{ "write-only-registers", .gains = SIM_ONLY_ID_READS },
	{ "no-id", .no_id = true, .gains = SIM_QUIET },
	{ "locked-id", .gains = SIM_F0_UNLOCKS_ID },
	{ "slow-wake", .gains = SIM_SLOW_WAKE },
	{ "slow-init", .gains = SIM_SLOW_INIT },
	{ "scanline-halved", .gains = SIM_SCANLINE_HALVED },
	{ "scanline-false-zero", .gains = SIM_SCANLINE_FALSE_ZERO },
	{ "scrolls-at-once", .gains = SIM_SCROLLS_AT_ONCE },
	{ "mirror-x", .other_x = true },
	{ "mirror-y", .other_y = true },
	{ "128x160", .loses = SIM_SIZE_STRAPS, .width = 128, .height = 160 },
	{ "132x132", .loses = SIM_SIZE_STRAPS, .width = 132, .height = 132 },
	{ "132x162", .loses = SIM_SIZE_STRAPS, .width = 132, .height = 162 },

	{ "9340", "ili9341", 0x9340 },
	{ "9338", "ili9341", 0x9338 },
	{ "0101", "ili9341", 0x0101 },
	{ "9302", "ili9341", 0x9302, .reads = SIM_READ_565 },
	{ "9329", "ili9341", 0x9329, .gains = SIM_INVERTED, .reads = SIM_READ_565,
	  .other_x = true },
	{ "3229", "ili9341", 0x3229, .reads = SIM_READ_GARBAGE, .other_x = true },
	{ "1602", "ili9341", 0x1602, 0x388000, .gains = SIM_B8_FLIPS, .reads = SIM_READ_ZEROS,
	  .other_y = true },
	{ "e300", "ili9341", .no_id = true, .display_id = 0xE30000, .other_x = true,
	  .other_colors = true },
	{ "ac11", "ili9341", .no_id = true, .display_id = 0x61AC11, .gains = SIM_INVERTED },
	{ "2053", "ili9341", .no_id = true, .signature = { 0xFE, 2, 0x2053 },
	  .gains = SIM_INVERTED },
	{ "8031", "ili9341", .no_id = true, .signature = { 0xD7, 3, 0x208031 },
	  .gains = SIM_INVERTED | SIM_NO_SCROLL },
	{ "1520", "ili9341", RENESAS(0x20), .gains = SIM_B0_UNLOCKS | SIM_NO_SCROLL },
	{ "1526", "ili9341", RENESAS(0x26), .gains = SIM_B0_UNLOCKS | SIM_NO_SCROLL },
	{ "9327", "ili9341", .no_id = true, .signature = { 0xEF, 5, 0x02049327FF },
	  .loses = SIM_D0_PROGRAMS | SIM_B6_FLIPS, .width = 240, .height = 432 },
	{ "8181b3", "st7789v", .display_id = 0x8181B3 },
	{ "9487", "ili9488", 0x9487 },
	{ "rm68140", "ili9486", .signature = { 0xBF, 4, 0xFF681400 },
	  .ignored_modes = SIM_MIRROR_X | SIM_MIRROR_Y },
	{ "5310", "ili9488", .no_id = true, .signature = { 0xD4, 3, 0x015310 }, .other_x = true,
	  .other_colors = true },
	{ "8357", "ili9486", .no_id = true, .signature = { 0xBF, 5, 0x01628357FF },
	  .gains = SIM_INVERTED, .loses = SIM_B6_FLIPS },

	{ "9325", "ili9325", .gains = SIM_PHASE_RESETS },
	{ "9328", "ili9328", .gains = SIM_PHASE_RESETS },
	{ "4535", "lgdp4535", .gains = SIM_PHASE_RESETS },
	{ "7575", "hx8347g" },
	{ "9331", "ili9325", 0x9331, .other_y = true },
	{ "9335", "ili9325", 0x9335, .other_y = true },
	{ "6809", "ili9325", 0x6809, .reads_not = SIM_READ_IN_PLACE },
	{ "5408", "ili9320", 0x5408 },
	{ "1505", "ili9320", 0x1505 },
	{ "0001", "ili9320", 0x0001, .reads_not = SIM_READ_SWAPPED, .other_y = true },
	{ "7783", "ili9325", 0x7783, .layout = &sim_ili9325_clone_layout, .gains = SIM_NO_SCROLL,
	  .reads_not = SIM_READ_IN_PLACE },
	{ "b505", "ili9325", 0xB505, .layout = &sim_ili9325_clone_layout,
	  .reads = SIM_READ_LOW_FIRST, .other_y = true },
	{ "c505", "ili9325", 0xC505, .layout = &sim_ili9325_clone_layout,
	  .reads = SIM_READ_LOW_FIRST, .other_y = true },
	{ "4532", "lgdp4535", 0x4532, .layout = &sim_ili9325_clone_layout },
	{ "1580", "ili9325", 0x1580, .layout = &sim_ili9325_clone_layout },
	{ "9226", "ili9225", 0x9226 },
	{ "6813", "ili9225", 0x6813 },
	{ "0154", "ili9225", 0x0154, .reads_not = SIM_READ_IN_PLACE, .width = 240, .height = 320 },
	{ "9595", "hx8347g", 0x95 },
	{ "6767", "hx8347g", 0x67 },

	{ "8230", "ili9325", 0x8230, .layout = &sim_unknown_layout },
	{ "9797", "ssd1289", 0x9797, .layout = &sim_unknown_layout },
	{ "9326", "ili9325", 0x9326, .layout = &sim_unknown_layout },
	{ "5420", "ili9325", 0x5420, .layout = &sim_unknown_layout },
	{ "7793", "ili9325", 0x7793, .layout = &sim_unknown_layout },
	{ "b509", "ili9325", 0xB509, .layout = &sim_unknown_layout },
	{ "0065", "ili9325", 0x0065, .layout = &sim_unknown_layout, .gains = SIM_PHASE_RESETS },
	{ "5252", "hx8347g", 0x52, .layout = &sim_unknown_layout },
	{ "hx8347a", "hx8347g", .no_id = true, .signature = { 0x67, 1, 0x47 },
	  .layout = &sim_unknown_layout },
};

/* Leaves D3h, or register 0, as the only way to tell the chip. */
static int replace_id(struct sim_chip *chip, const char *digits, struct error *error)
{
	if (strlen(digits) != 4 || strspn(digits, "0123456789abcdefABCDEF") != 4)
		return error_set(error, -EINVAL, "an ID is four hex digits, as in id:9341");
	chip->id = strtoul(digits, NULL, 16);
	chip->display_id = 0;
	chip->signature.size = 0;
	chip->quirks &= ~SIM_HIMAX_ID;
	if (!chip->index_command)
		chip->quirks |= SIM_SERIAL_ID4;
	return 0;
}

static void change_ids(struct sim_chip *chip, const struct variant *variant)
{
	if (variant->no_id) {
		chip->id = chip->display_id = chip->signature.size = 0;
		chip->quirks &= ~SIM_HIMAX_ID;
	}
	chip->id = variant->id ?: chip->id;
	chip->display_id = variant->display_id ?: chip->display_id;
	if (variant->signature.size)
		chip->signature = variant->signature;
}

static const char *chip_to_clone(const struct sim_chip *chip, const struct variant *variant)
{
	bool is_strap = variant->loses & SIM_SIZE_STRAPS;

	return is_strap && !(chip->quirks & SIM_SIZE_STRAPS) ? "st7735" : variant->clone_of;
}

static int apply_variant(struct sim_chip *chip, const char *name, struct error *error)
{
	if (strncasecmp(name, "id:", 3) == 0)
		return replace_id(chip, name + 3, error);

	int r = SIM_CHOOSE(name, variants, error);

	if (r < 0)
		return r;

	const struct variant *variant = &variants[r];
	const char *original = chip_to_clone(chip, variant);

	r = original ? sim_chip_find(original, chip, error) : 0;
	change_ids(chip, variant);
	chip->layout = variant->layout ?: chip->layout;
	chip->serial_dummy_clocks = variant->serial_dummy_clocks ?: chip->serial_dummy_clocks;
	chip->width = variant->width ?: chip->width;
	chip->height = variant->height ?: chip->height;
	chip->quirks = (chip->quirks | variant->gains) & ~variant->loses;
	chip->reading = (chip->reading | variant->reads) & ~variant->reads_not;
	chip->ignored_modes |= variant->ignored_modes;
	chip->mirror_x ^= variant->other_x;
	chip->mirror_y ^= variant->other_y;
	chip->bgr ^= variant->other_colors;
	return r;
}

int sim_chip_find_variant(const char *name, const char *variant_list, struct sim_chip *chip,
                          struct error *error)
{
	struct sim_words names;
	int r = sim_chip_find(name, chip, error);

	if (r < 0 || !*variant_list)
		return r;
	r = sim_split(variant_list, ", ", &names, error);
	for (int i = 0; r == 0 && i < names.count; i++)
		r = apply_variant(chip, names.word[i], error);
	return r;
}
