/* Fills in the default wiring, and refuses pins that clash or are missing. */
#pragma once

#include "config.h"

int pins_resolve(struct config *config, struct error *error);
