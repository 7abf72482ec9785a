/* Init sequences, held as the records of panel-mipi-dbi: command, parameter count, parameters. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SEQUENCE_DELAY 0x00 /* the command of a pause */

/* For tables in the source: { COMMAND(0xC0, 0x23), BARE_COMMAND(0x11), DELAY(120) }. */
#define COMMAND(command, ...) command, sizeof((uint8_t[]){ __VA_ARGS__ }), __VA_ARGS__
#define BARE_COMMAND(command) command, 0
#define DELAY(ms) COMMAND(SEQUENCE_DELAY, ms)
#define SEQUENCE_OF(array)                                                                         \
	{                                                                                          \
		array, sizeof(array)                                                               \
	}

struct sequence {
	const uint8_t *records;
	size_t size;
};

struct step {
	uint8_t command;
	uint8_t count;
	const uint8_t *parameters;
};

/* A NOP with one parameter is a pause of that many milliseconds. */
static inline bool step_is_delay(struct step step)
{
	return step.command == SEQUENCE_DELAY && step.count == 1;
}

/* Takes the first step off a sequence. Returns false at its end. */
bool sequence_next(struct sequence *remaining, struct step *step);

/* For a sequence that was read from a file. */
void sequence_finish(struct sequence *sequence);
