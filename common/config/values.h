/* Values as people write them. An error says what was expected; the caller says where. */
#pragma once

#include "chips/controller.h"
#include "error.h"
#include "pin.h"

/* A word that may follow a number. A list of them ends with an empty row. */
struct unit {
	const char *name;
	double factor;
};

/* names ends with NULL. Letter case does not matter. */
int value_choice(const char *text, const char *const *names, int *index, struct error *error);
int value_boolean(const char *text, bool *value, struct error *error);

/* Such as "32MHz", "62.5 MHz" or "32_000_000". The first unit is that of a bare number. */
int value_quantity(const char *text, const struct unit *units, int min, int max, int *value,
                   struct error *error);

/* Such as "24", "GPIO24" or "BCM 24", or "none" for GPIO_NONE. */
int value_pin(const char *text, int *pin, struct error *error);

/* Pins separated by commas or blanks. *count is how many were given, even beyond capacity. */
int value_pins(const char *text, int *pins, int capacity, int *count, struct error *error);

/* "WxH" or "X,Y". */
int value_pair(const char *text, int min, struct size *pair, struct error *error);
