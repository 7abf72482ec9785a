/* The configuration that setup is about to write: a board, and settings that win over its own. */
#pragma once

#include "config/board_names.h"
#include "config/config.h"

struct draft {
	struct board_file *board; /* NULL for a module that no board describes */
	struct entry *entries;
	struct entry *notes; /* for the user; only their values count */
};

void draft_finish(struct draft *draft);

/* Takes over a board. One that the service could not find by name has its settings written out. */
void draft_adopt_board(struct draft *draft, struct board_file *board);

/* key is "section.key". */
void draft_set(struct draft *draft, const char *key, const char *format, ...) PRINTF_LIKE(3, 4);
void draft_unset(struct draft *draft, const char *key);
void draft_note(struct draft *draft, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets a key as the user gave it, so that a mistake in it is reported with its origin. */
void draft_override(struct draft *draft, const struct entry *entry);

/* The board's entries and the draft's own, as tftd will see them. The caller destroys the list. */
struct entry *draft_settings(const struct draft *draft);

/*
 * Checks the draft as the tftd below root will, and gives the settings that result. config starts
 * as zeros or as an earlier result, and the caller finishes it.
 */
int draft_resolve(struct draft *draft, const char *root, struct config *config,
                  struct error *error);

/* Makes the backlight's pin a PWM output. */
int draft_dim_backlight(struct draft *draft, struct error *error);

/* Lets the board's buttons press their usual keys, except those that have a key already. */
int draft_add_usual_keys(struct draft *draft, struct error *error);

enum draft_style {
	DRAFT_WHOLE, /* every key is spelt out */
	DRAFT_BRIEF, /* the board's keys are comments, so that its corrections reach the user */
};

/* The text of a tftd.conf. The caller frees it. */
char *draft_format(const struct draft *draft, enum draft_style style);
