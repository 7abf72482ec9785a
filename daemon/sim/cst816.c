/* Hynitron's capacitive controller on I2C, for one finger. Asleep, it acknowledges nothing. */
#include <string.h>

#include "touch.h"

enum {
	REGISTER_FINGER_COUNT = 0x02,
	REGISTER_CHIP_ID = 0xA7,
	REGISTER_IRQ_CONTROL = 0xFA,
	REGISTER_DISABLE_AUTO_SLEEP = 0xFE,
};

#define AUTO_SLEEP_PS (2000 * PS_PER_MS)
#define IRQ_ON_TOUCH_OR_CHANGE 0x60

void sim_cst816_reset(struct sim_cst816 *chip, uint64_t now_ps)
{
	*chip = (struct sim_cst816){ .sleeps_at_ps = now_ps + AUTO_SLEEP_PS };
}

static bool is_awake(const struct sim_touch *touch, uint64_t now_ps)
{
	const struct sim_cst816 *chip = &touch->cst816;

	return chip->touched || now_ps < chip->sleeps_at_ps ||
	       (chip->registers[REGISTER_DISABLE_AUTO_SLEEP] &&
	        !(touch->quirks & SIM_TOUCH_ALWAYS_SLEEPS));
}

bool sim_cst816_sense(struct sim_touch *touch, uint64_t now_ps)
{
	struct sim_cst816 *chip = &touch->cst816;
	bool was_touched = chip->touched;

	chip->touched = touch->sensor.count;
	if (!was_touched)
		return chip->touched;
	chip->sleeps_at_ps = now_ps + AUTO_SLEEP_PS;
	return chip->registers[REGISTER_IRQ_CONTROL] & IRQ_ON_TOUCH_OR_CHANGE;
}

bool sim_cst816_transfer(struct sim_touch *touch, const struct sim_i2c_message *message,
                         uint64_t now_ps)
{
	struct sim_cst816 *chip = &touch->cst816;
	struct sim_point at = touch->sensor.points[0];

	/* The high bits of X tell whether the finger is held or has lifted. */
	const uint8_t point[] = { chip->touched, (chip->touched ? 0x80 : 0x40) | at.x >> 8, at.x,
		                  at.y >> 8, at.y };

	if (message->address != 0x15 || !is_awake(touch, now_ps))
		return false;
	if (message->out_size)
		chip->address = message->out[0];
	for (size_t i = 1; i < message->out_size; i++)
		chip->registers[chip->address++] = message->out[i];
	memcpy(chip->registers + REGISTER_FINGER_COUNT, point, sizeof(point));
	chip->registers[REGISTER_CHIP_ID] = 0xB4;
	for (size_t i = 0; i < message->in_size; i++)
		message->in[i] = chip->registers[chip->address++];
	return true;
}
