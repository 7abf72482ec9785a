/* Gathers the steps of an init file, whatever its form, into the records of a sequence. */
#pragma once

#include <stdio.h>

#include "chips/controller.h"

struct builder {
	FILE *records;
	const struct controller *controller; /* may be NULL */
	int line;                            /* that the parser is at; 0 in a binary file */

	/* The command that is being gathered. */
	bool has_command;
	uint8_t command;
	uint16_t values[UINT8_MAX];
	size_t count;

	struct error warning; /* the first */
	int warning_line;
};

/* Each of these two ends the command before it. */
int builder_command(struct builder *builder, int command, struct error *error);
int builder_delay(struct builder *builder, int ms, struct error *error);

int builder_value(struct builder *builder, int value, struct error *error);
int builder_end_command(struct builder *builder, struct error *error);

/* Reads a number that is not negative. */
int builder_read_number(const char *word, int *value, struct error *error);

/* Notes a warning if the word is two decimal digits, as a datasheet writes hexadecimal. */
void builder_warn_of_decimal(struct builder *builder, const char *word);

/* ---- The forms. Text has had its comments blanked out. ---- */

/* Lines of "command" and "delay". */
int mipi_dbi_parse_text(struct builder *builder, char *text, struct error *error);

bool mipi_dbi_is_binary(const char *data, size_t size);
int mipi_dbi_parse_binary(struct builder *builder, const char *data, size_t size,
                          struct error *error);

bool fbtft_is_text(const char *text);
int fbtft_parse_text(struct builder *builder, const char *text, struct error *error);

/* The init property as /proc/device-tree serves it. */
bool fbtft_is_binary(const char *data, size_t size);
int fbtft_parse_binary(struct builder *builder, const char *data, size_t size, struct error *error);
