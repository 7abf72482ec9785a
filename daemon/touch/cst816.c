/*
 * Hynitron's CST816S, T and D: capacitive controllers on I2C that track one finger. Two seconds
 * after a touch the chip goes to sleep, and then it does not answer until it is touched again. So
 * silence is no failure here, and the chip is set up whenever it begins to answer.
 */
#include "chip.h"

#define ADDRESS 0x15

enum {
	REGISTER_COUNT = 0x02, /* X and Y follow it */
	REGISTER_CHIP_ID = 0xA7,
	REGISTER_IRQ_CONTROL = 0xFA,
	REGISTER_IDLE_TOUCH_RESET = 0xFB,
	REGISTER_LONG_PRESS_RESET = 0xFC,
	REGISTER_NO_AUTO_SLEEP = 0xFE,
};

enum {
	CHIP_CST816S = 0xB4, /* B5h is the T, and B6h the D */
	CHIP_CST820 = 0xB7,
};

enum {
	IRQ_ON_CHANGE = 0x20,
	IRQ_WHILE_TOUCHED = 0x40,
};

static int read_registers(struct touch_chip *chip, uint8_t first, uint8_t *values, size_t count)
{
	return i2c_transfer(chip->i2c, ADDRESS, &first, 1, values, count);
}

/* Some firmware ignores these. Left alone, the chip also resets itself under a resting finger. */
static int configure(struct touch_chip *chip)
{
	static const uint8_t writes[][2] = {
		{ REGISTER_NO_AUTO_SLEEP, 1 },
		{ REGISTER_IRQ_CONTROL, IRQ_ON_CHANGE | IRQ_WHILE_TOUCHED },
		{ REGISTER_IDLE_TOUCH_RESET, 0 },
		{ REGISTER_LONG_PRESS_RESET, 0 },
	};
	int r = 0;

	for (size_t i = 0; i < ARRAY_SIZE(writes) && r == 0; i++)
		r = i2c_transfer(chip->i2c, ADDRESS, writes[i], sizeof(writes[i]), NULL, 0);
	return r;
}

static int init(struct touch_chip *chip, struct host *host, struct error *error)
{
	chip->silent = true;
	return i2c_open(host, chip->settings->device, &chip->i2c, error);
}

static int read_contacts(struct touch_chip *chip, struct error *error)
{
	uint8_t id = 0;
	uint8_t point[5] = { 0 };
	int r = 0;

	if (chip->silent) {
		r = read_registers(chip, REGISTER_CHIP_ID, &id, 1);
		if (r == 0 && (id < CHIP_CST816S || id > CHIP_CST820))
			return error_set(
				error, -ENODEV,
				"the chip at address %#x on %s is no CST816 (chip ID 0x%02X); check touch.type and touch.device",
				ADDRESS, chip->settings->device, id);
		if (r == 0)
			r = configure(chip);
	}
	if (r == 0)
		r = read_registers(chip, REGISTER_COUNT, point, sizeof(point));

	/* A chip does not fall asleep under a finger. */
	if (r < 0 && (r != -ENXIO || chip->active))
		return chip_explain_i2c_failure(chip, "CST816", "0x15", r, error);
	chip->silent = r < 0;
	chip->active = r == 0 && point[0] == 1;
	chip->contacts = (struct contacts){ 0 };
	if (chip->active)
		chip->contacts.points[0] = (struct contact){
			.down = true,
			.x = (point[1] & 0x0F) << 8 | point[2],
			.y = (point[3] & 0x0F) << 8 | point[4],
			.pressure = TOUCH_PRESSURE_UNKNOWN,
		};
	return 0;
}

const struct touch_driver cst816_driver = {
	.size = sizeof(struct touch_chip),
	.points = 1,
	.pulses_irq = true,
	.init = init,
	.read = read_contacts,
};
