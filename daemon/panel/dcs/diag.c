/*
 * Tests the bus with a script of commands whose answers are the same on every DCS chip. For each
 * possible wiring fault it predicts the answers, and keeps the faults that match. That works even
 * where no test pattern could be written, because the fault garbles the commands too.
 */
#include <assert.h>

#include "dcs.h"
#include "panel/diag_family.h"

#define GET_DISPLAY_STATUS 0x09

#define POWER_NORMAL_MODE 0x08
#define ADDRESS_MODE_BITS 0xFC

#define NO_PARAMETER (-1)
#define UNPREDICTABLE (-1)

/* clang-format off */
#define READ(code, size) { .command = (code), .parameter = NO_PARAMETER, .answer_size = (size) }
#define ECHO(bits) { .command = DCS_SET_ADDRESS_MODE, .parameter = (bits) }, \
	READ(DCS_GET_ADDRESS_MODE, 1)
/* clang-format on */

/* The script treats each of the eight lines differently, so each fault gives other answers. */
static const struct line {
	uint8_t command;
	int parameter;
	size_t answer_size;
} script[] = {
	ECHO(0x00),                  /* a reset by command may have kept the address mode */
	READ(DCS_GET_DISPLAY_ID, 1), /* to recognise it when another command turns into this */
	READ(GET_DISPLAY_STATUS, 2),
	READ(DCS_GET_PIXEL_FORMAT, 1),
	READ(DCS_GET_POWER_MODE, 1),
	ECHO(0x04),
	ECHO(0x08),
	ECHO(0x10),
	ECHO(0x20),
	ECHO(0x40),
	ECHO(0x80),
	{ .command = DCS_ENTER_IDLE_MODE, .parameter = NO_PARAMETER },
	READ(DCS_GET_POWER_MODE, 1),
};

/* Indexes into the bytes that the script reads. */
enum {
	POWER_BEFORE = 5,
	FIRST_ECHO,
	POWER_AFTER = FIRST_ECHO + 6,
	TRANSCRIPT_SIZE,
};

struct transcript {
	const struct bus_settings *wiring;
	uint8_t bytes[TRANSCRIPT_SIZE];
};

static uint8_t garble(const struct bus_settings *wiring, struct defect defect, uint8_t byte)
{
	int shift = bus_byte_shift(wiring);

	return defect_apply(defect, (uint32_t)byte << shift) >> shift;
}

static struct transcript run_script(struct panel *panel)
{
	struct transcript transcript = { .wiring = panel->wiring };
	uint8_t *answer = transcript.bytes;

	/* The RESET wire may be the faulty one, so the chip is reset by command as well. */
	panel_reset(panel);
	bus_command(panel->bus, DCS_SOFT_RESET, NULL, 0);
	bus_pause(panel->bus, RECOVERY_NS);

	for (const struct line *line = script; line < script + ARRAY_SIZE(script); line++) {
		bool has_dummy = panel->wiring->type == BUS_8080 || line->answer_size > 1;

		if (line->answer_size)
			bus_read(panel->bus,
			         (struct bus_read){ .command = line->command, .dummy = has_dummy },
			         answer, line->answer_size);
		else
			bus_command(panel->bus, line->command, &(uint8_t){ line->parameter },
			            line->parameter != NO_PARAMETER);
		answer += line->answer_size;
	}
	assert(answer == transcript.bytes + TRANSCRIPT_SIZE);
	return transcript;
}

/* ---- What a controller would answer ---- */

struct registers {
	uint8_t power_mode, address_mode;
	int pixel_format; /* UNPREDICTABLE once a garbled command has written nonsense to it */
};

static void predict_write(struct registers *registers, uint8_t command, uint8_t parameter)
{
	if (command == DCS_SET_ADDRESS_MODE)
		registers->address_mode = parameter & ADDRESS_MODE_BITS;
	else if (command == DCS_SET_PIXEL_FORMAT)
		registers->pixel_format = UNPREDICTABLE;
	else if (command == DCS_ENTER_IDLE_MODE)
		registers->power_mode |= DCS_POWER_IDLE;
	else if (command == DCS_SET_DISPLAY_ON)
		registers->power_mode |= DCS_POWER_DISPLAY_ON;
}

static int predict_answer(const struct registers *registers, uint8_t command, size_t index)
{
	const int normal_mode = 1;

	if (command == DCS_GET_DISPLAY_ID || command == DCS_READ_MEMORY_START)
		return UNPREDICTABLE;
	if (index > 0 && command != GET_DISPLAY_STATUS)
		return 0;
	if (index > 0 && registers->pixel_format == UNPREDICTABLE)
		return UNPREDICTABLE;
	if (index > 0)
		return (registers->pixel_format & DCS_FORMAT_BUS_MASK) << 4 | normal_mode;
	switch (command) {
	case GET_DISPLAY_STATUS:
		return registers->address_mode >> 1;
	case DCS_GET_POWER_MODE:
		return registers->power_mode;
	case DCS_GET_ADDRESS_MODE:
		return registers->address_mode;
	case DCS_GET_PIXEL_FORMAT:
		return registers->pixel_format;
	default:
		return 0;
	}
}

