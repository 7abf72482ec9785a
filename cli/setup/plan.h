/* All that setup checks and asks. It edits the boot files in memory, and writes nothing. */
#pragma once

#include "draft.h"
#include "machine.h"
#include "wiring.h"

struct setup_choices {
	bool is_agreed; /* --yes: nothing is asked */
	bool has_screen;
	bool hides_console;       /* from that screen */
	bool keeps_configuration; /* the draft was read from it, and adds nothing */
};

struct setup {
	struct machine *machine;
	struct draft *draft;
	struct setup_choices choices;
	struct board_file *boards;
	struct config config; /* the draft, resolved */
	struct wiring wiring;
	const char *new_member; /* the user to add to the group, or NULL */
	bool needs_reboot;
	bool has_offers; /* which wait for a reboot too, but the panel works without them */
	struct {
		char *name, *path;
		char *text;  /* NULL if there is no such file that can be extended */
		char *added; /* words, each after a blank; or NULL */
	} cmdline;
	struct error error;
};

/* Start from zeros, except for machine, draft and choices. Finish it even if this fails. */
int setup_plan(struct setup *setup);
void setup_finish(struct setup *setup);

/* Refuses if a boot file that is to change cannot be written, or was edited since it was read. */
int setup_check_boot_files(struct setup *setup);
