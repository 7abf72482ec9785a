/*
 * Tests the bus with a chip that has index registers. Its ID shows some faults. Writing one bit at
 * a time to a register and reading it back, an echo, shows any line that is stuck or bridged.
 * Swapped lines swap back in an echo, so their order needs a test of its own.
 *
 * No single fault turns an index that is written here into that of a one-time-programmable
 * register, unless it changes the ID too.
 */
#include "chips/tables.h"
#include "panel/dcs/dcs.h"
#include "panel/diag_family.h"
#include "registers.h"

#define ECHO_REGISTERS 3
#define WORD_BITS 16

/* The same on every chip with a cursor. */
#define REGISTER_DRIVER_OUTPUT 0x01
#define START_OSCILLATOR 0x0001
#define OSCILLATOR_NS (10 * NS_PER_MS)

#define TALLEST_MEMORY 320

/* No chip keeps anything at these, and to a DCS chip they are questions. A fault may move some. */
static const uint8_t empty_indexes[] = { 0xD3, 0xD4, 0xBF, 0xFE };

/* The low bytes of an HX8347's column start, column end and page end. */
static const uint8_t hx8347_echo_indexes[ECHO_REGISTERS] = { 0x03, 0x05, 0x09 };

/* Values after a reset. Together with the ID, they show any swap among the eight lines. */
static const struct {
	uint8_t index, value;
} hx8347_after_reset[] = { { .index = 0x05, .value = 0xEF },
	                   { .index = 0x09, .value = 0x3F },
	                   { .index = 0x17, .value = 0x06 } };

struct evidence {
	int width;
	uint16_t id;
	bool id_repeats; /* in the next read cycles */
	uint16_t empty;  /* the bits that were set at all of empty_indexes */

	int echo_bits; /* 0 if nothing was written */
	uint8_t echo_indexes[ECHO_REGISTERS];
	uint16_t kept[ECHO_REGISTERS]; /* the bits that each is sure to hold */
	uint16_t echoes[ECHO_REGISTERS][WORD_BITS];
};

/* ---- The ID ---- */

static uint16_t garble(struct defect defect, int width, uint16_t word)
{
	if (width == WORD_BITS)
		return defect_apply(defect, word);
	return defect_apply(defect, word >> 8) << 8 | defect_apply(defect, word & 0xFF);
}

static uint16_t read_word(struct panel *panel, uint8_t index, bool *repeats)
{
	uint8_t bytes[4] = { 0 };

	bus_read(panel->bus, (struct bus_read){ .command = index }, bytes, sizeof(bytes));
	*repeats = bytes[0] == bytes[2] && bytes[1] == bytes[3];

	/* A chip with 8-bit registers may leave the upper lines to their pull-ups. */
	if (panel->wiring->width == WORD_BITS && bytes[0] == 0xFF)
		return bytes[1];
	return bytes[0] << 8 | bytes[1];
}

/* Returns false if the answer is noise. */
static bool read_id(struct panel *panel, struct evidence *evidence)
{
	bool repeats;
	bool steady;

	*evidence = (struct evidence){ .width = panel->wiring->width, .empty = UINT16_MAX };
	index_restore_phase(panel);
	bus_set_framing(panel->bus, (struct bus_framing){ .words = true });
	evidence->id = read_word(panel, REGISTER_ID, &evidence->id_repeats);
	for (size_t i = 0; i < ARRAY_SIZE(empty_indexes); i++)
		evidence->empty &= read_word(panel, empty_indexes[i], &repeats);
	steady = read_word(panel, REGISTER_ID, &repeats) == evidence->id;
	bus_set_framing(panel->bus, (struct bus_framing){ .words = false });
	return steady;
}

