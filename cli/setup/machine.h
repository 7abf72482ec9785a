/* The system that setup changes: this one, or the one on a mounted card. */
#pragma once

#include "boot_config.h"
#include "cli.h"
#include "journal.h"
#include "system.h"

#define GROUP "tftd"
#define SERVICE "tftd.service"
#define SCREEN_SERVICE "tftd-screen.service"
#define MIRROR_SERVICE "tftd-mirror.service"

struct machine {
	const struct cli *cli;
	const char *root;        /* "" for this system */
	struct boot_config boot; /* has no files if the system has no config.txt */
	struct journal journal;
};

/* Start from zeros, except for cli and root. Refuses a root that is not a whole, mounted system. */
int machine_open(struct machine *machine, struct error *error);
void machine_close(struct machine *machine);

/* Whether services can be started: it is this system, and systemd runs it. */
bool machine_is_running(const struct machine *machine);

/* unit may be NULL on the running system. */
int machine_systemctl(const struct machine *machine, const char *verb, const char *unit,
                      struct error *error);
bool machine_unit_is_enabled(const struct machine *machine, const char *unit);

/*
 * Runs a command of ili-cli on the service, and tells whether it succeeded. argument may be NULL.
 */
bool machine_run_command(const char *command, const char *argument, enum program_output output);

/* Refuses a file of the boot configuration that has edits which cannot be saved. */
int machine_check_boot_files(const struct machine *machine, struct error *error);

/* A change that needs a reboot is remembered until then, for a second run to know of it. */
void machine_ask_for_reboot(const struct machine *machine);
bool machine_awaits_reboot(const struct machine *machine);

/* Removes the temporary files of a run that was killed while it wrote. */
void machine_remove_unfinished_files(const struct machine *machine);
