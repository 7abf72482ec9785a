/* Reads the user's panel.init: a sequence for panel-mipi-dbi or fbtft, or a vendor's code. */
#pragma once

#include "chips/controller.h"

#define INIT_FILE_MAX ((size_t)1024 * 1024)

struct init_file {
	const char *name; /* for messages */
	const char *data;
	size_t size;
	const struct controller *controller; /* that it is for; NULL for any DCS chip */
	FILE *notes; /* gets a comment for each line that was skipped or decided; may be NULL */
};

/*
 * The sequence is the caller's to finish. warning gets a likely mistake in the file, or stays
 * empty.
 */
int init_file_parse(struct init_file file, struct sequence *sequence, struct error *warning,
                    struct error *error);

int init_file_load(const char *path, const struct controller *controller, struct sequence *sequence,
                   struct error *warning, struct error *error);

/* Prints the sequence as it is read, with the notes, as text that is an init file itself. */
int init_file_print(const char *path, const struct controller *controller, FILE *out,
                    struct error *error);