static bool gives_id(const struct controller *chip, struct defect defect,
                     const struct evidence *evidence)
{
	bool has_bytes = chip->family == FAMILY_HX8347;
	uint16_t mask = has_bytes && evidence->width == WORD_BITS ? 0x00FF : 0xFFFF;

	for (int i = 0; i < CONTROLLER_MAX_IDS && chip->ids[i].mask; i++)
		if (garble(defect, evidence->width, chip->ids[i].value >> 16 & mask) ==
		    evidence->id)
			return !has_bytes || evidence->id_repeats;
	return false;
}

/* The first chip that tftd drives and that would give this ID through the defect, or NULL. */
static const struct controller *find_chip(struct defect defect, const struct evidence *evidence)
{
	const struct controller *const tables[] = { index_chips, index_clones };

	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct controller *chip = tables[i]; chip->name; chip++)
			if (chip->family && gives_id(chip, defect, evidence))
				return chip;
	return NULL;
}

static uint16_t lines_always_high(const struct evidence *evidence)
{
	uint16_t ones = evidence->id & evidence->empty;

	return evidence->width == WORD_BITS ? ones : ones & ones >> 8;
}

/* ---- Echoes ---- */

static void take_chip(struct panel *panel, const struct controller *chip)
{
	panel->controller = chip;
	panel->family = family_of(chip);
	bus_set_framing(panel->bus, family_of(chip)->framing(chip, panel->wiring));
}

static void hear_echoes(struct panel *panel, struct evidence *evidence)
{
	const struct register_map *map = panel->controller->map;
	const uint8_t *indexes =
		map ? (const uint8_t[]){ map->cursor_x, map->x_start, map->y_start }
		    : hx8347_echo_indexes;

	if (map && map->sleep.mask)
		index_send(panel, map->sleep.index, 0);
	evidence->echo_bits = map ? evidence->width : 8;
	for (int i = 0; i < ECHO_REGISTERS; i++) {
		uint8_t index = indexes[i];

		evidence->echo_indexes[i] = index;
		evidence->kept[i] = map && index == map->x_end ? 0xFFFF : 0x00FF;
		for (int bit = 0; bit < evidence->echo_bits; bit++) {
			index_send(panel, index, 1U << bit);
			evidence->echoes[i][bit] = index_read(panel, index);
		}
	}
}

/*
 * If the defect garbles the index, any register may answer, but the defect still marks the answer.
 */
static bool explains_echoes(struct defect defect, const struct evidence *evidence)
{
	for (int i = 0; i < ECHO_REGISTERS; i++) {
		uint8_t index = evidence->echo_indexes[i];
		bool arrives = (uint8_t)garble(defect, evidence->width, index) == index;

		for (int bit = 0; bit < evidence->echo_bits; bit++) {
			uint16_t echo = evidence->echoes[i][bit];

			if (garble(defect, evidence->width, echo) != echo)
				return false;
			if (arrives && ((echo ^ garble(defect, evidence->width, 1U << bit)) &
			                evidence->kept[i]))
				return false;
		}
	}
	return true;
}

static bool echoes_change(const struct evidence *evidence)
{
	for (int i = 0; i < ECHO_REGISTERS; i++)
		for (int bit = 1; bit < evidence->echo_bits; bit++)
			if (evidence->echoes[i][bit] != evidence->echoes[i][0])
				return true;
	return false;
}

/* Some chips give their ID and their memory, but zeros for every other register. */
static bool echoes_are_zeros(const struct evidence *evidence)
{
	return !echoes_change(evidence) &&
	       !(evidence->echoes[0][0] | evidence->echoes[1][0] | evidence->echoes[2][0]);
}

/* An echo that is the ID shows that its index was garbled to 0. */
static bool takes_only_indexes(const struct evidence *evidence)
{
	for (int i = 0; i < ECHO_REGISTERS; i++)
		if (evidence->echoes[i][0] == evidence->id)
			return false;
	return !echoes_change(evidence);
}

static bool echoes_are_sound(const struct evidence *evidence)
{
	return echoes_are_zeros(evidence) || explains_echoes(NO_DEFECT, evidence);
}

