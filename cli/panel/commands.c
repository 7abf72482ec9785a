/* The commands that report on the panel, read its memory or change its settings. */
#include <endian.h>
#include <errno.h>
#include <string.h>

#include "arguments.h"
#include "canvas.h"
#include "report.h"

static int print_report(struct cli *cli, int argc, char **argv,
                        int (*fetch)(struct lcd *lcd, struct lcd_report *report),
                        void (*print)(const struct lcd_report *report, bool json))
{
	bool json = false;
	const struct argument arguments[] = { { .name = "--json", .flag = &json }, { 0 } };
	struct lcd_report report;
	int status = arguments_parse(cli, argc, argv, arguments) ?: cli_connect(cli);

	if (status)
		return status;
	if (fetch(cli->lcd, &report) < 0)
		return cli_fail_lcd(cli);
	print(&report, json);
	return EXIT_SUCCESS;
}

static int run_info(struct cli *cli, int argc, char **argv)
{
	return print_report(cli, argc, argv, lcd_get_info, report_print);
}

static int run_stats(struct cli *cli, int argc, char **argv)
{
	return print_report(cli, argc, argv, lcd_get_stats, report_print);
}

static void print_id(const struct lcd_report *report, bool json)
{
	if (json)
		report_print(report, true);
	else
		printf("%s %s\n", lcd_report_get(report, "id"), lcd_report_get(report, "name"));
}

static int run_readid(struct cli *cli, int argc, char **argv)
{
	return print_report(cli, argc, argv, lcd_read_id, print_id);
}

/* ---- Reading the panel's memory ---- */

static int run_read(struct cli *cli, int argc, char **argv)
{
	const char *point = NULL;
	bool json = false;
	const struct argument arguments[] = { { .name = "X,Y", .value = &point },
		                              { .name = "--json", .flag = &json },
		                              { 0 } };
	struct lcd_rect area = { .width = 1, .height = 1 };
	const struct lcd_canvas *canvas;
	uint16_t color;
	int status = arguments_parse(cli, argc, argv, arguments)
	                     ?: argument_point(cli, "X,Y", point, &area.x, &area.y)
	                     ?: cli_connect(cli);

	if (status)
		return status;
	canvas = lcd_get_canvas(cli->lcd);
	if (lcd_clip_rect(canvas, area).width == 0)
		return cli_fail(cli, "%d,%d is outside the screen, which is %dx%d", area.x, area.y,
		                canvas->width, canvas->height);
	if (lcd_read_pixels(cli->lcd, area, &color) < 0)
		return cli_fail_lcd(cli);
	if (json)
		printf("{\"x\":%d,\"y\":%d,\"rgb565\":\"0x%04X\",\"color\":\"#%06x\"}\n", area.x,
		       area.y, color, lcd_color_to_rgb(color));
	else
		printf("0x%04X #%06x\n", color, lcd_color_to_rgb(color));
	return EXIT_SUCCESS;
}

static bool ends_with(const char *path, const char *extension)
{
	const char *dot = strrchr(path, '.');

	return dot && strcasecmp(dot, extension) == 0;
}

static int save_raw(const struct cli *cli, const struct lcd_canvas *picture, const char *path)
{
	size_t count = (size_t)picture->width * picture->height;
	FILE *file = fopen(path, "wbe");
	bool written;

	if (!file)
		return cli_fail(cli, "cannot write %s: %m", path);
	for (size_t i = 0; i < count; i++)
		picture->pixels[i] = htole16(picture->pixels[i]);
	written = fwrite(picture->pixels, sizeof(uint16_t), count, file) == count;
	return fclose(file) == 0 && written ? EXIT_SUCCESS
	                                    : cli_fail(cli, "cannot write %s: %m", path);
}

static int fetch_screen(const struct cli *cli, const struct lcd_canvas *picture)
{
	struct lcd_rect all = canvas_bounds(picture);
	int r = lcd_read_pixels(cli->lcd, all, picture->pixels);

	if (r == -EOPNOTSUPP) {
		cli_warn(cli, "saving tftd's record of the picture, not the panel's own: %s",
		         lcd_last_error());
		r = lcd_copy_picture(cli->lcd, all, picture->pixels);
	}
	return r < 0 ? cli_fail_lcd(cli) : EXIT_SUCCESS;
}

