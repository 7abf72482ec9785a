/* The way to a first picture: which chip it is, which bus reaches it, and how it takes colours. */
#include <string.h>

#include "adjust.h"

/* Every glass covers some of the squares, which all lie in the smallest memory of any chip. */
#define SQUARES_END 128
#define SQUARE_SIDE 12
#define SQUARE_PITCH 24

/* For wires so long or loose that even the safe clock fails. */
#define SLOW_SPI_HZ 1000000

#define CHIPS_MAX 64

/* ---- The chip ---- */

static bool may_give_id(const struct adjust *adjust)
{
	const struct module *module = &adjust->config->module;
	const struct controller *named = module->panel.controller;

	if (!module->bus.read || module->bus.type == BUS_WAVESHARE)
		return false;
	if (module->bus.type == BUS_8080)
		return module->bus.rd != GPIO_NONE;
	return !named || named->family == FAMILY_DCS;
}

/* The settings of another chip's glass would keep tftd from starting, so they are set aside. */
static int start_with_wiring_only(struct adjust *adjust)
{
	struct draft kept = adjust->draft;
	int r;

	adjust->draft = (struct draft){ .entries = draft_settings(&kept) };
	adjust_start_over(adjust, "auto");
	if (adjust->config->module.bus.type != BUS_8080)
		draft_set(&adjust->draft, "bus.speed_hz", "%d", SAFE_SPI_HZ);
	r = TRIAL_START(adjust, NULL);
	draft_finish(&adjust->draft);
	adjust->draft = kept;
	return r;
}

static int read_id(struct adjust *adjust)
{
	struct lcd_report info;
	int r = start_with_wiring_only(adjust);

	if (r == -EIO && strstr(adjust->error.message, "no ID can be read"))
		return 0;
	if (r < 0)
		return r;
	if (lcd_get_info(adjust->trial.lcd, &info) < 0)
		return error_set(&adjust->error, -EIO, "%s", lcd_last_error());
	if (!lcd_report_get(&info, "id") ||
	    controller_find(lcd_report_get(&info, "controller"), &adjust->read_chip, NULL) < 0)
		adjust->read_chip = NULL;
	adjust->reads_pixels = strcmp(lcd_report_get(&info, "readback"), "yes") == 0;
	return 0;
}

static int compare_names(const void *first, const void *second)
{
	return strcmp(*(const char *const *)first, *(const char *const *)second);
}

static int ask_for_name(struct adjust *adjust)
{
	const char *choices[CHIPS_MAX] = { "No, or I am not sure" };
	size_t count = 0;
	int answer;

	for (; count + 2 < CHIPS_MAX && controller_at(count); count++)
		choices[count + 1] = controller_at(count)->name;
	qsort(choices + 1, count, sizeof(*choices), compare_names);
	answer = ask_choice(
		adjust,
		"Is one of these chips named on the module, or on the page where you bought it?",
		choices);
	if (answer < 0)
		return answer;
	adjust_start_over(adjust, answer == 0 ? UNKNOWN_CHIP : choices[answer]);
	if (answer == 0)
		say("Then it gets only the commands that all such chips share.");
	return ADJUST_START_AGAIN;
}

/* Boards that look alike often have different chips, and one chip's init can harm another. */
static int confirm_board(struct adjust *adjust)
{
	AUTO_FREE char *question =
		text_format("That board has the chip %s. Is yours the very same board?",
	                    adjust_chip(adjust)->name);
	int answer = ASK(adjust, question, "Yes, the maker and the model are the same",
	                 "It only looks like it, or I am not sure");

	return answer == 1 ? ask_for_name(adjust) : answer;
}

int adjust_identify_chip(struct adjust *adjust)
{
	const struct controller *named = adjust->config->module.panel.controller;
	int r = may_give_id(adjust) ? read_id(adjust) : 0;

	if (r < 0)
		return r;
	if (adjust->read_chip) {
		say("The chip says that it is an %s.", adjust->read_chip->name);
		if (named && controller_covers(named, adjust->read_chip))
			return 0;
		if (named)
			adjust_start_over(adjust, "auto");
		return ADJUST_START_AGAIN;
	}
	if (adjust_is_described(adjust))
		return adjust->board_is_guess ? confirm_board(adjust) : 0;
	say("The chip does not say what it is. That is normal for cheap modules.");
	if (!adjust->reads_pixels)
		draft_set(&adjust->draft, "bus.read", "no");
	return ask_for_name(adjust);
}

/* ---- Squares on red ---- */

/* The answers. The first four are also a set of the two flags. */
enum look {
	LOOKS_RIGHT = 0,
	LOOKS_SWAPPED = 1, /* red and blue */
	LOOKS_INVERTED = 2,
	LOOKS_GARBLED = 4,
	LOOKS_BLANK,
	LOOKS_DARK,
};