static bool explains(struct defect defect, const void *data)
{
	const struct evidence *evidence = data;
	bool changes_id = find_chip(defect, evidence) != find_chip(NO_DEFECT, evidence);

	/* A line that is stuck high changes index 0 too, so that the ID is never read. */
	if (defect.kind == DEFECT_STUCK_HIGH)
		return lines_always_high(evidence) == defect.lines;
	if (!find_chip(defect, evidence))
		return false;
	if (defect_reorders(defect))
		return true;
	if (echoes_are_zeros(evidence))
		return changes_id;
	return explains_echoes(defect, evidence) && (changes_id || !echoes_are_sound(evidence));
}

/* ---- The order of the lines ---- */

static bool hx8347_is_in_order(struct panel *panel)
{
	for (size_t i = 0; i < ARRAY_SIZE(hx8347_after_reset); i++)
		if (index_read(panel, hx8347_after_reset[i].index) != hx8347_after_reset[i].value)
			return false;
	return true;
}

static void set_default(struct panel *panel, uint8_t index)
{
	struct sequence remaining = panel->controller->map->defaults;
	struct step step;

	while (sequence_next(&remaining, &step))
		if (step.command == index)
			index_set(panel, index, step.parameters[0] << 8 | step.parameters[1]);
}

/* Just enough of a set-up for memory to be written and read. */
static void start_memory(struct panel *panel)
{
	struct size memory = panel->controller->memories[0];

	index_send(panel, REGISTER_ID, START_OSCILLATOR);
	bus_pause(panel->bus, OSCILLATOR_NS);
	panel_forget(panel);
	set_default(panel, REGISTER_DRIVER_OUTPUT);
	set_default(panel, panel->controller->map->entry_mode);
	panel->awake = true;
	panel->glass.memory = memory;
	panel->geometry = (struct geometry){ .width = memory.width, .height = memory.height };
	probe_read_format(panel);
}

/*
 * The chip's own counter places a strip of pixels, and each row whose address is a power of two is
 * read back. That proves the place of each line in an address. On 16 lines the pixels are also
 * written with red and blue exchanged, which moves the upper lines' bits to lower ones.
 */
static bool cursor_is_in_order(struct panel *panel)
{
	struct field bgr = panel->controller->map->bgr;
	bool exchange = panel->wiring->width == WORD_BITS;
	uint16_t sent[TALLEST_MEMORY][PANEL_MIN_SIDE];
	struct window strip = { 0, PANEL_MIN_SIDE - 1 };
	size_t count;

	start_memory(panel);
	if (!panel->reads_pixels)
		return false;
	strip.page_end = MIN(panel->geometry.height, TALLEST_MEMORY) - 1;
	count = (size_t)PANEL_MIN_SIDE * (strip.page_end + 1);
	diag_fill_with_noise(sent[0], count, 2);

	index_send(panel, bgr.index, panel->registers[bgr.index] ^ (exchange ? bgr.mask : 0));
	panel_write(panel, burst_from_corner(strip, count), sent[0], PANEL_MIN_SIDE);
	index_send(panel, bgr.index, panel->registers[bgr.index]);

	for (int page = 1; page <= strip.page_end; page *= 2) {
		uint16_t received[PANEL_MIN_SIDE] = { 0 };

		panel_read(panel, (struct window){ 0, PANEL_MIN_SIDE - 1, page, page }, received,
		           NULL);
		for (int x = 0; x < PANEL_MIN_SIDE; x++)
			if (received[x] !=
			    (exchange ? swap_red_blue(sent[page][x]) : sent[page][x]))
				return false;
	}
	return true;
}

/* ---- Verdicts ---- */

static bool can_be_diagnosed(const struct bus_settings *wiring)
{
	return wiring->type == BUS_8080 && wiring->width % 8 == 0;
}

static enum symptom diagnose_known_chip(struct panel *panel, struct evidence *evidence)
{
	bool in_order;

