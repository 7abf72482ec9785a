/*
 * fbtft's sequences, alone or in the text that they are published in:
 *
 *     init=-1,0x11,-2,120,-1,0x3A,0x55,-3              a module's option, or a table in C
 *     init = <0x1000011 0x2000078 0x100003A 0x55>;     a property in the device tree
 *     write_reg(par, 0x11); mdelay(120);               a driver's init_display()
 */
#include <ctype.h>
#include <endian.h>
#include <string.h>

#include "builder.h"

#define WORD_MAX 48

enum list_mark {
	MARK_COMMAND = -1,
	MARK_DELAY = -2,
	MARK_END = -3,
};

enum cell_flag {
	CELL_COMMAND = 0x1000000,
	CELL_DELAY = 0x2000000,
	CELL_VALUE_MASK = 0xFFFF,
};

/* Those of Linux's mipi_display.h that fbtft's drivers use, after "MIPI_DCS_". */
static const struct {
	const char *name;
	int value;
} dcs_names[] = {
	{ "NOP", 0x00 },
	{ "SOFT_RESET", 0x01 },
	{ "ENTER_SLEEP_MODE", 0x10 },
	{ "EXIT_SLEEP_MODE", 0x11 },
	{ "ENTER_NORMAL_MODE", 0x13 },
	{ "EXIT_INVERT_MODE", 0x20 },
	{ "ENTER_INVERT_MODE", 0x21 },
	{ "SET_GAMMA_CURVE", 0x26 },
	{ "SET_DISPLAY_OFF", 0x28 },
	{ "SET_DISPLAY_ON", 0x29 },
	{ "SET_COLUMN_ADDRESS", 0x2A },
	{ "SET_PAGE_ADDRESS", 0x2B },
	{ "WRITE_MEMORY_START", 0x2C },
	{ "SET_TEAR_OFF", 0x34 },
	{ "SET_TEAR_ON", 0x35 },
	{ "SET_ADDRESS_MODE", 0x36 },
	{ "EXIT_IDLE_MODE", 0x38 },
	{ "SET_PIXEL_FORMAT", 0x3A },
	{ "SET_TEAR_SCANLINE", 0x44 },
	{ "PIXEL_FMT_16BIT", 0x05 },
	{ "PIXEL_FMT_18BIT", 0x06 },
};

/* ---- Words ---- */

struct scanner {
	const char *rest;
	int line;
	char word[WORD_MAX]; /* a name, a number or one sign; empty at the end */
};

