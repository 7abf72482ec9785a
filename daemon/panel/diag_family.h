/* Each family's part of panel_diag_question(). The panel has been identified, but not started. */
#pragma once

#include "diag.h"
#include "family.h"

/* ---- dcs/diag.c ---- */

/*
 * Whether nothing answers. It only reads, so it harms no chip. idle_level gets the lines that were
 * always high.
 */
bool dcs_diag_meets_silence(struct panel *panel, uint8_t *idle_level);

void dcs_diag_question(struct panel *panel, struct panel_answers *answers);

/* ---- index/diag.c ---- */

/* For a chip that has given the ID of one with index registers. */
void index_diag_question(struct panel *panel, struct panel_answers *answers);

/*
 * For a chip that has given no known ID. Returns false, having written nothing, unless register 0
 * shows a chip with index registers, or a faulty line.
 */
bool index_diag_question_unknown_chip(struct panel *panel, struct panel_answers *answers);
