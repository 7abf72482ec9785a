#include "textfile.h"

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "decoder.h"
#include "macros.h"
#include "utf8.h"

static void unify_line_ends(char *text)
{
	const char *source = text;

	while (*source) {
		size_t returns = strspn(source, "\r");

		if (returns > 0 && source[returns] != '\n') {
			memset(text, '\n', returns);
			text += returns;
		}
		source += returns;
		if (*source)
			*text++ = *source++;
	}
	*text = '\0';
}

int textfile_normalize(char *text, size_t length, struct error *error)
{
	if (memchr(text, '\0', length))
		return error_set(error, -EILSEQ,
		                 "holds a NUL byte, so it is not text; save it as UTF-8");

	/* DOS editors end a file with Ctrl-Z. */
	if (length > 0 && text[length - 1] == '\x1A')
		length--;
	text[length] = '\0';
	unify_line_ends(text);
	return 0;
}

int textfile_decode(const char *data, size_t size, char **text, struct error *error)
{
	AUTO_FREE char *decoded = malloc(DECODER_OUTPUT_MAX(size) + 1);
	struct decoder decoder = { 0 };
	size_t length = 0;
	int r = decoded ? decoder_feed(&decoder, data, size, true, decoded, &length) : -ENOMEM;

	if (r < 0)
		return error_set(error, r, "cannot be decoded: %s", strerror(-r));
	if (decoder.wide_encoding && *decoder.warning.message)
		return error_set(error, -EILSEQ, "starts as %s text but is not; save it as UTF-8",
		                 decoder.wide_encoding);
	r = textfile_normalize(decoded, length, error);
	if (r == 0)
		*text = TAKE(decoded);
	return r;
}

void textfile_simplify(char *text)
{
	const char *const first = text;
	const char *source = text;
	const char *end = text + strlen(text);

	while (source < end) {
		const char *start = source;
		uint32_t character = utf8_next(&source, end);

		/* Inside a word this is an apostrophe, and may be part of a file's name. */
		if (character == 0x2019 && text > first && isalpha((unsigned char)text[-1]) &&
		    isalpha((unsigned char)*source))
			character = '\0';
		switch (character) {
		case 0x00A0: /* no-break space */
		case 0x202F: /* narrow no-break space */
		case 0x3000: /* ideographic space */
			*text++ = ' ';
			break;
		case 0x2018:
		case 0x2019:
			*text++ = '\'';
			break;
		case 0x201C:
		case 0x201D:
			*text++ = '"';
			break;
		case 0x200B: /* zero-width space */
		case 0xFEFF: /* the byte-order mark of a file that was appended */
			break;
		default:
			memmove(text, start, source - start);
			text += source - start;
		}
	}
	*text = '\0';
}

char *textfile_trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && isspace((unsigned char)end[-1]))
		*--end = '\0';
	while (isspace((unsigned char)*text))
		text++;
	return text;
}
