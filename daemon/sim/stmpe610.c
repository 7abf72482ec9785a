/* A resistive touch controller on SPI, with a FIFO and GPIOs. */
#include "touch.h"

enum {
	CHIP_ID_HIGH = 0x00,
	CHIP_ID_LOW = 0x01,
	SYSTEM_CONTROL = 0x03,
	CLOCKS_OFF = 0x04,
	INTERRUPT_CONTROL = 0x09,
	INTERRUPT_ENABLE = 0x0A,
	INTERRUPT_STATUS = 0x0B,
	GPIO_SET = 0x10,
	GPIO_CLEAR = 0x11,
	GPIO_LEVELS = 0x12,
	GPIO_OUTPUTS = 0x13,
	GPIO_FUNCTIONS = 0x17,
	TOUCH_CONTROL = 0x40,
	FIFO_STATUS = 0x4B,
	FIFO_SIZE = 0x4C,
	SAMPLE_FIRST = 0x52,
	SAMPLE_LAST = 0x55,
	SAMPLE_PORT = 0x57,
};

enum {
	COMMAND_READ = 0x80,
	SYSTEM_RESET = 0x02,
	CLOCKS_ALL = 0x0F,
	CLOCKS_FOR_TOUCH = 0x03,
	CLOCK_FOR_GPIO = 0x04,
	INTERRUPTS_ON = 0x01,
	INTERRUPTS_ACTIVE_HIGH = 0x04,
	INTERRUPT_TOUCH = 0x01,
	TOUCH_ON = 0x01,
	TOUCH_DETECTED = 0x80,
	FIFO_RESET = 0x01,
	FIFO_EMPTY = 0x20,
	BACKLIGHT_GPIO = 1 << 2,
};

void sim_stmpe610_reset(struct sim_stmpe610 *chip)
{
	*chip = (struct sim_stmpe610){
		.registers = { [CHIP_ID_HIGH] = 0x08,
		               [CHIP_ID_LOW] = 0x11,
		               [CLOCKS_OFF] = CLOCKS_ALL },
		.conversions = chip->conversions,
	};
}

/* Sampling takes no time: the FIFO holds a new sample as soon as it is empty. */
void sim_stmpe610_sense(struct sim_stmpe610 *chip, const struct sim_sensor *sensor)
{
	uint8_t *registers = chip->registers;
	bool running = (registers[TOUCH_CONTROL] & TOUCH_ON) &&
	               !(registers[CLOCKS_OFF] & CLOCKS_FOR_TOUCH);
	bool touched = running && (sensor->count || sensor->lingers);

	if (touched != chip->touched)
		registers[INTERRUPT_STATUS] |= INTERRUPT_TOUCH;
	chip->touched = touched;
	if (!running || !sensor->count || chip->fifo.count || (registers[FIFO_STATUS] & FIFO_RESET))
		return;

	/* The chip averages, which leaves some noise but no spikes. */
	uint32_t calm = chip->conversions++ % 32;

	sim_bits_put(&chip->fifo, sim_resistive_convert(sensor, calm, SIM_CHANNEL_X), 12);
	sim_bits_put(&chip->fifo, sim_resistive_convert(sensor, calm + 1, SIM_CHANNEL_Y), 12);
	sim_bits_put(&chip->fifo, UINT8_MAX - 2 * sensor->pressure, 8);
}

static uint8_t read_register(struct sim_stmpe610 *chip, uint8_t address)
{
	uint8_t value = chip->registers[address];

	if (address == SAMPLE_PORT || (address >= SAMPLE_FIRST && address <= SAMPLE_LAST))
		return chip->fifo.count ? sim_bits_take(&chip->fifo, 8) : 0;
	if (address == TOUCH_CONTROL)
		return chip->touched ? value | TOUCH_DETECTED : value & ~TOUCH_DETECTED;
	if (address == FIFO_STATUS)
		return chip->fifo.count ? value : value | FIFO_EMPTY;
	return address == FIFO_SIZE ? chip->fifo.count > 0 : value;
}

static void write_register(struct sim_stmpe610 *chip, uint8_t address, uint8_t value)
{
	uint8_t *registers = chip->registers;
	bool is_gpio = address >= GPIO_SET && address <= GPIO_FUNCTIONS;

	if (address <= CHIP_ID_LOW || (is_gpio && (registers[CLOCKS_OFF] & CLOCK_FOR_GPIO)))
		return;
	if (address == SYSTEM_CONTROL && (value & SYSTEM_RESET))
		sim_stmpe610_reset(chip);
	else if (address == INTERRUPT_STATUS)
		registers[address] &= ~value;
	else if (address == GPIO_SET)
		registers[GPIO_LEVELS] |= value;
	else if (address == GPIO_CLEAR)
		registers[GPIO_LEVELS] &= ~value;
	else
		registers[address] = value;
	if (registers[FIFO_STATUS] & FIFO_RESET)
		chip->fifo.count = 0;
}

void sim_stmpe610_deselect(struct sim_stmpe610 *chip)
{
	chip->has_command = false;
	chip->answer = 0;
}

/* Drivers take the answer from the second byte or from the third, so it comes on both. */
uint8_t sim_stmpe610_exchange(struct sim_stmpe610 *chip, const struct sim_sensor *sensor,
                              uint8_t in)
{
	uint8_t out = chip->answer;

	if (chip->has_command && !(chip->command & COMMAND_READ)) {
		write_register(chip, chip->command, in);
		chip->has_command = false;
	} else if (!chip->has_command || (in & COMMAND_READ)) {
		chip->has_command = true;
		chip->command = in;
		if (in & COMMAND_READ)
			chip->answer = read_register(chip, in & ~COMMAND_READ);
	}
	sim_stmpe610_sense(chip, sensor);
	return out;
}

bool sim_stmpe610_pulls_interrupt_low(const struct sim_stmpe610 *chip)
{
	const uint8_t *registers = chip->registers;
	bool pending = (registers[INTERRUPT_CONTROL] & INTERRUPTS_ON) &&
	               (registers[INTERRUPT_STATUS] & registers[INTERRUPT_ENABLE]);

	return registers[INTERRUPT_CONTROL] & INTERRUPTS_ACTIVE_HIGH ? !pending : pending;
}

/* A resistor keeps the light on until the pin is driven low. */
bool sim_stmpe610_lights_backlight(const struct sim_stmpe610 *chip)
{
	const uint8_t *registers = chip->registers;

	return !(registers[GPIO_FUNCTIONS] & registers[GPIO_OUTPUTS] & ~registers[GPIO_LEVELS] &
	         BACKLIGHT_GPIO);
}
