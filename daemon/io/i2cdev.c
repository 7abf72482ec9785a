/* I2C through the kernel's i2c-dev. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>

#include "i2c.h"
#include "linux.h"

struct i2cdev {
	struct i2c_device base;
	int fd;
};

static int transfer(struct i2c_device *device, int address, const uint8_t *out, size_t out_size,
                    uint8_t *in, size_t in_size)
{
	struct i2c_msg messages[] = {
		{ .addr = address, .len = out_size, .buf = (uint8_t *)out },
		{ .addr = address, .flags = I2C_M_RD, .len = in_size, .buf = in },
	};
	struct i2c_rdwr_ioctl_data exchange = { .msgs = messages, .nmsgs = in_size ? 2 : 1 };

	if (ioctl(((struct i2cdev *)device)->fd, I2C_RDWR, &exchange) >= 0)
		return 0;
	/* The Pi's controllers report a missing acknowledgement as EREMOTEIO. */
	return errno == EREMOTEIO ? -ENXIO : negative_errno();
}

static void close_device(struct i2c_device *device)
{
	close(((struct i2cdev *)device)->fd);
	free(device);
}

static const struct i2c_ops i2cdev_ops = { .transfer = transfer, .close = close_device };

int i2cdev_open(UNUSED struct host *host, const char *path, struct i2c_device **device,
                struct error *error)
{
	AUTO_CLOSE int fd = open(path, O_RDWR | O_CLOEXEC);
	struct i2cdev *i2cdev;

	if (fd < 0)
		return explain_open_failure(path, negative_errno(),
		                            "turn I2C on with 'sudo raspi-config nonint do_i2c 0'",
		                            error);
	i2cdev = malloc(sizeof(*i2cdev));
	if (!i2cdev)
		return error_no_memory(error);
	*i2cdev = (struct i2cdev){ .base.ops = &i2cdev_ops, .fd = TAKE_FD(fd) };
	*device = &i2cdev->base;
	return 0;
}
