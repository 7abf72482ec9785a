/*
 * ili-cli adjust finds a panel's settings by showing patterns and asking what the owner sees.
 *
 * Each pattern is drawn through a trial: a private tftd that runs with the settings found so far.
 * The settings stay in memory until the owner agrees to save them.
 *
 * Functions here return a negative errno on failure, with the cause in adjust->error. -ECANCELED
 * means that the owner has quit.
 */
#pragma once

#include <sys/types.h>

#include "cli.h"
#include "config/config.h"
#include "setup/draft.h"
#include "setup/system.h"

/* The controller that stands for any MIPI DCS chip. It sends standard commands only. */
#define UNKNOWN_CHIP "dcs"

/* Slow enough for any chip on short wires, and still quick enough to paint the glass. */
#define SAFE_SPI_HZ 8000000

struct trial {
	char *folder; /* temporary; holds the daemon's configuration, socket and log */
	char *socket_path;
	pid_t daemon;    /* 0 while none runs */
	char *arguments; /* of the running daemon, one to a line */
	struct lcd *lcd;
	unsigned int paused_units; /* a bit for each service that is to be started again */
};

struct adjust {
	const struct cli *cli;
	const char *config_path;

	struct draft draft;             /* the settings found so far */
	struct config *config;          /* the same, resolved; see adjust_resolve() */
	struct entry *simulated_module; /* [sim] keys that keep a simulated panel as it was */
	struct trial trial;

	const struct controller *read_chip; /* NULL unless the chip has given its ID */
	bool board_is_guess;                /* it was named on the command line */
	bool reads_pixels;
	bool ignores_color_order; /* red and blue stayed swapped under both settings */
	int questions;
	struct error error;
};

/* ---- ask.c ---- */

/*
 * From here on, Ctrl-C and the like no longer end the program at once. They make the next question
 * or trial fail with -ECANCELED, so that the services are always started again.
 */
void ask_hold_signals(void);
int ask_check_signals(struct adjust *adjust);

/* Gives the index of the choice. The list ends with NULL. */
int ask_choice(struct adjust *adjust, const char *question, const char *const *choices);
#define ASK(adjust, question, ...)                                                                 \
	ask_choice(adjust, question, (const char *const[]){ __VA_ARGS__, NULL })

/* Gives a number from 0 to most. */
int ask_count(struct adjust *adjust, const char *question, int most);

/* ---- trial.c ---- */

/* Stops the services that hold the panel. trial_finish() starts them again. */
int trial_init(struct adjust *adjust);
void trial_finish(struct adjust *adjust);

/*
 * Runs tftd with the draft and these further "section.key=value" settings, which end with NULL. A
 * daemon that has just these settings already is kept.
 */
int trial_start(struct adjust *adjust, const char *const *overrides);
#define TRIAL_START(adjust, ...) trial_start(adjust, (const char *const[]){ __VA_ARGS__, NULL })

/*
 * Starts a trial whose canvas covers all the memory that the chip may have, so that a pixel's
 * coordinates are its column and page addresses at this rotation, which is 0 or 180.
 */
int trial_start_on_memory(struct adjust *adjust, int rotation);

/* Presents the canvas, and waits until it is on the panel. */
int trial_show(struct adjust *adjust);

/* Fills a rectangle of the canvas, and shows it in a burst of its own. */
int trial_fill(struct adjust *adjust, struct lcd_rect area, uint16_t color);

/* ---- The steps. Each changes the draft. ---- */

/* What a step returns if the answers do not fit the chip that the settings name. */
#define ADJUST_WRONG_CHIP 1

/* What it returns if all steps are to be run from the first. */
#define ADJUST_START_AGAIN 2

int adjust_identify_chip(struct adjust *adjust);         /* picture.c */
int adjust_first_picture(struct adjust *adjust);         /* the bus, its mode and the backlight */
int adjust_colors(struct adjust *adjust);                /* the pixel format, inversion and order */
int adjust_glass(struct adjust *adjust, bool is_repeat); /* glass.c */
int adjust_clock(struct adjust *adjust, bool is_repeat); /* clock.c */

/* ---- steps.c ---- */

/* Runs the steps that are needed, until the owner finds the test card right. */
int adjust_run(struct adjust *adjust);

/* ---- settings.c ---- */

/* Brings adjust->config up to date with the draft. */
int adjust_resolve(struct adjust *adjust);

/* The chip that the settings name, or that has given its ID. */
const struct controller *adjust_chip(const struct adjust *adjust);
bool adjust_knows_chip(const struct adjust *adjust);

/* Whether the settings describe a whole panel, rightly or not. */
bool adjust_is_described(const struct adjust *adjust);

/* Makes the board's settings the draft's own, so that they can be left out. */
void adjust_drop_board(struct adjust *adjust);

/* Names a chip, and drops the board and all settings that describe the glass. */
void adjust_start_over(struct adjust *adjust, const char *chip);

/* ---- result.c ---- */

/* Offers to save the draft unless the file holds it already, and prints it as a board file. */
int adjust_offer_result(struct adjust *adjust, bool is_saved, bool is_new_board);
