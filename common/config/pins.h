/* The wiring as a whole: its defaults, and the pins that clash or are missing. */
#pragma once

#include "config.h"

int pins_resolve(struct config *config, struct error *error);
