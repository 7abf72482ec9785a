/* ili-cli notify: puts a card in a layer, which the daemon places and later takes down. */
#include <errno.h>
#include <string.h>

#include "arguments.h"
#include "canvas.h"
#include "card.h"
#include "draw/input.h"
#include "draw/values.h"
#include "icon.h"
#include "runners.h"
#include "utf8.h"

#define DEFAULT_MILLISECONDS 5000

/* More bytes than any screen can show. The text is laid out again for each size of letters. */
#define TEXT_MAX 16384

static int parse_options(struct cli *cli, int argc, char **argv, struct notice *notice,
                         struct lcd_layer *layer)
{
	const char *seconds = NULL;
	const char *color = NULL;
	const struct argument table[] = {
		{ .name = "TEXT",
		  .value = &notice->text,
		  .advice = "; put text with spaces in quotes" },
		{ .name = "--for", .value = &seconds },
		{ .name = "--title", .value = &notice->title },
		{ .name = "--icon", .value = &notice->icon },
		{ .name = "--color", .value = &color },
		{ .name = "--name", .value = &layer->name },
		{ 0 },
	};

	if (arguments_parse(cli, argc, argv, table) ||
	    argument_lifetime(cli, "--for", seconds, &layer->lifetime_ms) ||
	    argument_color(cli, "--color", color, &notice->color) ||
	    (notice->icon && icon_check(cli, notice->icon)))
		return EXIT_USAGE;
	notice->has_color = color;
	return EXIT_SUCCESS;
}

/* Points *text to a copy of its start if it is too long. Returns whether it was. */
static bool shorten(const char **text, char copy[TEXT_MAX + 1])
{
	size_t length = TEXT_MAX;

	if (!*text || strnlen(*text, TEXT_MAX + 1) <= TEXT_MAX)
		return false;
	while (length > TEXT_MAX - UTF8_MAX && utf8_is_continuation((*text)[length]))
		length--;
	snprintf(copy, TEXT_MAX + 1, "%.*s", (int)length, *text);
	*text = copy;
	return true;
}

/* Makes cli->lcd the notice's handle. Fails as a call to liblcd does. */
static int open_notice(struct cli *cli, struct lcd_layer layer)
{
	char name[LCD_LAYER_NAME_MAX + 1];
	int r;

	lcd_close(TAKE(cli->lcd));
	r = lcd_open_layer(cli->socket_path, &layer, &cli->lcd);
	if (r != -EEXIST)
		return r;
	snprintf(name, sizeof(name), "notice-%.24s", layer.name);
	cli_warn(cli, "a layer is called \"%s\", so this notice is called \"%s\"", layer.name,
	         name);
	layer.name = name;
	return lcd_open_layer(cli->socket_path, &layer, &cli->lcd);
}

static int show(struct cli *cli, struct notice notice, struct lcd_layer *layer)
{
	bool round = canvas_is_round(cli->lcd);
	const struct lcd_canvas *screen = lcd_get_canvas(cli->lcd);
	char text[TEXT_MAX + 1];
	char title[TEXT_MAX + 1];
	bool is_text_cut = shorten(&notice.text, text);
	bool is_title_cut = shorten(&notice.title, title);
	__attribute__((cleanup(card_finish))) struct card card;
	int r = card_init(&card, &notice, screen->width, screen->height, round);

	if (r < 0)
		return cli_fail(cli, "%s", r == -ENOMEM ? "out of memory" : lcd_last_error());
	if (card.is_cut || is_text_cut || is_title_cut)
		cli_warn(cli, "the notice is too long for the screen, so its end is not shown");
	if (card.missing)
		cli_warn(cli, "no installed font has U+%04X", card.missing);

	layer->box = canvas_bounds(&card.canvas);
	if (open_notice(cli, *layer) < 0)
		return cli_fail_lcd(cli);
	lcd_blit(lcd_get_canvas(cli->lcd), 0, 0, &card.canvas, layer->box);

	/* It is no failure if the notice has been tapped, replaced or timed out already. */
	r = lcd_present(cli->lcd, NULL, 0) ?: lcd_sync(cli->lcd);
	return r < 0 && r != -ENOENT ? cli_fail_lcd(cli) : EXIT_SUCCESS;
}

int run_notify(struct cli *cli, int argc, char **argv)
{
	struct lcd_layer layer = {
		.size = sizeof(layer),
		.lifetime_ms = DEFAULT_MILLISECONDS,
		.flags = LCD_LAYER_NOTICE | LCD_LAYER_DISMISS | LCD_LAYER_COLOR_KEY,
		.color_key = CARD_COLOR_KEY,
	};
	char name[LCD_LAYER_NAME_MAX + 1];
	struct notice notice = { 0 };
	AUTO_FREE char *input = NULL;

	if (parse_options(cli, argc, argv, &notice, &layer) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (strcmp(notice.text, "-") == 0) {
		if (input_read(cli, "-", INPUT_TEXT, &input) != EXIT_SUCCESS)
			return EXIT_FAILURE;
		for (size_t end = strlen(input); end > 0 && input[end - 1] == '\n'; end--)
			input[end - 1] = '\0';
		notice.text = input;
	}
	if (!*notice.text && !notice.title && !notice.icon)
		return cli_usage(cli, "the notice is empty");

	/* With neither a lifetime nor a name, the layer would go with this process. */
	if (!layer.lifetime_ms && !layer.name) {
		snprintf(name, sizeof(name), "notice-%d", getpid());
		layer.name = name;
	}
	return cli_connect_to_layer(cli, NULL) ?: show(cli, notice, &layer);
}
