/* The pins and SPI devices that Raspberry Pi's overlays take unless they are told otherwise. */
#pragma once

#include <stdint.h>

#include "model.h"

#define MOST_MOVABLE_PINS 3

struct movable_pin {
	const char *parameter;
	int pin; /* unless the parameter gives another */
};

struct pin_user {
	const char *names;   /* of overlays, as an extended shell pattern */
	const char *purpose; /* for a bus, its name as in pi_pins.c */
	struct movable_pin movable[MOST_MOVABLE_PINS];
	const char *devices; /* a shell pattern; a parameter such as spi1-0 replaces it */
	uint32_t pins;       /* a parameter such as pins_12_13 replaces them */
	bool offers_pwm;     /* to any program, so that tftd can dim the backlight with it */
};

/* An overlay that is not known gets a row without pins. model may be NULL. */
const struct pin_user *overlay_pins_find(const char *name, const struct model *model);
