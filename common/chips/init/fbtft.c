/*
 * fbtft's sequences, alone or in the text that they are published in:
 *
 *     init=-1,0x11,-2,120,-1,0x3A,0x55,-3              a module's option, or a table in C
 *     init = <0x1000011 0x2000078 0x100003A 0x55>;     a property in the device tree
 */
#include <endian.h>
#include <string.h>

#include "calls.h"

enum cell_flag {
	CELL_COMMAND = 0x1000000,
	CELL_DELAY = 0x2000000,
	CELL_VALUE_MASK = 0xFFFF,
};

/* Blanks separate values as commas do, so each is one word, or several joined by "|". */
static int take_value(struct source *source, const struct token **token, struct builder *builder,
                      int *value, struct error *error)
{
	struct span span = { *token, token_after(*token) };

	while (token_is(span.end, "|") && span.end + 1 < source->all.end)
		span.end = token_after(span.end + 1);
	*token = span.end;
	return value_to_int(source_evaluate(source, span), builder, value, error);
}

static const struct token *skip(const struct token *token, const char *signs)
{
	while (token_is(token, signs))
		token++;
	return token;
}

/* ---- Lists ---- */

/* The marks are -1 before a command, -2 before a pause, and -3 at the end. */
static bool is_mark(const struct token *token, const char *digits)
{
	return token_is(token, "-") && token_is(token + 1, digits);
}

static int parse_list(struct source *source, const struct token *token, struct builder *builder,
                      struct error *error)
{
	int r = 0;

	for (; r == 0 && !is_mark(token, "3"); token = skip(token, ",")) {
		bool is_command = is_mark(token, "1");
		bool is_delay = is_mark(token, "2");
		int value = 0;

		if (is_command || is_delay)
			token = skip(token + 2, ",");
		builder->line = token->line;
		if (token->kind == TOKEN_END || token_is(token, "}"))
			return error_set(error, -EINVAL,
			                 "the sequence does not end with -3; is it cut short?");
		if (is_command)
			builder_warn_of_decimal(builder, token->text);
		r = take_value(source, &token, builder, &value, error);
		if (r == 0 && is_command)
			r = builder_command(builder, value, error);
		else if (r == 0)
			r = (is_delay ? builder_delay : builder_value)(builder, value, error);
	}
	return r;
}

/* ---- Cells ---- */

static bool is_flagged(uint32_t cell)
{
	return (cell & ~CELL_VALUE_MASK) == CELL_COMMAND || (cell & ~CELL_VALUE_MASK) == CELL_DELAY;
}

static int add_cell(struct builder *builder, uint32_t cell, struct error *error)
{
	int value = (int)(cell & CELL_VALUE_MASK);

	if (cell > CELL_VALUE_MASK && !is_flagged(cell))
		return error_set(
			error, -EINVAL,
			"0x%X is not a command (0x10000CC), a delay (0x200MMMM) or a parameter",
			cell);
	if (cell & CELL_COMMAND)
		return builder_command(builder, value, error);
	if (cell & CELL_DELAY)
		return builder_delay(builder, value, error);
	return builder_value(builder, value, error);
}

static int parse_cells(struct source *source, const struct token *token, struct builder *builder,
                       struct error *error)
{
	int r = 0;

	for (; r == 0 && token->kind != TOKEN_END && !token_is(token, ";");
	     token = skip(token, ", < >")) {
		int cell = 0;

		r = take_value(source, &token, builder, &cell, error);
		if (r == 0)
			r = add_cell(builder, cell, error);
	}
	return r;
}

static uint32_t cell_at(const char *data)
{
	uint32_t cell;

	memcpy(&cell, data, sizeof(cell));
	return be32toh(cell);
}

bool fbtft_is_binary(const char *data, size_t size)
{
	return size >= sizeof(uint32_t) && size % sizeof(uint32_t) == 0 &&
	       is_flagged(cell_at(data));
}

int fbtft_parse_binary(struct builder *builder, const char *data, size_t size, struct error *error)
{
	for (size_t offset = 0; offset < size; offset += sizeof(uint32_t)) {
		int r = add_cell(builder, cell_at(data + offset), error);

		if (r < 0)
			return error_wrap(error, r, "offset %zu: ", offset);
	}
	return 0;
}

/* ---- Finding the sequence ---- */

static bool starts_sequence(const struct token *token)
{
	int cell;

	if (is_mark(token, "1 2"))
		return !token_is(token + 2, "; ) }");
	return builder_read_number(token->text, &cell, NULL) == 0 && is_flagged(cell);
}

/*
 * A sequence comes first in the text, or in what is assigned to "init": other properties, such as
 * a clock, can look like one. Returns NULL if there is none before the code that sends by calls.
 */
static const struct token *find_start(struct source *source, const struct token *token)
{
	bool is_value = token == source->all.first;

	for (; token < source->all.end; token++) {
		if (is_value && starts_sequence(token))
			return token;
		if (token->kind == TOKEN_NAME && token_is(token + 1, "(") && token[1].close &&
		    (token_is(token, "init_display") || role_sends(call_role(source, token))))
			return NULL;
		if (strcasestr(token->text, "init") || token_is(token, "{"))
			is_value = true;
		else if (!token_is(token, "[ ] = <"))
			is_value = false;
	}
	return NULL;
}

int fbtft_parse_text(struct builder *builder, const char *text, struct error *error)
{
	struct source source;
	const struct token *start = NULL;
	const struct token *second;
	int r = -ENOMSG;

	if (source_init(&source, text, QUOTES_ARE_BLANKS, builder, NULL) == 0)
		start = find_start(&source, source.all.first);
	if (start) {
		r = (token_is(start, "-") ? parse_list : parse_cells)(&source, start, builder,
		                                                      error);
		second = find_start(&source, start + 1);
		if (second)
			builder_warn(
				builder, second->line,
				"another sequence starts here; only the first, at line %d, is sent",
				start->line);
	}
	source_finish(&source);
	return r;
}
