/* Standard input on its way to the emulator, decoded as a batch's file is. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "cli.h"
#include "decoder.h"
#include "emulator.h"

#define PIPED_READ_SIZE 4096

/* It starts as all zeros. */
struct piped {
	struct decoder decoder;
	bool has_started, has_warned;
	bool returns_end_lines; /* "\r" does, as in files from an old Mac */
};

/* Takes what one read gave; a size of 0 is the end. Returns an exit status. */
int piped_show(struct piped *piped, const struct cli *cli, struct emulator *emulator,
               const char *data, size_t size);
