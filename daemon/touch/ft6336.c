/*
 * The FT6336 and its kin FT6236 and FT6206: capacitive controllers on I2C that track two fingers.
 */
#include "chip.h"

#define ADDRESS 0x38
#define VENDOR_FOCALTECH 0x11
#define POINT_SIZE 6

enum {
	REGISTER_COUNT = 0x02, /* the points follow it */
	REGISTER_THRESHOLD = 0x80,
	REGISTER_CHIP_ID = 0xA3,
	REGISTER_VENDOR = 0xA8,
};

enum {
	CHIP_FT6206 = 0x06,
	CHIP_FT6236 = 0x36,
	CHIP_FT6336 = 0x64,
};

enum {
	EVENT_DOWN = 0,
	EVENT_HELD = 2,
};

static int transfer(struct touch_chip *chip, const uint8_t *out, size_t out_size, uint8_t *in,
                    size_t in_size, struct error *error)
{
	int r = i2c_transfer(chip->i2c, ADDRESS, out, out_size, in, in_size);

	return r < 0 ? chip_explain_i2c_failure(chip, "FT6336", "0x38", r, error) : 0;
}

static int read_registers(struct touch_chip *chip, uint8_t first, uint8_t *values, size_t count,
                          struct error *error)
{
	return transfer(chip, &first, 1, values, count, error);
}

/* Sensors and port expanders use this address too, and must not be written to. */
static int identify(struct touch_chip *chip, struct error *error)
{
	uint8_t id = 0;
	uint8_t vendor = 0;
	int r = read_registers(chip, REGISTER_CHIP_ID, &id, 1, error);

	if (r < 0 || id == CHIP_FT6336 || id == CHIP_FT6236 || id == CHIP_FT6206)
		return r;
	r = read_registers(chip, REGISTER_VENDOR, &vendor, 1, error);
	if (r < 0 || vendor == VENDOR_FOCALTECH)
		return r;
	return error_set(
		error, -ENODEV,
		"the chip at address %#x on %s is no FT6336 (chip ID 0x%02X, vendor 0x%02X); check touch.type and touch.device",
		ADDRESS, chip->settings->device, id, vendor);
}

static int init(struct touch_chip *chip, struct host *host, struct error *error)
{
	const uint8_t threshold[] = { REGISTER_THRESHOLD, chip->settings->threshold };
	int r = i2c_open(host, chip->settings->device, &chip->i2c, error);

	if (r == 0)
		r = identify(chip, error);
	if (r == 0 && chip->settings->threshold)
		r = transfer(chip, threshold, sizeof(threshold), NULL, 0, error);
	return r;
}

static int read_contacts(struct touch_chip *chip, struct error *error)
{
	uint8_t registers[1 + TOUCH_POINTS_MAX * POINT_SIZE] = { 0 };
	int r = read_registers(chip, REGISTER_COUNT, registers, sizeof(registers), error);
	int count = registers[0] & 0x0F;

	if (r < 0)
		return r;
	/* Registers that the chip has not filled yet read as FF. */
	if (count > TOUCH_POINTS_MAX)
		count = 0;
	chip->contacts = (struct contacts){ 0 };
	chip->active = count > 0;

	/* When the first finger lifts, the second may move up to its registers. It keeps its ID. */
	for (int i = 0; i < TOUCH_POINTS_MAX && count > 0; i++) {
		const uint8_t *point = &registers[1 + i * POINT_SIZE];
		int event = point[0] >> 6;
		int id = point[2] >> 4;

		if ((event != EVENT_DOWN && event != EVENT_HELD) || id >= TOUCH_POINTS_MAX)
			continue;
		chip->contacts.points[id] = (struct contact){
			.down = true,
			.x = (point[0] & 0x0F) << 8 | point[1],
			.y = (point[2] & 0x0F) << 8 | point[3],
			.pressure = point[4] ?: TOUCH_PRESSURE_UNKNOWN,
		};
		count--;
	}
	return 0;
}

const struct touch_driver ft6336_driver = {
	.size = sizeof(struct touch_chip),
	.points = TOUCH_POINTS_MAX,
	.init = init,
	.read = read_contacts,
};
