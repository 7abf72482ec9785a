/* ili-cli layer: named layers, which stay for scripts to draw in. */
#include <limits.h>
#include <math.h>
#include <string.h>

#include "arguments.h"
#include "draw/values.h"
#include "report.h"
#include "runners.h"

#define LIFETIME_SECONDS_MAX (INT_MAX / 1000)

enum action {
	ADD,
	MOVE,
	HIDE,
	SHOW,
	REMOVE,
	LIST
};

/* As they were typed; NULL if they were not. */
struct options {
	const char *name, *corner, *box, *z, *opacity, *transparent, *seconds;
	bool touch, json;
};

int argument_lifetime(const struct cli *cli, const char *name, const char *text, int *milliseconds)
{
	double seconds;
	char *end;

	if (!text)
		return EXIT_SUCCESS;
	seconds = strtod(text, &end);
	if (end == text || (*end && strcmp(end, "s") != 0) || isnan(seconds) || seconds < 0 ||
	    seconds > LIFETIME_SECONDS_MAX)
		return cli_usage(cli, "%s must be seconds from 0 to %d, such as 2.5, not \"%s\"",
		                 name, LIFETIME_SECONDS_MAX, text);
	*milliseconds = (int)ceil(seconds * 1000);
	return EXIT_SUCCESS;
}

static int parse_options(struct cli *cli, int argc, char **argv, enum action action,
                         struct options *options)
{
	const struct argument settings[] = {
		{ .name = "NAME", .value = &options->name },
		{ .name = "[X,Y]", .value = &options->corner },
		{ .name = "--at", .value = &options->corner },
		{ .name = "--box", .value = &options->box },
		{ .name = "--z", .value = &options->z },
		{ .name = "--opacity", .value = &options->opacity },
		{ .name = "--transparent", .value = &options->transparent },
		{ .name = "--for", .value = &options->seconds },
		{ .name = "--touch", .flag = &options->touch },
		{ 0 },
	};
	const struct argument name[] = { { .name = "NAME", .value = &options->name }, { 0 } };
	const struct argument json[] = { { .name = "--json", .flag = &options->json }, { 0 } };

	if (action == ADD || action == MOVE)
		return arguments_parse(cli, argc, argv, settings);
	return arguments_parse(cli, argc, argv, action == LIST ? json : name);
}

static void set_flag(struct lcd_layer *layer, unsigned int flag, bool on)
{
	layer->flags = on ? layer->flags | flag : layer->flags & ~flag;
}

/* Changes only what was given. Returns an exit status. */
static int apply_options(const struct cli *cli, const struct options *options,
                         struct lcd_layer *layer)
{
	bool has_key = layer->flags & LCD_LAYER_COLOR_KEY;
	int opacity = 100 - layer->transparency;

	if (argument_rect(cli, "--box", options->box, &layer->box) ||
	    argument_point(cli, "X,Y", options->corner, &layer->box.x, &layer->box.y) ||
	    argument_number(cli, "--z", options->z, INT_MIN, INT_MAX, &layer->z) ||
	    argument_percent(cli, "--opacity", options->opacity, &opacity) ||
	    argument_background(cli, "--transparent", options->transparent, &layer->color_key,
	                        &has_key) ||
	    argument_lifetime(cli, "--for", options->seconds, &layer->lifetime_ms))
		return EXIT_USAGE;
	if (options->box && (layer->box.width < 1 || layer->box.height < 1))
		return cli_usage(cli, "--box needs a width and a height, not \"%s\"", options->box);

	layer->transparency = 100 - opacity;
	set_flag(layer, LCD_LAYER_COLOR_KEY, has_key);
	if (options->touch)
		layer->flags |= LCD_LAYER_TOUCH;
	return EXIT_SUCCESS;
}