static bool explains_from(struct registers registers, struct defect defect,
                          const struct transcript *transcript)
{
	const struct bus_settings *wiring = transcript->wiring;
	const uint8_t *answer = transcript->bytes;
	const uint8_t *maker = NULL; /* any value will do, so long as it stays the same */

	for (const struct line *line = script; line < script + ARRAY_SIZE(script); line++) {
		uint8_t command = garble(wiring, defect, line->command);

		predict_write(&registers, command, garble(wiring, defect, line->parameter));
		if (command == DCS_GET_DISPLAY_ID && line->answer_size) {
			if (maker && *maker != *answer)
				return false;
			maker = answer;
		}
		for (size_t i = 0; i < line->answer_size; i++, answer++) {
			int predicted = predict_answer(&registers, command, i);

			if (predicted != UNPREDICTABLE &&
			    garble(wiring, defect, predicted) != *answer)
				return false;
		}
	}
	return true;
}

/* Chips differ in what a reset leaves in the pixel format; one by command may leave it alone. */
static bool explains(struct defect defect, const void *data)
{
	static const uint8_t formats[] = { DCS_FORMAT_RGB666 & DCS_FORMAT_BUS_MASK,
		                           DCS_FORMAT_RGB666, DCS_FORMAT_RGB565 };
	const struct transcript *transcript = data;
	size_t count = ARRAY_SIZE(formats) - (transcript->wiring->reset != GPIO_NONE);

	for (size_t i = 0; i < count; i++)
		if (explains_from((struct registers){ .power_mode = POWER_NORMAL_MODE,

		                                      .pixel_format = formats[i] },
		                  defect, transcript))
			return true;
	return false;
}

/* ---- The verdict ---- */

static bool is_all(const uint8_t *bytes, size_t size, uint8_t value)
{
	while (size > 0 && bytes[size - 1] == value)
		size--;
	return size == 0;
}

static bool loses_parameters(const uint8_t *bytes)
{
	return (bytes[POWER_BEFORE] ^ bytes[POWER_AFTER]) == DCS_POWER_IDLE &&
	       is_all(bytes + FIRST_ECHO, POWER_AFTER - FIRST_ECHO, bytes[0]);
}

void dcs_diag_question(struct panel *panel, struct panel_answers *answers)
{
	struct transcript transcript;
	bool all_zeros;

	panel->family = &dcs_family;
	transcript = run_script(panel);
	if (explains(NO_DEFECT, &transcript))
		return;
	suspects_find(&answers->suspects, panel->wiring->width, explains, &transcript);

	/* A clone with no status registers gives zeros too, and works. */
	all_zeros = is_all(transcript.bytes, TRANSCRIPT_SIZE, 0);
	answers->conclusive = !all_zeros && answers->suspects.count > 0;
	if (all_zeros && !panel->identity.answered)
		answers->symptom = SYMPTOM_DEAF;
	else if (loses_parameters(transcript.bytes))
		answers->symptom = SYMPTOM_NO_PARAMETERS;
	else
		answers->symptom = SYMPTOM_GARBLED;
}

/* ---- Silence ---- */

/* Lines that nothing drives read as noise, at a fixed level, or as the last byte sent. */
bool dcs_diag_meets_silence(struct panel *panel, uint8_t *idle_level)
{
	static const uint8_t questions[] = { DCS_GET_DISPLAY_ID, GET_DISPLAY_STATUS,
		                             DCS_GET_POWER_MODE, DCS_GET_PIXEL_FORMAT };
	const struct bus_settings *wiring = panel->wiring;
	uint8_t always_high = 0xFF;
	uint8_t always_low = 0xFF;
	uint8_t always_held = 0xFF;
	bool noisy = false;

	for (size_t i = 0; i < ARRAY_SIZE(questions); i++) {
		uint8_t answer[2] = { 0 };

		for (size_t j = 0; j < ARRAY_SIZE(answer); j++) {
			/* The NOP keeps a chip with 16-bit indexes in phase. */
			if (wiring->type == BUS_8080 && wiring->width < 16)
				bus_command(panel->bus, DCS_NOP, NULL, 0);
			answer[j] = dcs_read_byte(panel, questions[i]);
		}
		noisy |= answer[0] != answer[1] && questions[i] != DCS_GET_DISPLAY_ID;
		always_high &= answer[0];
		always_low &= ~answer[0];
		always_held &= ~(answer[0] ^ questions[i]);
	}
	*idle_level = always_high;

	/* The 8080 bus is pulled up, so zeros come from a chip, even if one bit is set. */
	if (wiring->type == BUS_8080 && __builtin_popcount(always_low) >= 7)
		return false;
	return (noisy && !dcs_gives_status(panel)) ||
	       (always_high | always_low | always_held) == 0xFF;
}
