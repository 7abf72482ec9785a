/* Gathers the steps of an init file, whatever its form, into the records of a sequence. */
#pragma once

#include <stdio.h>

#include "chips/controller.h"

struct builder {
	FILE *records;                       /* NULL to throw them away */
	FILE *notes;                         /* may be NULL */
	const struct controller *controller; /* may be NULL */
	int line;                            /* that the parser is at; 0 in a binary file */
	bool has_sent;                       /* any command yet */

	/* The command that is being gathered. */
	bool has_command;
	uint8_t command;
	uint16_t values[UINT8_MAX];
	size_t count;
	bool is_dropping; /* the command is left out, and so are the rest of its parameters */

	struct error warning; /* the first */
	int warning_line;
};

/* Each of these two ends the command before it. */
int builder_command(struct builder *builder, int command, struct error *error);
int builder_delay(struct builder *builder, int ms, struct error *error);

int builder_value(struct builder *builder, int value, struct error *error);
int builder_end_command(struct builder *builder, struct error *error);

/* Leaves the command out if it sets the columns or the rows, as tftd sets those itself. */
void builder_drop_window(struct builder *builder);

/* Reads a number that is not negative. */
int builder_read_number(const char *word, int *value, struct error *error);

/* Tells a reader of --show-init how the line that the parser is at was taken. */
void builder_note(struct builder *builder, const char *format, ...) PRINTF_LIKE(2, 3);

/* Of a likely mistake at that line. Only the first warning is kept. */
void builder_warn(struct builder *builder, int line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Warns if the word is two decimal digits, as a datasheet writes hexadecimal. */
void builder_warn_of_decimal(struct builder *builder, const char *word);

/* ---- The forms ---- */

/* Lines of "command" and "delay", with the comments blanked out. */
int mipi_dbi_parse_text(struct builder *builder, char *text, struct error *error);

bool mipi_dbi_is_binary(const char *data, size_t size);
int mipi_dbi_parse_binary(struct builder *builder, const char *data, size_t size,
                          struct error *error);

/* Returns -ENOMSG if the text has no such sequence. */
int fbtft_parse_text(struct builder *builder, const char *text, struct error *error);

/* The init property as /proc/device-tree serves it. */
bool fbtft_is_binary(const char *data, size_t size);
int fbtft_parse_binary(struct builder *builder, const char *data, size_t size, struct error *error);

/* A vendor's code in C, C++ or Python. */
int code_parse_text(struct builder *builder, const char *text, struct error *error);
