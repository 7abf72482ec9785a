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
	struct bus_read read = { .command = index,
		                 .dummy = panel->wiring->type == BUS_8080 ? 0
		                                                          : SERIAL_DUMMY_CLOCKS };
	uint8_t bytes[2] = { 0 };
	size_t size = panel->family->has_word_registers ? 2 : 1;

	bus_read(panel->bus, read, bytes + sizeof(bytes) - size, size);
	return bytes[0] << 8 | bytes[1];
}

void index_set_marker(struct panel *panel, uint8_t index)
{
	if (!panel_uses_marker(panel))
		return;
	index_send(panel, index, INDEX_MARKER);
	panel->ignores_marker = index_read(panel, index) != INDEX_MARKER;
}

void index_run(struct panel *panel, struct sequence remaining, struct field display_on,
               uint8_t marker_index)
{
	struct step step;

	while (sequence_next(&remaining, &step)) {
		uint16_t value;

		if (step_is_delay(step)) {
			bus_pause(panel->bus, step.parameters[0] * NS_PER_MS);
			continue;
		}
		if (step.count == 0 || step.command == REGISTER_MEMORY ||
		    step.command == marker_index)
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

static bool writes_register(struct sequence remaining, uint8_t index)
{
	struct step step;

	while (sequence_next(&remaining, &step))
		if (step.command == index && !step_is_delay(step))
			return true;
	return false;
}

/*
 * An init lowers the supplies and then raises them in steps. Only its last write to each register
 * is repeated, so the supplies still rise in the same order and with the same pauses.
 */
void index_resend(struct panel *panel, uint8_t display_index)
{
	struct sequence remaining = panel->init;
	struct step step;

	while (sequence_next(&remaining, &step)) {
		if (step_is_delay(step))
			bus_pause(panel->bus, step.parameters[0] * NS_PER_MS);
		else if (panel->written[step.command] && step.command != display_index &&
		         !writes_register(remaining, step.command))
			index_send(panel, step.command, panel->registers[step.command]);
	}
	for (int index = 0; index < REGISTER_COUNT; index++)
		if (panel->written[index] && index != display_index &&
		    !writes_register(panel->init, index))
			index_send(panel, index, panel->registers[index]);
}

void index_restore_phase(struct panel *panel)
{
	const int zeros = 4;

	if (panel->wiring->type != BUS_8080 || panel->wiring->width >= 16)
		return;
	for (int i = 0; i < zeros; i++)
		bus_command(panel->bus, REGISTER_ID, NULL, 0);
}
