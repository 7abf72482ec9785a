/* What the importers share. */
#pragma once

#include "chips/sequence.h"
#include "drivers.h"
#include "import.h"
#include "setup/overlay.h"
#include "setup/system.h"

#define MHZ 1000000
#define SLOWEST_HZ 10000
#define HIGHEST_GPIO 27
#define SHORTEST_SIDE 8
#define LONGEST_SIDE 4096

struct import {
	struct old_setup setup;
	struct draft *draft;
	struct board_file **boards;
	struct error *error;
};

/* ---- The importers, one to a file ---- */

int import_config_txt(struct import *import);

/* For an overlay of config.txt. */
int import_board_overlay(struct import *import, struct overlay *overlay,
                         const struct board_file *board);
int import_fbtft_overlay(struct import *import, struct overlay *overlay);
int import_mipi_dbi_overlay(struct import *import, struct overlay *overlay);
int import_touch_overlay(struct import *import, struct overlay *overlay);

/* For a text's words (words.h). Each returns -ENOMSG if none of the words are meant for it. */
int import_fbtft_device(struct import *import, const struct entry *words);
int import_fbcp(struct import *import, const struct entry *words);

/* ---- carry.c: from the terms that drivers share to settings ---- */

/* A key's value in the draft, or else in its board. */
const char *import_setting(const struct import *import, const char *key, const char *fallback);

/* Adds a name to a text such as "fps, debug", which starts as NULL. The caller frees it. */
void list_append(char **list, const char *name);

void carry_board(struct import *import, const struct board_file *board);

/* settings is a list such as "bus.dc=24 bus.reset=25". */
void carry_settings(struct import *import, const char *settings);

/* For the controller and the bus that the draft has by now. */
void carry_clock(struct import *import, int speed_hz);
void carry_spi_mode(struct import *import, bool has_polarity, bool has_phase);

/* Leaves the key alone if the overlay does not have the parameter. */
int carry_pin(struct import *import, struct overlay *overlay, const char *name, const char *key);

/* Reads rotate or rotation. Leaves *angle alone if the overlay has neither. */
int read_angle(struct import *import, struct overlay *overlay, int *angle);

/* What the kernel did to a touch chip's readings: it inverts first, and then swaps. */
struct touch_axes {
	bool inverts_x, inverts_y, swaps;
};

/* For the rotation that the draft has by now, as the results were taken for the picture's axes. */
void carry_touch_axes(struct import *import, struct touch_axes axes);

/* ---- fbtft.c ---- */

/* Sets everything but the pins. The module has its driver. */
void carry_fbtft_module(struct import *import, const struct fbtft_module *module);

/* ---- init_sequence.c ---- */

/* The part of the controller's memory that a driver drew in, with the axes of its picture. */
struct area {
	struct size size, offset;
};

/*
 * For a driver that names no controller, and leaves the rotation and the colours to an init file:
 * sets panel.init and what follows from the file.
 */
int carry_init_file(struct import *import, const char *path, struct area area);
