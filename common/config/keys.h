/* The keys that a configuration may hold. */
#pragma once

#include "config.h"

/* Gives every setting the value that it has when its key is left out. */
void keys_set_defaults(struct config *config);

/* Stores an entry's value. The simulator's own keys are left for it to check. */
int keys_apply(struct config *config, const struct entry *entry, struct error *error);

/* The key of an entry in [sim] that is for the simulator itself, or NULL. */
const char *keys_simulator_key(const struct entry *entry);
