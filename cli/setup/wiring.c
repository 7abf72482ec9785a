#include "wiring.h"

#include <fnmatch.h>
#include <string.h>

#include "config/settings.h"
#include "config/values.h"
#include "number.h"
#include "system.h"

static uint32_t pins_of(const struct entry *settings, const char *key)
{
	int pins[BUS_MAX_WIDTH];
	uint32_t mask = 0;
	int count = 0;

	if (value_pins(entries_value(settings, key, ""), pins, BUS_MAX_WIDTH, &count, NULL) < 0)
		return 0;
	for (int i = 0; i < MIN(count, BUS_MAX_WIDTH); i++)
		mask |= pins[i] < HEADER_GPIOS ? 1U << pins[i] : 0;
	return mask;
}

/* Without pwm_pin, a channel comes out where the pwm overlays put it by default. */
static int find_pwm_pin(const struct entry *settings)
{
	int channel = 0;
	int pin;

	if (!*entries_value(settings, "backlight.pwm_chip", ""))
		return GPIO_NONE;
	number_parse(entries_value(settings, "backlight.pwm_channel", "0"), 0, INT_MAX, &channel);
	pin = 18 + channel % 2;
	if (entries_find(settings, "backlight.pwm_pin"))
		value_pin(entries_value(settings, "backlight.pwm_pin", ""), &pin, NULL);
	return pin;
}

void wiring_of_settings(const struct entry *settings, struct wiring *wiring)
{
	static const char *const pin_keys[] = { "bus.data", "bus.wr",    "bus.dc",
		                                "bus.rd",   "bus.cs",    "bus.reset",
		                                "bus.te",   "touch.irq", "backlight.pin" };
	const char *bus = entries_value(settings, "bus.type", "sim");
	const char *touch = entries_value(settings, "touch.type", "none");
	bool touch_is_i2c = strncasecmp(touch, "ft", 2) == 0 || strcasestr(touch, "tsc2007");

	*wiring = (struct wiring){ .pwm_pin = GPIO_NONE, .reads = true };
	if (strcasecmp(bus, "sim") == 0)
		return;
	if (strcasecmp(bus, "8080") != 0)
		snprintf(wiring->panel_device, PATH_MAX, "%s",
		         entries_value(settings, "bus.device", "/dev/spidev0.0"));
	if (strcasecmp(touch, "none") != 0)
		snprintf(wiring->touch_device, PATH_MAX, "%s",
		         entries_value(settings, "touch.device",
		                       touch_is_i2c ? "/dev/i2c-1" : "/dev/spidev0.1"));
	for (size_t i = 0; i < ARRAY_SIZE(pin_keys); i++)
		wiring->pins |= pins_of(settings, pin_keys[i]);
	wiring->pwm_pin = find_pwm_pin(settings);
	value_boolean(entries_value(settings, "bus.read", "yes"), &wiring->reads, NULL);
	wiring->reads &= strcasecmp(bus, "waveshare") != 0;
	value_boolean(entries_value(settings, "board.eeprom", "no"), &wiring->has_eeprom, NULL);
}

bool wiring_uses_device(const struct wiring *wiring, const char *pattern)
{
	return fnmatch(pattern, wiring->panel_device, 0) == 0 ||
	       fnmatch(pattern, wiring->touch_device, 0) == 0;
}

bool wiring_uses_pin(const struct wiring *wiring, int pin)
{
	return pin >= 0 && pin < HEADER_GPIOS && wiring->pins & 1U << pin;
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
	return fnmatch("/dev/spidev0.?", wiring->touch_device, 0) == 0 ||
	       (fnmatch("/dev/spidev0.?", wiring->panel_device, 0) == 0 && wiring->reads &&
	        !wiring_uses_pin(wiring, SPI0_MISO));
}
