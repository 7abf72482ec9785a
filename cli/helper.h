/* Commands that are programs of their own, so that ili-cli need not load their libraries. */
#pragma once

#include "cli.h"
#include "helper_config.h"

/*
 * Becomes that program, with the daemon's socket and then argument, unless that is NULL. folder is
 * where it lies below ili-cli in a build folder. It returns only to fail, with an exit status.
 */
int helper_run(const struct cli *cli, const char *folder, const char *name, const char *argument);
