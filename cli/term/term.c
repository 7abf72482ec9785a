/* ili-cli term: the panel as a terminal. */
#include <errno.h>
#include <string.h>

#include "arguments.h"
#include "draw/values.h"
#include "session.h"

DEFINE_CLEANUP(struct lcd_font *, lcd_font_close)

/* Our options end at "--" or at the first other word. Each of them takes a value. */
static int count_own_words(int argc, char **argv)
{
	int count = 1;

	while (count < argc && argv[count][0] == '-' && strcmp(argv[count], "--") != 0)
		count += strchr(argv[count], '=') ? 1 : 2;
	return MIN(count, argc);
}

static int run_term(struct cli *cli, int argc, char **argv)
{
	const char *font_name = "5x7";
	const char *size_text = NULL;
	const char *color = NULL;
	const char *background = NULL;
	const struct argument table[] = {
		{ .name = "--font", .value = &font_name },
		{ .name = "--size", .value = &size_text },
		{ .name = "--color", .value = &color },
		{ .name = "--background", .value = &background },
		{ 0 },
	};
	struct emulator_settings settings = { .color = EMULATOR_COLOR };
	CLEANUP(lcd_font_close) struct lcd_font *font = NULL;
	char *shell[] = { getenv("SHELL"), NULL };
	int own = count_own_words(argc, argv);
	char **command = argv + own + (own < argc && strcmp(argv[own], "--") == 0);
	int size = 0;
	int r;

	if (arguments_parse(cli, own, argv, table) ||
	    argument_number(cli, "--size", size_text, 1, LCD_FONT_SIZE_MAX, &size) ||
	    argument_color(cli, "--color", color, &settings.color) ||
	    argument_color(cli, "--background", background, &settings.background))
		return EXIT_USAGE;
	r = lcd_font_open(font_name, size, &font);
	if (r < 0)
		return r == -EINVAL ? cli_usage(cli, "%s", lcd_last_error()) : cli_fail_lcd(cli);
	settings.font = font;
	settings.font_name = font_name;

	if (!shell[0] || !*shell[0])
		shell[0] = "/bin/sh";
	if (!*command)
		command = isatty(STDIN_FILENO) ? shell : NULL;
	return session_run(cli, settings, command);
}

const struct command term_commands[] = {
	{
		.name = "term",
		.arguments =
			"[--font NAME] [--size N] [--color C] [--background C] [-- COMMAND...]",
		.summary = "Run a program on the panel, or show a pipe",
		.help = "Your keys go to the program, and its exit status becomes ili-cli's. With no\n"
			"command it shows standard input, or starts your shell if that is the keyboard.\n"
			"\n"
			"Options:\n"
			"  --font NAME      5x7 (the default), 6x12, 8x16, 16 or any monospaced font\n"
			"  --size N         in pixels, for an outline font\n"
			"  --color C        of ordinary text\n"
			"  --background C   black by default\n"
			"\n"
			"Examples:\n"
			"  ili-cli term -- htop\n"
			"  journalctl -f | ili-cli term --font 6x12\n",
		.run = run_term,
		.count_own_words = count_own_words,
	},
	{ 0 },
};
