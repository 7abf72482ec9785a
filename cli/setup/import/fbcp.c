/* fbcp-ili9341, which is configured by the -D options of the cmake line that builds it. */
#include <string.h>

#include "importer.h"
#include "words.h"

#define CORE_HZ (400 * MHZ) /* of a Pi Zero or 3, at which its README gives the clocks */

/* fbcp-ili9341 always shows landscape. It takes the first of these that is switched on. */
static const struct target {
	const char *option;
	const char *board;    /* or NULL */
	const char *settings; /* beyond the board's */
	int rotation;
	bool is_bgr, inverts;
} targets[] = {
#define CHIP(name) "panel.controller=" name " bus.type=spi bus.read=no"
#define SQUARE_ST7789 CHIP("st7789v") " panel.size=240x240 panel.offset=0,0"
	{ .option = "ADAFRUIT_ILI9341_PITFT",
	  .board = "pitft-2.8-resistive",
	  .rotation = 90,
	  .is_bgr = true },
	{ .option = "FREEPLAYTECH_WAVESHARE32B",
	  .settings = CHIP("ili9341") " bus.dc=22 bus.reset=27",
	  .rotation = 90,
	  .is_bgr = true },
	{ .option = "ADAFRUIT_HX8357D_PITFT", .board = "pitft-3.5", .rotation = 90 },
	{ .option = "WAVESHARE_ST7789VW_HAT",
	  .board = "waveshare-1.3-hat",
	  .rotation = 90,
	  .inverts = true },
	{ .option = "WAVESHARE_ST7735S_HAT",
	  .board = "waveshare-1.44-hat",
	  .rotation = 270,
	  .is_bgr = true },
	{ .option = "PIRATE_AUDIO_ST7789_HAT",
	  .board = "pirate-audio",
	  .rotation = 270,
	  .inverts = true },
	{ .option = "ILI9340", .settings = CHIP("ili9341"), .rotation = 90, .is_bgr = true },
	{ .option = "ILI9341", .settings = CHIP("ili9341"), .rotation = 90, .is_bgr = true },
	/* It leaves out the command with which others reverse this chip's rows and colours. */
	{ .option = "HX8357D", .settings = CHIP("hx8357d"), .rotation = 90 },
	{ .option = "ST7789", .settings = SQUARE_ST7789, .rotation = 270, .inverts = true },
	{ .option = "ST7789VW", .settings = SQUARE_ST7789, .rotation = 270, .inverts = true },
	{ .option = "ST7735R",
	  .settings = CHIP("st7735") " panel.size=128x160",
	  .rotation = 90,
	  .is_bgr = true },
	{ .option = "ST7735S",
	  .settings = CHIP("st7735") " panel.size=128x128 panel.offset=2,3",
	  .rotation = 90,
	  .is_bgr = true },
	{ .option = "WAVESHARE35B_ILI9486",
	  .board = "waveshare-3.5-b",
	  .rotation = 90,
	  .is_bgr = true },
	{ .option = "ILI9486",
	  .settings = CHIP("ili9486") " bus.type=waveshare",
	  .rotation = 90,
	  .is_bgr = true },
	{ .option = "ILI9486L", .settings = CHIP("ili9486"), .rotation = 90, .is_bgr = true },
	{ .option = "ILI9488", .settings = CHIP("ili9488"), .rotation = 90, .is_bgr = true },
	{ .option = "TONTEC_MZ61581", .board = "tontec-mz61581", .rotation = 90, .is_bgr = true },
	{ .option = "MZ61581", .settings = CHIP("r61581"), .rotation = 90, .is_bgr = true },
};

/* An option is written -DNAME=VALUE, -D NAME=VALUE or -DNAME:TYPE=VALUE. */
static void gather(struct options *options, const struct entry *words)
{
	bool is_next = false;

	for (const struct entry *word = words; word; word = word->next) {
		bool has_mark = strncmp(word->name, "-D", 2) == 0;
		const char *start = has_mark ? word->name + 2 : word->name;
		AUTO_FREE char *name = or_exit(strndup(start, strcspn(start, ":")));

		if (*name && (has_mark || is_next))
			options_add(options, name, word);
		is_next = has_mark && !*start;
	}
}

