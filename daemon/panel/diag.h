/* The doctor's tests of a panel. They overwrite its picture, and most also undo its set-up. */
#pragma once

#include "panel.h"

/*
 * The faults that data lines can have where the host's end shows nothing, as behind a level shifter
 * or with wires in the wrong order. Each is tested by predicting what the panel would answer.
 */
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

/* ---- For a doctor who drives the 8080 lines one by one ---- */

/* A command that every chip ignores. On fewer than 16 lines, send it before each question. */
extern const uint8_t panel_diag_nop;

/*
 * Commands that harm no chip. After one of them, any chip drives each of its data lines in the
 * second read cycle.
 */
#define PANEL_DIAG_QUESTIONS 3
extern const uint8_t panel_diag_questions[PANEL_DIAG_QUESTIONS];

/* After RESET rises, a chip answers within this time. */
extern const uint64_t panel_diag_recovery_ns;

/* ---- Before the panel is set up ---- */

enum symptom {
	SYMPTOM_NONE,          /* the answers prove that commands arrive whole and in order */
	SYMPTOM_SILENT,        /* they are what wires give with no chip behind them */
	SYMPTOM_DEAF,          /* a chip drives the bus, but takes no command */
	SYMPTOM_NO_PARAMETERS, /* it takes commands, but not what follows them */
	SYMPTOM_STRANGE_ID,    /* it has index registers, and an ID that we do not know */
	SYMPTOM_GARBLED,       /* anything else that is wrong */
	SYMPTOM_UNPROVED,      /* nothing is wrong, but swapped lines would not have shown */
};

struct panel_answers {
	struct bus_status bus;
	bool readable; /* as far as the configuration tells; if not, nothing was asked */
	struct identity identity;

	enum symptom symptom;
	struct suspects suspects; /* those that swap lines still need a trial */
	bool conclusive;          /* false if a sound clone could answer so too */
	bool idles_high;          /* of a silent bus */
};

/*
 * Opens the bus, resets the chip and questions it as its family allows, without sending an init.
 * Fails only if a device does.
 */
int panel_diag_question(struct host *host, const struct bus_settings *wiring,
                        const struct panel_settings *settings, struct panel_answers *answers,
                        struct error *error);

/* ---- On an open panel ---- */

/* Each seed gives other pixels, so that what is left in memory cannot pass for them. */
void diag_fill_with_noise(uint16_t *pixels, size_t count, uint32_t seed);

/* Makes the next write or read send its whole window. */
void panel_diag_forget_window(struct panel *panel);

/* Applies the clocks that the caller has changed in the wiring which it gave to panel_open(). */
void panel_diag_apply_clocks(struct panel *panel);

int panel_diag_use_registers(struct panel *panel, struct error *error);

/* Whether a pulse on RESET is seen to leave the chip's settings as they were. */
bool panel_diag_survives_reset(struct panel *panel);

/*
 * For a panel whose pixels come back wrong: finds the defects that would do just that. Returns
 * false if the chip does not give its memory, whatever the wires.
 */
bool panel_diag_find_defects(struct panel *panel, struct suspects *suspects);

/* Finds two swapped lines, which garble the picture but swap back when the pixels are read. */
void panel_diag_find_hidden_swaps(struct panel *panel, struct suspects *suspects);

/* Changes to RGB666, and learns anew how pixels are read. False if there is nothing to change. */
bool panel_diag_try_rgb666(struct panel *panel);
