/* Reads the user's panel.init, in the forms of Linux's panel-mipi-dbi and fbtft drivers. */
#pragma once

#include "chips/controller.h"

#define INIT_FILE_MAX ((size_t)1024 * 1024)

struct init_file {
	const char *name; /* for messages */
	const char *data;
	size_t size;
	const struct controller *controller; /* that it is for; NULL for any DCS chip */
};

/*
 * The sequence is the caller's to finish. warning gets a likely mistake in the file, or stays
 * empty.
 */
int init_file_parse(struct init_file file, struct sequence *sequence, struct error *warning,
                    struct error *error);

int init_file_load(const char *path, const struct controller *controller, struct sequence *sequence,
                   struct error *warning, struct error *error);
