/* The HX8347s: index registers of one byte, in front of an address counter like MIPI's. */
#include "controller.h"

enum {
	DISPLAY_MODE = 0x01,
	COLUMN_START = 0x02,
	COLUMN_END = 0x04,
	ROW_START = 0x06,
	ROW_END = 0x08,
	PARTIAL_END = 0x0C,
	SCROLL_TOP = 0x0E,
	SCROLL_HEIGHT = 0x10,
	SCROLL_BOTTOM = 0x12,
	SCROLL_START = 0x14,
	MEMORY_ACCESS = 0x16,
	PIXEL_FORMAT = 0x17,
	OSCILLATOR = 0x19,
	POWER = 0x1F,
	DISPLAY = 0x28,
	PANEL = 0x36,
};

enum {
	MODE_DEEP_STANDBY = 0xC0,
	MODE_SCROLL = 0x08,
	MODE_INVERT = 0x02,
	OSCILLATOR_ON = 0x01,
	POWER_ON = 0x10,
	POWER_STANDBY = 0x01,
	DISPLAY_ON = 0x3C,
	PANEL_FLIP_X = 0x08,
	PANEL_FLIP_Y = 0x04,
	PANEL_INVERT = 0x02,
	PANEL_BGR = 0x01,
};

#define REGISTERS "01-1F 23-2F 31-34 36 40-4C 50-5D 60-61 E2-ED F1-F2"
#define OTP_REGISTERS "38-3B"

static int pair(const struct sim_controller *controller, int index)
{
	return controller->registers.values[index] << 8 | controller->registers.values[index + 1];
}

static void set_pair(struct sim_controller *controller, int index, int value)
{
	controller->registers.values[index] = value >> 8;
	controller->registers.values[index + 1] = value & 0xFF;
}

static void reset(struct sim_controller *controller)
{
	set_pair(controller, COLUMN_END, controller->chip.width - 1);
	set_pair(controller, ROW_END, controller->chip.height - 1);
	set_pair(controller, PARTIAL_END, controller->chip.height - 1);
	set_pair(controller, SCROLL_HEIGHT, controller->chip.height);
	controller->registers.values[PIXEL_FORMAT] = SIM_FORMAT_666;
	controller->registers.values[POWER] = POWER_STANDBY;

	/* No source gives this one's reset value, and every init writes it. */
	controller->registers.values[PANEL] = PANEL_FLIP_Y | PANEL_INVERT;
}

/* The areas change a byte at a time, so they are judged when the start's last byte is written. */
static void update_scroll(struct sim_controller *controller)
{
	struct sim_modes *modes = &controller->modes;

	modes->scroll.on = controller->registers.values[DISPLAY_MODE] & MODE_SCROLL;
	if (controller->opcode != SCROLL_START + 1 &&
	    (controller->opcode != DISPLAY_MODE || !modes->scroll.on))
		return;
	sim_set_scroll_area(controller, pair(controller, SCROLL_TOP),
	                    pair(controller, SCROLL_HEIGHT), pair(controller, SCROLL_BOTTOM));
	sim_set_scroll_start(controller, pair(controller, SCROLL_START));
}

static void update_modes(struct sim_controller *controller)
{
	const uint16_t *values = controller->registers.values;
	struct sim_modes *modes = &controller->modes;
	bool awake = (values[OSCILLATOR] & OSCILLATOR_ON) &&
	             (values[POWER] & (POWER_ON | POWER_STANDBY)) == POWER_ON &&
	             !(values[DISPLAY_MODE] & MODE_DEEP_STANDBY);

	modes->columns =
		(struct sim_range){ pair(controller, COLUMN_START), pair(controller, COLUMN_END) };
	modes->pages = (struct sim_range){ pair(controller, ROW_START), pair(controller, ROW_END) };
	modes->written_mode = values[MEMORY_ACCESS];
	modes->address_mode = values[MEMORY_ACCESS] ^ (values[PANEL] & PANEL_BGR ? SIM_BGR : 0);
	modes->pixel_format = values[PIXEL_FORMAT];
	modes->flip_x = values[PANEL] & PANEL_FLIP_X;
	modes->flip_y = values[PANEL] & PANEL_FLIP_Y;
	modes->inverted = !(values[DISPLAY_MODE] & MODE_INVERT) != !(values[PANEL] & PANEL_INVERT);
	update_scroll(controller);
	sim_controller_show(controller, awake, (values[DISPLAY] & DISPLAY_ON) == DISPLAY_ON);
}

static void write_register(struct sim_controller *controller, uint32_t word)
{
	const struct sim_layout *layout = controller->chip.layout;

	if (controller->parameter_count++ || word > UINT8_MAX)
		SIM_OBJECT(controller, "R%02X was given more than its one byte",
		           controller->opcode);
	if (!sim_controller_may_write(controller, layout ? layout->registers : REGISTERS,
	                              OTP_REGISTERS))
		return;
	controller->registers.values[controller->opcode] = word & UINT8_MAX;
	update_modes(controller);
}

static void write_word(struct sim_controller *controller, bool is_data, uint32_t word)
{
	if (!is_data) {
		controller->monitor->counters.commands++;
		controller->opcode = word;
		controller->phase = SIM_PARAMETERS;
		controller->parameter_count = controller->bits.count = 0;
		if (controller->opcode == SIM_MEMORY_PORT)
			sim_memory_start(controller, SIM_WRITING_MEMORY, false);
	} else if (controller->phase == SIM_WRITING_MEMORY) {
		sim_memory_write(controller, word);
	} else {
		write_register(controller, word);
	}
}

static void begin_read(struct sim_controller *controller)
{
	controller->phase = SIM_READING_REGISTER;
	controller->dummy_cycles = controller->dummy_clocks = 0;
	if (controller->opcode == SIM_MEMORY_PORT)
		sim_memory_start(controller, SIM_READING_MEMORY, false);
}

/* A register gives its byte again on every cycle. */
static uint32_t read_word(struct sim_controller *controller)
{
	const struct sim_chip *chip = &controller->chip;

	if (controller->phase == SIM_READING_MEMORY)
		return sim_memory_read(controller);
	if (controller->opcode == 0)
		return chip->id & UINT8_MAX;
	if (chip->signature.size && controller->opcode == chip->signature.command)
		return chip->signature.bytes;
	return chip->quirks & SIM_ONLY_ID_READS ? 0
	                                        : controller->registers.values[controller->opcode];
}

const struct sim_family sim_himax = {
	.reset = reset, .write = write_word, .begin_read = begin_read, .read = read_word
};
