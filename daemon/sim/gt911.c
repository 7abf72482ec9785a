/* Goodix's capacitive controller on I2C. It holds each report until the host clears its status. */
#include <string.h>

#include "touch.h"

enum {
	REGISTER_X_MAX = 0x8048,
	REGISTER_PRODUCT_ID = 0x8140,
	REGISTER_STATUS = 0x814E,
	REGISTER_POINTS = 0x814F,
};

#define BUFFER_READY 0x80
#define POINT_SIZE 8
#define WIDE_RANGE 1024

static uint8_t *register_at(struct sim_gt911 *chip, int address)
{
	return &chip->registers[address % sizeof(chip->registers)];
}

static void put_number(struct sim_gt911 *chip, int address, int value)
{
	*register_at(chip, address) = value;
	*register_at(chip, address + 1) = value >> 8;
}

/* Brings the registers up to date with the fingers, unless the last report is still unread. */
static void scan(struct sim_gt911 *chip, const struct sim_sensor *sensor, bool wide)
{
	int width = wide ? WIDE_RANGE : sensor->width, height = wide ? WIDE_RANGE : sensor->height;

	memcpy(register_at(chip, REGISTER_PRODUCT_ID), "911", sizeof("911"));
	put_number(chip, REGISTER_X_MAX, width);
	put_number(chip, REGISTER_X_MAX + 2, height);
	if ((*register_at(chip, REGISTER_STATUS) & BUFFER_READY) ||
	    !(sensor->count || chip->reported))
		return;
	for (int i = 0; i < sensor->count; i++) {
		int point = REGISTER_POINTS + i * POINT_SIZE;

		*register_at(chip, point) = i;
		put_number(chip, point + 1,
		           sensor->points[i].x * (width - 1) / MAX(sensor->width - 1, 1));
		put_number(chip, point + 3,
		           sensor->points[i].y * (height - 1) / MAX(sensor->height - 1, 1));
		put_number(chip, point + 5, sensor->pressure);
	}
	*register_at(chip, REGISTER_STATUS) = BUFFER_READY | sensor->count;
	chip->reported = sensor->count;
}

bool sim_gt911_transfer(struct sim_touch *touch, const struct sim_i2c_message *message)
{
	struct sim_gt911 *chip = &touch->gt911;
	const uint8_t *out = message->out;

	if (message->address != (touch->quirks & SIM_TOUCH_SECOND_ADDRESS ? 0x14 : 0x5D))
		return false;

	/* The report is ready only some time after the interrupt that announces it. */
	if (!chip->report_is_late)
		scan(chip, &touch->sensor, touch->quirks & SIM_TOUCH_WIDE_RANGE);
	chip->report_is_late = false;

	if (message->out_size >= 2)
		chip->address = out[0] << 8 | out[1];
	for (size_t i = 2; i < message->out_size; i++)
		*register_at(chip, chip->address++) = out[i];
	for (size_t i = 0; i < message->in_size; i++)
		message->in[i] = *register_at(chip, chip->address++);
	return true;
}

bool sim_gt911_sense(struct sim_touch *touch)
{
	struct sim_gt911 *chip = &touch->gt911;

	/* Only a chip that the host has seen can be late: the first scan also fills in the ID. */
	chip->report_is_late = chip->address && touch->sensor.count && !chip->reported;
	return touch->sensor.count || chip->reported;
}
