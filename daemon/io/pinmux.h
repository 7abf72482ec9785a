/*
 * What a Raspberry Pi's header pins are switched to. Older kernels let a GPIO request take a pin
 * from SPI, I2C, the UART or PWM until the next boot, and do not show it as used; so the registers
 * are asked first.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "error.h"
#include "pi_pins.h"

enum pinmux_kind {
	PINMUX_NO_PI,
	PINMUX_UNREADABLE, /* a Pi without access to /dev/gpiomem */
	PINMUX_BCM283X,
	PINMUX_RP1,
};

struct pinmux {
	enum pinmux_kind kind;
	uint8_t functions[PI_HEADER_GPIOS]; /* as the registers have them */
};

/* label is the GPIO chip's. */
struct pinmux pinmux_read(const char *label);

/* Both are false where it is not known. */
bool pinmux_is_peripheral(const struct pinmux *pinmux, int pin);
bool pinmux_is_gpio(const struct pinmux *pinmux, int pin);

/* Says which peripheral has a pin, and how to free it. key is the setting that wants the pin. */
void pinmux_explain(const struct pinmux *pinmux, int pin, const char *key, struct error *error);
