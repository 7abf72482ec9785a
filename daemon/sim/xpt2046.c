/* A 12-bit converter on SPI, behind a resistive touch panel. */
#include "touch.h"

enum control {
	CONTROL_8_BIT = 0x08,
	CONTROL_STAY_ON = 0x01,
};

static void start_conversion(struct sim_xpt2046 *chip, const struct sim_sensor *sensor,
                             uint8_t control)
{
	int bits = control & CONTROL_8_BIT ? 8 : 12;
	int value =
		sim_resistive_convert(sensor, chip->conversions++, control >> 4 & 7) >> (12 - bits);

	/* The chip is busy for one clock before the result. */
	chip->result = (struct sim_bits){ value, bits + 1 };
	chip->pen_interrupt_off = control & CONTROL_STAY_ON;
}

void sim_xpt2046_deselect(struct sim_xpt2046 *chip)
{
	chip->command.count = chip->result.count = 0;
}

bool sim_xpt2046_clock(struct sim_xpt2046 *chip, const struct sim_sensor *sensor, bool in)
{
	bool out = chip->result.count && sim_bits_take(&chip->result, 1);

	/* A control byte begins at the first 1. */
	if (in || chip->command.count)
		sim_bits_put(&chip->command, in, 1);
	if (chip->command.count == 8)
		start_conversion(chip, sensor, sim_bits_take(&chip->command, 8));
	return out;
}

/* PENIRQ also falls during every conversion, touched or not. */
bool sim_xpt2046_interrupts(const struct sim_xpt2046 *chip, const struct sim_sensor *sensor)
{
	return chip->result.count || (sensor->count && !chip->pen_interrupt_off);
}