static int change(struct cli *cli, enum action action, const struct options *options)
{
	struct lcd_layer layer = { .size = sizeof(layer), .name = options->name };

	if (cli_connect_to_layer(cli, &layer) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	if (action == REMOVE)
		return lcd_remove_layer(cli->lcd) < 0 ? cli_fail_lcd(cli)
		                                      : cli_connect_to_layer(cli, NULL);

	if (lcd_get_layer(cli->lcd, &layer) < 0)
		return cli_fail_lcd(cli);
	if (apply_options(cli, options, &layer) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (action != MOVE)
		set_flag(&layer, LCD_LAYER_HIDDEN, action == HIDE);
	return lcd_set_layer(cli->lcd, &layer) < 0 ? cli_fail_lcd(cli) : EXIT_SUCCESS;
}

/* The fields of the first layer in a report, which then starts at the next layer. */
static struct lcd_report take_layer(struct lcd_report *rest)
{
	struct lcd_report layer = { .fields = rest->fields, .count = 1 };

	while (layer.count < rest->count && strcmp(rest->fields[layer.count].name, "name") != 0)
		layer.count++;
	*rest = (struct lcd_report){ .fields = rest->fields + layer.count,
		                     .count = rest->count - layer.count };
	return layer;
}

static void print_row(const struct lcd_report *layer)
{
	static const struct {
		const char *field, *before, *after;
	} remarks[] = {
		{ "transparent", "transparent ", "" },
		{ "seconds_left", "", " s left" },
		{ "owner", "process ", "" },
	};
	static const char *const states[] = { "hidden", "touch" };
	const char *name = lcd_report_get(layer, "name");
	char box[64];

	snprintf(box, sizeof(box), "%s,%s,%s,%s", lcd_report_get(layer, "x"),
	         lcd_report_get(layer, "y"), lcd_report_get(layer, "width"),
	         lcd_report_get(layer, "height"));
	printf("%-15s %-17s %4s %6s%%", *name ? name : "-", box, lcd_report_get(layer, "z"),
	       lcd_report_get(layer, "opacity"));
	for (size_t i = 0; i < ARRAY_SIZE(states); i++)
		if (strcmp(lcd_report_get(layer, states[i]), "yes") == 0)
			printf("  %s", states[i]);
	for (size_t i = 0; i < ARRAY_SIZE(remarks); i++) {
		const char *value = lcd_report_get(layer, remarks[i].field);

		if (value)
			printf("  %s%s%s", remarks[i].before, value, remarks[i].after);
	}
	putchar('\n');
}

static int list(struct cli *cli, bool json)
{
	struct lcd_report rest;

	if (cli_connect_to_layer(cli, NULL) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	if (lcd_list_layers(cli->lcd, &rest) < 0)
		return cli_fail_lcd(cli);

	if (json)
		putchar('[');
	else if (rest.count)
		printf("%-15s %-17s %4s %7s\n", "NAME", "BOX", "Z", "OPACITY");
	while (rest.count) {
		struct lcd_report layer = take_layer(&rest);

		if (json) {
			json_print_object(&layer);
			fputs(rest.count ? "," : "", stdout);
		} else {
			print_row(&layer);
		}
	}
	if (json)
		puts("]");
	return EXIT_SUCCESS;
}

int run_layer(struct cli *cli, int argc, char **argv)
{
	static const char *const actions[] = {
		[ADD] = "add",
		[MOVE] = "move",
		[HIDE] = "hide",
		[SHOW] = "show",
		[REMOVE] = "remove",
		[LIST] = "list",
		NULL,
	};
	struct options options = { 0 };
	struct lcd_layer layer = { .size = sizeof(layer) };
	int action = LIST;
	int status;

	if (argc < 2)
		return list(cli, false);
	if (argument_choice(cli, "the action", argv[1], actions, &action) ||
	    parse_options(cli, argc - 1, argv + 1, action, &options) ||
	    apply_options(cli, &options, &layer))
		return EXIT_USAGE;
	if (action == LIST)
		return list(cli, options.json);
	if (!*options.name)
		return cli_usage(cli, "NAME is empty");
	if (action == ADD && !options.box)
		return cli_usage(cli, "a new layer needs --box X,Y,W,H");

	layer.name = options.name;
	status = action == ADD ? cli_connect_to_layer(cli, &layer) : change(cli, action, &options);
	if (status == EXIT_SUCCESS && lcd_sync(cli->lcd) < 0)
		return cli_fail_lcd(cli);
	return status;
}
