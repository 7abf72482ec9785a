/* Drives the chips that take the MIPI Display Command Set. */
#pragma once

#include "chips/dcs.h"
#include "panel/family.h"

/* ---- scan.c ---- */

extern const struct scanout_ops dcs_scanout;

/* ---- identify.c ---- */

/* Reads a register of one byte, such as DCS_GET_POWER_MODE. Gives 0 if the bus has failed. */
uint8_t dcs_read_byte(struct panel *panel, uint8_t command);

/* Whether the status registers answer as only a DCS chip's do. It writes nothing. */
bool dcs_gives_status(struct panel *panel);

/* Whether anything is on the bus: a chip that answers, or a shield's touch panel. */
bool dcs_shows_presence(struct panel *panel);

/* Reads the ID of a chip that is running. */
void dcs_identify(struct panel *panel, struct identity *identity);

/* Reads the ID of a chip that was just reset. If that takes an unlock, it is reset again. */
void dcs_identify_after_reset(struct panel *panel, struct identity *identity);
