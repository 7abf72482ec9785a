/* The constant expressions of C and Python: numbers, lists and strings of bytes. */
#include <ctype.h>
#include <fnmatch.h>
#include <limits.h>
#include <string.h>

#include "source.h"

#define MAX_JOINED_LIST 65536

/*
 * Names that mean the same in every driver, by their ends: ST77XX_SLPOUT is 11h, and so is
 * MIPI_DCS_EXIT_SLEEP_MODE. Those of vendors' commands, such as PWCTR1, differ from chip to chip.
 */
static const struct {
	const char *pattern;
	int value;
} standard_names[] = {
	{ "NOP", 0x00 },
	{ "SWRESET|SWRST|SOFT_RESET", 0x01 },
	{ "SLPIN|ENTER_SLEEP_MODE", 0x10 },
	{ "SLPOUT|EXIT_SLEEP_MODE", 0x11 },
	{ "NORON|ENTER_NORMAL_MODE", 0x13 },
	{ "INVOFF|EXIT_INVERT_MODE", 0x20 },
	{ "INVON|ENTER_INVERT_MODE", 0x21 },
	{ "GAMSET|GAMMASET|SET_GAMMA_CURVE", 0x26 },
	{ "DISPOFF|SET_DISPLAY_OFF", 0x28 },
	{ "DISPON|SET_DISPLAY_ON", 0x29 },
	{ "CASET|SET_COLUMN_ADDRESS", 0x2A },
	{ "RASET|PASET|SET_PAGE_ADDRESS", 0x2B },
	{ "RAMWR|WRITE_MEMORY_START", 0x2C },
	{ "TEOFF|SET_TEAR_OFF", 0x34 },
	{ "TEON|SET_TEAR_ON", 0x35 },
	{ "MADCTL|SET_ADDRESS_MODE", 0x36 },
	{ "VSCSAD|VSCRSADD", 0x37 },
	{ "IDMOFF|EXIT_IDLE_MODE", 0x38 },
	{ "COLMOD|PIXFMT|SET_PIXEL_FORMAT", 0x3A },
	{ "SET_TEAR_SCANLINE", 0x44 },
	{ "DCS_PIXEL_FMT_16BIT", 0x05 },
	{ "DCS_PIXEL_FMT_18BIT", 0x06 },
	{ "MADCTL_MY", 0x80 },
	{ "MADCTL_MX", 0x40 },
	{ "MADCTL_MV", 0x20 },
	{ "MADCTL_BGR", 0x08 },
	{ "CMD_DELAY|TFT_INIT_DELAY|CMD_INIT_DELAY", 0x80 }, /* the flag in a table's count */
	{ "portTICK_PERIOD_MS|portTICK_RATE_MS", 1 },
};

struct parser {
	struct source *source;
	struct span rest;
};

static struct value parse_binary(struct parser *parser, int lowest);

static struct value unknown(const struct token *token)
{
	return (struct value){ .token = token, .undecided_line = token->undecided_line };
}

static struct value number(const struct token *token, double value)
{
	return (struct value){ .kind = VALUE_NUMBER, .number = value, .token = token };
}

static struct value list(const struct token *token, const struct value *items, size_t count)
{
	return (struct value){ .kind = VALUE_LIST, .items = items, .count = count, .token = token };
}

static bool is_whole(struct value value)
{
	return value.kind == VALUE_NUMBER && value.number >= INT_MIN && value.number <= INT_MAX &&
	       value.number == (int)value.number;
}

static bool take(struct parser *parser, const char *choices)
{
	bool is_there =
		parser->rest.first < parser->rest.end && token_is(parser->rest.first, choices);

	parser->rest.first += is_there;
	return is_there;
}

/* ---- Literals ---- */

static struct value read_number(const struct token *token)
{
	char digits[32];
	size_t length = strlen(token->text);
	char *end;
	int value;

	while (strchr("uUlL", token->text[length - 1]))
		length--;
	snprintf(digits, sizeof(digits), "%.*s", (int)length, token->text);
	if (strchr(digits, '.')) {
		double fraction = strtod(digits, &end);

		return *end ? unknown(token) : number(token, fraction);
	}
	return length < sizeof(digits) && builder_read_number(digits, &value, NULL) == 0
	               ? number(token, value)
	               : unknown(token);
}

