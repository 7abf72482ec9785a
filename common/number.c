#include "number.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <string.h>

static int digit_value(char character)
{
	if (isdigit((unsigned char)character))
		return character - '0';
	return isxdigit((unsigned char)character) ? (character | 0x20) - 'a' + 10 : INT_MAX;
}

static int base_of(const char *text)
{
	if (text[0] != '0')
		return 10;
	switch (tolower((unsigned char)text[1])) {
	case 'x':
		return 16;
	case 'o':
		return 8;
	case 'b':
		return 2;
	default:
		return 10;
	}
}

/* Reads one number and the blanks around it, and moves *text past them. */
static int scan(const char **text, bool decimal_only, int *value)
{
	const char *next = *text + strspn(*text, " \t");
	bool negative = *next == '-';
	long long magnitude = 0;
	int base;

	if (*next == '-' || *next == '+')
		next++;
	base = decimal_only ? 10 : base_of(next);
	if (base != 10)
		next += 2;
	if (digit_value(*next) >= base)
		return -EINVAL;
	for (; digit_value(*next) < base; next++) {
		magnitude = magnitude * base + digit_value(*next);
		if (magnitude > (long long)INT_MAX + negative)
			return -ERANGE;
	}
	*value = (int)(negative ? -magnitude : magnitude);
	*text = next + strspn(next, " \t");
	return 0;
}

int number_parse(const char *text, int min, int max, int *value)
{
	int parsed;
	int r = number_parse_list(text, "", &parsed, 1);

	if (r < 0)
		return r;
	if (parsed < min || parsed > max)
		return -ERANGE;
	*value = parsed;
	return 0;
}

int number_parse_list(const char *text, const char *separators, int *values, size_t count)
{
	/* Where x separates the numbers, "0x10" is two of them. */
	bool decimal_only = strchr(separators, 'x') != NULL;

	for (size_t i = 0; i < count; i++) {
		int r;

		if (i > 0 && (!*text || !strchr(separators, *text++)))
			return -EINVAL;
		r = scan(&text, decimal_only, &values[i]);
		if (r < 0)
			return r;
	}
	return *text ? -EINVAL : 0;
}
