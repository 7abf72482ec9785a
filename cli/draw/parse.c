/* From a drawing command's arguments to an operation. */
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "arguments.h"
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
	if (given->width && operation->filled)
		return cli_usage(cli, "--width is for outlines; leave it or --fill out");

	operation->has_point = given->points[0] != NULL;
	operation->has_area = given->area != NULL;
	if (argument_number(cli, "--width", given->width, 1, INT_MAX, &operation->line_width))
		return EXIT_USAGE;
	return argument_color(cli, "COLOR", given->color, &operation->color);
}

#define SHAPE_ARGUMENTS_MAX 12

/* names lists the arguments that the command takes, with the positional ones in their order. */
static int parse_shape(const struct cli *cli, int argc, char **argv, const char *const *names,
                       struct operation *operation)
{
	struct given given = { 0 };
	const struct argument all[] = {
		{ "X,Y", &given.points[0] },
		{ "DX,DY", &given.points[0] },
		{ "X0,Y0", &given.points[0] },
		{ "X1,Y1", &given.points[1] },
		{ "X2,Y2", &given.points[2] },
		{ "X,Y,W,H", &given.area },
		{ "--rect", &given.area, .numbers = 4 },
		{ "RADIUS", &given.radius },
		{ "--radius", &given.radius },
		{ "COLOR", &given.color },
		{ "[COLOR]", &given.color },
		{ "--color", &given.color },
		{ "--background", &given.color },
		{ "--width", &given.width },
		{ "--fill", .flag = &operation->filled },
	};
	struct argument table[SHAPE_ARGUMENTS_MAX + 1] = { 0 };

	for (size_t i = 0; names[i]; i++)
		for (size_t j = 0; j < ARRAY_SIZE(all); j++)
			if (strcmp(names[i], all[j].name) == 0)
				table[i] = all[j];
	return parse_shared(cli, argc, argv, table, &given, operation);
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
	bool solid = false;
	const struct argument table[] = {
		{ "TEXT", &operation->subject,
		  .advice = operation->line ? TEXT_ADVICE
		                            : TEXT_ADVICE ", or give - to read standard input" },
		{ "--at", &given.points[0], .numbers = 2 },
		{ "--box", &given.area, .numbers = 4 },
		{ "--color", &given.color },
		{ "--background", &given.background },
		{ "--font", &operation->font_name },
		{ "--size", &size },
		{ "--scale", &scale },
		{ "--align", &align },
		{ "--no-wrap", .flag = &no_wrap },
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
	if (size && is_named_font(operation->font_name))
		return cli_usage(cli,
		                 "font %s has one size; use --scale, or --font sans with --size",
		                 operation->font_name);

	style->size = sizeof(*style);
	style->color = operation->color;
	style->flags = LCD_TEXT_ESCAPES | (solid ? LCD_TEXT_BACKGROUND : 0) |
	               (no_wrap ? 0 : LCD_TEXT_WRAP);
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
		{ "FILE", &operation->subject },         { "--fit", &fit },
		{ "--box", &given.area, .numbers = 4 },  { "--background", &given.background },
		{ "--dither", .flag = &dither },         { "--pixelated", .flag = &pixelated },
		{ "--loop", .flag = &operation->loops }, { 0 },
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
#define OUTLINE COLOR, "--width", "--fill"

static const struct kind {
	const char *name;
	performer *perform;
	const char
		*arguments[SHAPE_ARGUMENTS_MAX + 1]; /* for a command with no parser of its own */
	int (*parse)(const struct cli *cli, int argc, char **argv, struct operation *operation);
} kinds[] = {
	{ "blit", perform_blit, { "X,Y,W,H", "X,Y" } },
	{ "circle", perform_circle, { "X,Y", "RADIUS", OUTLINE } },
	{ "fill", perform_fill, { "COLOR", "--rect" } },
	{ "image", perform_image, .parse = parse_image },
	{ "line", perform_line, { "X0,Y0", "X1,Y1", COLOR, "--width" } },
	{ "pixel", perform_pixel, { "X,Y", COLOR } },
	{ "rect", perform_rect, { "X,Y,W,H", "--radius", OUTLINE } },
	{ "scroll", perform_scroll, { "DX,DY", "--rect", "--background" } },
	{ "testcard", perform_testcard },
	{ "text", perform_text, .parse = parse_text },
	{ "triangle", perform_triangle, { "X0,Y0", "X1,Y1", "X2,Y2", OUTLINE } },
};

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
			.color = kind->perform == perform_scroll ? BLACK : WHITE,
			.line_width = 1,
		};
		return kind->parse ? kind->parse(cli, argc, argv, operation)
		                   : parse_shape(cli, argc, argv, kind->arguments, operation);
	}
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		nearest_consider(&nearest, kinds[i].name);
	return cli_usage(cli, "\"%s\" is not a drawing command%s", argv[0],
	                 nearest_hint(&nearest, ""));
}
