#include "builder.h"

#include <limits.h>
#include <stdarg.h>
#include <string.h>

#include "chips/dcs.h"
#include "number.h"
#include "utf8.h"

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

static void put(struct builder *builder, int byte)
{
	if (builder->records)
		fputc(byte, builder->records);
}

int builder_end_command(struct builder *builder, struct error *error)
{
	builder->is_dropping = false;
	if (!builder->has_command)
		return 0;
	builder->has_command = false;
	if (!fits_register(builder))
		return error_set(
			error, -EINVAL,
			"register 0x%02X is given %zu values, but each register of the %s takes one; is the file for another chip?",
			builder->command, builder->count, builder->controller->name);
	put(builder, builder->command);
	put(builder, (int)builder->count);
	for (size_t i = 0; i < builder->count; i++)
		put(builder, builder->values[i]);
	return 0;
}

int builder_command(struct builder *builder, int command, struct error *error)
{
	int r = builder_end_command(builder, error);

	if (r < 0)
		return r;
	if (command > UINT8_MAX)
		return error_set(error, -EINVAL, "command 0x%X is not from 0 to 255", command);
	builder->has_command = builder->has_sent = true;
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
		put(builder, SEQUENCE_DELAY);
		put(builder, 1);
		put(builder, MIN(ms, UINT8_MAX));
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

void builder_drop_window(struct builder *builder)
{
	if (!builder->has_command ||
	    (builder->controller && builder->controller->family != FAMILY_DCS) ||
	    (builder->command != DCS_SET_COLUMN_ADDRESS &&
	     builder->command != DCS_SET_PAGE_ADDRESS))
		return;
	builder_note(builder, "skipped command 0x%02X, as tftd sets the window itself",
	             builder->command);
	builder->has_command = false;
	builder->is_dropping = true;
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

void builder_note(struct builder *builder, const char *format, ...)
{
	char text[ERROR_MAX], escaped[ERROR_MAX];
	va_list arguments;

	if (!builder->notes)
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	utf8_escape(text, escaped, sizeof(escaped));
	fprintf(builder->notes, "# Line %d: %s.\n", builder->line, escaped);
}

void builder_warn(struct builder *builder, int line, const char *format, ...)
{
	va_list arguments;

	if (builder->warning_line)
		return;
	builder->warning_line = line;
	va_start(arguments, format);
	vsnprintf(builder->warning.message, sizeof(builder->warning.message), format, arguments);
	va_end(arguments);
}

void builder_warn_of_decimal(struct builder *builder, const char *word)
{
	int value;

	if (strlen(word) == 2 && number_parse(word, 10, 99, &value) == 0)
		builder_warn(
			builder, builder->line,
			"%s has no 0x, so it is read as decimal and sent as 0x%02X; if it is hexadecimal, write 0x%s",
			word, value, word);
}
