/* Works the controller, the rotation and the colours out from an init file and a size. */
#include <string.h>

#include "chips/dcs.h"
#include "chips/init/init_file.h"
#include "importer.h"

#define MIRRORS (ADDRESS_MIRROR_X | ADDRESS_MIRROR_Y)

/*
 * Vendor commands, each with its number of parameters, that tell a chip from the others of its
 * size. Of the chips that fit and have no mark in the file, the first is taken.
 */
static const struct candidate {
	const char *key;
	struct {
		uint8_t command, count;
	} marks[3];
} candidates[] = {
	{ .key = "st7735", .marks = { { 0xB3, 6 }, { 0xE0, 16 } } },
	{ .key = "st7789v", .marks = { { 0xB2, 5 }, { 0xBB, 1 }, { 0xD0, 2 } } },
	{ .key = "ili9341", .marks = { { 0xCF, 3 }, { 0xC5, 2 }, { 0xC7, 1 } } },
	{ .key = "gc9a01", .marks = { { 0xEB, 1 }, { 0x62, 12 } } },
	{ .key = "st7796s", .marks = { { 0xF0, 1 } } },
	{ .key = "hx8357d", .marks = { { 0xB9, 3 } } },
	{ .key = "ili9488", .marks = { { 0xF7, 4 } } },
	{ .key = "ili9486", .marks = { { 0xC5, 4 }, { 0xF2, 9 }, { 0xE2, 15 } } },
};

/* What a sequence leaves the chip with. */
struct picture {
	struct area area; /* with the axes of the controller's memory */
	uint8_t address_mode;
	uint8_t reversed; /* the enum address_mode mirrors in DCS_DISPLAY_FUNCTION */
	bool is_inverted, has_18_bits;
	uint8_t counts[UINT8_MAX + 1]; /* how many parameters each command was last given */
};

static struct picture study(struct sequence rest)
{
	struct picture picture = { 0 };

	for (struct step step; sequence_next(&rest, &step);) {
		const uint8_t *parameters = step.parameters;

		picture.counts[step.command] = step.count;
		if (step.command == DCS_ENTER_INVERT_MODE || step.command == DCS_EXIT_INVERT_MODE)
			picture.is_inverted = step.command == DCS_ENTER_INVERT_MODE;
		if (step.command == DCS_SET_ADDRESS_MODE && step.count > 0)
			picture.address_mode = parameters[0];
		if (step.command == DCS_SET_PIXEL_FORMAT && step.count > 0)
			picture.has_18_bits =
				!((parameters[0] ^ DCS_FORMAT_RGB666) & DCS_FORMAT_BUS_MASK);
		if (step.command == DCS_DISPLAY_FUNCTION && step.count > 1)
			picture.reversed =
				(parameters[1] & DCS_SOURCE_REVERSED ? ADDRESS_MIRROR_X : 0) |
				(parameters[1] & DCS_GATE_REVERSED ? ADDRESS_MIRROR_Y : 0);
	}
	return picture;
}

/* Makers centre the glass across the memory. Returns NULL if the area fits in none. */
static const struct size *find_memory(const struct controller *chip, struct area area)
{
	const struct size *nearest = NULL;
	int least = INT_MAX;

	for (const struct size *memory = chip->memories;
	     memory < chip->memories + CONTROLLER_MAX_MEMORIES; memory++) {
		int distance = abs(area.size.width + 2 * area.offset.width - memory->width);

		if (area.size.width + area.offset.width <= memory->width &&
		    area.size.height + area.offset.height <= memory->height && distance < least) {
			nearest = memory;
			least = distance;
		}
	}
	return nearest;
}

static int score(const struct candidate *candidate, const struct controller *chip,
                 const struct picture *picture)
{
	int marks = 0;

	for (size_t i = 0; i < ARRAY_SIZE(candidate->marks) && candidate->marks[i].command; i++)
		marks += picture->counts[candidate->marks[i].command] == candidate->marks[i].count;

	/* With no vendor commands, BGR is the usual ILI9341's mark. */
	return 2 * marks + (strcmp(chip->key, "ili9341") == 0 && !picture->is_inverted &&
	                    picture->address_mode & DCS_BGR &&
	                    picture->area.size.height == chip->memories[0].height);
}

