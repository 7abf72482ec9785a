/* The buses and pins that a configuration asks of the Pi. */
#pragma once

#include "config/config.h"
#include "pi_pins.h"

struct wiring {
	char panel_device[PATH_MAX]; /* empty for a panel that is not on SPI */
	char touch_device[PATH_MAX]; /* empty without touch */
	enum touch_type touch_type;
	const char *keys[PI_HEADER_GPIOS]; /* for each GPIO, the key that claims it, or NULL */
	int pwm_pin;                       /* GPIO_NONE unless a PWM of the Pi dims the backlight */
	bool pwm_is_auto;                  /* tftd will find whichever PWM that pin is given */
	bool reads;                        /* the panel is to be read */
	bool has_eeprom;
};

/* The configuration must be resolved. A simulated panel asks for nothing. */
void wiring_of_config(const struct config *config, struct wiring *wiring);

/* pattern is a shell's, such as "/dev/spidev0.?". */
bool wiring_uses_device(const struct wiring *wiring, const char *pattern);

/* Whether tftd claims this pin as a GPIO, or has a PWM on it. */
bool wiring_uses_pin(const struct wiring *wiring, int pin);

/* The key that needs a pin, be it as a GPIO or as a line of a device's bus; or NULL. */
const char *wiring_key_of_pin(const struct wiring *wiring, int pin);

bool wiring_needs_miso(const struct wiring *wiring);

/* How many chip selects an SPI bus must have; 0 if it is not used. */
int wiring_count_selects(const struct wiring *wiring, int bus);
