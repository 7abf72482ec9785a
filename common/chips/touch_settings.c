#include "touch_settings.h"

#include <ctype.h>
#include <string.h>

const char *const touch_type_names[] = { "none",    "xpt2046", "ft6336", "stmpe610",
	                                 "tsc2007", "gt911",   "cst816", NULL };

static const struct {
	bool on_spi; /* or else on I2C */
	int gpio_count;
} touch_chips[ARRAY_SIZE(touch_type_names)] = {
	[TOUCH_XPT2046] = { .on_spi = true },
	[TOUCH_STMPE610] = { .on_spi = true, .gpio_count = 4 },
};

/* What is printed on chips that one driver serves, or written in an overlay. */
static const struct marking {
	const char *name;
	enum touch_type type;
} markings[] = {
	{ "xpt2046", TOUCH_XPT2046 },   { "ads7846", TOUCH_XPT2046 },
	{ "tsc2046", TOUCH_XPT2046 },   { "hr2046", TOUCH_XPT2046 },
	{ "ft6336", TOUCH_FT6336 },     { "ft6236", TOUCH_FT6336 },
	{ "ft6206", TOUCH_FT6336 },     { "ft6x06", TOUCH_FT6336 },
	{ "ft6x36", TOUCH_FT6336 },     { "stmpe610", TOUCH_STMPE610 },
	{ "stmpe811", TOUCH_STMPE610 }, { "tsc2007", TOUCH_TSC2007 },
	{ "gt911", TOUCH_GT911 },       { "gt912", TOUCH_GT911 },
	{ "gt927", TOUCH_GT911 },       { "gt9271", TOUCH_GT911 },
	{ "gt928", TOUCH_GT911 },       { "goodix", TOUCH_GT911 },
	{ "cst816", TOUCH_CST816 },     { "cst820", TOUCH_CST816 },
};

/* Letters after the number give the package or the grade, as in FT6336U and TSC2007IPWR. */
static bool is_marked(const char *text, const char *name)
{
	size_t length = strlen(name);

	if (strncasecmp(text, name, length) != 0)
		return false;
	for (text += length; *text; text++)
		if (!isalpha((unsigned char)*text) && *text != '-')
			return false;
	return true;
}

int touch_type_parse(const char *text, enum touch_type *type, struct error *error)
{
	if (strcasecmp(text, touch_type_names[TOUCH_NONE]) == 0) {
		*type = TOUCH_NONE;
		return 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(markings); i++) {
		if (is_marked(text, markings[i].name)) {
			*type = markings[i].type;
			return 0;
		}
	}
	return error_set(
		error, -EINVAL,
		"\"%s\" is not one of none, xpt2046 (or ads7846), ft6336 (or ft6236, ft6206), stmpe610, tsc2007, gt911 and cst816",
		text);
}

const char *touch_default_device(enum touch_type type)
{
	if (type == TOUCH_NONE)
		return "";
	return touch_is_on_spi(type) ? "/dev/spidev0.1" : "/dev/i2c-1";
}

bool touch_is_on_spi(enum touch_type type)
{
	return touch_chips[type].on_spi;
}

int touch_gpio_count(enum touch_type type)
{
	return touch_chips[type].gpio_count;
}
