/* ili-cli fonts: the named fonts, and whether each can be used here. */
#include "arguments.h"
#include "operation.h"
#include "utf8.h"

/* Names and summaries are the library's own plain words, so they need no escaping. */
static void print_json(const char *name, const char *summary, const struct lcd_font *font)
{
	int width;
	int height;

	printf("{\"name\":\"%s\",\"summary\":\"%s\",\"installed\":%s", name, summary,
	       font ? "true" : "false");
	if (font) {
		lcd_font_get_cell(font, &width, &height);
		printf(",\"width\":%d,\"height\":%d", width, height);
	}
	putchar('}');
}

static void print_row(const char *name, const char *summary, const struct lcd_font *font)
{
	char problem[1024];
	int width;
	int height;

	if (font) {
		lcd_font_get_cell(font, &width, &height);
		printf("%-6s %2dx%-2d  %s\n", name, width, height, summary);
	} else {
		utf8_escape(lcd_last_error(), problem, sizeof(problem));
		printf("%-6s %-6s %s\n", name, "  -", problem);
	}
}

int run_fonts(struct cli *cli, int argc, char **argv)
{
	bool json = false;
	const struct argument table[] = { { "--json", .flag = &json }, { 0 } };
	const char *summary;
	const char *name;

	if (arguments_parse(cli, argc, argv, table) != EXIT_SUCCESS)
		return EXIT_USAGE;

	fputs(json ? "[" : "NAME    CELL  CHARACTERS\n", stdout);
	for (size_t i = 0; (name = lcd_font_list(i, &summary)); i++) {
		struct lcd_font *font = NULL;

		lcd_font_open(name, 0, &font);
		if (json && i > 0)
			putchar(',');
		(json ? print_json : print_row)(name, summary, font);
		lcd_font_close(font);
	}
	if (json)
		puts("]");
	return EXIT_SUCCESS;
}
