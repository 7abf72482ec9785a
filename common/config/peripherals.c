#include "peripherals.h"

#include "pi_pins.h"

#define REBOOT_ADVICE "If tftd has run with this setting, reboot to give the pin back"

static int check_bus_pin(struct config *config, struct gpio_pin pin, struct error *error)
{
	struct bus_settings *bus = &config->module.bus;
	const struct pi_bus_pin *by_panel =
		bus->type == BUS_8080 ? NULL : pi_bus_pin_find(bus->device, pin.number);
	const struct pi_bus_pin *by_touch = pi_bus_pin_find(config->touch.device, pin.number);
	const struct pi_bus_pin *taken = by_touch ?: by_panel;
	bool miso = pin.number == PI_SPI0_MISO || pin.number == PI_SPI1_MISO;
	const char *way_out = "choose another pin";

	if (!taken)
		return 0;
	if (miso && !by_touch && (!bus->read || !config_find(config, "bus.read"))) {
		bus->read = false;
		return 0;
	}
	if (by_touch && (miso || !by_panel))
		way_out =
			"choose another pin, or move the touch chip to another bus in touch.device";
	else if (pin.number == PI_SPI0_MISO)
		way_out =
			"if the board is wired so, set bus.read = no and put dtoverlay=spi0-2cs,no_miso in config.txt";
	else if (miso)
		way_out = "choose another pin, or set bus.read = no";
	return error_set(error, -EINVAL,
	                 "%s: %s: GPIO %d is %s's %s, which the %s uses; %s. " REBOOT_ADVICE,
	                 config_origin(config, pin.key), pin.key, pin.number, taken->bus,
	                 taken->signal, by_touch ? "touch chip" : "panel", way_out);
}

static const struct gpio_pin *find_pin(const struct gpio_pin *pins, int count, int number)
{
	for (int i = 0; i < count; i++)
		if (pins[i].number == number)
			return &pins[i];
	return NULL;
}

/* An overlay chooses between a channel's two pins, so one of them may well serve something else. */
static int check_pwm(const struct config *config, const struct gpio_pin *pins, int count,
                     struct error *error)
{
	const struct backlight_settings *backlight = &config->module.backlight;
	int channel = backlight->pwm_channel;
	const struct gpio_pin *usual = NULL;
	const struct gpio_pin *other = NULL;

	if (!*backlight->pwm_chip || config_find(config, "backlight.pwm_pin"))
		return 0;
	for (const struct pi_pwm_pin *pwm = pi_pwm_pins; pwm->number; pwm++) {
		if (!pi_pwm_pin_has_channel(pwm, channel))
			continue;
		if (backlight->pin == pwm->number)
			return error_set(
				error, -EINVAL,
				"%s: backlight.pin: GPIO %d is a pin of PWM channel %d, which dims the backlight; leave backlight.pin out, or if the PWM comes out elsewhere, say where in backlight.pwm_pin. " REBOOT_ADVICE,
				config_origin(config, "backlight.pin"), backlight->pin, channel);
		usual = other;
		other = find_pin(pins, count, pwm->number);
	}
	if (usual && other)
		return error_set(
			error, -EINVAL,
			"%s: %s: GPIO %d is a pin of PWM channel %d, and %s has its other pin, GPIO %d; free one, choose another channel, or for a PWM that is not the Pi's set backlight.pwm_pin = none. " REBOOT_ADVICE,
			config_origin(config, usual->key), usual->key, usual->number, channel,
			other->key, other->number);
	return 0;
}

int peripherals_check(struct config *config, const struct gpio_pin *pins, int count,
                      struct error *error)
{
	for (int i = 0; i < count; i++) {
		int r = check_bus_pin(config, pins[i], error);

		if (r < 0)
			return r;
	}
	return check_pwm(config, pins, count, error);
}
