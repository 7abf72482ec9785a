/*
 * One run of the doctor. Each stage relies on what the stages before it have proved, and returns
 * false when it has found a fault that would make the later ones fail.
 */
#pragma once

#include "doctor.h"
#include "panel/diag.h"

/* The lines on GPIOs, data lines first. Bit n of a set of signals is signal n. */
enum signal {
	SIGNAL_BACKLIGHT = BUS_MAX_WIDTH,
	SIGNAL_DC,
	SIGNAL_WR,
	SIGNAL_RD,
	SIGNAL_CS,
	SIGNAL_RESET,
	SIGNAL_COUNT,
};

#define SIGNAL_BIT(signal) (1U << (signal))
#define DATA_SIGNALS (SIGNAL_BIT(BUS_MAX_WIDTH) - 1)

struct diag {
	const struct doctor_request *request;
	struct report *report;
	int failure;

	/* The panel points to these three. The clocks start slow enough for any wiring. */
	struct bus_settings wiring;
	struct panel_settings settings;
	struct bus_counters counters;

	bool module_seen;      /* something on the far side holds RESET up */
	bool touch_panel_seen; /* a resistance joins bus lines, as on a shield */
	uint32_t floating;     /* data lines that the panel leaves undriven in a read */
	struct panel_answers answers;
	struct panel *panel;
	uint32_t patterns;  /* written so far */
	bool clock_blamed;  /* a clock has been found too fast */
	bool cpu_held_back; /* load does not raise its clock to the top */
};

void diag_init(struct diag *diag, const struct doctor_request *request, struct report *report);
void diag_finish(struct diag *diag);

#define diag_ok(diag, ...) report_text((diag)->report, FINDING_OK, __VA_ARGS__)
#define diag_note(diag, ...) report_text((diag)->report, FINDING_NOTE, __VA_ARGS__)
#define diag_fault(diag, ...) report_text((diag)->report, FINDING_FAULT, __VA_ARGS__)

/* Returns whether status is a success, and otherwise makes a fault of the error. */
bool diag_succeeded(struct diag *diag, int status, const struct error *error);

/* Returns whether the open panel's transfers have all succeeded, and otherwise makes a fault. */
bool diag_bus_works(struct diag *diag);

/* An idle Pi slows its core clock, and the bus with it. So a clock is tested only under load. */
void diag_load_cpu(struct diag *diag);

/* Its number is GPIO_NONE if the signal is not wired. */
struct gpio_pin signal_pin(const struct module *module, int signal);
uint32_t signals_wired(const struct module *module);

/* The data lines that carry commands and their parameters. */
uint32_t signals_of_commands(const struct bus_settings *wiring);

struct phrase {
	char text[400];
};

/* Such as "D6, GPIO 26", or "D6, GPIO 26 and WR, GPIO 23". Leaves out those that are not wired. */
struct phrase diag_name(const struct diag *diag, uint32_t signals);

/* ---- The stages, in order ---- */

void diagnose_pin_functions(struct diag *diag);
bool diagnose_wires(struct diag *diag);
bool diagnose_contact(struct diag *diag);
bool diagnose_pixels(struct diag *diag);
bool diagnose_clocks(struct diag *diag);

/* Adds the facts of a bug report. The frame rate is among them if the panel has passed so far. */
void measure_panel(struct diag *diag, bool passed);

/* Returns false if the ID and the configuration are at odds. */
bool judge_identity(struct diag *diag);

/* ---- pattern.c: test patterns, written to a corner of the screen and read back ---- */

#define PATTERN_SIDE 32
#define PATTERN_PIXELS (PATTERN_SIDE * PATTERN_SIDE)

enum corner {
	CORNER_FIRST,
	CORNER_LAST,
};

struct pattern {
	struct window window;
	int count;
	uint16_t sent[PATTERN_PIXELS], received[PATTERN_PIXELS];
};

/* Each pattern differs from the last, so that what is left in memory cannot pass for it. */
void pattern_write(struct pattern *pattern, struct diag *diag, enum corner corner);

/* Returns how many pixels came back wrong: all of them, if they cannot be read. */
int pattern_read(struct pattern *pattern, struct diag *diag);

/* ---- verdicts.c ---- */

void explain_silence(struct diag *diag);
void explain_open_lines(struct diag *diag);
void explain_defect(struct diag *diag, struct defect defect);

/* Each adds one fault, as precise as the evidence allows, or returns false if it shows none. */
bool explain_suspects(struct diag *diag, const struct suspects *suspects);
bool explain_answers(struct diag *diag);
