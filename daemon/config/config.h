/* The configuration: a file and --set options, turned into each layer's settings. */
#pragma once

#include <limits.h>

#include "entries.h"
#include "panel/settings.h"
#include "touch/touch.h"

struct config {
	struct entry *entries; /* in the order given; config_resolve() puts the board's first */
	char folder[PATH_MAX]; /* of the file, for relative paths in it */

	/* These follow from the entries, in config_resolve(). */
	bool simulated;
	enum bus_type simulated_bus; /* becomes module.bus.type if the panel is simulated */
	struct module module;
	struct touch_settings touch;
	char init_path[PATH_MAX];
	char board[PATH_MAX]; /* the name in 'ili-cli boards', or empty */
	int pwm_pin;          /* where the backlight's PWM comes out, if that is given */
};

/* Start from zeros. Add the file and then the options, which override it; then resolve. */
int config_add_file(struct config *config, const char *path, struct error *error);
int config_add_text(struct config *config, const char *name, const char *data, size_t size,
                    struct error *error);
int config_add_option(struct config *config, const char *assignment, struct error *error);

/* Checks all that can be checked without hardware. Errors start with the origin of the setting. */
int config_resolve(struct config *config, struct error *error);
void config_finish(struct config *config);

/* The entry in force for "section.key", or NULL if it was left out. */
const struct entry *config_find(const struct config *config, const char *name);

/* This computer, or a simulator that is wired as the configuration says. */
int config_create_host(const struct config *config, struct host **host, struct error *error);