/* Gives an enum look. The red is a flat fill, which looks the same on a memory of any size. */
static int show_squares(struct adjust *adjust)
{
	const uint16_t red = LCD_RGB(255, 0, 0);
	struct lcd_canvas *canvas;
	int r = trial_start_on_memory(adjust, 0);

	if (r < 0)
		return r;
	canvas = lcd_get_canvas(adjust->trial.lcd);
	r = trial_fill(adjust, lcd_fill(canvas, red), red);
	for (int y = SQUARE_SIDE; y + SQUARE_SIDE <= SQUARES_END; y += SQUARE_PITCH)
		for (int x = SQUARE_SIDE; x + SQUARE_SIDE <= SQUARES_END; x += SQUARE_PITCH)
			lcd_fill_rect(canvas, (struct lcd_rect){ x, y, SQUARE_SIDE, SQUARE_SIDE },
			              0);
	if (r == 0)
		r = trial_show(adjust);
	if (r < 0)
		return r;
	return ASK(adjust, "What does the screen show? Squares may fill only a part of it.",
	           "Black squares on red", "Black squares on dark blue",
	           "White squares on light blue", "White squares on yellow",
	           "Something else, such as stripes, specks or noise",
	           "Nothing: it is lit, and plain white or grey", "Nothing: it is dark");
}

/* ---- The bus ---- */

/* The GPIO that switches or dims the backlight, or GPIO_NONE. */
static int light_pin(const struct backlight_settings *backlight)
{
	return backlight->pin == GPIO_NONE && *backlight->pwm_chip ? backlight->pwm_pin
	                                                           : backlight->pin;
}

/* A line that no GPIO drives must be tied to the level at which it rests. */
static void name_wire(const char *labels, int pin, const char *resting_level, const char *key)
{
	if (pin != GPIO_NONE)
		say("  - %s to GPIO %d", labels, pin);
	else
		say("  - %s to %s; if it goes to a GPIO, give %s", labels, resting_level, key);
}

static void list_wires(const struct adjust *adjust, enum look look)
{
	const struct module *module = &adjust->config->module;
	const struct bus_settings *bus = &module->bus;

	putchar('\n');
	say("No setting gives a picture. Turn the power off, and check these wires:");
	if (look == LOOKS_DARK) {
		say("  - VCC to the supply that the module asks for, and GND to ground");
		name_wire("LED or BL", light_pin(&module->backlight), "3.3 V", "backlight.pin");
	}
	if (bus->dc != GPIO_NONE)
		say("  - DC, also called RS or A0, to GPIO %d", bus->dc);
	name_wire("RESET", bus->reset, "3.3 V", "bus.reset");
	if (bus->type == BUS_8080) {
		say("  - WR to GPIO %d, and the data lines in the order of bus.data", bus->wr);
		name_wire("RD", bus->rd, "3.3 V", "bus.rd");
		name_wire("CS", bus->cs, "ground", "bus.cs");
	} else {
		say("  - SCL, SCK or CLK to SPI's clock, which is GPIO 11 on SPI0");
		say("  - SDA, SDI or DIN to SPI's MOSI, which is GPIO 10 on SPI0");
		say("  - CS to the chip select of %s: GPIO 8 for spidev0.0, GPIO 7 for spidev0.1",
		    bus->device);
	}
	say("These are GPIO numbers, which differ from the numbers of the header's pins.");
	if (!adjust_knows_chip(adjust))
		say("Some chips show nothing unless they are named: a round 1.28 inch module has a GC9A01.");
}

/* Changes one setting and shows the squares. It is changed back unless they look better. */
static int try_setting(struct adjust *adjust, const char *key, const char *value, int *best)
{
	const char *given = entries_value(adjust->draft.entries, key, NULL);
	AUTO_FREE char *former = given ? or_exit(strdup(given)) : NULL;
	int look = LOOKS_DARK;

	/* A setting that this wiring cannot have is passed over. */
	draft_set(&adjust->draft, key, "%s", value);
	if (adjust_resolve(adjust) == 0) {
		say("Trying %s = %s.", key, value);
		look = show_squares(adjust);
	}
	if (look < 0)
		return look;
	if (look < *best)
		*best = look;
	else if (former)
		draft_set(&adjust->draft, key, "%s", former);
	else
		draft_unset(&adjust->draft, key);
	return adjust_resolve(adjust);
}

/*
 * A Waveshare-style board needs the command that sets the pixel format. On an HX8347 that command
 * number belongs to the one-time-programmable memory, so it is sent only where the chip has shown
 * itself to be of another kind, or the owner has ruled that out.
 */
static int try_other_bus(struct adjust *adjust, int *best)
{
	bool is_waveshare = adjust->config->module.bus.type == BUS_WAVESHARE;
	int answer = 0;
	int r;

	if (!is_waveshare && *best != LOOKS_GARBLED && !adjust_knows_chip(adjust))
		answer = ASK(
			adjust,
			"Does the board plug straight onto the Pi's header, and measure 3.2 inches or more?",
			"Yes", "No");
	if (answer != 0)
		return MIN(answer, 0);
	draft_set(&adjust->draft, "panel.depth", "auto");
	r = try_setting(adjust, "bus.type", is_waveshare ? "spi" : "waveshare", best);
	if (r == 0 && adjust->config->module.bus.type == BUS_SPI && !adjust_knows_chip(adjust))
		draft_set(&adjust->draft, "panel.depth", "18");
	return r;
}

