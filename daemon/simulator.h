/* The simulator, built as the module and wiring that the configuration describes. */
#pragma once

#include "config/config.h"
#include "io/host.h"

/* Whether the simulator takes its settings, if the panel is simulated. Nothing is powered on. */
int simulator_check(const struct config *config, struct error *error);

/* This computer, or a simulator that is wired as the configuration says. */
int config_create_host(const struct config *config, struct host **host, struct error *error);
