/* Asks a DCS chip what it is. */
#include <string.h>

#include "chips/tables.h"
#include "dcs.h"

#define ANSWER_MAX 4

enum id_command {
	READ_HIMAX_ID = 0x67,
	READ_DEVICE_CODE = 0xBF,
	READ_ID4 = 0xD3,
	READ_NOVATEK_ID = 0xD4,
	READ_CLONE_ID = 0xD7,
	READ_ILITEK_CODE = 0xEF,
	READ_OTHER_CLONE_ID = 0xFE,
};

/* One way to read an ID. A list of them ends with an empty row. */
struct question {
	uint8_t command, size;

	/*
	 * On SPI some chips give one byte at a time, picked by sending first_index + n beforehand.
	 */
	uint8_t index_command, first_index;

	struct sequence unlock, lock;
};

static const uint8_t renesas_unlock[] = { COMMAND(0xB0, 0x00) };
static const uint8_t st7796s_unlock[] = { COMMAND(0xF0, 0xC3), COMMAND(0xF0, 0x96) };
static const uint8_t st7796s_lock[] = { COMMAND(0xF0, 0x3C), COMMAND(0xF0, 0x69) };

/* D3h comes first, as a module's maker can program 04h to anything. */
static const struct question parallel_questions[] = {
	{ .command = READ_ID4, .size = 3 },
	{ .command = DCS_GET_DISPLAY_ID, .size = 3 },
	{ .command = READ_DEVICE_CODE, .size = 4 },
	{ .command = READ_NOVATEK_ID, .size = 3 },
	{ .command = READ_ILITEK_CODE, .size = 4 },
	{ .command = READ_OTHER_CLONE_ID, .size = 3 },
	{ .command = READ_CLONE_ID, .size = 3 },
	{ .command = READ_HIMAX_ID, .size = 3 },
	{ .command = READ_DEVICE_CODE, .size = 4, .unlock = SEQUENCE_OF(renesas_unlock) },
	{ 0 },
};

/* The ways that write come last, so that most chips never get them: on an ST7735, D9h sets VCOM. */
static const struct question serial_questions[] = {
	{ .command = DCS_GET_DISPLAY_ID, .size = 3 },
	{ .command = READ_ID4, .size = 3 },
	{ .command = READ_DEVICE_CODE, .size = 4 },
	/* The ILI9341, ILI9488 and ILI9486. */
	{ .command = READ_ID4, .size = 3, .index_command = 0xD9, .first_index = 0x11 },
	{ .command = READ_ID4, .size = 3, .index_command = 0xFB, .first_index = 0x81 },
	{ .command = READ_ID4, .size = 3, .index_command = 0xFB, .first_index = 0x11 },
	{ .command = READ_DEVICE_CODE, .size = 4, .unlock = SEQUENCE_OF(renesas_unlock) },
	{ .command = READ_ID4,
	  .size = 3,
	  .unlock = SEQUENCE_OF(st7796s_unlock),
	  .lock = SEQUENCE_OF(st7796s_lock) },
	{ 0 },
};

static const struct question standard_questions[] = { { .command = DCS_GET_DISPLAY_ID, .size = 3 },
	                                              { 0 } };

static const struct question *questions_for(const struct panel *panel)
{
	if (panel_is_generic(panel))
		return standard_questions;
	return panel->wiring->type == BUS_8080 ? parallel_questions : serial_questions;
}

uint8_t dcs_read_byte(struct panel *panel, uint8_t command)
{
	struct bus_read read = { .command = command, .dummy = panel->wiring->type == BUS_8080 };
	uint8_t value = 0;

	bus_read(panel->bus, read, &value, 1);
	return value;
}

static void send(struct panel *panel, struct sequence remaining)
{
	struct step step;

	while (sequence_next(&remaining, &step))
		bus_command(panel->bus, step.command, step.parameters, step.count);
}

/*
 * On 8 lines, a chip with index registers pairs the bytes into 16-bit words. While the family is
 * unknown, each command therefore gets a 0 before it, which to a DCS chip is a NOP.
 */
static void read_in_phase(struct panel *panel, uint8_t command, uint8_t *answer, size_t size)
{
	bool parallel = panel->wiring->type == BUS_8080;

	if (parallel && panel->wiring->width < 16 && !panel->controller)
		bus_command(panel->bus, DCS_NOP, NULL, 0);
	bus_read(panel->bus, (struct bus_read){ .command = command, .dummy = parallel || size > 1 },
	         answer, size);
}

static void ask_once(struct panel *panel, const struct question *question, uint8_t *answer)
{
	if (!question->index_command) {
		read_in_phase(panel, question->command, answer, question->size);
		return;
	}
	for (int i = 0; i < question->size; i++) {
		uint8_t index = question->first_index + i;

		bus_command(panel->bus, question->index_command, &index, 1);
		read_in_phase(panel, question->command, &answer[i], 1);
	}
	/* Until the index is cleared, other registers answer by it too. */
	bus_command(panel->bus, question->index_command, &(uint8_t){ 0 }, 1);
}

