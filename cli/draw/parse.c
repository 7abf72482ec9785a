/* From a drawing command's arguments to an operation. */
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "arguments.h"
#include "input.h"
#include "macros.h"
#include "nearest.h"
#include "operation.h"
#include "values.h"

#define WHITE LCD_RGB(255, 255, 255)
#define BLACK LCD_RGB(0, 0, 0)
#define TEXT_ADVICE "; quote the text, and put it last after -- if it starts with a dash"

/* The arguments as they were written. Each command's table fills those that it takes. */
struct given {
	const char *points[3], *area, *color, *background, *width, *radius;
	const char *from, *to, *range;
	bool fill, smooth, round;
};

/* Reads a table's arguments and converts the ones that several commands have. */
static int parse_shared(const struct cli *cli, int argc, char **argv, const struct argument *table,
                        const struct given *given, struct operation *operation)
{
	int status = arguments_parse(cli, argc, argv, table);

	for (const struct argument *row = table; row->name && status == EXIT_SUCCESS; row++) {
		for (size_t i = 0; i < ARRAY_SIZE(given->points); i++)
			if (row->value == &given->points[i])
				status = argument_point(cli, row->name, given->points[i],
				                        &operation->points[i].x,
				                        &operation->points[i].y);
		if (row->value == &given->area)
			status = argument_rect(cli, row->name, given->area, &operation->area);
		if (row->value == &given->radius)
			status = argument_number(cli, row->name, given->radius, 0, INT_MAX,
			                         &operation->radius);
	}
	if (status != EXIT_SUCCESS)
		return status;
	if (given->width && given->fill && operation->perform != perform_graph)
		return cli_usage(cli, "--width is for outlines; leave it or --fill out");

	operation->has_point = given->points[0] != NULL;
	operation->has_area = given->area != NULL;
	operation->shape.flags = (given->fill ? LCD_SHAPE_FILL : 0) |
	                         (given->smooth ? LCD_SHAPE_SMOOTH : 0) |
	                         (given->round ? LCD_SHAPE_ROUND_ENDS : 0);
	if (argument_number(cli, "--width", given->width, 1, INT_MAX,
	                    &operation->shape.line_width) ||
	    argument_real(cli, "FROM", given->from, &operation->from) ||
	    argument_real(cli, "TO", given->to, &operation->to))
		return EXIT_USAGE;
	return argument_color(cli, "COLOR", given->color, &operation->shape.color);
}

#define SHAPE_ARGUMENTS_MAX 12

/* names lists the arguments that the command takes, with the positional ones in their order. */
static int parse_shape(const struct cli *cli, int argc, char **argv, const char *const *names,
                       struct operation *operation)
{
	struct given given = { 0 };
	const struct argument all[] = {
		{ .name = "X,Y", .value = &given.points[0] },
		{ .name = "DX,DY", .value = &given.points[0] },
		{ .name = "X0,Y0", .value = &given.points[0] },
		{ .name = "X1,Y1", .value = &given.points[1] },
		{ .name = "X2,Y2", .value = &given.points[2] },
		{ .name = "X,Y,W,H", .value = &given.area },
		{ .name = "--rect", .value = &given.area, .numbers = 4 },
		{ .name = "RADIUS", .value = &given.radius },
		{ .name = "--radius", .value = &given.radius },
		{ .name = "COLOR", .value = &given.color },
		{ .name = "[COLOR]", .value = &given.color },
		{ .name = "--color", .value = &given.color },
		{ .name = "--background", .value = &given.color },
		{ .name = "--width", .value = &given.width },
		{ .name = "FROM", .value = &given.from },
		{ .name = "TO", .value = &given.to },
		{ .name = "--fill", .flag = &given.fill },
		{ .name = "--smooth", .flag = &given.smooth },
		{ .name = "--round", .flag = &given.round },
	};
	struct argument table[SHAPE_ARGUMENTS_MAX + 1] = { 0 };

	for (size_t i = 0; names[i]; i++)
		for (size_t j = 0; j < ARRAY_SIZE(all); j++)
			if (strcmp(names[i], all[j].name) == 0)
				table[i] = all[j];
	return parse_shared(cli, argc, argv, table, &given, operation);
}

/* Appends the numbers of one word, or of standard input for "-". */
static int add_values(const struct cli *cli, const char *word, bool is_alone,
                      struct operation *operation)
{
	AUTO_FREE char *input = NULL;

