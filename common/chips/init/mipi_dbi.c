/* The two forms of Linux's panel-mipi-dbi driver: its firmware file, and that file's source. */
#include <string.h>

#include "builder.h"

#define MAGIC "MIPI DBI\0\0\0\0\0\0"
#define MAGIC_SIZE sizeof(MAGIC)
#define HEADER_SIZE (MAGIC_SIZE + 1)
#define VERSION 1
#define SEPARATORS " \t\f\v\"',"

bool mipi_dbi_is_binary(const char *data, size_t size)
{
	return size >= strlen(MAGIC) && memcmp(data, MAGIC, strlen(MAGIC)) == 0;
}

static int add_step(struct builder *builder, struct step step, struct error *error)
{
	int r;

	if (step_is_delay(step))
		return builder_delay(builder, step.parameters[0], error);
	r = builder_command(builder, step.command, error);
	for (int i = 0; i < step.count && r == 0; i++)
		r = builder_value(builder, step.parameters[i], error);
	return r;
}

int mipi_dbi_parse_binary(struct builder *builder, const char *data, size_t size,
                          struct error *error)
{
	struct sequence rest;
	struct step step;
	int r = 0;

	if (size < HEADER_SIZE || memcmp(data, MAGIC, MAGIC_SIZE) != 0)
		return error_set(
			error, -EINVAL,
			"offset 8: the header must be \"MIPI DBI\", seven zeros and a version");
	if (data[MAGIC_SIZE] != VERSION)
		return error_set(error, -EINVAL,
		                 "offset %zu: version %u is not known; it must be %d", MAGIC_SIZE,
		                 (uint8_t)data[MAGIC_SIZE], VERSION);

	rest = (struct sequence){ (const uint8_t *)data + HEADER_SIZE, size - HEADER_SIZE };
	while (r == 0 && sequence_next(&rest, &step))
		r = add_step(builder, step, error);
	if (r == 0 && rest.size > 0)
		return error_set(error, -EINVAL,
		                 "offset %zu: the file ends inside the record of command 0x%02X",
		                 size - rest.size, rest.records[0]);
	return r;
}

static int parse_delay(struct builder *builder, char *rest, struct error *error)
{
	char *word = strtok_r(rest, SEPARATORS, &rest);
	const char *next = word ? strtok_r(NULL, SEPARATORS, &rest) : NULL;
	char *unit = word ? strcasestr(word, "ms") : NULL;
	int ms;

	if (unit && strcasecmp(unit, "ms") == 0)
		*unit = '\0';
	else if (next && strcasecmp(next, "ms") == 0)
		next = strtok_r(NULL, SEPARATORS, &rest);
	if (!word || next || builder_read_number(word, &ms, NULL) < 0)
		return error_set(error, -EINVAL,
		                 "\"delay\" takes one number, of milliseconds, such as 120");
	if (ms > UINT8_MAX)
		return error_set(error, -EINVAL,
		                 "%s is not from 0 to 255; a longer delay takes several lines",
		                 word);
	return builder_delay(builder, ms, error);
}

static int parse_command(struct builder *builder, char *rest, struct error *error)
{
	for (const char *word; (word = strtok_r(rest, SEPARATORS, &rest));) {
		int value;
		int r = builder_read_number(word, &value, error);

		if (r == 0)
			r = builder->has_command ? builder_value(builder, value, error)
			                         : builder_command(builder, value, error);
		if (r < 0)
			return r;
		builder_warn_of_decimal(builder, word);
	}
	if (!builder->has_command)
		return error_set(error, -EINVAL, "\"command\" needs the command's number");
	return builder_end_command(builder, error);
}

int mipi_dbi_parse_text(struct builder *builder, char *text, struct error *error)
{
	int r = 0;

	for (char *line; r == 0 && (line = strsep(&text, "\n"));) {
		const char *keyword = strtok_r(line, SEPARATORS, &line);

		builder->line++;
		if (!keyword)
			continue;
		if (strcasecmp(keyword, "delay") == 0)
			r = parse_delay(builder, line, error);
		else if (strcasecmp(keyword, "command") == 0)
			r = parse_command(builder, line, error);
		else
			r = error_set(error, -EINVAL,
			              "a line starts with \"command\" or \"delay\", not \"%s\"",
			              keyword);
	}
	return r;
}
