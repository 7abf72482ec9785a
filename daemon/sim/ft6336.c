/* A capacitive controller on I2C that tracks two fingers. */
#include <string.h>

#include "touch.h"

enum {
	REGISTER_COUNT = 0x02,
	REGISTER_POINTS = 0x03,
	REGISTER_THRESHOLD = 0x80,
	REGISTER_CHIP_ID = 0xA3,
	REGISTER_FIRMWARE = 0xA6,
	REGISTER_VENDOR = 0xA8,
};

enum {
	EVENT_DOWN = 0,
	EVENT_UP = 1,
	EVENT_HELD = 2,
};

#define POINT_SIZE 6

static void identify(struct sim_ft6336 *chip)
{
	chip->registers[REGISTER_CHIP_ID] = 0x64;
	chip->registers[REGISTER_FIRMWARE] = 0x10;
	chip->registers[REGISTER_VENDOR] = 0x11;
}

void sim_ft6336_init(struct sim_ft6336 *chip)
{
	chip->registers[REGISTER_THRESHOLD] = 22;
	identify(chip);
}

void sim_ft6336_write(struct sim_ft6336 *chip, const uint8_t *bytes, size_t size)
{
	if (size)
		chip->address = bytes[0];
	for (size_t i = 1; i < size; i++)
		chip->registers[chip->address++] = bytes[i];
	identify(chip);
}

static void scan(struct sim_ft6336 *chip, const struct sim_sensor *sensor)
{
	chip->registers[REGISTER_COUNT] = sensor->count;
	for (int i = 0; i < SIM_FINGERS_MAX; i++) {
		uint8_t *point = &chip->registers[REGISTER_POINTS + i * POINT_SIZE];
		struct sim_point at = sensor->points[i];
		int event = i < chip->reported ? EVENT_HELD : EVENT_DOWN;

		if (i < sensor->count) {
			const uint8_t bytes[POINT_SIZE] = { event << 6 | at.x >> 8, at.x,
				                            i << 4 | at.y >> 8, at.y,
				                            sensor->pressure };

			memcpy(point, bytes, POINT_SIZE);
		} else if (i < chip->reported) {
			point[0] = EVENT_UP << 6 | (point[0] & 0x0F);
		} else {
			memset(point, 0xFF, POINT_SIZE);
		}
	}
}

void sim_ft6336_read(struct sim_ft6336 *chip, const struct sim_sensor *sensor, uint8_t *bytes,
                     size_t size)
{
	scan(chip, sensor);
	for (size_t i = 0; i < size; i++) {
		if (chip->address == REGISTER_POINTS)
			chip->reported = sensor->count;
		bytes[i] = chip->registers[chip->address++];
	}
}
