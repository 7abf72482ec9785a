/* One channel of a PWM chip, through sysfs. */
#pragma once

#include <limits.h>
#include <stdint.h>

#include "error.h"

struct pwm {
	char folder[PATH_MAX];
	uint32_t period_ns;
};

/*
 * Finds the chip and the channel whose output a GPIO can carry, among the chips in class_folder.
 * Their numbers differ between Pis, between kernels and with the order of the overlays.
 */
int pwm_find(const char *class_folder, int pin, char chip[PATH_MAX], int *channel,
             struct error *error);

/* chip is a folder such as /sys/class/pwm/pwmchip0. The channel runs on after the daemon exits. */
int pwm_init(struct pwm *pwm, const char *chip, int channel, uint32_t hz, struct error *error);

/* The output is high for this share of each period. */
int pwm_set(struct pwm *pwm, int percent, struct error *error);