static int carry_target(struct import *import, const struct target *target, struct options *options)
{
	const struct board_file *board = target->board ? *import->boards : NULL;
	bool is_turned = options_take_flag(options, "DISPLAY_ROTATE_180_DEGREES");
	bool is_bgr = options_take_flag(options, "DISPLAY_SWAP_BGR") != target->is_bgr;
	bool inverts = options_take_flag(options, "DISPLAY_INVERT_COLORS") != target->inverts;

	while (board && strcmp(board->name, target->board) != 0)
		board = board->next;
	if (target->board && !board)
		return error_set(import->error, -ENOENT,
		                 "%s: the file of the board %s is missing; install tftd again",
		                 import->setup.name, target->board);
	if (board)
		carry_board(import, board);
	carry_settings(import, target->settings);
	draft_set(import->draft, "panel.rotation", "%d",
	          (target->rotation + 180 * is_turned) % 360);
	draft_set(import->draft, "panel.color_order", is_bgr ? "bgr" : "rgb");
	draft_set(import->draft, "panel.invert", inverts ? "yes" : "no");
	return 0;
}

/* 0 leaves a pin to the target. Below that there is none, which for DC means 9-bit words. */
static int carry_pins(struct import *import, struct options *options, const char *origin)
{
	static const char *const keys[][2] = { { "GPIO_TFT_DATA_CONTROL", "bus.dc" },
		                               { "GPIO_TFT_RESET_PIN", "bus.reset" },
		                               { "GPIO_TFT_BACKLIGHT", "backlight.pin" } };

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		int pin = 0;

		if (options_take_number(options, keys[i][0], -1, HIGHEST_GPIO, &pin,
		                        import->error) < 0)
			return -EINVAL;
		if (pin > 0)
			draft_set(import->draft, keys[i][1], "%d", pin);
		else if (pin < 0)
			draft_set(import->draft, keys[i][1], "none");
	}
	if (!*import_setting(import, "bus.dc", ""))
		return error_set(
			import->error, -EINVAL,
			"%s: the line has no -DGPIO_TFT_DATA_CONTROL, which names the DC pin",
			origin);
	if (strcmp(import_setting(import, "bus.dc", ""), "none") == 0)
		draft_set(import->draft, "bus.type", "spi3");

	/* A PiTFT's own file switches the light through the touch chip. */
	if (entries_find(import->draft->entries, "backlight.pin") &&
	    *import_setting(import, "backlight.touch_gpio", ""))
		draft_set(import->draft, "backlight.touch_gpio", "none");
	options_take_flag(options, "BACKLIGHT_CONTROL");
	return 0;
}

static int carry_options(struct import *import, struct options *options)
{
	AUTO_FREE char *origin = or_exit(strdup(options->list->origin));
	const struct target *target = targets;
	AUTO_FREE char *rest = NULL;
	int divisor = 0;
	int r;

	while (target < targets + ARRAY_SIZE(targets) &&
	       !options_take_flag(options, target->option))
		target++;
	if (target == targets + ARRAY_SIZE(targets))
		return error_set(
			import->error, -ENOTSUP,
			"%s: the cmake line switches on no display that tftd drives, as -DILI9341=ON would",
			origin);
	r = carry_target(import, target, options);
	if (r == 0)
		r = carry_pins(import, options, origin);
	if (r == 0)
		r = options_take_number(options, "SPI_BUS_CLOCK_DIVISOR", 2, CORE_HZ / SLOWEST_HZ,
		                        &divisor, import->error);
	if (r < 0)
		return r;

	/* Rounded up, since the kernel takes the fastest clock that is no more than this. */
	if (divisor) {
		draft_note(import->draft,
		           "The divisor %d is taken to divide a core clock of %d MHz.", divisor,
		           CORE_HZ / MHZ);
		carry_clock(import, DIV_ROUND_UP(CORE_HZ, divisor));
	}
	rest = options_list_rest(options);
	if (rest)
		draft_note(import->draft, "Not carried over from the cmake line: %s.", rest);
	draft_note(
		import->draft,
		"fbcp-ili9341 copied the monitor's picture. Keep it from starting; 'ili-cli mirror' or --screen takes its place.");
	return 0;
}

int import_fbcp(struct import *import, const struct entry *words)
{
	struct options options = { 0 };
	int r;

	gather(&options, words);
	r = options.list ? carry_options(import, &options) : -ENOMSG;
	options_finish(&options);
	return r;
}
