/* The commands of the touch family. */
#pragma once

#include "cli.h"

int run_touch(struct cli *cli, int argc, char **argv);
int run_buttons(struct cli *cli, int argc, char **argv);
int run_calibrate(struct cli *cli, int argc, char **argv);