/* Reads the ID twice. Returns false if the answers differ, as noise on floating lines does. */
static bool ask(struct panel *panel, const struct question *question, uint8_t answer[ANSWER_MAX])
{
	uint8_t again[ANSWER_MAX] = { 0 };

	send(panel, question->unlock);
	ask_once(panel, question, answer);
	ask_once(panel, question, again);
	send(panel, question->lock);
	return memcmp(answer, again, question->size) == 0;
}

/*
 * Whether lines that nothing drives could give this: one level, or the command's and then another.
 */
static bool is_blank(const uint8_t *answer, uint8_t command)
{
	return (answer[0] == answer[1] && answer[1] == answer[2]) ||
	       (is_undriven(answer[1], command) && is_undriven(answer[2], command));
}

bool dcs_gives_status(struct panel *panel)
{
	const uint8_t normal_mode = 0x08, partial_mode = 0x20, reserved_format = 0x08;
	uint8_t power[2] = { 0 }, format[2] = { 0 };

	for (int i = 0; i < 2; i++) {
		read_in_phase(panel, DCS_GET_POWER_MODE, &power[i], 1);
		read_in_phase(panel, DCS_GET_PIXEL_FORMAT, &format[i], 1);
	}

	/* A bus that holds the command, 0Ch, has the reserved bit set. */
	return power[0] == power[1] && format[0] == format[1] &&
	       (power[0] & (normal_mode | partial_mode)) == normal_mode &&
	       !(format[0] & reserved_format) &&
	       (format[0] & DCS_FORMAT_BUS_MASK) >= (DCS_FORMAT_RGB565 & DCS_FORMAT_BUS_MASK);
}

/* A shield's touch panel pulls a data line or two towards CS, which is low during a read. */
bool dcs_shows_presence(struct panel *panel)
{
	uint8_t first, second;

	if (bus_max_read(panel->bus) == 0)
		return false;
	if (dcs_gives_status(panel))
		return true;
	first = dcs_read_byte(panel, DCS_NOP);
	second = dcs_read_byte(panel, DCS_NOP);
	return panel->wiring->type == BUS_8080 && first == second && !is_undriven(first, DCS_NOP);
}

struct id_search {
	struct identity *identity;
	bool settled;       /* no further question could change the result */
	bool unlocked;      /* the chip is no longer as a reset leaves it */
	bool from_id4;      /* the unknown ID in hand came from D3h */
	uint8_t first_byte; /* of the first answer */
};

static void take_answer(struct id_search *search, const struct question *question,
                        const uint8_t answer[ANSWER_MAX])
{
	uint32_t value = (uint32_t)answer[0] << 24 | answer[1] << 16 | answer[2] << 8 | answer[3];
	struct identity *identity = search->identity;
	uint16_t unknown = answer[1] << 8 | answer[2];
	bool is_id4 = question->command == READ_ID4;
	const struct chip_id *id;

	/* If every answer is the same byte, the bus is silent, even if that byte spells an ID. */
	if (is_blank(answer, question->command) && answer[0] == search->first_byte &&
	    answer[0] == answer[1])
		return;
	id = chips_match(dcs_chips, value, identity) ?: chips_match(dcs_clones, value, identity);
	if (id) {
		search->settled = !id->is_shared;
		return;
	}

	/*
	 * Of unknown IDs, keep that from D3h, or else that from 04h. The touch panel's comes last.
	 */
	if (identity->name || is_blank(answer, question->command) || search->from_id4 ||
	    (!is_id4 && question->command != DCS_GET_DISPLAY_ID))
		return;
	if (identity->answered && unknown == IDENTITY_OF_TOUCH_PANEL)
		return;
	identity->answered = true;
	identity->id = unknown;
	search->from_id4 = is_id4 && unknown != IDENTITY_OF_TOUCH_PANEL;
}

/* Returns whether it has sent an unlock. */
static bool search_for_id(struct panel *panel, struct identity *identity)
{
	const struct question *first = questions_for(panel);
	struct id_search search = { .identity = identity };

	for (const struct question *question = first; question->size && !search.settled;
	     question++) {
		uint8_t answer[ANSWER_MAX] = { 0 };
		bool unlocks = question->unlock.size > 0;
		bool steady;

		/* Unlock only a chip that is still unknown, and write only to a DCS chip. */
		if ((unlocks && identity->name) ||
		    ((unlocks || question->index_command) && !dcs_gives_status(panel)))
			break;
		search.unlocked |= unlocks;
		steady = ask(panel, question, answer);
		identity_note(identity, question->command, answer, question->size);
		if (question == first)
			search.first_byte = answer[0];
		if (steady)
			take_answer(&search, question, answer);
	}
	return search.unlocked;
}

void dcs_identify(struct panel *panel, struct identity *identity)
{
	search_for_id(panel, identity);
}

void dcs_identify_after_reset(struct panel *panel, struct identity *identity)
{
	if (search_for_id(panel, identity))
		panel_reset(panel);
}
