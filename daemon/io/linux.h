/* The parts of the real host. */
#pragma once

#include "host.h"

/* From gpiod1.c or gpiod2.c, whichever the installed libgpiod needs. */
int libgpiod_open(const char *path, struct gpio_chip **chip);

int gpio_find_chip(struct host *host, const char *name, struct gpio_chip **chip,
                   struct error *error);
int spidev_open(struct host *host, struct spi_target target, bool own_select,
                struct spi_device **device, struct error *error);
int i2cdev_open(struct host *host, const char *path, struct i2c_device **device,
                struct error *error);

/* Says why a device node did not open. if_missing tells how to make it appear. Returns code. */
int explain_open_failure(const char *path, int code, const char *if_missing, struct error *error);