/* Takes one character or escape. Returns -1 for an escape that no table of bytes would use. */
static int read_byte(const char **text)
{
	static const char names[] = "abtnvfr";
	const char *at = (*text)++;
	char digits[4] = "";

	if (*at != '\\')
		return (unsigned char)*at;
	if (at[1] == 'x' && isxdigit((unsigned char)at[2]))
		memcpy(digits, at + 2, isxdigit((unsigned char)at[3]) ? 2 : 1);
	else
		memcpy(digits, at + 1, MIN(strspn(at + 1, "01234567"), 3));
	*text += (at[1] == 'x' || !*digits) + strlen(digits);
	if (*digits)
		return (int)strtol(digits, NULL, at[1] == 'x' ? 16 : 8);
	if (strchr(names, at[1]))
		return '\a' + (int)(strchr(names, at[1]) - names);
	return strchr("\\'\"", at[1]) ? at[1] : -1;
}

/* Strings that follow each other are one. */
static struct value parse_strings(struct parser *parser)
{
	struct obstack *memory = &parser->source->memory;
	const struct token *first = parser->rest.first;
	size_t count = 0;

	for (const struct token *token = first;
	     token < parser->rest.end && token->kind == TOKEN_STRING;
	     token = ++parser->rest.first) {
		const char *text = strpbrk(token->text, "\"'") + 1;
		const char *end = strchr(text, '\0') - 1;

		for (; text < end && source_spend(parser->source, 1); count++) {
			int byte = read_byte(&text);
			struct value item = byte < 0 || token->undecided_line ? unknown(token)
			                                                      : number(token, byte);

			obstack_grow(memory, &item, sizeof(item));
		}
	}
	return list(first, obstack_finish(memory), count);
}

struct value source_evaluate_list(struct source *source, struct span span)
{
	struct value *items;
	struct span rest = span;
	struct span item;
	size_t count = 0;

	while (span_next_item(&rest, &item))
		count++;
	if (!source_spend(source, count))
		return unknown(span.first);
	items = obstack_alloc(&source->memory, count * sizeof(*items));
	rest = span;
	for (size_t i = 0; span_next_item(&rest, &item); i++)
		items[i] = source_evaluate(source, item);
	return list(span.first, items, count);
}

/* ---- Names ---- */

static struct value look_up_standard(const struct token *name)
{
	if (token_is(name, "None NULL nullptr"))
		return list(name, NULL, 0);
	/* Arduino writes binary as B00111001. */
	if (name->text[0] == 'B' && strlen(name->text) == 9 && strspn(name->text + 1, "01") == 8)
		return number(name, (double)strtol(name->text + 1, NULL, 2));
	if (token_is(name, "True true False false"))
		return number(name, token_is(name, "True true"));
	for (size_t i = 0; i < ARRAY_SIZE(standard_names); i++) {
		const char *base = token_base_name(name);
		char pattern[64];

		snprintf(pattern, sizeof(pattern), "@(%s)", standard_names[i].pattern);
		for (const char *end = base; end;
		     end = strchr(end, '_') ? strchr(end, '_') + 1 : NULL)
			if (*end && strchr(pattern, *end) &&
			    fnmatch(pattern, end, FNM_EXTMATCH) == 0)
				return number(name, standard_names[i].value);
	}
	return unknown(name);
}

static struct value look_up(struct source *source, const struct token *name)
{
	const char *base = token_base_name(name);
	const struct symbol *symbol = source_symbol(source, name->text);
	struct value value;

	/* A constant may be qualified by its class or module. */
	if (!symbol->is_variable && isupper((unsigned char)base[*base == '_']))
		symbol = source_symbol(source, base);
	if (symbol->macro) {
		struct span body = { symbol->macro, symbol->macro };

		while (body.end->kind != TOKEN_END)
			body.end++;
		source_spend(source, body.end - body.first);
		value = source_evaluate(source, body);
	} else {
		source_spend(source, symbol->is_variable ? 0 : ARRAY_SIZE(standard_names));
		value = symbol->is_variable ? symbol->value : look_up_standard(name);
	}
	value.token = name;
	return value;
}

static struct value read_function(struct source *source, const struct token *name)
{
	struct span arguments = token_contents(name + 1);
	struct value value;

	if (token_is(name, "defined")) {
		const struct symbol *symbol = source_symbol(source, arguments.first->text);

		return (symbol->macro ? !symbol->macro->undecided_line : symbol->is_undefined)
		               ? number(name, symbol->macro != NULL)
		               : unknown(name);
	}
	value = source_evaluate(source, arguments);
	if (token_is(name, "const micropython.const pdMS_TO_TICKS") ||
	    (token_is(name, "bytes bytearray list tuple") && value.kind != VALUE_NUMBER))
		return value;
	if (token_is(name, "BIT _BV"))
		return source_operate(source, number(name, 1), "<<", value);
	if (token_is(name, "sizeof len ARRAY_SIZE") && value.kind != VALUE_UNKNOWN)
		return number(name, value.kind == VALUE_LIST ? (double)value.count : 1);
	return unknown(name);
}

/* ---- Operands ---- */

