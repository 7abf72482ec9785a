/* Sets a machine up for a draft, and takes that back. */
#pragma once

#include "draft.h"
#include "machine.h"

struct setup_choices {
	bool is_agreed; /* to everything that takes nothing from the user, so that nothing is asked
	                 */
	bool has_screen;
	bool hides_console;       /* from that screen */
	bool keeps_configuration; /* the draft was read from it, and adds nothing */
};

/* Both return an exit status. The second is in undo.c. */
int setup_apply(struct machine *machine, struct draft *draft, struct setup_choices choices);
int setup_undo(struct machine *machine);
