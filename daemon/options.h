/* tftd's command line. */
#pragma once

#include "config/config.h"

#define EXIT_USAGE 2

enum action {
	ACTION_SERVE,
	ACTION_CHECK,
	ACTION_DOCTOR,
	ACTION_HELP,
	ACTION_VERSION,
};

struct options {
	enum action action;
	const char *config_path; /* NULL for the default, which need not exist */
	const char *socket_path;
	const char **assignments; /* those of --set */
	int assignment_count;
	bool show_init, find_speed, report, debug, trace;
};

/* Finish the options even if this fails. */
int options_init(struct options *options, int argc, char **argv, struct error *error);
void options_finish(struct options *options);

void options_print_help(void);

/* Reads and resolves the configuration that the options describe. */
int options_load_config(const struct options *options, struct config *config, struct error *error);
