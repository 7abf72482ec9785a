#include "registers.h"

/* After the start byte of a read, one byte means nothing. */
#define SERIAL_DUMMY_CLOCKS 8

void index_send(struct panel *panel, uint8_t index, uint16_t value)
{
	const uint8_t bytes[] = { value >> 8, value };
	size_t size = panel->family->has_word_registers ? 2 : 1;

	bus_command(panel->bus, index, bytes + sizeof(bytes) - size, size);
}

void index_set(struct panel *panel, uint8_t index, uint16_t value)
{
	if (panel->written[index] && panel->registers[index] == value)
		return;
	index_send(panel, index, value);
	panel->registers[index] = value;
	panel->written[index] = true;
}

uint16_t index_read(struct panel *panel, uint8_t index)
{
	struct bus_read read = { index, panel->wiring->type == BUS_8080 ? 0 : SERIAL_DUMMY_CLOCKS };
	uint8_t bytes[2] = { 0 };
	size_t size = panel->family->has_word_registers ? 2 : 1;

	bus_read(panel->bus, read, bytes + sizeof(bytes) - size, size);
	return bytes[0] << 8 | bytes[1];
}

void index_run(struct panel *panel, struct sequence rest, struct field display_on)
{
	struct step step;

	while (sequence_next(&rest, &step)) {
		uint16_t value;

		if (step_is_delay(step)) {
			bus_pause(panel->bus, step.parameters[0] * NS_PER_MS);
			continue;
		}
		if (step.count == 0 || step.command == REGISTER_MEMORY)
			continue;
		value = step.parameters[step.count - 1];
		if (step.count > 1 && panel->family->has_word_registers)
			value |= step.parameters[0] << 8;

		if (step.command != display_on.index ||
		    (value & display_on.mask) != display_on.mask)
			index_send(panel, step.command, value);
		panel->registers[step.command] = value;
		panel->written[step.command] = true;
	}
}

void index_restore_phase(struct panel *panel)
{
	const int zeros = 4;

	if (panel->wiring->type != BUS_8080 || panel->wiring->width >= 16)
		return;
	for (int i = 0; i < zeros; i++)
		bus_command(panel->bus, REGISTER_ID, NULL, 0);
}
