/* The drawing commands that are more than one operation. */
#pragma once

#include "operation.h"

int run_batch(struct cli *cli, int argc, char **argv);
int run_fonts(struct cli *cli, int argc, char **argv);
int run_image(struct cli *cli, const struct operation *operation);