/* A 320x480 chip has marks of smaller ones too, so it is considered only if those do not fit. */
static const struct controller *guess_chip(const struct picture *picture)
{
	const struct controller *best = NULL;
	int most = -1;

	for (size_t i = 0; i < ARRAY_SIZE(candidates); i++) {
		const struct controller *chip;

		if (controller_find(candidates[i].key, &chip, NULL) < 0 ||
		    !find_memory(chip, picture->area) ||
		    (best && best->memories[0].height < 480 && chip->memories[0].height == 480))
			continue;
		if (score(&candidates[i], chip, picture) > most) {
			best = chip;
			most = score(&candidates[i], chip, picture);
		}
	}
	if (!best)
		controller_find("dcs", &best, NULL);
	return best;
}

/* Finds the rotation, mirror and offset at which tftd sends the file's own address mode. */
static void carry_geometry(struct draft *draft, const struct controller *chip, struct size memory,
                           const struct picture *picture)
{
	static const uint8_t turns[] = { 0, ADDRESS_EXCHANGE_AXES | ADDRESS_MIRROR_X, MIRRORS,
		                         ADDRESS_EXCHANGE_AXES | ADDRESS_MIRROR_Y };
	uint8_t turn = (picture->address_mode ^ chip->upright) & (MIRRORS | ADDRESS_EXCHANGE_AXES);
	struct size size = picture->area.size, offset = picture->area.offset;

	if (chip->has_display_function)
		turn ^= picture->reversed ^ study(chip->init).reversed;
	if (turn & ADDRESS_MIRROR_X)
		offset.width = memory.width - offset.width - size.width;
	if (turn & ADDRESS_MIRROR_Y)
		offset.height = memory.height - offset.height - size.height;

	for (int i = 0; i < 4; i++) {
		uint8_t mirror = i % 2 ? ADDRESS_MIRROR_Y : ADDRESS_MIRROR_X;

		if (turn == turns[i] || turn == (turns[i] ^ mirror))
			draft_set(draft, "panel.rotation", "%d", 90 * i);
		if (turn == (turns[i] ^ mirror))
			draft_set(draft, "panel.mirror", "yes");
	}
	draft_set(draft, "panel.size", "%dx%d", size.width, size.height);
	draft_set(draft, "panel.offset", "%d,%d", offset.width, offset.height);
	if (chip->memories[1].width || chip->is_generic)
		draft_set(draft, "panel.memory", "%dx%d", memory.width, memory.height);
}

static struct size exchange(struct size size)
{
	return (struct size){ size.height, size.width };
}

int carry_init_file(struct import *import, const char *path, struct area area)
{
	struct draft *draft = import->draft;
	const struct controller *chip;
	struct sequence sequence;
	struct picture picture;
	struct size memory;
	int r = init_file_load(path, NULL, &sequence, NULL, import->error);

	if (r < 0)
		return r;
	picture = study(sequence);
	sequence_finish(&sequence);
	if (picture.address_mode & ADDRESS_EXCHANGE_AXES)
		area = (struct area){ .size = exchange(area.size),
			              .offset = exchange(area.offset) };
	picture.area = area;
	memory = (struct size){ area.size.width + area.offset.width,
		                area.size.height + area.offset.height };
	if (MAX(memory.width, memory.height) > CONTROLLER_MAX_SIDE)
		return error_set(
			import->error, -ENOTSUP,
			"no controller that tftd drives has %d columns and %d rows, which the size, the offsets and the file's address mode come to",
			memory.width, memory.height);

	chip = guess_chip(&picture);
	draft_note(draft, "The old driver names no controller; by its size and commands it is %s.",
	           chip->key);
	draft_set(draft, "panel.controller", "%s", chip->key);
	draft_set(draft, "panel.init", "%s", path);
	carry_geometry(draft, chip, chip->is_generic ? memory : *find_memory(chip, area), &picture);
	draft_set(draft, "panel.color_order", picture.address_mode & DCS_BGR ? "bgr" : "rgb");
	draft_set(draft, "panel.invert", picture.is_inverted ? "yes" : "no");
	if (picture.has_18_bits)
		draft_set(draft, "panel.depth", "18");
	return 0;
}
