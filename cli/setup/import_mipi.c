/*
 * The mipi-dbi-spi overlay names no controller, and leaves the rotation and the colours to a file
 * of commands. Its size and offsets are those of the turned picture.
 */
#include <string.h>

#include "config/values.h"
#include "import.h"
#include "system.h"

#define MHZ 1000000
#define OVERLAY_HZ (32 * MHZ)
#define LONGEST_SIDE 4096
#define MOST_MEMORIES 3
#define DEFAULT_PWM_PIN 18
#define FULL_BRIGHTNESS 15
#define MAGIC "MIPI DBI"
#define HEADER_SIZE 16

enum command {
	EXIT_INVERT_MODE = 0x20,
	ENTER_INVERT_MODE = 0x21,
	SET_ADDRESS_MODE = 0x36,
	SET_PIXEL_FORMAT = 0x3A,
	DISPLAY_FUNCTION = 0xB6,
};

#define ADDRESS_MODE_BGR 0x08
#define PIXEL_FORMAT_MASK 0x07
#define PIXEL_FORMAT_18_BITS 0x06
#define SOURCE_REVERSED 0x20
#define GATE_REVERSED 0x40

/* A vendor command with so many parameters, which tells one chip from the others of its size. */
struct mark {
	uint8_t command, count;
};

/* Of the chips that fit and have no mark in the file, the first is taken. */
static const struct chip {
	const char *name;
	struct size memories[MOST_MEMORIES];
	int upright;          /* the address mode of rotation 0 */
	int display_function; /* the mirror bits that B6h has for that; -1 if it has none */
	int fastest_hz;
	struct mark marks[3];
} chips[] = {
	/* clang-format off */
	{ "st7735",  { { 128, 160 }, { 132, 132 }, { 132, 162 } }, 0xC0, -1, 27 * MHZ,
	  { { 0xB3, 6 }, { 0xE0, 16 } } },
	{ "st7789v", { { 240, 320 } }, 0x00, -1, 85 * MHZ, { { 0xB2, 5 }, { 0xBB, 1 }, { 0xD0, 2 } } },
	{ "ili9341", { { 240, 320 } }, 0x40, 0, 75 * MHZ,  { { 0xCF, 3 }, { 0xC5, 2 }, { 0xC7, 1 } } },
	{ "gc9a01",  { { 240, 240 } }, 0x00, SOURCE_REVERSED, 66 * MHZ, { { 0xEB, 1 }, { 0x62, 12 } } },
	{ "st7796s", { { 320, 480 } }, 0x40, 0, 80 * MHZ,  { { 0xF0, 1 } } },
	{ "hx8357d", { { 320, 480 } }, 0xC0, -1, 52 * MHZ, { { 0xB9, 3 } } },
	{ "ili9488", { { 320, 480 } }, 0x40, 0, 60 * MHZ,  { { 0xF7, 4 } } },
	{ "ili9486", { { 320, 480 } }, 0x40, 0, 50 * MHZ,  { { 0xC5, 4 }, { 0xF2, 9 } } },
	/* clang-format on */
};

/* What the overlay and its file say of the glass, with the axes of the controller's memory. */
struct picture {
	struct size size, offset;
	uint8_t address_mode, display_function;
	bool is_inverted, has_18_bits;
	uint8_t counts[UINT8_MAX + 1]; /* how many parameters each command was last given */
};

static void study_command(struct picture *picture, uint8_t command, uint8_t count,
                          const uint8_t *parameters)
{
	picture->counts[command] = count;
	if (command == ENTER_INVERT_MODE || command == EXIT_INVERT_MODE)
		picture->is_inverted = command == ENTER_INVERT_MODE;
	if (command == SET_ADDRESS_MODE && count > 0)
		picture->address_mode = parameters[0];
	if (command == SET_PIXEL_FORMAT && count > 0)
		picture->has_18_bits = (parameters[0] & PIXEL_FORMAT_MASK) == PIXEL_FORMAT_18_BITS;
	if (command == DISPLAY_FUNCTION && count > 1)
		picture->display_function = parameters[1];
}

/* After the header, each record is a command, a count and so many parameters. */
static int study_file(struct picture *picture, const char *path, const uint8_t *bytes, size_t size,
                      struct error *error)
{
	size_t at = HEADER_SIZE;

	if (size < HEADER_SIZE || memcmp(bytes, MAGIC, strlen(MAGIC)) != 0)
		return error_set(error, -EINVAL, "%s does not start with \"" MAGIC "\"", path);
	for (; at + 2 <= size && at + 2 + bytes[at + 1] <= size; at += 2 + bytes[at + 1])
		study_command(picture, bytes[at], bytes[at + 1], bytes + at + 2);
	return at == size ? 0 : error_set(error, -EINVAL, "%s ends inside a command", path);
}

