/* A 12-bit converter on I2C, behind a resistive touch panel. */
#include "touch.h"

enum command {
	COMMAND_STAY_ON = 0x04,
	COMMAND_8_BIT = 0x02,
};

#define FIRST_SENSOR_FUNCTION 0x0C
#define ROOM_TEMPERATURE 750 /* 600 mV of 3.3 V */

void sim_tsc2007_command(struct sim_tsc2007 *chip, const struct sim_sensor *sensor, uint8_t command)
{
	static const enum sim_channel channels[] = { SIM_CHANNEL_X, SIM_CHANNEL_Y, SIM_CHANNEL_Z1,
		                                     SIM_CHANNEL_Z2 };
	int function = command >> 4;
	int value = ROOM_TEMPERATURE;

	if (function >= FIRST_SENSOR_FUNCTION)
		value = sim_resistive_convert(sensor, chip->conversions++,
		                              channels[function - FIRST_SENSOR_FUNCTION]);
	chip->result = (value << 4) & (command & COMMAND_8_BIT ? 0xFF00 : 0xFFFF);
	chip->pen_interrupt_off = command & COMMAND_STAY_ON;
}

void sim_tsc2007_read(const struct sim_tsc2007 *chip, uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		bytes[i] = i < 2 ? chip->result >> 8 * (1 - i) : 0xFF;
}
