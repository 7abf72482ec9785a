#include "wiring.h"

#include <fnmatch.h>
#include <string.h>

#include "config/values.h"
#include "system.h"

/* Without pwm_pin, a channel comes out where the pwm overlays put it by default. */
static int find_pwm_pin(const struct config *config)
{
	const struct backlight_settings *backlight = &config->module.backlight;

	if (!*backlight->pwm_chip)
		return GPIO_NONE;
	if (config_find(config, "backlight.pwm_pin"))
		return backlight->pwm_pin;
	for (const struct pi_pwm_pin *pin = pi_pwm_pins; pin->number; pin++)
		if (pi_pwm_pin_has_channel(pin, backlight->pwm_channel))
			return pin->number;
	return GPIO_NONE;
}

void wiring_of_config(const struct config *config, struct wiring *wiring)
{
	const struct bus_settings *bus = &config->module.bus;

	*wiring = (struct wiring){ .pwm_pin = GPIO_NONE };
	if (config->simulated)
		return;
	if (bus->type != BUS_8080)
		memcpy(wiring->panel_device, bus->device, PATH_MAX);
	memcpy(wiring->touch_device, config->touch.device, PATH_MAX);
	wiring->touch_type = config->touch.type;
	for (int i = 0; i < config->pin_count; i++)
		if (config->pins[i].number < PI_HEADER_GPIOS)
			wiring->keys[config->pins[i].number] = config->pins[i].key;
	wiring->pwm_pin = find_pwm_pin(config);
	wiring->pwm_is_auto = strcmp(config->module.backlight.pwm_chip, PWM_CHIP_AUTO) == 0;
	wiring->reads = bus->read && bus->type != BUS_WAVESHARE;
	value_boolean(entries_value(config->entries, "board.eeprom", "no"), &wiring->has_eeprom,
	              NULL);
}

bool wiring_uses_device(const struct wiring *wiring, const char *pattern)
{
	return fnmatch(pattern, wiring->panel_device, 0) == 0 ||
	       fnmatch(pattern, wiring->touch_device, 0) == 0;
}

bool wiring_uses_pin(const struct wiring *wiring, int pin)
{
	return pin >= 0 && pin < PI_HEADER_GPIOS && wiring->keys[pin];
}

const char *wiring_key_of_pin(const struct wiring *wiring, int pin)
{
	bool is_miso = pin == PI_SPI0_MISO || pin == PI_SPI1_MISO;

	if (wiring_uses_pin(wiring, pin))
		return wiring->keys[pin];
	if (pi_bus_pin_find(wiring->panel_device, pin) && (wiring->reads || !is_miso))
		return "bus.device";
	return pi_bus_pin_find(wiring->touch_device, pin) ? "touch.device" : NULL;
}

int wiring_count_selects(const struct wiring *wiring, int bus)
{
	for (int select = 2; select >= 0; select--) {
		AUTO_FREE char *device = text_format("/dev/spidev%d.%d", bus, select);

		if (wiring_uses_device(wiring, device))
			return select + 1;
	}
	return 0;
}

bool wiring_needs_miso(const struct wiring *wiring)
{
	return !wiring_uses_pin(wiring, PI_SPI0_MISO) && wiring_key_of_pin(wiring, PI_SPI0_MISO);
}