static int read_firmware(struct import *import, struct overlay *overlay, struct picture *picture,
                         struct error *error)
{
	const struct parameter *compatible = overlay_take(overlay, "compatible");
	const char *list = compatible ? compatible->value : "panel";
	AUTO_FREE char *name = text_format("%.*s.bin", (int)strcspn(list, "\\"), list);
	AUTO_FREE char *path = NULL;
	AUTO_FREE char *bytes = NULL;
	size_t size = 0;
	int r = import->read_firmware(import->data, name, &path, &bytes, &size, error);

	if (r == 0)
		r = study_file(picture, path, (const uint8_t *)bytes, size, error);
	if (r < 0)
		return error_wrap(error, r, "%s:%d: mipi-dbi-spi: ", overlay->directive->file->path,
		                  overlay->directive->number);
	draft_set(import->draft, "panel.init", "%s", path);
	return 0;
}

static int read_area(struct overlay *overlay, struct picture *picture, struct error *error)
{
	bool is_exchanged = picture->address_mode & ADDRESS_EXCHANGE_AXES;
	struct size size = { 320, 240 };
	struct size offset = { 0 };
	int r = overlay_number(overlay, "width", 8, LONGEST_SIDE, &size.width, error);

	if (r == 0)
		r = overlay_number(overlay, "height", 8, LONGEST_SIDE, &size.height, error);
	if (r == 0)
		r = overlay_number(overlay, "x-offset", 0, LONGEST_SIDE, &offset.width, error);
	if (r == 0)
		r = overlay_number(overlay, "y-offset", 0, LONGEST_SIDE, &offset.height, error);
	picture->size = is_exchanged ? (struct size){ size.height, size.width } : size;
	picture->offset = is_exchanged ? (struct size){ offset.height, offset.width } : offset;
	return r;
}

/* Makers centre the glass across the memory. Returns NULL if the picture fits none. */
static const struct size *find_memory(const struct chip *chip, const struct picture *picture)
{
	const struct size *nearest = NULL;
	int least = INT_MAX;

	for (const struct size *memory = chip->memories; memory < chip->memories + MOST_MEMORIES;
	     memory++) {
		int distance = abs(picture->size.width + 2 * picture->offset.width - memory->width);

		if (picture->size.width + picture->offset.width <= memory->width &&
		    picture->size.height + picture->offset.height <= memory->height &&
		    distance < least) {
			nearest = memory;
			least = distance;
		}
	}
	return nearest;
}

static int count_marks(const struct chip *chip, const struct picture *picture)
{
	int count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(chip->marks) && chip->marks[i].command; i++)
		count += picture->counts[chip->marks[i].command] == chip->marks[i].count;
	return count;
}

/* A 320x480 chip has marks of smaller ones too, so it is considered only if those do not fit. */
static const struct chip *guess_chip(const struct picture *picture)
{
	const struct chip *best = NULL;
	int most = -1;

	for (const struct chip *chip = chips; chip < chips + ARRAY_SIZE(chips); chip++) {
		int marks = count_marks(chip, picture);
		bool is_needlessly_large =
			best && best->memories[0].height < 480 && chip->memories[0].height == 480;

		/* With no vendor commands, BGR is the usual ILI9341's mark. */
		marks = 2 * marks + (strcmp(chip->name, "ili9341") == 0 && !picture->is_inverted &&
		                     picture->address_mode & ADDRESS_MODE_BGR &&
		                     picture->size.height == chip->memories[0].height);
		if (find_memory(chip, picture) && !is_needlessly_large && marks > most) {
			best = chip;
			most = marks;
		}
	}
	return best;
}

/* Finds the rotation, mirror and offset at which tftd sends the file's own address mode. */
static void import_geometry(struct draft *draft, const struct chip *chip,
                            const struct picture *picture)
{
	static const uint8_t turns[] = { 0, ADDRESS_EXCHANGE_AXES | ADDRESS_MIRROR_X,
		                         ADDRESS_MIRROR_X | ADDRESS_MIRROR_Y,
		                         ADDRESS_EXCHANGE_AXES | ADDRESS_MIRROR_Y };
	int reversed =
		chip->display_function < 0 ? 0 : picture->display_function ^ chip->display_function;
	uint8_t turn = (picture->address_mode ^ chip->upright) &
	               (ADDRESS_MIRROR_X | ADDRESS_MIRROR_Y | ADDRESS_EXCHANGE_AXES);
	const struct size *memory = find_memory(chip, picture);
	struct size offset = picture->offset;

	turn ^= (reversed & SOURCE_REVERSED ? ADDRESS_MIRROR_X : 0) |
	        (reversed & GATE_REVERSED ? ADDRESS_MIRROR_Y : 0);
	if (turn & ADDRESS_MIRROR_X)
		offset.width = memory->width - offset.width - picture->size.width;
	if (turn & ADDRESS_MIRROR_Y)
		offset.height = memory->height - offset.height - picture->size.height;

	for (int i = 0; i < 4; i++) {
		uint8_t mirror = i % 2 ? ADDRESS_MIRROR_Y : ADDRESS_MIRROR_X;

		if (turn == turns[i] || turn == (turns[i] ^ mirror))
			draft_set(draft, "panel.rotation", "%d", 90 * i);
		if (turn == (turns[i] ^ mirror))
			draft_set(draft, "panel.mirror", "yes");
	}
	draft_set(draft, "panel.size", "%dx%d", picture->size.width, picture->size.height);
	draft_set(draft, "panel.offset", "%d,%d", offset.width, offset.height);
	if (chip->memories[1].width)
		draft_set(draft, "panel.memory", "%dx%d", memory->width, memory->height);
}

