/* An I2C bus. */
#pragma once

#include "host.h"

struct i2c_device {
	const struct i2c_ops *ops;
};

struct i2c_ops {
	int (*transfer)(struct i2c_device *device, int address, const uint8_t *out, size_t out_size,
	                uint8_t *in, size_t in_size);
	void (*close)(struct i2c_device *device);
};

static inline int i2c_open(struct host *host, const char *path, struct i2c_device **device,
                           struct error *error)
{
	return host->ops->open_i2c(host, path, device, error);
}

static inline void i2c_close(struct i2c_device *device)
{
	if (device)
		device->ops->close(device);
}

/* A write, then a read after a repeated start unless in_size is 0. -ENXIO: nothing answered. */
static inline int i2c_transfer(struct i2c_device *device, int address, const uint8_t *out,
                               size_t out_size, uint8_t *in, size_t in_size)
{
	return device->ops->transfer(device, address, out, out_size, in, in_size);
}
