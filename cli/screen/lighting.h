/* Passes the kernel's power and brightness on to tftd. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "lcd.h"

#define LIGHT_UNSET (-1)
#define LIGHT_NONE ((struct light){ .power = LIGHT_UNSET, .brightness = LIGHT_UNSET })

/* Each is LIGHT_UNSET until the kernel has chosen. */
struct light {
	int power;      /* 0 or 1 */
	int brightness; /* in percent */
};

struct lighting {
	struct light applied; /* set it to LIGHT_NONE to have both applied again */
	int64_t sleep_at_ns;  /* 0 unless the panel is about to be put to sleep */
	bool asleep;
};

/* A setting that fails is logged, and tried again only when it changes. */
void lighting_apply(struct lighting *lighting, struct lcd *lcd, struct light wanted);

/* Milliseconds until lighting_apply() must be called again, or -1 for never. */
int lighting_timeout_ms(const struct lighting *lighting);

/* Wakes a panel that was put to sleep, or the next program would draw in the dark. */
void lighting_finish(struct lighting *lighting, struct lcd *lcd);
