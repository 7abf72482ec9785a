/* ili-cli screen, which hands over to the program tftd-screen (main.c), and ili-cli splash. */
#include "arguments.h"
#include "helper.h"
#include "protocol.h"

static int run_screen(struct cli *cli, int argc, char **argv)
{
	bool console = false;
	const struct argument table[] = { { .name = "--console", .flag = &console }, { 0 } };

	if (arguments_parse(cli, argc, argv, table) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (!HAVE_SCREEN)
		return cli_fail(
			cli, "this build has no screen; install libseccomp-dev and build it again");
	return helper_run(cli, "screen", "tftd-screen", console ? "--console" : NULL);
}

/* The picture is decoded first, so that the layer never covers a program with black for long. */
static int show_splash(struct cli *cli, const char *path)
{
	struct lcd_canvas picture = *lcd_get_canvas(cli->lcd);
	const struct lcd_layer layer = { .size = sizeof(layer),
		                         .name = PROTOCOL_SPLASH_LAYER,
		                         .box = { 0, 0, picture.width, picture.height } };
	AUTO_FREE uint16_t *pixels =
		calloc((size_t)picture.stride * picture.height, sizeof(*pixels));

	if (!pixels)
		return cli_fail(cli, "out of memory");
	picture.pixels = pixels;
	if (lcd_draw_image_file(&picture, layer.box, path, NULL, NULL) < 0)
		return cli_fail(cli, "skipping panel.splash: %s", lcd_last_error());

	lcd_close(TAKE(cli->lcd));
	if (lcd_open_layer(cli->socket_path, &layer, &cli->lcd) < 0)
		return cli_fail_lcd(cli);
	lcd_blit(lcd_get_canvas(cli->lcd), 0, 0, &picture, layer.box);
	return cli_show(cli, NULL);
}

static int run_splash(struct cli *cli, int argc, char **argv)
{
	const struct argument table[] = { { 0 } };
	struct lcd_report info;
	const char *path;

	if (arguments_parse(cli, argc, argv, table) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (lcd_open_layer(cli->socket_path, NULL, &cli->lcd) < 0 ||
	    lcd_get_info(cli->lcd, &info) < 0)
		return cli_fail_lcd(cli);
	path = lcd_report_get(&info, "splash");
	return path ? show_splash(cli, path) : EXIT_SUCCESS;
}

const struct command screen_commands[] = {
	{
		.name = "screen",
		.arguments = "[--console]",
		.summary = "Make the panel a screen for the console, desktops and other programs",
		.help = "The panel is /dev/fbN and /dev/dri/cardN until the command is stopped. That needs root\n"
			"and the kernel modules vhci-hcd and gud. To have it from every boot, with the console:\n"
			"  sudo systemctl enable --now tftd-screen\n"
			"\n"
			"Options:\n"
			"  --console    move the text console to the panel, even if a monitor has it;\n"
			"               without this it is kept off the panel, even if there is no monitor\n"
			"\n"
			"Examples:\n"
			"  sudo ili-cli screen --console\n",
		.run = run_screen,
	},
	{
		.name = "splash",
		.arguments = "",
		.summary = "Show the picture in panel.splash until a program draws",
		.help = "It does nothing if that key is not set, or if a program has drawn already. The service\n"
			"runs it at boot, so you need it only for a tftd started by hand.\n"
			"\n"
			"Examples:\n"
			"  ili-cli splash\n",
		.run = run_splash,
	},
	{ 0 },
};
