/*
 * The mipi-dbi-spi overlay names no controller, and leaves the rotation and the colours to a file
 * of commands. Its size and offsets are those of the turned picture.
 */
#include <string.h>

#include "config/values.h"
#include "importer.h"

#define DEFAULT_HZ (32 * MHZ)
#define DEFAULT_PWM_PIN 18
#define FULL_BRIGHTNESS 15

/*
 * The file may lie beside a copied config.txt, or in lib/firmware of the card that holds that. The
 * caller frees the path.
 */
static char *find_firmware(const struct old_setup *setup, const char *name)
{
	AUTO_FREE char *folder = or_exit(strdup(setup->path ?: ""));
	char *path = NULL;
	bool is_nearest = true;

	for (char *slash; !path && (slash = strrchr(folder, '/')); is_nearest = false) {
		AUTO_FREE char *beside = NULL;
		AUTO_FREE char *below = NULL;

		*slash = '\0';
		beside = text_format("%s/%s", folder, name);
		below = text_format("%s/lib/firmware/%s", *folder ? folder : setup->root, name);
		path = (is_nearest ? realpath(beside, NULL) : NULL) ?: realpath(below, NULL);
	}
	return path ?: text_format("%s/lib/firmware/%s", setup->root, name);
}

static int blame(struct import *import, const struct overlay *overlay, int r)
{
	return r < 0 ? error_wrap(import->error, r,
	                          "%s:%d: mipi-dbi-spi: ", overlay->directive->file->path,
	                          overlay->directive->number)
	             : 0;
}

static int carry_picture(struct import *import, struct overlay *overlay)
{
	const struct parameter *compatible = overlay_take(overlay, "compatible");
	const char *list = compatible ? compatible->value : "panel";
	AUTO_FREE char *name = text_format("%.*s.bin", (int)strcspn(list, "\\"), list);
	AUTO_FREE char *path = find_firmware(&import->setup, name);
	struct area area = { .size = { 320, 240 } };
	struct error *error = import->error;
	int r = overlay_number(overlay, "width", SHORTEST_SIDE, LONGEST_SIDE, &area.size.width,
	                       error);

	if (r == 0)
		r = overlay_number(overlay, "height", SHORTEST_SIDE, LONGEST_SIDE,
		                   &area.size.height, error);
	if (r == 0)
		r = overlay_number(overlay, "x-offset", 0, LONGEST_SIDE, &area.offset.width, error);
	if (r == 0)
		r = overlay_number(overlay, "y-offset", 0, LONGEST_SIDE, &area.offset.height,
		                   error);
	return r < 0 ? r : blame(import, overlay, carry_init_file(import, path, area));
}

static int carry_bus(struct import *import, struct overlay *overlay)
{
	char device[BOOT_WORD_SIZE];
	int speed_hz = DEFAULT_HZ;
	int r = overlay_number(overlay, "speed", SLOWEST_HZ, INT_MAX, &speed_hz, import->error);

	draft_set(import->draft, "bus.type", overlay_take(overlay, "dc-gpio") ? "spi" : "spi3");

	/* The controller is a guess, and the commands that would read it differ between chips. */
	overlay_take(overlay, "write-only");
	draft_set(import->draft, "bus.read", "no");
	overlay_spi_device(overlay, device);
	draft_set(import->draft, "bus.device", "%s", device);
	carry_spi_mode(import, overlay_flag(overlay, "cpol"), overlay_flag(overlay, "cpha"));
	carry_clock(import, speed_hz);
	if (r == 0)
		r = carry_pin(import, overlay, "dc-gpio", "bus.dc");
	return r < 0 ? r : carry_pin(import, overlay, "reset-gpio", "bus.reset");
}

static int carry_backlight(struct import *import, struct overlay *overlay)
{
	int brightness = FULL_BRIGHTNESS;
	int pin = DEFAULT_PWM_PIN;
	int r;

	if (!overlay_flag(overlay, "backlight-pwm"))
		return carry_pin(import, overlay, "backlight-gpio", "backlight.pin");

	/* These two follow from the pin. */
	overlay_take(overlay, "backlight-pwm-chan");
	overlay_take(overlay, "backlight-pwm-func");
	r = overlay_number(overlay, "backlight-pwm-gpio", 0, HIGHEST_GPIO, &pin, import->error);
	if (r == 0)
		r = overlay_number(overlay, "backlight-def-brightness", 0, INT_MAX, &brightness,
		                   import->error);
	if (r < 0)
		return r;
	if (brightness < FULL_BRIGHTNESS)
		draft_set(import->draft, "backlight.brightness", "%d",
		          100 * brightness / FULL_BRIGHTNESS);
	draft_set(import->draft, "backlight.pin", "%d", pin);
	return blame(import, overlay, draft_dim_backlight(import->draft, import->error));
}

static bool agree(const struct entry *first, const struct entry *second, const char *key,
                  const char *fallback)
{
	return strcmp(entries_value(first, key, fallback), entries_value(second, key, fallback)) ==
	       0;
}

/* Adafruit gives its 135 columns as 136, which the board's own size and offset put right. */
static void recognise_board(struct import *import)
{
	const struct entry *found = import->draft->entries;
	struct size size = { 0 };

	value_pair(entries_value(found, "panel.size", ""), 1, &size, NULL);
	for (const struct board_file *board = *import->boards; board; board = board->next) {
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
		carry_board(import, board);
		return;
	}
}

int import_mipi_dbi_overlay(struct import *import, struct overlay *overlay)
{
	int r = carry_picture(import, overlay);

	if (r == 0)
		r = carry_bus(import, overlay);
	if (r == 0)
		r = carry_backlight(import, overlay);
	if (r == 0)
		recognise_board(import);
	return r;
}