static int try_spi_settings(struct adjust *adjust, int *best)
{
	enum bus_type type = adjust->config->module.bus.type;
	bool has_other_bus = type != BUS_SPI3 && !adjust->simulated_module;
	AUTO_FREE char *slow = text_format("%d", SLOW_SPI_HZ);
	int r = 0;

	if (*best > LOOKS_GARBLED)
		r = try_setting(adjust, "bus.mode", adjust->config->module.bus.mode ? "0" : "3",
		                best);
	if (r == 0 && *best >= LOOKS_GARBLED && has_other_bus)
		r = try_other_bus(adjust, best);
	if (r == 0 && *best >= LOOKS_GARBLED)
		r = try_setting(adjust, "bus.speed_hz", slow, best);
	return r;
}

static int flip_color_settings(struct adjust *adjust, enum look look)
{
	struct lcd_report info;
	bool inverts, is_bgr;

	if (look == LOOKS_RIGHT)
		return 0;
	if (lcd_get_info(adjust->trial.lcd, &info) < 0)
		return error_set(&adjust->error, -EIO, "%s", lcd_last_error());
	inverts = strcmp(lcd_report_get(&info, "invert"), "yes") == 0;
	is_bgr = strcmp(lcd_report_get(&info, "color_order"), "bgr") == 0;
	if (look & LOOKS_INVERTED)
		draft_set(&adjust->draft, "panel.invert", inverts ? "no" : "yes");
	if (look & LOOKS_SWAPPED)
		draft_set(&adjust->draft, "panel.color_order", is_bgr ? "rgb" : "bgr");
	return 0;
}

/*
 * Shows the squares until they are black on red. look is the last answer, or LOOKS_GARBLED if
 * there is none for the present settings. Some chips garble RGB565 on SPI, and then get RGB666.
 */
static int settle_colors(struct adjust *adjust, int look, bool tries_rgb565)
{
	int r = look < LOOKS_GARBLED ? flip_color_settings(adjust, look) : 0;
	int corrected = look < LOOKS_GARBLED ? look : 0;

	if (r < 0 || (look == LOOKS_RIGHT && !tries_rgb565))
		return r;
	if (tries_rgb565)
		draft_set(&adjust->draft, "panel.depth", "16");
	if (look < LOOKS_GARBLED)
		say(corrected ? "The colours have been corrected."
		              : "Now the same, in a faster pixel format.");
	look = show_squares(adjust);
	if (look >= LOOKS_GARBLED && tries_rgb565) {
		say("This chip takes three bytes a pixel, as many 3.5 inch ones do.");
		draft_set(&adjust->draft, "panel.depth", "18");
		return 0;
	}
	if (look <= LOOKS_RIGHT)
		return look;
	if (look == LOOKS_SWAPPED && look & corrected) {
		adjust->ignores_color_order = true;
		return 0;
	}
	if (look >= LOOKS_GARBLED || look & corrected)
		return ADJUST_WRONG_CHIP;
	return settle_colors(adjust, look, false);
}

int adjust_colors(struct adjust *adjust)
{
	return settle_colors(adjust, LOOKS_GARBLED, false);
}

int adjust_first_picture(struct adjust *adjust)
{
	const struct module *module = &adjust->config->module;
	bool is_unknown = !adjust_knows_chip(adjust);
	int look;
	int r = 0;

	/* Every DCS chip takes RGB666, and a reset selects it without any command. */
	if (is_unknown && module->bus.type != BUS_WAVESHARE)
		draft_set(&adjust->draft, "panel.depth", "18");
	if (module->bus.type != BUS_8080)
		draft_set(&adjust->draft, "bus.speed_hz", "%d", SAFE_SPI_HZ);
	look = show_squares(adjust);
	if (look < 0)
		return look;
	if (look == LOOKS_DARK && light_pin(&module->backlight) != GPIO_NONE)
		r = try_setting(adjust, "backlight.active_low",
		                module->backlight.active_low ? "no" : "yes", &look);
	if (r == 0 && look >= LOOKS_GARBLED && look != LOOKS_DARK && !adjust->read_chip &&
	    module->bus.type != BUS_8080)
		r = try_spi_settings(adjust, &look);
	if (r < 0)
		return r;
	if (look < LOOKS_GARBLED)
		return settle_colors(adjust, look, is_unknown && module->bus.type != BUS_WAVESHARE);
	if (!is_unknown && !adjust->read_chip && look != LOOKS_DARK)
		return ADJUST_WRONG_CHIP;
	list_wires(adjust, look);
	return error_set(&adjust->error, -ENODEV,
	                 "the panel shows no picture; nothing was changed");
}
