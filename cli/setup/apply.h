/* Sets a machine up for a draft, and takes that back. */
#pragma once

#include "plan.h"

/* Both return an exit status. The second is in undo.c. */
int setup_apply(struct machine *machine, struct draft *draft, struct setup_choices choices);
int setup_undo(struct machine *machine);
