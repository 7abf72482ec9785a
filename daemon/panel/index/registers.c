#include "registers.h"

#include "chips/tables.h"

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

/* ---- The ID ---- */

/* No chip keeps anything here, and to a DCS chip it is a question as well. */
#define REGISTER_UNUSED 0xD3

static bool match(uint16_t id, struct identity *identity)
{
	uint32_t answer = (uint32_t)id << 16;

	return chips_match(index_chips, answer, identity) ||
	       chips_match(index_clones, answer, identity);
}

void index_identify(struct panel *panel, struct identity *identity)
{
	uint16_t id = index_read(panel, REGISTER_ID);
	bool steady = index_read(panel, REGISTER_ID) == id;

	if (!panel->family->has_word_registers)
		id = id << 8 | id;
	identity_note(identity, REGISTER_ID, (uint8_t[]){ id >> 8, id }, 2);

	/* Undriven lines can spell an ID, so it counts only if it is the one read at the start. */
	if (steady && id == panel->identity.id && panel->identity.answered) {
		identity->answered = true;
		identity->id = id;
		match(id, identity);
	}
}

/* An 8-bit register gives its byte on every cycle, which on 16 lines is a word each. */
static uint16_t read_id(struct panel *panel, uint8_t index, struct identity *identity)
{
	bool parallel = panel->wiring->type == BUS_8080;
	bool wide = parallel && panel->wiring->width >= 16;
	struct bus_read read = { .command = index, .dummy = parallel ? 0 : 8 };
	struct identity scratch = { .answered = false };
	uint8_t bytes[4] = { 0 };
	uint16_t word, doubled;

	bus_read(panel->bus, read, bytes, wide ? 4 : 2);
	if (identity)
		identity_note(identity, index, bytes, wide ? 4 : 2);
	word = bytes[0] << 8 | bytes[1];
	doubled = bytes[1] << 8 | bytes[3];
	if (wide && !match(word, &scratch) && match(doubled, &scratch))
		return doubled;
	return word;
}

/*
 * Lines that nothing drives read the same at any index, or keep the index's own ones as well. A
 * chip that answers clears at least one of the ID's bits at another index.
 */
static bool is_driven(struct panel *panel, uint16_t id)
{
	return (id & ~read_id(panel, REGISTER_UNUSED, NULL)) != 0;
}

/*
 * A register gives its two bytes over and over. A DCS chip gives one stale byte for a NOP, or a
 * dummy and an answer if a bad data line has made a question of it.
 */
static bool looks_like_an_id(struct panel *panel, uint16_t id)
{
	uint8_t high = id >> 8, low = id & UINT8_MAX;
	uint8_t bytes[4] = { 0 };

	if (panel->wiring->type != BUS_8080 || high == low || is_undriven(high, REGISTER_ID) ||
	    is_undriven(low, REGISTER_ID))
		return false;
	bus_read(panel->bus, (struct bus_read){ .command = REGISTER_ID }, bytes, sizeof(bytes));
	return bytes[2] == high && bytes[3] == low;
}

void index_identify_any_chip(struct panel *panel, struct identity *identity)
{
	const struct controller *named = panel->settings->controller;
	bool is_serial = panel->wiring->type != BUS_8080;
	struct identity found;
	uint16_t id;

	index_restore_phase(panel);
	bus_set_framing(panel->bus, (struct bus_framing){ .words = true, .start_byte = is_serial });
	id = read_id(panel, REGISTER_ID, identity);
	found = *identity;
	found.answered = true;
	found.id = id;
	if ((match(id, &found) || looks_like_an_id(panel, id)) &&
	    read_id(panel, REGISTER_ID, NULL) == id &&
	    ((named && named == found.controller) || is_driven(panel, id)))
		*identity = found;
	bus_set_framing(panel->bus, (struct bus_framing){ .words = false });
}
