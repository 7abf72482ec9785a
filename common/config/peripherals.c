#include "peripherals.h"

#include <string.h>

#define REBOOT_ADVICE "If tftd has run with this setting, reboot to give the pin back"

/* The chip selects are not listed, since overlays move them and free them. */
static const struct bus_pin {
	const char *device; /* how the names of the bus's nodes start */
	const char *bus, *signal;
	int number;
} bus_pins[] = {
	{ "/dev/spidev0.", "SPI0", "MISO", 9 },  { "/dev/spidev0.", "SPI0", "MOSI", 10 },
	{ "/dev/spidev0.", "SPI0", "SCLK", 11 }, { "/dev/spidev1.", "SPI1", "MISO", 19 },
	{ "/dev/spidev1.", "SPI1", "MOSI", 20 }, { "/dev/spidev1.", "SPI1", "SCLK", 21 },
	{ "/dev/i2c-1", "I2C1", "SDA", 2 },      { "/dev/i2c-1", "I2C1", "SCL", 3 },
};

/* Where each channel can come out. Channels 2 and 3 are a Pi 5's. */
static const int pwm_pins[][2] = { { 18, 12 }, { 19, 13 }, { 18, 14 }, { 19, 15 } };

static bool is_on_bus(const char *device, const struct bus_pin *pin)
{
	size_t length = strlen(pin->device);

	return strncmp(device, pin->device, length) == 0 &&
	       (pin->device[length - 1] == '.' || !device[length]);
}

/* A pin of the default wiring has no line of its own, so the line that chose the wiring answers. */
static const char *origin_of(const struct config *config, const char *key)
{
	return (config_find(config, key) ?: config_find(config, "bus.type"))->origin;
}

static int check_bus_pin(struct config *config, struct gpio_pin pin, const struct bus_pin *taken,
                         struct error *error)
{
	struct bus_settings *bus = &config->module.bus;
	bool by_panel = bus->type != BUS_8080 && is_on_bus(bus->device, taken);
	bool by_touch = is_on_bus(config->touch.device, taken);
	bool miso = strcmp(taken->signal, "MISO") == 0;
	const char *way_out = "choose another pin";

	if (!by_touch && !by_panel)
		return 0;
	if (miso && !by_touch && (!bus->read || !config_find(config, "bus.read"))) {
		bus->read = false;
		return 0;
	}
	if (by_touch && (miso || !by_panel))
		way_out =
			"choose another pin, or move the touch chip to another bus in touch.device";
	else if (miso && strcmp(taken->bus, "SPI0") == 0)
		way_out =
			"if the board is wired so, set bus.read = no and put dtoverlay=spi0-2cs,no_miso in config.txt";
	else if (miso)
		way_out = "choose another pin, or set bus.read = no";
	return error_set(error, -EINVAL,
	                 "%s: %s: GPIO %d is %s's %s, which the %s uses; %s. " REBOOT_ADVICE,
	                 origin_of(config, pin.key), pin.key, pin.number, taken->bus, taken->signal,
	                 by_touch ? "touch chip" : "panel", way_out);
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
	const struct gpio_pin *usual;
	const struct gpio_pin *other;

	if (!*backlight->pwm_chip || config_find(config, "backlight.pwm_pin") ||
	    channel >= (int)ARRAY_SIZE(pwm_pins))
		return 0;
	usual = find_pin(pins, count, pwm_pins[channel][0]);
	other = find_pin(pins, count, pwm_pins[channel][1]);
	if (backlight->pin == pwm_pins[channel][0] || backlight->pin == pwm_pins[channel][1])
		return error_set(
			error, -EINVAL,
			"%s: backlight.pin: GPIO %d is a pin of PWM channel %d, which dims the backlight; leave backlight.pin out, or if the PWM comes out elsewhere, say where in backlight.pwm_pin. " REBOOT_ADVICE,
			origin_of(config, "backlight.pin"), backlight->pin, channel);
	if (usual && other)
		return error_set(
			error, -EINVAL,
			"%s: %s: GPIO %d is a pin of PWM channel %d, and %s has its other pin, GPIO %d; free one, choose another channel, or for a PWM that is not the Pi's set backlight.pwm_pin = none. " REBOOT_ADVICE,
			origin_of(config, usual->key), usual->key, usual->number, channel,
			other->key, other->number);
	return 0;
}

int peripherals_check(struct config *config, const struct gpio_pin *pins, int count,
                      struct error *error)
{
	for (size_t i = 0; i < ARRAY_SIZE(bus_pins); i++) {
		const struct gpio_pin *pin = find_pin(pins, count, bus_pins[i].number);
		int r = pin ? check_bus_pin(config, *pin, &bus_pins[i], error) : 0;

		if (r < 0)
			return r;
	}
	return check_pwm(config, pins, count, error);
}
