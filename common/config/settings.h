/* The settings of a module. The structs for [bus], [panel] and [touch] are in chips/. */
#pragma once

#include "chips/panel_settings.h"
#include "chips/touch_settings.h"

#define PWM_CLASS "/sys/class/pwm/"
#define PWM_CHIP_AUTO "auto" /* the chip and channel are found from pwm_pin when tftd starts */

struct backlight_settings {
	int pin;
	int touch_gpio; /* of the touch chip, or GPIO_NONE */
	bool active_low;
	char pwm_chip[PATH_MAX]; /* a folder in sysfs, PWM_CHIP_AUTO, or empty */
	int pwm_pin;             /* where that PWM comes out, or GPIO_NONE if that is not given */
	int pwm_channel, pwm_hz;
	int brightness;
	int idle_seconds; /* without a touch, before it goes out; 0 for never */
};

/* All that is known of a module before it is asked. */
struct module {
	struct bus_settings bus;
	struct panel_settings panel;
	struct backlight_settings backlight;
};
