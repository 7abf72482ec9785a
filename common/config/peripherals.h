/* The header pins that a configuration's own SPI, I2C and PWM occupy. */
#pragma once

#include "config.h"

/*
 * Refuses a GPIO that is one of those pins. Older Pi kernels would hand it over, and not give it
 * back until a reboot. A panel that merely might be read gives up its MISO and becomes write-only.
 */
int peripherals_check(struct config *config, const struct gpio_pin *pins, int count,
                      struct error *error);
