/* Chooses the overlay that puts a PWM on the backlight's pin, and keeps the user's own PWMs. */
#pragma once

#include "boot_config.h"
#include "wiring.h"

struct pwm_route {
	char line[BOOT_WORD_SIZE]; /* for config.txt; empty if the user has one already */
	const char *reason;
	bool is_hardware; /* or else the kernel drives the pin from a timer */
};

int pwm_route_find(const struct boot_config *config, const struct wiring *wiring,
                   struct pwm_route *route, struct error *error);
