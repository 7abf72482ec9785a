/* The registers of a MIPI chip that can be read. */
#include "controller.h"

#define HIMAX_ID 0x99

static void reply(struct sim_controller *controller, uint64_t value, int bytes)
{
	controller->phase = SIM_READING_REGISTER;
	controller->bits = (struct sim_bits){ .value = value, .count = 8 * bytes };
	controller->dummy_clocks = bytes > 1;
	controller->dummy_cycles = 1;
}

static uint32_t power_mode(const struct sim_modes *modes)
{
	/* The booster runs whenever the chip is awake. */
	return modes->awake << 7 | modes->idle << 6 | modes->partial << 5 | modes->awake << 4 |
	       !modes->partial << 3 | modes->display_on << 2;
}

static uint32_t display_status(const struct sim_modes *modes)
{
	return (uint32_t)modes->awake << 31 | (modes->written_mode >> 2) << 25 |
	       (modes->pixel_format & SIM_FORMAT_MASK) << 20 | modes->idle << 19 |
	       modes->partial << 18 | modes->awake << 17 | !modes->partial << 16 |
	       modes->display_on << 10 | modes->tearing << 9 | modes->tearing_mode << 5;
}

/* On SPI an index picks one byte of what 8080 would give: the dummy, 00, and the ID. */
static void reply_id4(struct sim_controller *controller)
{
	const struct sim_chip *chip = &controller->chip;
	int index = controller->modes.read_index;
	int byte = index & 0x0F;

	if (controller->port.serial && (chip->quirks & SIM_F0_UNLOCKS_ID) &&
	    !controller->modes.unlocked)
		reply(controller, 0, 3);
	else if (controller->port.serial && (index & chip->index_enable))
		reply(controller, byte < 4 ? chip->id >> 8 * (3 - byte) : 0, 1);
	else if (!controller->port.serial || (chip->quirks & SIM_SERIAL_ID4))
		reply(controller, chip->id, 3);
	else
		reply(controller, 0, 1);
}

static void reply_signature(struct sim_controller *controller)
{
	const struct sim_signature *signature = &controller->chip.signature;
	bool locked = (controller->chip.quirks & SIM_B0_UNLOCKS) && !controller->modes.unlocked;

	if (signature->size && controller->opcode == signature->command)
		reply(controller, locked ? 0 : signature->bytes, signature->size);
}

void sim_reply_start(struct sim_controller *controller)
{
	const struct sim_chip *chip = &controller->chip;
	const struct sim_modes *modes = &controller->modes;

	switch (controller->opcode) {
	case SIM_GET_DISPLAY_ID:
		reply(controller, chip->display_id, 3);
		break;
	case SIM_GET_ID1:
	case SIM_GET_ID2:
	case SIM_GET_ID3:
		reply(controller, chip->display_id >> 8 * (SIM_GET_ID3 - controller->opcode), 1);
		break;
	case SIM_GET_DISPLAY_STATUS:
		reply(controller, display_status(modes), 4);
		break;
	case SIM_GET_POWER_MODE:
		reply(controller, power_mode(modes), 1);
		break;
	case SIM_GET_ADDRESS_MODE:
		reply(controller, modes->written_mode & 0xFC, 1);
		break;
	case SIM_GET_PIXEL_FORMAT:
		reply(controller, modes->pixel_format & 0x77, 1);
		break;
	case SIM_GET_SCANLINE:
		reply(controller, sim_scan_read_line(controller), 2);
		break;
	case SIM_GET_ID4:
		if (chip->id)
			reply_id4(controller);
		break;
	case SIM_HIMAX_GET_ID:
		if (chip->quirks & SIM_HIMAX_ID)
			reply(controller, modes->unlocked ? HIMAX_ID : 0, 1);
		break;
	default:
		reply_signature(controller);
	}
}

uint32_t sim_reply_next(struct sim_controller *controller)
{
	if (controller->phase == SIM_READING_MEMORY)
		return sim_memory_read(controller);
	if (controller->phase != SIM_READING_REGISTER || controller->bits.count < 8)
		return 0;
	return sim_bits_take(&controller->bits, 8) << controller->port.byte_shift;
}
