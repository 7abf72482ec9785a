/* Lines of config.txt that give one of the board's pins or SPI devices to something else. */
#pragma once

#include "boot_config.h"
#include "config/board_file.h"
#include "wiring.h"

#define CLASHES_MAX 64

struct clash {
	const struct directive *directive;
	const char *purpose;   /* such as "a sound card" */
	const char *parameter; /* that moves the other use to another pin, or NULL */
	int pin;               /* GPIO_NONE if it takes the whole device */
	const char *key;       /* of tftd.conf, which needs that pin or device */
};

/* Returns how many it found. The overlays that setup turns off anyway are passed over. */
int clashes_find(const struct boot_config *config, const struct wiring *wiring,
                 const struct board_file *boards, struct clash clashes[CLASHES_MAX]);

/* Whether the panel can work with this key set to none. */
bool clash_pin_is_optional(const struct clash *clash);

/* One names the line and the pin, and the other how to end the clash. The caller frees both. */
char *clash_describe(const struct clash *clash);
char *clash_advise(const struct clash *clash);
