/*
 * Chips on which DC low selects a register, and DC high writes or reads it. Those of index_family
 * have 16-bit registers and a cursor; those of hx8347_family have 8-bit registers.
 */
#pragma once

#include "chips/index.h"
#include "panel/family.h"

/* The set-up's marker, kept in a register of the window. The first burst overwrites it. */
#define INDEX_MARKER 0xA5

/* Writes a register, and leaves panel->registers alone. */
void index_send(struct panel *panel, uint8_t index, uint16_t value);

/* Writes a register and records it in panel->registers, unless it holds that value already. */
void index_set(struct panel *panel, uint8_t index, uint16_t value);

/* Puts the set-up's marker into a register, if it is in use and the chip takes it. */
void index_set_marker(struct panel *panel, uint8_t index);

/* 0 if the bus has failed. */
uint16_t index_read(struct panel *panel, uint8_t index);

/*
 * Sends a sequence, and notes its values. The value that would turn the display on is only noted,
 * and the register that holds the set-up's marker is left alone.
 */
void index_run(struct panel *panel, struct sequence remaining, struct field display_on,
               uint8_t marker_index);

/*
 * Sends every register but the display control again, with the value that it should hold. That
 * changes nothing on a chip that has kept its settings, and powers up one that has lost them.
 */
void index_resend(struct panel *panel, uint8_t display_index);

/* On 8 lines, makes the chip start pairing bytes into words afresh. A DCS chip sees NOPs. */
void index_restore_phase(struct panel *panel);

/* Reads register 0 of a chip that is running. */
void index_identify(struct panel *panel, struct identity *identity);

/* Reads register 0 of a chip whose family is not known, in a way that harms no chip. */
void index_identify_any_chip(struct panel *panel, struct identity *identity);
