/* Finds out why a panel does not work. Findings are report fields named "ok", "note" or "fault". */
#pragma once

#include "buttons/buttons.h"
#include "config/config.h"
#include "report.h"
#include "touch/touch.h"

#define FINDING_OK "ok"
#define FINDING_NOTE "note"
#define FINDING_FAULT "fault"

struct doctor_request {
	struct host *host;
	const struct module *module;
	bool find_speed; /* also search for the fastest reliable clock */
	bool measure;    /* also add the facts of a bug report, which are fields of other names */

	/* What a running daemon learned when it started. */
	bool answered_before;
	const struct controller *driven_as;
};

/*
 * Nobody may hold the bus. The panel is left reset, or with its display off. Returns the negative
 * errno of a device that failed, which is among the findings too, and otherwise 0.
 */
int doctor_diagnose(const struct doctor_request *request, struct report *report);

void doctor_describe_config(const struct config *config, struct report *report);

/* Settings that are valid, but probably not what was meant: as findings, or logged. */
void doctor_review_settings(const struct config *config, struct report *report);
void doctor_warn_of_settings(const struct config *config);

/* Adds the version and each setting that was given, as facts of a bug report. */
void doctor_list_settings(const struct config *config, struct report *report);

/* Adds nothing if there is no touch screen. */
void doctor_describe_touch(const struct touch *touch, struct report *report);

/* Adds a fault for lines that are wanted and cannot be had, and for a keyboard that is missing. */
void doctor_describe_buttons(const struct buttons *buttons, struct report *report);

/* Runs every test without a daemon. It does not disturb a daemon that serves socket_path. */
void doctor_run_alone(const struct config *config, const char *socket_path, bool find_speed,
                      bool measure, struct report *report);

/* A line for each finding: its name, spaces and its text. Returns the number of faults. */
int doctor_print(const struct report *report);
