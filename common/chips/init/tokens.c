#include <ctype.h>
#include <search.h>
#include <string.h>

#include "source.h"
#include "str.h"

#define MAX_STEPS 2000000
#define TAB_WIDTH 8
#define BLANKS " \t\f\v"

struct lexer {
	struct source *source;
	struct obstack *tokens;
	const char *rest;
	enum quoting quoting;
	int line;
	bool has_endif;
	bool is_in_directive;

	/* Python's layout */
	bool is_in_statement;
	bool starts_block; /* it began with a word such as "if", and its ":" is to come */
	int indent;        /* of the statement */
	int brackets;      /* that are open */
	int blocks, block_indents[SOURCE_MAX_DEPTH];
};

static bool is_name_character(char c)
{
	return isalnum((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

static bool is_among(const char *word, size_t length, const char *choices)
{
	for (size_t size; *choices; choices += size + (choices[size] == ' ')) {
		size = strcspn(choices, " ");
		if (size == length && memcmp(choices, word, length) == 0)
			return true;
	}
	return false;
}

bool token_is(const struct token *token, const char *choices)
{
	return is_among(token->text, strlen(token->text), choices);
}

const char *token_base_name(const struct token *token)
{
	const char *base = token->text + strlen(token->text);

	while (base > token->text && is_name_character(base[-1]))
		base--;
	return base;
}

/* ---- The length of a token ---- */

static size_t word_length(const char *text)
{
	size_t length = 0;

	while (is_name_character(text[length]))
		length++;
	return length;
}

static size_t name_length(const char *text)
{
	size_t length = starts_with(text, "super().") ? strlen("super()") : word_length(text);

	for (;;) {
		const char *next = text + length;
		size_t joint = *next == '.' ? 1 : 2 * is_among(next, strnlen(next, 2), "-> ::");

		if (!joint || !word_length(next + joint))
			return length;
		length += joint + word_length(next + joint);
	}
}

/* 0 if no string starts here, as at an apostrophe in prose. */
static size_t string_length(const char *text)
{
	const char *start = text + (*text && strchr("bBrf", *text));
	size_t marks = starts_with(start, "\"\"\"") || starts_with(start, "'''") ? 3 : 1;

	if (*start != '"' && *start != '\'')
		return 0;
	for (const char *at = start + marks; *at && (*at != '\n' || marks > 1); at++) {
		if (strncmp(at, start, marks) == 0)
			return at + marks - text;
		at += *at == '\\' && at[1];
	}
	return 0;
}

static size_t sign_length(const char *text)
{
	if (is_among(text, strnlen(text, 3), "<<= >>="))
		return 3;
	return 1 + is_among(text, strnlen(text, 2),
	                    "<< >> <= >= == != && || |= &= ^= += -= *= /= ++ -- // /* ->");
}

/* ---- Making tokens ---- */

static void add(struct lexer *lexer, enum token_kind kind, const char *text)
{
	struct token token = { .text = text, .kind = kind, .line = lexer->line };

	obstack_grow(lexer->tokens, &token, sizeof(token));
}

static void advance(struct lexer *lexer, size_t length)
{
	for (; length > 0; length--, lexer->rest++)
		lexer->line += lexer->rest[0] == '\n' && lexer->rest[1];
}

static void start_python_statement(struct lexer *lexer, int indent)
{
	for (; lexer->blocks > 0 && lexer->block_indents[lexer->blocks - 1] >= indent;
	     lexer->blocks--)
		add(lexer, TOKEN_SIGN, "}");
	lexer->is_in_statement = true;
	lexer->indent = indent;
	lexer->starts_block = is_among(lexer->rest, word_length(lexer->rest),
	                               "def class if elif else for while with try except finally");
}

/* Keeps track of Python's brackets, and makes a block's ":" a "{". */
static const char *translate_python_sign(struct lexer *lexer, const char *sign)
{
	lexer->brackets += strchr("([{", *sign) != NULL;
	lexer->brackets -= lexer->brackets > 0 && strchr(")]}", *sign);
	if (*sign != ':' || lexer->brackets > 0 || !lexer->starts_block ||
	    lexer->blocks == SOURCE_MAX_DEPTH)
		return sign;
	lexer->starts_block = false;
	lexer->block_indents[lexer->blocks++] = lexer->indent;
	return "{";
}

static void read_token(struct lexer *lexer)
{
	const char *start = lexer->rest;
	size_t length = lexer->quoting == QUOTES_MAKE_STRINGS ? string_length(start) : 0;
	enum token_kind kind = TOKEN_STRING;
	const char *text;

	if (!length && isdigit((unsigned char)start[*start == '.'])) {
		kind = TOKEN_NUMBER;
		length = word_length(start);
		if (start[length] == '.')
			length += 1 + word_length(start + length + 1);
	} else if (!length) {
		kind = is_name_character(*start) ? TOKEN_NAME : TOKEN_SIGN;
		length = kind == TOKEN_NAME ? name_length(start) : sign_length(start);
	}
	text = obstack_copy0(&lexer->source->memory, start, length);
	if (kind == TOKEN_NAME && (starts_with(text, "self.") || starts_with(text, "this->")))
		text += *text == 's' ? strlen("self.") : strlen("this->");
	if (kind == TOKEN_SIGN && lexer->source->is_python)
		text = translate_python_sign(lexer, text);
	add(lexer, kind, text);
	advance(lexer, length);
}

/* "#" also starts a comment, and "# if it is dark, raise this" is one. */
static bool is_directive(const struct lexer *lexer)
{
	const char *word = lexer->rest + 1 + strspn(lexer->rest + 1, BLANKS);
	size_t length = word_length(word);

	if (lexer->source->is_python)
		return false;
	return is_among(word, length, "define undef") ||
	       (is_among(word, length, "if ifdef ifndef elif else endif") &&
	        (word == lexer->rest + 1 || lexer->has_endif));
}

/* The length of the blank, comment or continued line end that the text starts with, or 0. */
static size_t gap_length(const struct lexer *lexer)
{
	const char *text = lexer->rest;
	bool is_c = !lexer->source->is_python;
	const char *end = is_c && starts_with(text, "/*") ? strstr(text + 2, "*/") : NULL;

	if (end)
		return end + 2 - text;
	if (*text == '#' || (is_c && starts_with(text, "//")))
		return strcspn(text, "\n");
	if (*text == '\\')
		return 1 + (text[1] == '\n');
	return strspn(text, lexer->quoting == QUOTES_ARE_BLANKS ? BLANKS "\"'`" : BLANKS "`");
}

static void read_line(struct lexer *lexer)
{
	int indent = 0;

	for (; *lexer->rest == ' ' || *lexer->rest == '\t'; lexer->rest++)
		indent += *lexer->rest == '\t' ? TAB_WIDTH - indent % TAB_WIDTH : 1;
	lexer->is_in_directive = *lexer->rest == '#' && is_directive(lexer);
	if (lexer->is_in_directive) {
		add(lexer, TOKEN_DIRECTIVE, "#");
		lexer->rest++;
	}
	while (*lexer->rest && *lexer->rest != '\n') {
		size_t gap = gap_length(lexer);

		if (!gap && lexer->source->is_python && !lexer->is_in_statement)
			start_python_statement(lexer, indent);
		if (gap)
			advance(lexer, gap);
		else
			read_token(lexer);
	}
	if (lexer->is_in_directive)
		add(lexer, TOKEN_END, "");
	if (lexer->is_in_statement && lexer->brackets == 0) {
		add(lexer, TOKEN_SIGN, ";");
		lexer->is_in_statement = false;
	}
	advance(lexer, *lexer->rest == '\n');
}

/* Looks for the lines that only Python has, and for an #endif. */
static void detect_language(struct lexer *lexer)
{
	for (const char *line = lexer->rest; *line; line = strchrnul(line, '\n')) {
		size_t length;

		line += strspn(line, BLANKS "\n");
		length = strcspn(line, "#/\n");
		if (*line == '#')
			lexer->has_endif |=
				starts_with(line + 1 + strspn(line + 1, BLANKS), "endif");
		else if (starts_with(line, "self.") || starts_with(line, "time.sleep") ||
		         (starts_with(line, "def ") && memchr(line, '(', length)) ||
		         memmem(line, length, "b\"\\x", 4) || memmem(line, length, "b'\\x", 4) ||
		         memmem(line, length, "= const(", strlen("= const(")))
			lexer->source->is_python = true;
	}
}

struct span source_tokenize(struct source *source, const char *text, enum quoting quoting)
{
	struct obstack growing;
	struct lexer lexer = {
		.source = source, .tokens = &growing, .rest = text, .quoting = quoting, .line = 1
	};
	struct token *tokens;
	size_t size;

	*source = (struct source){ 0 };
	obstack_init(&source->memory);
	obstack_init(&growing);
	detect_language(&lexer);
	while (*lexer.rest)
		read_line(&lexer);
	start_python_statement(&lexer, 0); /* which ends the open blocks */
	add(&lexer, TOKEN_END, "");

	size = obstack_object_size(&growing);
	tokens = obstack_copy(&source->memory, obstack_base(&growing), size);
	obstack_free(&growing, NULL);
	return (struct span){ tokens, tokens + size / sizeof(*tokens) - 1 };
}

static void leave_alone(UNUSED void *symbol)
{
}

void source_finish(struct source *source)
{
	tdestroy(source->symbols, leave_alone);
	obstack_free(&source->memory, NULL);
}

/* ---- Using tokens ---- */

static int compare_symbols(const void *first, const void *second)
{
	return strcmp(((const struct symbol *)first)->name, ((const struct symbol *)second)->name);
}

struct symbol *source_symbol(struct source *source, const char *name)
{
	struct symbol key = { .name = name };
	struct symbol **found = tfind(&key, &source->symbols, compare_symbols);
	struct symbol *symbol;

	if (found)
		return *found;
	symbol = obstack_copy(&source->memory, &key, sizeof(key));
	if (!tsearch(symbol, &source->symbols, compare_symbols))
		obstack_alloc_failed_handler();
	return symbol;
}

bool source_spend(struct source *source, size_t steps)
{
	source->steps = MIN(source->steps + (long)steps, MAX_STEPS);
	return source->steps < MAX_STEPS;
}

const struct token *span_find(struct span span, const char *choices)
{
	const struct token *token = span.first;

	while (token < span.end && !token_is(token, choices))
		token = token_after(token);
	return MIN(token, span.end);
}

bool span_next_item(struct span *rest, struct span *item)
{
	if (rest->first >= rest->end)
		return false;
	*item = (struct span){ rest->first, span_find(*rest, ",") };
	rest->first = item->end + (item->end < rest->end);
	return true;
}

const struct token *tokens_pair_brackets(struct token *first)
{
	static const char brackets[] = "()[]{}";
	struct token *open = NULL; /* each open bracket's close field leads to the one around it */
	const struct token *innermost;

	for (struct token *token = first; token->kind != TOKEN_END; token++) {
		const char *bracket =
			token->kind == TOKEN_SIGN ? strchr(brackets, *token->text) : NULL;

		if (bracket && (bracket - brackets) % 2 == 0) {
			token->close = open;
			open = token;
		} else if (bracket && open) {
			struct token *outer = (struct token *)open->close;

			if (*open->text != bracket[-1])
				break;
			open->close = token;
			open = outer;
		}
	}
	for (innermost = open; open;)
		open = (struct token *)TAKE(open->close);
	return innermost;
}
