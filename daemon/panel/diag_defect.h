/*
 * The faults that data lines can have where the host's end shows nothing, as behind a level shifter
 * or with wires in the wrong order. Each is tested by predicting what the panel would answer.
 */
#pragma once

#include "bus/bus.h"

enum defect_kind {
	DEFECT_NONE,
	DEFECT_STUCK_LOW,
	DEFECT_STUCK_HIGH,
	DEFECT_BRIDGED,
	DEFECT_SWAPPED,
	DEFECT_REVERSED, /* all eight lines of an 8-bit bus */
};

struct defect {
	enum defect_kind kind;
	uint32_t lines; /* bit n is data line n */
};

#define NO_DEFECT ((struct defect){ DEFECT_NONE })

/* Two ways to be stuck for each line, two defects for each pair, and the reversal. */
#define DEFECTS_MAX (BUS_MAX_WIDTH * (BUS_MAX_WIDTH + 1) + 1)

struct suspects {
	struct defect defects[DEFECTS_MAX];
	int count;
};

/* The word that arrives when one is sent, in either direction. */
uint32_t defect_apply(struct defect defect, uint32_t word);

/* Whether no bit is lost, so that sending words through the defect twice restores them. */
static inline bool defect_reorders(struct defect defect)
{
	return defect.kind == DEFECT_SWAPPED || defect.kind == DEFECT_REVERSED;
}

/* Gathers the defects that a bus of this width can have and that explain the evidence. */
void suspects_find(struct suspects *suspects, int width,
                   bool (*explains)(struct defect defect, const void *evidence),
                   const void *evidence);

/* The lines that all suspects share; if there are none, those that any of them has. */
uint32_t suspects_lines(const struct suspects *suspects);