static bool is_cast(const struct token *bracket)
{
	return token_is(bracket + 1,
	                "const unsigned int char byte u8 u16 uint8_t uint16_t uint32_t "
	                "UBYTE UWORD");
}

static struct value parse_primary(struct parser *parser)
{
	const struct token *token = parser->rest.first;
	struct source *source = parser->source;

	if (token->kind == TOKEN_STRING)
		return parse_strings(parser);
	parser->rest.first = token_after(token);
	if (token->kind == TOKEN_NUMBER)
		return read_number(token);
	if (token->kind == TOKEN_NAME && token + 1 < parser->rest.end && token[1].close &&
	    token_is(token + 1, "(")) {
		parser->rest.first = token_after(token + 1);
		return read_function(source, token);
	}
	if (token->kind == TOKEN_NAME)
		return look_up(source, token);
	if (!token->close)
		return unknown(token);
	if (token_is(token, "(") && token->close > token + 1 &&
	    span_find(token_contents(token), ",") == token->close)
		return source_evaluate(source, token_contents(token));
	return source_evaluate_list(source, token_contents(token));
}

static struct value parse_operand(struct parser *parser)
{
	const int unary = INT_MAX;
	const struct token *token = parser->rest.first;
	struct source *source = parser->source;
	struct value value;

	if (token_is(token, "(") && token->close && is_cast(token)) {
		bool is_byte = span_find(token_contents(token), "char byte u8 uint8_t UBYTE") <
		               token->close;

		parser->rest.first = token_after(token);
		value = parse_binary(parser, unary);
		return is_byte && value.kind == VALUE_NUMBER
		               ? source_operate(source, value, "&", number(token, UINT8_MAX))
		               : value;
	}
	if (take(parser, "-"))
		return source_operate(source, number(token, 0), "-", parse_binary(parser, unary));
	if (take(parser, "~"))
		return source_operate(source, number(token, -1), "^", parse_binary(parser, unary));
	if (take(parser, "! not")) {
		value = parse_binary(parser, token_is(token, "not") ? 3 : unary);
		return value.kind == VALUE_UNKNOWN ? value
		                                   : number(token, !value.number && !value.count);
	}
	if (take(parser, "&")) {
		value = parse_binary(parser, unary);
		return value.kind == VALUE_NUMBER && !token_is(parser->rest.first - 1, "]")
		               ? list(token, obstack_copy(&source->memory, &value, sizeof(value)),
		                      1)
		               : unknown(token + 1);
	}
	value = parse_primary(parser);
	for (; (token = parser->rest.first) < parser->rest.end && token->close &&
	       token_is(token, "[");
	     parser->rest.first = token_after(token)) {
		struct value index = source_evaluate(source, token_contents(token));

		value = is_whole(index) && index.number >= 0 && index.number < (double)value.count
		                ? value.items[(size_t)index.number]
		                : unknown(value.token);
	}
	return value;
}

/* ---- Operators ---- */

static struct value join(struct source *source, struct value left, struct value right)
{
	size_t count = left.count + right.count;

	if (count > MAX_JOINED_LIST || !source_spend(source, count))
		return unknown(left.token);
	for (size_t i = 0; i < count; i++)
		obstack_grow(&source->memory,
		             i < left.count ? &left.items[i] : &right.items[i - left.count],
		             sizeof(struct value));
	left.items = obstack_finish(&source->memory);
	left.count = count;
	return left;
}

/* Returns false for a result that is not defined. */
static bool compute(long long a, const char *sign, long long b, double *result)
{
	if (((sign[0] == '/' || sign[0] == '%') && b == 0) ||
	    (strchr("<>", sign[0]) && sign[1] == sign[0] && (a < 0 || b < 0 || b > 30)))
		return false;
	switch (sign[0]) {
	case '|':
		*result = (double)(a | b);
		return true;
	case '&':
		*result = (double)(a & b);
		return true;
	case '^':
		*result = (double)(a ^ b);
		return true;
	case '/':
	case '%':
		*result = (double)(sign[0] == '/' ? a / b : a % b); /* NOLINT: C divides so */
		return true;
	case '<':
		*result = (double)(sign[1] == '<' ? a << b : a < b + (sign[1] == '='));
		return true;
	case '>':
		*result = (double)(sign[1] == '>' ? a >> b : a + (sign[1] == '=') > b);
		return true;
	case '=':
	case '!':
		*result = (a == b) == (sign[0] == '=');
		return true;
	default:
		return false;
	}
}

struct value source_operate(struct source *source, struct value left, const char *sign,
                            struct value right)
{
	bool is_or = strcmp(sign, "||") == 0 || strcmp(sign, "or") == 0;
	struct value result = number(left.token, 0);

