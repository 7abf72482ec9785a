/* The commands of this family, and the values that they share. */
#pragma once

#include "cli.h"

int run_layer(struct cli *cli, int argc, char **argv);
int run_notify(struct cli *cli, int argc, char **argv);

/* Reads seconds, such as "2" or "0.5". It works as the functions in arguments.h do. */
int argument_lifetime(const struct cli *cli, const char *name, const char *text, int *milliseconds);
