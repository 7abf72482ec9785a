#include "values.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "number.h"
#include "str.h"

#define DIGITS "0123456789"
#define BLANKS " \t"
#define HIGHEST_PIN 511
#define LONGEST_SIDE 4096

int value_choice(const char *text, const char *const *names, int *index, struct error *error)
{
	char list[256] = "";

	for (int i = 0; names[i]; i++) {
		if (strcasecmp(text, names[i]) == 0) {
			*index = i;
			return 0;
		}
		str_append(list, sizeof(list), names[i + 1] ? ", " : " or ", "%s", names[i]);
	}
	return error_set(error, -EINVAL, "\"%s\" is not %s", text, list);
}

int value_boolean(const char *text, bool *value, struct error *error)
{
	static const char *const names[] = { "no", "yes", "false", "true", "off",
		                             "on", "0",   "1",     NULL };
	int index;

	if (value_choice(text, names, &index, NULL) < 0)
		return error_set(error, -EINVAL, "\"%s\" is not yes or no", text);
	*value = index % 2;
	return 0;
}

static int count_of(const char *text, char character)
{
	int count = 0;

	for (; *text; text++)
		count += *text == character;
	return count;
}

/* One point is a decimal point; several points or commas, like _ and ', only mark thousands. */
static bool is_thousands_mark(const char *text, const char *mark)
{
	if (mark == text || !isdigit((unsigned char)mark[-1]) || strspn(mark + 1, DIGITS) != 3)
		return false;
	return strchr("_' ", *mark) || (strchr(".,", *mark) && count_of(text, *mark) > 1);
}

static int read_quantity(const char *text, const struct unit *units, double *amount,
                         struct error *error)
{
	const char *point = count_of(text, '.') == 1 ? strchr(text, '.') : NULL;
	char plain[64] = "";
	size_t length = 0;
	char *unit;

	for (const char *next = text; *next && length + 1 < sizeof(plain); next++)
		if (!is_thousands_mark(text, next))
			plain[length++] = *next;
	*amount = strtod(plain, &unit);
	if (unit == plain || !isfinite(*amount) || strlen(text) >= sizeof(plain))
		return error_set(error, -EINVAL, "\"%s\" is not a number", text);
	if (*unit == ',')
		return error_set(
			error, -EINVAL,
			"the comma in \"%s\" is ambiguous; write decimals with a point, and thousands with no mark",
			text);

	unit += strspn(unit, BLANKS);
	if (!*unit && point && strspn(point + 1, DIGITS) == 3)
		return error_set(error, -EINVAL,
		                 "the point in \"%s\" is ambiguous; write thousands with no mark",
		                 text);
	if (!*unit)
		return 0;
	for (const struct unit *known = units; known->name; known++) {
		if (strcasecmp(unit, known->name) == 0) {
			*amount *= known->factor;
			return 0;
		}
	}
	return error_set(error, -EINVAL, "\"%s\" is not a number%s%s", text,
	                 units->name ? " of " : "", units->name ?: "");
}

int value_quantity(const char *text, const struct unit *units, int min, int max, int *value,
                   struct error *error)
{
	const double rounding = 1e-6;
	double amount;
	int r = read_quantity(text, units, &amount, error);

	if (r < 0)
		return r;
	if (amount < min || amount > max || fabs(amount - round(amount)) > rounding)
		return error_set(error, -ERANGE, "%s is not a whole number from %d to %d%s%s", text,
		                 min, max, units->name ? " " : "", units->name ?: "");
	*value = (int)lround(amount);
	return 0;
}

/* Returns the text after the first of the prefixes that it starts with, or NULL. */
static const char *after_any_prefix(const char *text, const char *const *prefixes)
{
	for (; *prefixes; prefixes++) {
		size_t length = strlen(*prefixes);

		if (strncasecmp(text, *prefixes, length) == 0)
			return text + length + strspn(text + length, BLANKS "_-");
	}
	return NULL;
}

static const char *const gpio_prefixes[] = { "GPIO", "BCM", "GP", NULL };

int value_pin(const char *text, int *pin, struct error *error)
{
	static const char *const header_prefixes[] = { "pin", "board", "phys", "wpi", NULL };
	int r;

	if (!*text || strcasecmp(text, "none") == 0) {
		*pin = GPIO_NONE;
		return 0;
	}
	if (after_any_prefix(text, header_prefixes))
		return error_set(
			error, -EINVAL,
			"\"%s\" is ambiguous, as pins are numbered in several ways; give the GPIO number, such as GPIO24 for pin 18 of the header",
			text);
	r = number_parse(after_any_prefix(text, gpio_prefixes) ?: text, 0, HIGHEST_PIN, pin);
	if (r == -ERANGE)
		return error_set(error, r,
		                 "GPIO %s is out of range; a Pi's header has GPIO 0 to 27",
		                 after_any_prefix(text, gpio_prefixes) ?: text);
	return r < 0 ? error_set(error, r, "\"%s\" is not a GPIO number, such as 24 or GPIO24",
	                         text)
	             : 0;
}

int value_pins(const char *text, int *pins, int capacity, int *count, struct error *error)
{
	const char *separators = BLANKS ",[]{}\"'";

	for (*count = 0; *(text += strspn(text, separators)); ++*count) {
		const char *number = after_any_prefix(text, gpio_prefixes) ?: text;
		int length = (int)(number + strcspn(number, separators) - text);
		char word[32];
		int pin;
		int r;

		snprintf(word, sizeof(word), "%.*s", length, text);
		r = value_pin(word, &pin, error);
		if (r < 0)
			return r;
		if (pin == GPIO_NONE)
			return error_set(error, -EINVAL, "every data line needs a GPIO");
		if (*count < capacity)
			pins[*count] = pin;
		text += length;
	}
	return 0;
}

int value_pair(const char *text, int min, struct size *pair, struct error *error)
{
	const char *times = "\u00D7";
	char width[8];
	char joint[8];
	char height[8];
	char more;

	/* Not number_parse_list(), which would take the "0x" of "0x80" for hexadecimal. */
	if (sscanf(text, "%7[0-9]%7[^0-9]%7[0-9] %c", width, joint, height, &more) != 3 ||
	    (!strpbrk(joint, "xX*,") && !strstr(joint, times)) || strpbrk(joint, "-.") ||
	    number_parse(width, min, LONGEST_SIDE, &pair->width) < 0 ||
	    number_parse(height, min, LONGEST_SIDE, &pair->height) < 0)
		return error_set(error, -EINVAL,
		                 "\"%s\" is not two numbers from %d to %d, such as %s", text, min,
		                 LONGEST_SIDE, min ? "240x320" : "0,80");
	return 0;
}
