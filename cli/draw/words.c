#include "words.h"

#include <ctype.h>
#include <string.h>

#include "str.h"
#include "textfile.h"
#include "utf8.h"

#define NOT_ASCII '\x7F'
#define INVISIBLE '\0'
#define HEX_DIGITS "0123456789abcdefABCDEF"

void splitter_init(struct splitter *splitter, char *script)
{
	*splitter = (struct splitter){
		.next = script, .end = script + strlen(script), .out = script, .line = 1
	};
}

/* The next character's meaning outside quotes, where a word processor's forms count as ASCII. */
static char peek_plain(const struct splitter *splitter, size_t *length)
{
	const char *after = splitter->next;
	char character[UTF8_MAX + 1] = "";

	utf8_next(&after, splitter->end);
	*length = after - splitter->next;
	memcpy(character, splitter->next, *length);
	textfile_simplify(character);
	return character[0] & 0x80 ? NOT_ASCII : character[0];
}

static char take(struct splitter *splitter)
{
	splitter->line += *splitter->next == '\n';
	return *splitter->next++;
}

static bool take_text(struct splitter *splitter, const char *text)
{
	if (!starts_with(splitter->next, text))
		return false;
	for (; *text; text++)
		take(splitter);
	return true;
}

static const struct quoting {
	const char *open, *close;
	const char *escaped, *meanings; /* what may follow a backslash, and what each stands for */
	bool has_byte_codes;
} quotings[] = {
	{ .open = "'", .close = "'", .escaped = "", .meanings = "" },
	{ .open = "\"", .close = "\"", .escaped = "\"\\$`", .meanings = "\"\\$`" },
	{ .open = "$'",
	  .close = "'",
	  .escaped = "abeEfnrtv'\"\\",
	  .meanings = "\a\b\033\033\f\n\r\t\v'\"\\",
	  .has_byte_codes = true },
	{ .open = "‘", .close = "’", .escaped = "", .meanings = "" },
	{ .open = "“", .close = "”", .escaped = "", .meanings = "" },
};

static const struct quoting *take_opening_quote(struct splitter *splitter)
{
	for (size_t i = 0; i < ARRAY_SIZE(quotings); i++)
		if (take_text(splitter, quotings[i].open))
			return &quotings[i];
	return NULL;
}

/* Reads the 303 of \303 or the xC3 of \xC3. In the C locale, bash quotes all but ASCII so. */
static bool take_byte_code(struct splitter *splitter, char *byte)
{
	bool hex = *splitter->next == 'x';
	const char *start = splitter->next + hex;
	size_t count = strspn(start, hex ? HEX_DIGITS : "01234567");
	char digits[4] = "";
	unsigned char value;

	count = MIN(count, hex ? 2U : 3U);
	memcpy(digits, start, count);
	value = strtoul(digits, NULL, hex ? 16 : 8);
	if (value == 0)
		return false;
	splitter->next = start + count;
	*byte = (char)value;
	return true;
}

/* What the backslash just taken stands for, with what follows it; itself if that means nothing. */
static char take_escape(struct splitter *splitter, const struct quoting *quoting)
{
	const char *escape = *splitter->next ? strchr(quoting->escaped, *splitter->next) : NULL;
	char byte;

	if (escape) {
		take(splitter);
		return quoting->meanings[escape - quoting->escaped];
	}
	return quoting->has_byte_codes && take_byte_code(splitter, &byte) ? byte : '\\';
}

static int copy_quoted(struct splitter *splitter, const struct quoting *quoting,
                       struct error *error)
{
	while (!take_text(splitter, quoting->close)) {
		char character;

		if (splitter->next == splitter->end)
			return error_set(error, -EINVAL, "the quote %s is never closed",
			                 quoting->open);
		if (*quoting->escaped && take_text(splitter, "\\\n"))
			continue;
		character = take(splitter);
		if (character == '\\')
			character = take_escape(splitter, quoting);
		*splitter->out++ = character;
	}
	return 0;
}

/* Leaves the splitter at the blank that ends the word. */
static int copy_word(struct splitter *splitter, struct error *error)
{
	int r = 0;

	while (r == 0 && splitter->next < splitter->end) {
		size_t length;
		char plain = peek_plain(splitter, &length);
		const struct quoting *quoting = take_opening_quote(splitter);

		if (quoting) {
			r = copy_quoted(splitter, quoting, error);
		} else if (isspace(plain)) {
			break;
		} else if (plain == INVISIBLE) {
			splitter->next += length;
		} else if (!take_text(splitter, "\\\n")) {
			if (plain == '\\' && splitter->next[1])
				take(splitter);
			*splitter->out++ = take(splitter);
		}
	}
	return r;
}

/* Unlike a shell, this takes an argument such as #ff8000 for the colour that it surely is. */
static bool at_comment(const struct splitter *splitter, const struct words *words)
{
	size_t digits;

	if (*splitter->next != '#')
		return false;
	digits = strspn(splitter->next + 1, HEX_DIGITS);
	return words->count == 0 || digits == 0 ||
	       isalpha((unsigned char)splitter->next[1 + digits]);
}

/* Skips a blank or an invisible character if one is next, and says whether it was a line's end. */
static bool skip_blank(struct splitter *splitter, bool *line_ended)
{
	size_t length;
	char plain;

	if (splitter->next == splitter->end)
		return false;
	plain = peek_plain(splitter, &length);
	if (!isspace(plain) && plain != INVISIBLE)
		return take_text(splitter, "\\\n");
	*line_ended = plain == '\n';
	while (length-- > 0)
		take(splitter);
	return true;
}

int splitter_next(struct splitter *splitter, struct words *words, struct error *error)
{
	bool line_ended = false;

	words->line = words->count = 0;
	while (splitter->next < splitter->end && !(line_ended && words->count > 0)) {
		int r;

		if (skip_blank(splitter, &line_ended))
			continue;
		if (at_comment(splitter, words)) {
			splitter->next += strcspn(splitter->next, "\n");
			continue;
		}

		if (words->count == 0)
			words->line = splitter->line;
		if (words->count == WORDS_MAX)
			return error_set(error, -E2BIG, "more than %d words; put text in quotes",
			                 WORDS_MAX);
		words->list[words->count++] = splitter->out;
		r = copy_word(splitter, error);
		if (r < 0)
			return r;

		/* The word's NUL may land on the blank after it, so that is read first. */
		line_ended = false;
		skip_blank(splitter, &line_ended);
		*splitter->out++ = '\0';
	}
	words->list[words->count] = NULL;
	return 0;
}
