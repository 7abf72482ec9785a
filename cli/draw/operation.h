/* A drawing command once its arguments are understood, so that all of a batch is checked first. */
#pragma once

#include "cli.h"

#define PIPED_PICTURE_MAX (128 << 20) /* bytes of a picture that must be kept to be read twice */

struct operation;
struct draw_transaction;

/* Gives the area it drew, or fails as a call to liblcd does. */
typedef int performer(struct draw_transaction *transaction, const struct operation *operation,
                      struct lcd_rect *drawn);

struct operation {
	performer *perform;
	int line; /* in a batch; otherwise 0 */

	/* Each command uses the members it needs. Lengths are in pixels of the canvas. */
	struct lcd_point points[3];
	struct lcd_rect area;
	bool has_point, has_area, loops, measures;
	int radius;
	struct lcd_shape_style shape; /* its colour is that of the other commands too */
	double from, to;              /* an arc's angles in degrees, or a graph's range */
	double *values;               /* of a graph */
	size_t value_count;

	const char *subject; /* the text, or the picture's file; NULL for standard input */
	char *picture;       /* what a batch has read from a pipe */
	size_t picture_size;
	const char *font_name;
	int font_size;
	struct lcd_text_style style;
	struct lcd_image_options image;
};

/* argv[0] is the command's name. The operation points into argv's words. Returns an exit status. */
int operation_parse(const struct cli *cli, int argc, char **argv, int line,
                    struct operation *operation);

/* Frees its values and its picture. It may be all zeros, or one that failed to parse. */
void operation_finish(struct operation *operation);

performer perform_arc, perform_blit, perform_circle, perform_fill, perform_graph, perform_image,
	perform_line, perform_pixel, perform_rect, perform_scroll, perform_testcard, perform_text,
	perform_triangle;

/* The commands that are more than one operation. */
int run_batch(struct cli *cli, int argc, char **argv);
int run_fonts(struct cli *cli, int argc, char **argv);
int run_image(struct cli *cli, const struct operation *operation);

/* Warns if operations lie wholly off the screen, and says if it did. drawn has an area for each. */
bool warn_of_unseen(const struct cli *cli, const struct lcd_canvas *screen,
                    const struct operation *operations, const struct lcd_rect *drawn, size_t count);

/* Warns that a font lacks a character. line is that of a batch, or 0. */
void warn_of_missing(const struct cli *cli, int line, const char *font_name, uint32_t character);