	if (is_alone && !operation->line && strcmp(word, "-") == 0 &&
	    input_read(cli, "-", INPUT_SCRIPT, &input) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	/* In "21,5 22,0" each comma is more likely a decimal one than a separator. */
	if (!is_alone && strchr(word, ',') && strchr(word, ',')[1])
		return cli_usage(cli, "\"%s\" is not a number; write 21.5, and not 21,5", word);
	return argument_reals(cli, "VALUE", input ?: word, &operation->values,
	                      &operation->value_count);
}

static int parse_graph(const struct cli *cli, int argc, char **argv, struct operation *operation)
{
	struct given given = { 0 };
	struct argument_list words = { 0 };
	const struct argument table[] = {
		{ .name = "X,Y,W,H", .value = &given.area },
		{ .name = "[VALUE]...", .list = &words },
		{ .name = "--range", .value = &given.range, .numbers = 2 },
		{ .name = "--color", .value = &given.color },
		{ .name = "--width", .value = &given.width },
		{ .name = "--fill", .flag = &given.fill },
		{ .name = "--smooth", .flag = &given.smooth },
		{ 0 },
	};
	AUTO_FREE double *range = NULL;
	size_t count = 0;
	int status = parse_shared(cli, argc, argv, table, &given, operation);

	/* In a script, a history that is still empty is no mistake. */
	if (status == EXIT_SUCCESS && words.count == 0 && !operation->line)
		return cli_usage(cli, "VALUE is missing");
	for (int i = 0; i < words.count && status == EXIT_SUCCESS; i++)
		status = add_values(cli, words.values[i], words.count == 1, operation);
	if (status != EXIT_SUCCESS || !given.range)
		return status;
	if (argument_reals(cli, "--range", given.range, &range, &count) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (count != 2 || !isfinite(range[0]) || !isfinite(range[1]) || range[0] == range[1])
		return cli_usage(
			cli,
			"--range must be the values at the bottom and at the top, such as 0,100, not \"%s\"",
			given.range);
	operation->from = range[0];
	operation->to = range[1];
	return EXIT_SUCCESS;
}

/* "-" stands for standard input, except in a batch, where it is more likely a dash to be drawn. */
static void take_subject(struct operation *operation)
{
	if (!operation->line && strcmp(operation->subject, "-") == 0)
		operation->subject = NULL;
}

static int argument_align(const struct cli *cli, const char *text, enum lcd_align *align)
{
	static const char *const names[] = { "left", "center", "right", "centre", NULL };
	int index = LCD_ALIGN_LEFT;
	int status = argument_choice(cli, "--align", text, names, &index);

	*align = index > LCD_ALIGN_RIGHT ? LCD_ALIGN_CENTER : index;
	return status;
}

static bool is_named_font(const char *name)
{
	for (size_t i = 0; lcd_font_list(i, NULL); i++)
		if (strcasecmp(name, lcd_font_list(i, NULL)) == 0)
			return true;
	return false;
}

static int parse_text(const struct cli *cli, int argc, char **argv, struct operation *operation)
{
	struct lcd_text_style *style = &operation->style;
	struct given given = { 0 };
	const char *scale = NULL;
	const char *size = NULL;
	const char *align = NULL;
	bool no_wrap = false;
	bool ellipsis = false;
	bool solid = false;
	const struct argument table[] = {
		{ .name = "TEXT",
		  .value = &operation->subject,
		  .advice = operation->line ? TEXT_ADVICE
		                            : TEXT_ADVICE ", or give - to read standard input" },
		{ .name = "--at", .value = &given.points[0], .numbers = 2 },
		{ .name = "--box", .value = &given.area, .numbers = 4 },
		{ .name = "--color", .value = &given.color },
		{ .name = "--background", .value = &given.background },
		{ .name = "--font", .value = &operation->font_name },
		{ .name = "--size", .value = &size },
		{ .name = "--scale", .value = &scale },
		{ .name = "--align", .value = &align },
		{ .name = "--no-wrap", .flag = &no_wrap },
		{ .name = "--ellipsis", .flag = &ellipsis },
		{ .name = "--measure", .flag = &operation->measures },
		{ 0 },
	};

	operation->font_name = "5x7";
	if (parse_shared(cli, argc, argv, table, &given, operation) ||
	    argument_background(cli, "--background", given.background, &style->background,
	                        &solid) ||
	    argument_number(cli, "--size", size, 1, LCD_FONT_SIZE_MAX, &operation->font_size) ||
	    argument_number(cli, "--scale", scale, 1, LCD_TEXT_SCALE_MAX, &style->scale) ||
	    argument_align(cli, align, &style->align))
		return EXIT_USAGE;
	if (given.area && (given.points[0] || no_wrap))
		return cli_usage(cli, "--box places and wraps the text itself; leave out %s",
		                 no_wrap ? "--no-wrap" : "--at");
	if (operation->measures && operation->line)
		return cli_usage(cli, "--measure draws nothing, so it has no place in a batch");
	if (size && is_named_font(operation->font_name))
		return cli_usage(cli,
		                 "font %s has one size; use --scale, or --font sans with --size",
		                 operation->font_name);

	style->size = sizeof(*style);
	style->color = operation->shape.color;
	style->flags = LCD_TEXT_ESCAPES | (solid ? LCD_TEXT_BACKGROUND : 0) |
	               (no_wrap ? 0 : LCD_TEXT_WRAP) | (ellipsis ? LCD_TEXT_ELLIPSIS : 0);
	take_subject(operation);
	return EXIT_SUCCESS;
}

static int parse_image(const struct cli *cli, int argc, char **argv, struct operation *operation)
{
	struct lcd_image_options *image = &operation->image;
	struct given given = { 0 };
	const char *fit = NULL;
	bool dither = false;
	bool pixelated = false;
	bool solid = false;
	const struct argument table[] = {
		{ .name = "FILE", .value = &operation->subject },
		{ .name = "--fit", .value = &fit },
		{ .name = "--box", .value = &given.area, .numbers = 4 },
		{ .name = "--background", .value = &given.background },
		{ .name = "--dither", .flag = &dither },
		{ .name = "--pixelated", .flag = &pixelated },
		{ .name = "--loop", .flag = &operation->loops },
		{ 0 },
	};

	if (parse_shared(cli, argc, argv, table, &given, operation) ||
	    argument_fit(cli, "--fit", fit, &image->fit) ||
	    argument_background(cli, "--background", given.background, &image->background, &solid))
		return EXIT_USAGE;
	if (operation->loops && operation->line)
		return cli_usage(cli, "a batch is one frame, so a picture in it cannot --loop");

	image->size = sizeof(*image);
	image->flags = (dither ? LCD_IMAGE_DITHER : 0) | (pixelated ? LCD_IMAGE_PIXELATED : 0) |
	               (solid ? LCD_IMAGE_BACKGROUND : 0);
	if (!given.background && !given.area)
		image->flags |= LCD_IMAGE_LETTERBOX;
	take_subject(operation);
	return EXIT_SUCCESS;
}

/* A shape's colour may be its last word or an option. */
#define COLOR "[COLOR]", "--color"
#define OUTLINE COLOR, "--width", "--fill", "--smooth"

static const struct kind {
	const char *name;
	performer *perform;
	const char
		*arguments[SHAPE_ARGUMENTS_MAX + 1]; /* for a command with no parser of its own */
	int (*parse)(const struct cli *cli, int argc, char **argv, struct operation *operation);
} kinds[] = {
	{ .name = "arc",
	  .perform = perform_arc,
	  .arguments = { "X,Y", "RADIUS", "FROM", "TO", OUTLINE, "--round" } },
	{ .name = "blit", .perform = perform_blit, .arguments = { "X,Y,W,H", "X,Y" } },
	{ .name = "circle", .perform = perform_circle, .arguments = { "X,Y", "RADIUS", OUTLINE } },
	{ .name = "fill", .perform = perform_fill, .arguments = { "COLOR", "--rect" } },
	{ .name = "graph", .perform = perform_graph, .parse = parse_graph },
	{ .name = "image", .perform = perform_image, .parse = parse_image },
	{ .name = "line",
	  .perform = perform_line,
	  .arguments = { "X0,Y0", "X1,Y1", COLOR, "--width", "--smooth" } },
	{ .name = "pixel", .perform = perform_pixel, .arguments = { "X,Y", COLOR } },
	{ .name = "rect",
	  .perform = perform_rect,
	  .arguments = { "X,Y,W,H", "--radius", OUTLINE } },
	{ .name = "scroll",
	  .perform = perform_scroll,
	  .arguments = { "DX,DY", "--rect", "--background" } },
	{ .name = "testcard", .perform = perform_testcard },
	{ .name = "text", .perform = perform_text, .parse = parse_text },
	{ .name = "triangle",
	  .perform = perform_triangle,
	  .arguments = { "X0,Y0", "X1,Y1", "X2,Y2", OUTLINE } },
};

void operation_finish(struct operation *operation)
{
	free(operation->picture);
	free(operation->values);
}

int operation_parse(const struct cli *cli, int argc, char **argv, int line,
                    struct operation *operation)
{
	struct nearest nearest = { .word = argv[0] };

	for (const struct kind *kind = kinds; kind < kinds + ARRAY_SIZE(kinds); kind++) {
		if (strcasecmp(kind->name, argv[0]) != 0)
			continue;
		*operation = (struct operation){
			.perform = kind->perform,
			.line = line,
			.shape.size = sizeof(operation->shape),
			.shape.color = kind->perform == perform_scroll ? BLACK : WHITE,
		};
		return kind->parse ? kind->parse(cli, argc, argv, operation)
		                   : parse_shape(cli, argc, argv, kind->arguments, operation);
	}
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		nearest_consider(&nearest, kinds[i].name);
	return cli_usage(cli, "\"%s\" is not a drawing command%s", argv[0],
	                 nearest_hint(&nearest, ""));
}
