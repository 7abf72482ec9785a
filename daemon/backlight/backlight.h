/*
 * The backlight: a GPIO that switches it, a PWM channel that dims it, or both. One that hangs on a
 * GPIO of the touch chip is switched through touch_set_gpio() instead.
 */
#pragma once

#include "config/settings.h"
#include "io/gpio.h"
#include "io/pwm.h"

struct backlight {
	struct host *host;
	const char *gpio_chip;
	const struct backlight_settings *settings;

	struct gpio_chip *chip;
	struct gpio_lines *line;
	struct pwm pwm;
	bool claimed;
	int percent; /* -1 after a failure, when it is not known */
};

/* It starts dark. The arguments must outlive it. Finish it even if this fails. */
int backlight_init(struct backlight *backlight, struct host *host, const char *gpio_chip,
                   const struct backlight_settings *settings, struct error *error);

/* Lets go of the GPIO, and leaves the light as it is. backlight_set() takes it again. */
void backlight_finish(struct backlight *backlight);

/* Does nothing if neither a GPIO nor a PWM is configured. */
int backlight_set(struct backlight *backlight, int percent, struct error *error);

/* Whether backlight_set() controls the light. */
static inline bool backlight_is_on_host(const struct backlight_settings *settings)
{
	return *settings->pwm_chip || settings->pin != GPIO_NONE;
}

static inline bool backlight_is_wired(const struct backlight_settings *settings)
{
	return backlight_is_on_host(settings) || settings->touch_gpio != GPIO_NONE;
}

/* The brightness that a request for this one gives. */
static inline int backlight_true_percent(const struct backlight_settings *settings, int percent)
{
	return *settings->pwm_chip || percent == 0 ? percent : 100;
}
