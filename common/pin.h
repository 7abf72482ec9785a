/* A GPIO, by the number that its chip gives it. */
#pragma once

#define GPIO_NONE (-1)

struct gpio_pin {
	int number;
	const char *key; /* the setting that chose it, such as "bus.dc" */
};
