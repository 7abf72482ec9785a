/* A touch controller: from bus bytes to contacts, in the chip's own coordinates. */
#pragma once

#include "io/i2c.h"
#include "io/spi.h"
#include "touch.h"

#define TOUCH_POINTS_MAX 2
#define TOUCH_RAW_MAX 4095
#define TOUCH_PRESSURE_MAX 255

/* For a chip that measures none. A program would take a pressure of 0 for no touch. */
#define TOUCH_PRESSURE_UNKNOWN 128

struct contact {
	bool down;
	int x, y;     /* raw, 0 to TOUCH_RAW_MAX */
	int pressure; /* 1 to TOUCH_PRESSURE_MAX */
};

/* A finger keeps its place in the array for as long as it is down. */
struct contacts {
	struct contact points[TOUCH_POINTS_MAX];
};

struct touch_chip {
	const struct touch_driver *driver;
	const struct touch_settings *settings;
	struct spi_device *spi; /* init() opens one of these two */
	struct i2c_device *i2c;
	struct contacts contacts;
	bool active; /* touched, or about to be: worth reading again soon */
	bool silent; /* it does not answer, but may only be asleep until the next touch */
};

struct touch_driver {
	size_t size; /* of the driver's own struct, which starts with a struct touch_chip */
	int points;
	bool has_pen_irq; /* between readings, the interrupt line is low for as long as a touch */
	bool pulses_irq;  /* the line gives a short pulse, of either polarity, for each report */

	/*
	 * What the chip usually reads at the first and the last pixel; both 0 if it counts pixels.
	 */
	int raw_first, raw_last;

	/* Destroy the chip even if this fails. */
	int (*init)(struct touch_chip *chip, struct host *host, struct error *error);

	/* Brings contacts and active up to date. A failure leaves them alone. */
	int (*read)(struct touch_chip *chip, struct error *error);

	/* Makes one of the chip's own GPIOs an output. NULL if it has none. */
	int (*set_gpio)(struct touch_chip *chip, int number, bool level, struct error *error);
};

extern const struct touch_driver xpt2046_driver, ft6336_driver, stmpe610_driver, tsc2007_driver,
	gt911_driver, cst816_driver;

const struct touch_driver *touch_driver_of(enum touch_type type);

/* Closes its device and frees it. NULL is allowed. */
void touch_chip_destroy(struct touch_chip *chip);

/* Says what a failure of i2c_transfer() means for a chip on I2C. Returns code. */
int chip_explain_i2c_failure(const struct touch_chip *chip, const char *name, const char *address,
                             int code, struct error *error);
