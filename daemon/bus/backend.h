/* The inside of a bus, and what each kind of bus provides. Private to this folder. */
#pragma once

#include "bus.h"
#include "meter.h"

/* How many pixels are converted at a time, where they cannot go straight into a message. */
#define BUS_CHUNK_PIXELS 1024

struct bus {
	const struct bus_ops *ops;
	struct host *host;
	const struct bus_settings *settings;
	struct bus_counters *counters;
	struct gpio_chip *chip; /* NULL if no pin is used */
	struct gpio_lines *reset;

	struct bus_timing timing; /* in force */
	int clock_limit_hz;       /* 0 for none */
	struct bus_framing framing;
	enum pixel_format format;
	size_t max_read;
	int failure;

	struct meter meter;
	uint32_t assumed_call_ns; /* until the meter knows better */
	uint8_t chunk[3 * BUS_CHUNK_PIXELS];
};

struct bus_ops {
	size_t size; /* of the back end's struct, which begins with a struct bus */

	/* finish also follows an init that failed. */
	int (*init)(struct bus *bus, struct error *error);
	void (*finish)(struct bus *bus);

	int (*command)(struct bus *bus, uint8_t command, const uint8_t *parameters, size_t count);
	int (*pixels)(struct bus *bus, const uint8_t *bytes, size_t size);

	/* The free part of the next message, if pixels can go there as they are. May be NULL. */
	int (*pixel_room)(struct bus *bus, uint8_t **room, size_t *size);

	int (*read)(struct bus *bus, struct bus_read read, uint8_t *bytes, size_t size);
	int (*flush)(struct bus *bus);
	int (*park)(struct bus *bus);                                         /* may be NULL */
	int (*use_registers)(struct bus *bus, bool use, struct error *error); /* may be NULL */

	struct bus_cost (*cost)(const struct bus *bus, struct bus_speed speed);
	struct bus_status (*status)(const struct bus *bus);
};

extern const struct bus_ops parallel_ops, spi4_ops, spi3_ops;

/*
 * Claims one output, high, unless number is GPIO_NONE. Like every bus line it is pulled up, so that
 * it stays inactive, and the picture stays, after the daemon has let go.
 */
int bus_claim_output(struct bus *bus, int number, const char *key, struct gpio_lines **lines,
                     struct error *error);
