/* The commands that move whole frames in and out. */
#pragma once

#include "cli.h"

int run_stream(struct cli *cli, int argc, char **argv);
int run_view(struct cli *cli, int argc, char **argv);
