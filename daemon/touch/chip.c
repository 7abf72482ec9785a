#include "chip.h"

#include <assert.h>
#include <string.h>

static const struct touch_driver *const drivers[] = {
	[TOUCH_XPT2046] = &xpt2046_driver,   [TOUCH_FT6336] = &ft6336_driver,
	[TOUCH_STMPE610] = &stmpe610_driver, [TOUCH_TSC2007] = &tsc2007_driver,
	[TOUCH_GT911] = &gt911_driver,       [TOUCH_CST816] = &cst816_driver,
};

const struct touch_driver *touch_driver_of(enum touch_type type)
{
	assert(type != TOUCH_NONE && type < ARRAY_SIZE(drivers));
	return drivers[type];
}

void touch_chip_destroy(struct touch_chip *chip)
{
	if (!chip)
		return;
	spi_close(chip->spi);
	i2c_close(chip->i2c);
	free(chip);
}

int chip_explain_i2c_failure(const struct touch_chip *chip, const char *name, const char *address,
                             int code, struct error *error)
{
	if (code == -ENXIO)
		return error_set(
			error, code,
			"no %s answers at address %s on %s; check SDA and SCL, and that the chip's reset pin is high or is named in touch.reset",
			name, address, chip->settings->device);
	return error_set(
		error, code,
		"cannot read the %s on %s: %s; check that it is an I2C bus, and that nothing holds SDA or SCL low",
		name, chip->settings->device, strerror(-code));
}
