/* Finds a GPIO chip by its label, since chip numbers change from one kernel to the next. */
#include <string.h>

#include "gpio.h"
#include "linux.h"
#include "registers.h"
#include "str.h"

#define CHIP_NUMBERS 128
#define IF_MISSING "run 'gpiodetect' to list the GPIO chips, and name one in bus.chip"

static bool is_wanted(const struct gpio_chip *chip, const char *name)
{
	if (strcmp(name, "auto") == 0)
		return label_is_raspberry_pi(chip->label);
	return strcmp(name, chip->label) == 0;
}

static int open_path(const char *path, struct gpio_chip **chip, struct error *error)
{
	int r = libgpiod_open(path, chip);

	if (r == -ENOTTY || r == -ENODEV)
		return error_set(error, r, "%s is not a GPIO chip; " IF_MISSING, path);
	return r < 0 ? explain_open_failure(path, r, IF_MISSING, error) : 0;
}

static int open_label(const char *name, struct gpio_chip **chip, struct error *error)
{
	char labels[256] = "";
	int refusal = 0;

	for (int number = 0; number < CHIP_NUMBERS; number++) {
		CLEANUP(gpio_chip_close) struct gpio_chip *candidate = NULL;
		char path[32];
		int r;

		snprintf(path, sizeof(path), "/dev/gpiochip%d", number);
		r = libgpiod_open(path, &candidate);
		if (r < 0) {
			if (r != -ENOENT && !refusal)
				refusal = explain_open_failure(path, r, IF_MISSING, error);
			continue;
		}
		if (is_wanted(candidate, name)) {
			*chip = TAKE(candidate);
			return 0;
		}
		str_append(labels, sizeof(labels), ", ", "\"%s\"", candidate->label);
	}

	if (refusal)
		return refusal;
	if (!*labels)
		return error_set(
			error, -ENODEV,
			"this computer has no GPIO chip (/dev/gpiochip*); run tftd on the Pi, or set bus.type = sim to try it without one");
	if (strcmp(name, "auto") == 0)
		return error_set(
			error, -ENODEV,
			"no GPIO chip is a Raspberry Pi's header; set bus.chip to one of %s",
			labels);
	return error_set(error, -ENODEV,
	                 "no GPIO chip is labelled \"%s\"; set bus.chip to one of %s", name,
	                 labels);
}

static int open_name(const char *name, struct gpio_chip **chip, struct error *error)
{
	char path[64];

	if (strchr(name, '/'))
		return open_path(name, chip, error);
	if (!starts_with(name, "gpiochip"))
		return open_label(name, chip, error);
	snprintf(path, sizeof(path), "/dev/%s", name);
	return open_path(path, chip, error);
}

int gpio_find_chip(UNUSED struct host *host, const char *name, struct gpio_chip **chip,
                   struct error *error)
{
	int r = open_name(name, chip, error);

	if (r == 0)
		(*chip)->pinmux = pinmux_read((*chip)->label);
	return r;
}