	take_chip(panel, panel->identity.controller);
	in_order = !panel->family->has_word_registers && hx8347_is_in_order(panel);
	hear_echoes(panel, evidence);
	if (lines_always_high(evidence))
		return SYMPTOM_GARBLED;
	if (!echoes_are_sound(evidence))
		return takes_only_indexes(evidence) ? SYMPTOM_NO_PARAMETERS : SYMPTOM_GARBLED;
	if (panel->family->has_word_registers)
		in_order = cursor_is_in_order(panel);
	else if (!in_order && (panel->wiring->reset == GPIO_NONE || echoes_are_zeros(evidence)))
		return SYMPTOM_UNPROVED;
	return in_order ? SYMPTOM_NONE : SYMPTOM_GARBLED;
}

void index_diag_question(struct panel *panel, struct panel_answers *answers)
{
	struct evidence evidence;

	if (!can_be_diagnosed(panel->wiring))
		return;
	read_id(panel, &evidence);
	if (panel->identity.refusal)
		answers->symptom = SYMPTOM_GARBLED;
	else
		answers->symptom = diagnose_known_chip(panel, &evidence);
	answers->conclusive = answers->symptom == SYMPTOM_GARBLED;
	if (answers->conclusive)
		suspects_find(&answers->suspects, evidence.width, explains, &evidence);
}

/* Of the chips that the suspects point to, the one that comes first in the tables. */
static const struct controller *guess_chip(const struct suspects *suspects,
                                           const struct evidence *evidence)
{
	for (const struct controller *chip = index_chips; chip->name; chip++)
		for (int i = 0; i < suspects->count; i++)
			if (gives_id(chip, suspects->defects[i], evidence))
				return chip;
	return find_chip(suspects->defects[0], evidence);
}

static enum symptom diagnose_unknown_chip(struct panel *panel, struct evidence *evidence,
                                          struct suspects *suspects)
{
	bool answers_by_index = evidence->id & ~evidence->empty;

	if (evidence->id == evidence->empty && __builtin_popcount(evidence->id) > 1 &&
	    find_chip(NO_DEFECT, evidence))
		return SYMPTOM_DEAF;
	if (__builtin_popcount(lines_always_high(evidence)) == 1) {
		suspects->defects[suspects->count++] =
			(struct defect){ .kind = DEFECT_STUCK_HIGH,
			                 .lines = lines_always_high(evidence) };
		return SYMPTOM_GARBLED;
	}
	if (!answers_by_index)
		return SYMPTOM_NONE;

	suspects_find(suspects, evidence->width, explains, evidence);
	if (suspects->count > 0) {
		take_chip(panel, guess_chip(suspects, evidence));
		hear_echoes(panel, evidence);
		suspects_find(suspects, evidence->width, explains, evidence);
		return SYMPTOM_STRANGE_ID;
	}

	/* To a DCS chip index 0 is a NOP, after which every cycle reads alike. */
	if (evidence->id_repeats && evidence->id >> 8 != (evidence->id & 0xFF))
		return SYMPTOM_STRANGE_ID;
	return SYMPTOM_NONE;
}

bool index_diag_question_unknown_chip(struct panel *panel, struct panel_answers *answers)
{
	struct evidence evidence;
	bool speaks_dcs;

	if (!can_be_diagnosed(panel->wiring))
		return false;

	/* Junk in index registers can pass for a DCS status, but not for an ID as well. */
	speaks_dcs = dcs_gives_status(panel);
	if (!read_id(panel, &evidence) ||
	    (speaks_dcs && (panel->identity.answered || !(evidence.id & ~evidence.empty))))
		return false;
	answers->symptom = diagnose_unknown_chip(panel, &evidence, &answers->suspects);
	answers->conclusive = answers->symptom != SYMPTOM_NONE;
	if (answers->symptom == SYMPTOM_STRANGE_ID)
		answers->identity.id = evidence.id;
	return answers->conclusive;
}