static bool is_word_character(char c)
{
	return isalnum((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

/* Commas, quotes and the backslashes that continue a line part words as blanks do. */
static bool scan(struct scanner *scanner)
{
	const char *start = scanner->rest;
	size_t length;

	for (; *start && strchr(" \t\f\v\n,\"'`\\", *start); start++)
		scanner->line += *start == '\n' && start[1];
	length = *start != '\0';
	if (*start == '-' || is_word_character(*start))
		while (is_word_character(start[length]))
			length++;
	snprintf(scanner->word, WORD_MAX, "%.*s", (int)MIN(length, WORD_MAX - 1), start);
	scanner->rest = start + length;
	return length > 0;
}

static bool is(const struct scanner *scanner, const char *word)
{
	return strcmp(scanner->word, word) == 0;
}

static struct scanner peek(struct scanner scanner)
{
	scan(&scanner);
	return scanner;
}

static int read_value(const char *word, int *value, struct error *error)
{
	const char *prefix = "MIPI_DCS_";

	for (size_t i = 0; i < ARRAY_SIZE(dcs_names); i++) {
		if (strncmp(word, prefix, strlen(prefix)) == 0 &&
		    strcmp(word + strlen(prefix), dcs_names[i].name) == 0) {
			*value = dcs_names[i].value;
			return 0;
		}
	}
	if (builder_read_number(word, value, error) == 0)
		return 0;
	if (!isdigit((unsigned char)*word) && strlen(word) != 2)
		error_format(error, "\"%s\" is not a number; put in the value that is meant", word);
	return -EINVAL;
}

static bool is_mark(const char *word, enum list_mark mark)
{
	return word[0] == '-' && word[1] == '0' - mark && word[2] == '\0';
}

/* ---- Lists ---- */

static int parse_list(struct builder *builder, struct scanner *scanner, struct error *error)
{
	int r = 0;

	for (; r == 0 && !is_mark(scanner->word, MARK_END); scan(scanner)) {
		bool command = is_mark(scanner->word, MARK_COMMAND);
		bool delay = is_mark(scanner->word, MARK_DELAY);
		int value;

		if (command || delay)
			scan(scanner);
		builder->line = scanner->line;
		if (is(scanner, "") || is(scanner, "}"))
			return error_set(error, -EINVAL,
			                 "the sequence does not end with -3; is it cut short?");
		r = read_value(scanner->word, &value, error);
		if (r < 0)
			return r;
		if (command) {
			builder_warn_of_decimal(builder, scanner->word);
			r = builder_command(builder, value, error);
		} else {
			r = delay ? builder_delay(builder, value, error)
			          : builder_value(builder, value, error);
		}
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

static int parse_cells(struct builder *builder, struct scanner *scanner, struct error *error)
{
	int r = 0;

	for (; r == 0 && !is(scanner, "") && !is(scanner, ";"); scan(scanner)) {
		int cell;

		if (is(scanner, "<") || is(scanner, ">"))
			continue;
		builder->line = scanner->line;
		r = read_value(scanner->word, &cell, error);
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

/* ---- Calls ---- */

static bool is_delay_call(const struct scanner *scanner)
{
	return is(scanner, "mdelay") || is(scanner, "msleep");
}

static int parse_call(struct builder *builder, struct scanner *scanner, struct error *error)
{
	bool delay = is_delay_call(scanner);
	int r = 0;

	scan(scanner); /* the parenthesis */
	if (!delay)
		scan(scanner); /* par */
	while (r == 0 && scan(scanner) && !is(scanner, ")")) {
		int value;

		builder->line = scanner->line;
		r = read_value(scanner->word, &value, error);
		if (r < 0)
			return r;
		if (delay)
			r = builder_delay(builder, value, error);
		else
			r = builder->has_command ? builder_value(builder, value, error)
			                         : builder_command(builder, value, error);
	}
	return r < 0 ? r : builder_end_command(builder, error);
}

/* The function's other statements reset the panel or log, and its first closing brace ends it. */
static int parse_calls(struct builder *builder, struct scanner *scanner, struct error *error)
{
	int r = 0;

	for (; r == 0 && !is(scanner, "") && !is(scanner, "}"); scan(scanner)) {
		builder->line = scanner->line;
		if (is(scanner, "write_reg") || is_delay_call(scanner))
			r = parse_call(builder, scanner, error);
		else if (is(scanner, "if") || is(scanner, "switch") || is(scanner, "for"))
			r = error_set(error, -EINVAL,
			              "tftd cannot follow \"%s\"; keep only the calls that apply",
			              scanner->word);
	}
	return r;
}

/* ---- Finding the sequence ---- */

typedef int parser(struct builder *builder, struct scanner *scanner, struct error *error);

/* is_value says that the word comes first in the file or in what is assigned to "init". */
static parser *parser_for(const struct scanner *scanner, bool is_value)
{
	struct scanner next = peek(*scanner);
	int cell;

	if (is(&next, "(") &&
	    (is(scanner, "write_reg") || is(scanner, "init_display") || is_delay_call(scanner)))
		return parse_calls;
	if (is_value &&
	    (is_mark(scanner->word, MARK_COMMAND) || is_mark(scanner->word, MARK_DELAY)))
		return parse_list;
	if (is_value && builder_read_number(scanner->word, &cell, NULL) == 0 && is_flagged(cell))
		return parse_cells;
	return NULL;
}

/*
 * Leaves the scanner at the sequence's first word. Other properties, as a clock, can look like one.
 */
static parser *find_start(struct scanner *scanner, const char *text)
{
	bool is_value = true;

	*scanner = (struct scanner){ text, .line = 1 };
	while (scan(scanner)) {
		parser *parse = parser_for(scanner, is_value);

		if (parse)
			return parse;
		if (strcasestr(scanner->word, "init") || is(scanner, "{"))
			is_value = true;
		else if (!strchr("[]=<", *scanner->word))
			is_value = false;
	}
	return NULL;
}

bool fbtft_is_text(const char *text)
{
	struct scanner scanner;

	return find_start(&scanner, text);
}

int fbtft_parse_text(struct builder *builder, const char *text, struct error *error)
{
	struct scanner scanner;

	return find_start(&scanner, text)(builder, &scanner, error);
}
