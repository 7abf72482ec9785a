/*
 * The thread that alone talks to the touch chip, since a transfer may wait behind the panel's or on
 * a stuck bus. It sends its owner what has changed, on a socket.
 */
#pragma once

#include "chip.h"

struct sampler_sample {
	struct contacts contacts;
	struct error chip_error; /* empty while the chip answers */
	bool silent;             /* see struct touch_chip */
	struct error irq_error;  /* why the chip is polled although touch.irq is set */
};

struct sampler;

/* The arguments must outlive the result. The first sample tells whether the chip was found. */
int sampler_create(struct host *host, const char *gpio_chip, const struct touch_settings *settings,
                   struct sampler **sampler);
void sampler_destroy(struct sampler *sampler);

/* Readable while a sample waits. */
int sampler_fd(const struct sampler *sampler);

/* Returns false if there is none. */
bool sampler_take_sample(struct sampler *sampler, struct sampler_sample *sample);

/* See touch_set_gpio(). */
void sampler_set_gpio(struct sampler *sampler, int number, bool level);