	/* One side can settle these, whatever the other is. */
	if (is_or || strcmp(sign, "&&") == 0 || strcmp(sign, "and") == 0) {
		if (left.kind == VALUE_NUMBER && (left.number != 0) == is_or)
			return source->is_python ? left : number(left.token, is_or);
		if (left.kind != VALUE_NUMBER || right.kind != VALUE_NUMBER)
			return unknown(left.token);
		return source->is_python ? right : number(left.token, right.number != 0);
	}
	if (left.kind == VALUE_UNKNOWN || right.kind == VALUE_UNKNOWN)
		return left.kind == VALUE_UNKNOWN ? left : right;
	if (left.kind == VALUE_LIST && right.kind == VALUE_LIST && *sign == '+')
		return join(source, left, right);
	if (left.kind == VALUE_LIST || right.kind == VALUE_LIST)
		return unknown(left.token);

	if (*sign == '+' || *sign == '-')
		result.number = left.number + (*sign == '+' ? right.number : -right.number);
	else if (*sign == '*')
		result.number = left.number * right.number;
	else if (strcmp(sign, "/") == 0 && right.number != 0 &&
	         (source->is_python || !is_whole(left) || !is_whole(right)))
		result.number = left.number / right.number;
	else if (!is_whole(left) || !is_whole(right) ||
	         !compute((int)left.number, sign, (int)right.number, &result.number))
		return unknown(left.token);
	return result;
}

/* From 1 for the loosest; 0 for a token that is no binary operator. */
static int precedence(const struct source *source, const struct token *token)
{
	static const char *const in_c[] = { "||",        "&&",    "|",   "^",        "&", "== !=",
		                            "< > <= >=", "<< >>", "+ -", "* / % //", NULL };
	static const char *const in_python[] = { "or",    "and", "== != < > <= >=", "|", "^", "&",
		                                 "<< >>", "+ -", "* / % //",        NULL };
	const char *const *levels = source->is_python ? in_python : in_c;

	for (int i = 0; levels[i]; i++)
		if (token_is(token, levels[i]))
			return i + 1;
	return 0;
}

/* Precedence climbing: reads as far as the operators have at least the lowest precedence. */
static struct value parse_binary(struct parser *parser, int lowest)
{
	struct source *source = parser->source;
	const struct token *first = parser->rest.first;
	struct value value;

	if (first >= parser->rest.end || source->depth >= SOURCE_MAX_DEPTH ||
	    !source_spend(source, 1))
		return unknown(MIN(first, parser->rest.end));
	source->depth++;
	value = parse_operand(parser);
	if (first->undecided_line && value.kind == VALUE_NUMBER)
		value = unknown(first);
	while (parser->rest.first < parser->rest.end) {
		const struct token *sign = parser->rest.first;
		int level = precedence(source, sign);

		if (level < lowest)
			break;
		parser->rest.first++;
		value = source_operate(source, value, sign->text, parse_binary(parser, level + 1));
	}
	source->depth--;
	return value;
}

struct value source_evaluate(struct source *source, struct span span)
{
	struct parser parser = { source, span };
	struct value value = parse_binary(&parser, 1);

	/* C's "condition ? a : b", and Python's "a if condition else b". */
	if (take(&parser, "? if")) {
		struct value second = parse_binary(&parser, 1);
		struct value condition = source->is_python ? second : value;
		struct value chosen = source->is_python ? value : second;
		struct value other =
			take(&parser, ": else") ? parse_binary(&parser, 1) : unknown(span.first);

		value = condition.number != 0 ? chosen : other;
		if (condition.kind != VALUE_NUMBER)
			value = unknown(condition.token);
	}
	return parser.rest.first < span.end ? unknown(parser.rest.first) : value;
}

int value_to_int(struct value value, struct builder *builder, int *number, struct error *error)
{
	const char *text = value.token->text;

	builder->line = value.token->line;
	if (is_whole(value) && value.number >= 0) {
		*number = (int)value.number;
		return 0;
	}
	if (value.kind == VALUE_NUMBER)
		return error_set(error, -EINVAL,
		                 "%g cannot be sent; put in the value that is meant", value.number);
	if (value.undecided_line)
		return source_refuse_undecided(builder, value.undecided_line, error);
	if ((value.token->kind == TOKEN_NUMBER || strlen(text) == 2) &&
	    builder_read_number(text, number, error) < 0)
		return -EINVAL;
	return error_set(error, -EINVAL, "\"%s\" is not a number; put in the value that is meant%s",
	                 text,
	                 value.token->kind == TOKEN_NAME ? ", or paste its definition above" : "");
}

int source_refuse_undecided(struct builder *builder, int line, struct error *error)
{
	builder->line = line;
	return error_set(
		error, -EINVAL,
		"what is sent depends on this line, which the file does not settle; keep only the lines that apply, or #define or #undef its name at the top");
}
