#include "backlight.h"

#include <assert.h>
#include <string.h>

/* The pull holds the level after the daemon has let go of the line. */
static struct gpio_setup setup_for(const struct backlight_settings *settings, bool on)
{
	bool level = on != settings->active_low;

	return (struct gpio_setup){ .levels = level,
		                    .pull = level ? GPIO_PULL_UP : GPIO_PULL_DOWN };
}

static int open_pwm(struct backlight *backlight, struct error *error)
{
	const struct backlight_settings *settings = backlight->settings;
	bool is_auto = strcmp(settings->pwm_chip, PWM_CHIP_AUTO) == 0;
	int channel = settings->pwm_channel;
	char found[PATH_MAX];
	int r = is_auto ? pwm_find(PWM_CLASS, settings->pwm_pin, found, &channel, error) : 0;

	return r < 0 ? r
	             : pwm_init(&backlight->pwm, is_auto ? found : settings->pwm_chip, channel,
	                        settings->pwm_hz, error);
}

static int claim(struct backlight *backlight, struct error *error)
{
	const struct backlight_settings *settings = backlight->settings;
	int r = 0;

	if (settings->pin != GPIO_NONE) {
		r = gpio_chip_open(backlight->host, backlight->gpio_chip, &backlight->chip, error);
		if (r == 0)
			r = gpio_request(backlight->chip,
			                 &(struct gpio_pin){ .number = settings->pin,
			                                     .key = "backlight.pin" },
			                 1, setup_for(settings, false), &backlight->line, error);
	}
	if (r == 0 && *settings->pwm_chip)
		r = open_pwm(backlight, error);
	if (r < 0)
		backlight_finish(backlight);
	backlight->claimed = r == 0;
	return r;
}

int backlight_init(struct backlight *backlight, struct host *host, const char *gpio_chip,
                   const struct backlight_settings *settings, struct error *error)
{
	*backlight = (struct backlight){
		.host = host, .gpio_chip = gpio_chip, .settings = settings, .percent = -1
	};
	return backlight_set(backlight, 0, error);
}

void backlight_finish(struct backlight *backlight)
{
	gpio_release(TAKE(backlight->line));
	gpio_chip_close(TAKE(backlight->chip));
	backlight->claimed = false;
	backlight->percent = -1;
}

static int drive(struct backlight *backlight, int percent, struct error *error)
{
	const struct backlight_settings *settings = backlight->settings;
	int r = backlight->line
	                ? gpio_reconfigure(backlight->line, setup_for(settings, percent > 0))
	                : 0;

	if (r < 0)
		return error_set(error, r, "the kernel cannot set GPIO %d (backlight.pin): %s",
		                 settings->pin, strerror(-r));
	if (!*settings->pwm_chip)
		return 0;
	return pwm_set(&backlight->pwm, settings->active_low ? 100 - percent : percent, error);
}

int backlight_set(struct backlight *backlight, int percent, struct error *error)
{
	int r;

	assert(percent >= 0 && percent <= 100);
	if (percent == backlight->percent)
		return 0;
	r = backlight->claimed ? 0 : claim(backlight, error);
	if (r == 0)
		r = drive(backlight, percent, error);
	backlight->percent = r == 0 ? percent : -1;
	return r;
}