static int import_backlight(struct import *import, struct overlay *overlay, struct error *error)
{
	int brightness = FULL_BRIGHTNESS;
	int pin = DEFAULT_PWM_PIN;
	int r;

	if (!overlay_flag(overlay, "backlight-pwm"))
		return import_pin(import, overlay, "backlight-gpio", "backlight.pin", error);

	/* These two follow from the pin. */
	overlay_take(overlay, "backlight-pwm-chan");
	overlay_take(overlay, "backlight-pwm-func");
	r = overlay_number(overlay, "backlight-pwm-gpio", 0, INT_MAX, &pin, error);
	if (r == 0)
		r = overlay_number(overlay, "backlight-def-brightness", 0, INT_MAX, &brightness,
		                   error);
	if (r < 0)
		return r;
	if (brightness < FULL_BRIGHTNESS)
		draft_set(import->draft, "backlight.brightness", "%d",
		          100 * brightness / FULL_BRIGHTNESS);
	draft_set(import->draft, "backlight.pin", "%d", pin);
	r = draft_dim_backlight(import->draft, error);
	return r < 0 ? error_wrap(error, r, "%s:%d: ", overlay->directive->file->path,
	                          overlay->directive->number)
	             : 0;
}

static bool agree(const struct entry *first, const struct entry *second, const char *key,
                  const char *fallback)
{
	return strcmp(entries_value(first, key, fallback), entries_value(second, key, fallback)) ==
	       0;
}

/* Adafruit gives its 135 columns as 136, which the board's own size and offset put right. */
static void recognise_board(struct import *import, struct size size)
{
	const struct entry *found = import->draft->entries;

	for (const struct board_file *board = import->boards; board; board = board->next) {
		const struct entry *facts = board->entries;
		struct size glass;

		if (value_pair(entries_value(facts, "panel.size", ""), 1, &glass, NULL) < 0 ||
		    glass.width + 1 != size.width || glass.height != size.height ||
		    !agree(facts, found, "panel.controller", "") ||
		    !agree(facts, found, "bus.device", "/dev/spidev0.0") ||
		    !agree(facts, found, "bus.dc", "") || !agree(facts, found, "bus.reset", "") ||
		    !agree(facts, found, "backlight.pin", ""))
			continue;
		draft_unset(import->draft, "panel.size");
		draft_unset(import->draft, "panel.offset");
		import_take_board(import, board);
		return;
	}
}

static int import_picture(struct import *import, struct overlay *overlay, struct picture *picture,
                          struct error *error)
{
	struct draft *draft = import->draft;
	const struct chip *chip;
	int r = read_area(overlay, picture, error);

	if (r < 0)
		return r;
	chip = guess_chip(picture);
	if (!chip)
		return error_set(
			error, -ENOTSUP,
			"%s:%d: no controller that tftd drives has %d columns and %d rows, which the size, the offsets and the file's address mode come to",
			overlay->directive->file->path, overlay->directive->number,
			picture->size.width + picture->offset.width,
			picture->size.height + picture->offset.height);
	draft_note(draft, "mipi-dbi-spi names no controller; by its size and commands it is %s.",
	           chip->name);
	draft_set(draft, "panel.controller", "%s", chip->name);
	import_geometry(draft, chip, picture);
	draft_set(draft, "panel.color_order",
	          picture->address_mode & ADDRESS_MODE_BGR ? "bgr" : "rgb");
	draft_set(draft, "panel.invert", picture->is_inverted ? "yes" : "no");
	if (picture->has_18_bits)
		draft_set(draft, "panel.depth", "18");

	draft_set(draft, "bus.type", overlay_take(overlay, "dc-gpio") ? "spi" : "spi3");
	/* The controller is a guess, and the commands that would read it differ between chips. */
	overlay_take(overlay, "write-only");
	draft_set(draft, "bus.read", "no");
	return import_spi(import, overlay, false, OVERLAY_HZ, chip->fastest_hz, error);
}

int import_mipi_dbi(struct import *import, struct overlay *overlay, struct error *error)
{
	struct picture picture = { 0 };
	int r = read_firmware(import, overlay, &picture, error);

	if (r == 0)
		r = import_picture(import, overlay, &picture, error);
	if (r == 0)
		r = import_pin(import, overlay, "dc-gpio", "bus.dc", error);
	if (r == 0)
		r = import_pin(import, overlay, "reset-gpio", "bus.reset", error);
	if (r == 0)
		r = import_backlight(import, overlay, error);
	if (r == 0)
		recognise_board(import, picture.size);
	return r;
}
