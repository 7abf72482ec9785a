#include "builder.h"

#include <limits.h>
#include <string.h>

#include "number.h"

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

static bool takes_words(const struct builder *builder)
{
	return builder->controller && builder->controller->family == FAMILY_INDEX;
}

/* A 16-bit register's value may be given whole, or as two bytes. */
static bool fits_register(struct builder *builder)
{
	uint16_t *values = builder->values;

	if (builder->count == 0 || !builder->controller ||
	    builder->controller->family == FAMILY_DCS)
		return true;
	if (!takes_words(builder))
		return builder->count == 1;
	if (builder->count == 1) {
		values[1] = values[0] & UINT8_MAX;
		values[0] >>= 8;
		builder->count = 2;
	}
	return builder->count == 2 && (values[0] | values[1]) <= UINT8_MAX;
}

int builder_end_command(struct builder *builder, struct error *error)
{
	if (!builder->has_command)
		return 0;
	builder->has_command = false;
	if (!fits_register(builder))
		return error_set(
			error, -EINVAL,
			"register 0x%02X is given %zu values, but each register of the %s takes one; is the file for another chip?",
			builder->command, builder->count, builder->controller->name);
	fputc(builder->command, builder->records);
	fputc((int)builder->count, builder->records);
	for (size_t i = 0; i < builder->count; i++)
		fputc(builder->values[i], builder->records);
	return 0;
}

int builder_command(struct builder *builder, int command, struct error *error)
{
	int r = builder_end_command(builder, error);

	if (r < 0)
		return r;
	if (command > UINT8_MAX)
		return error_set(error, -EINVAL, "command 0x%X is not from 0 to 255", command);
	builder->has_command = true;
	builder->command = command;
	builder->count = 0;
	return 0;
}

int builder_delay(struct builder *builder, int ms, struct error *error)
{
	int r = builder_end_command(builder, error);

	if (r < 0)
		return r;
	if (ms > UINT16_MAX)
		return error_set(error, -EINVAL, "a delay of %d ms is more than a minute", ms);
	do {
		fwrite((uint8_t[]){ DELAY(MIN(ms, UINT8_MAX)) }, 3, 1, builder->records);
		ms -= UINT8_MAX;
	} while (ms > 0);
	return 0;
}

int builder_value(struct builder *builder, int value, struct error *error)
{
	if (!builder->has_command)
		return error_set(error, -EINVAL, "the value 0x%02X follows no command", value);
	if (builder->count == ARRAY_SIZE(builder->values))
		return error_set(error, -EINVAL, "a command takes at most 255 parameters");
	if (value > UINT16_MAX)
		return error_set(error, -EINVAL, "0x%X is more than any register holds", value);
	if (value > UINT8_MAX && !takes_words(builder))
		return error_set(
			error, -EINVAL,
			"0x%X is not from 0 to 255; if the file is for a chip with 16-bit registers, such as the ILI9325, name it in panel.controller",
			value);
	builder->values[builder->count++] = value;
	return 0;
}

int builder_read_number(const char *word, int *value, struct error *error)
{
	const char *after_hex = word + strspn(word, HEX_DIGITS);
	int r;

	/* Datasheets write hexadecimal this way, and C writes octal. */
	if (word[0] == '0' && word[strspn(word, DIGITS)] == '\0' && word[strspn(word, "0")])
		return error_set(
			error, -EINVAL,
			"\"%s\" is ambiguous: write 0x%s for hexadecimal, or drop the zero for decimal",
			word, word);
	r = number_parse(word, 0, INT_MAX, value);
	if (r == -ERANGE)
		return error_set(error, -EINVAL, "%s is out of range", word);
	if (r < 0 && after_hex > word && (!*after_hex || strcasecmp(after_hex, "h") == 0))
		return error_set(error, r, "\"%s\" is not a number; write hexadecimal as 0x%.*s",
		                 word, (int)(after_hex - word), word);
	if (r < 0)
		return error_set(error, r, "\"%s\" is not a number; a comment starts with # or //",
		                 word);
	return 0;
}

void builder_warn_of_decimal(struct builder *builder, const char *word)
{
	int value;

	if (builder->warning_line || strlen(word) != 2 || number_parse(word, 10, 99, &value) < 0)
		return;
	builder->warning_line = builder->line;
	error_format(
		&builder->warning,
		"%s has no 0x, so it is read as decimal and sent as 0x%02X; if it is hexadecimal, write 0x%s",
		word, value, word);
}