static int run_screenshot(struct cli *cli, int argc, char **argv)
{
	const char *path = NULL;
	const struct argument arguments[] = { { .name = "FILE", .value = &path }, { 0 } };
	AUTO_FREE uint16_t *pixels = NULL;
	const struct lcd_canvas *screen;
	struct lcd_canvas picture;
	int status = arguments_parse(cli, argc, argv, arguments);

	if (!status && !ends_with(path, ".png") && !ends_with(path, ".rgb565"))
		return cli_usage(
			cli,
			"cannot tell the format of \"%s\"; its name must end in .png or .rgb565",
			path);
	status = status ?: cli_connect(cli);
	if (status)
		return status;

	screen = lcd_get_canvas(cli->lcd);
	picture = canvas_allocate(screen->width, screen->height);
	pixels = picture.pixels;
	if (!pixels)
		return cli_fail(cli, "out of memory");
	if (fetch_screen(cli, &picture) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	if (ends_with(path, ".rgb565"))
		return save_raw(cli, &picture, path);
	return lcd_save_png(&picture, path) < 0 ? cli_fail_lcd(cli) : EXIT_SUCCESS;
}

/* ---- Settings ---- */

/* For a command whose one argument is named in its usage line. */
static int take_word(const struct cli *cli, int argc, char **argv, const char **word)
{
	const struct argument arguments[] = { { .name = cli->command->arguments, .value = word },
		                              { 0 } };

	return arguments_parse(cli, argc, argv, arguments);
}

static int apply(struct cli *cli, int (*set)(struct lcd *lcd, int value), int value)
{
	return cli_connect(cli) ?: set(cli->lcd, value) < 0 ? cli_fail_lcd(cli) : EXIT_SUCCESS;
}

static int run_rotate(struct cli *cli, int argc, char **argv)
{
	static const char *const angles[] = { "0", "90", "180", "270", NULL };
	const char *word = NULL;
	int quarters = 0;
	int status = take_word(cli, argc, argv, &word)
	                     ?: argument_choice(cli, "DEGREES", word, angles, &quarters);

	return status ?: apply(cli, lcd_set_rotation, 90 * quarters);
}

static int run_power(struct cli *cli, int argc, char **argv)
{
	static const char *const states[] = { "off", "on", NULL };
	const char *word = NULL;
	int on = 0;
	int status = take_word(cli, argc, argv, &word)
	                     ?: argument_choice(cli, "the state", word, states, &on);

	return status ?: apply(cli, lcd_set_power, on);
}

static void warn_if_not_dimmed(struct cli *cli)
{
	struct lcd_report info;
	const char *kind =
		lcd_get_info(cli->lcd, &info) < 0 ? NULL : lcd_report_get(&info, "backlight");

	if (kind && strcmp(kind, "none") == 0)
		cli_warn(
			cli,
			"no backlight is configured, so it is fully on; set backlight.pin to switch it, or backlight.pwm_chip to dim it");
	else if (kind && strcmp(kind, "pwm") != 0)
		cli_warn(
			cli,
			"this backlight can only be switched, so it is fully on; to dim it, see backlight.pwm_chip in tftd.conf(5)");
}

static int run_backlight(struct cli *cli, int argc, char **argv)
{
	const char *word = NULL;
	int percent = 0;
	int status = take_word(cli, argc, argv, &word)
	                     ?: argument_percent(cli, "PERCENT", word, &percent);

	status = status ?: apply(cli, lcd_set_backlight, percent);
	if (status == EXIT_SUCCESS && percent > 0 && percent < 100)
		warn_if_not_dimmed(cli);
	return status;
}

const struct command panel_commands[] = {
	{
		.name = "info",
		.arguments = "[--json]",
		.summary = "Show the panel, the bus and the settings in force",
		.help = "\"state\" is ok, or says what is wrong. \"gpio\" tells whether the bus runs through\n"
			"libgpiod or the registers (mmap).\n"
			"\nExamples:\n"
			"  ili-cli info\n"
			"  ili-cli info --json | jq .width\n",
		.run = run_info,
	},
	{
		.name = "stats",
		.arguments = "[--json]",
		.summary = "Show counters since tftd started",
		.help = "bytes, words, ioctls, stores and messages count drawing alone. full_frames_per_second\n"
			"is the rate that the bus has really had while it was sending.\n"
			"\nExamples:\n"
			"  ili-cli stats\n"
			"  watch -n 1 ili-cli stats\n",
		.run = run_stats,
	},
	{
		.name = "readid",
		.arguments = "[--json]",
		.summary = "Ask the panel for its ID",
		.help = "Prints the ID and the chip's name, such as \"9341 ILI9341\". It needs RD, or MISO on SPI.\n"
			"\nExamples:\n"
			"  ili-cli readid\n",
		.run = run_readid,
	},
	{
		.name = "read",
		.arguments = "X,Y [--json]",
		.summary = "Read one pixel from the panel's memory",
		.help = "Prints it as RGB565 and as #rrggbb, such as \"0xF800 #ff0000\".\n"
			"\nExamples:\n"
			"  ili-cli read 10,20\n",
		.run = run_read,
	},
	{
		.name = "screenshot",
		.arguments = "FILE",
		.summary = "Save the panel's memory as a picture",
		.help = "FILE ends in .png, or in .rgb565 for raw little-endian pixels. They are read from the\n"
			"panel itself, or else, with a warning, from tftd's record of what it was sent.\n"
			"\nExamples:\n"
			"  ili-cli screenshot screen.png\n"
			"  ili-cli screenshot saved.rgb565 && ili-cli stream < saved.rgb565\n",
		.run = run_screenshot,
	},
	{
		.name = "rotate",
		.arguments = "DEGREES",
		.summary = "Turn the picture",
		.help = "DEGREES is 0, 90, 180 or 270, clockwise from the module's usual portrait. When the\n"
			"screen's shape changes, the top left of the picture is kept. To turn it for good, set\n"
			"panel.rotation in tftd.conf.\n"
			"\nExamples:\n"
			"  ili-cli rotate 90\n",
		.run = run_rotate,
	},
	{
		.name = "power",
		.arguments = "on|off",
		.summary = "Wake the panel, or put it to sleep",
		.help = "The backlight follows. The picture is kept, and drawing goes on while the panel sleeps.\n"
			"\nExamples:\n"
			"  ili-cli power off\n",
		.run = run_power,
	},
	{
		.name = "backlight",
		.arguments = "PERCENT",
		.summary = "Set the brightness",
		.help = "A backlight on a plain GPIO is off at 0 and on above it; one on PWM dims.\n"
			"\nExamples:\n"
			"  ili-cli backlight 40\n",
		.run = run_backlight,
	},
	{ 0 },
};
