/* The configuration: a file and --set options, turned into each layer's settings. */
#pragma once

#include <limits.h>

#include "buttons.h"
#include "entries.h"
#include "settings.h"

#define CONFIG_MAX_WARNINGS 8
#define CONFIG_MAX_PINS (BUS_MAX_WIDTH + 12)

struct config {
	struct entry *entries; /* in the order given; config_resolve() puts the board's first */
	char folder[PATH_MAX]; /* of the file, for relative paths in it */
	const char *root;      /* goes before /etc/tftd/boards; NULL for this system */

	/* These follow from the entries, in config_resolve(). */
	bool simulated;
	enum bus_type simulated_bus; /* becomes module.bus.type if the panel is simulated */
	struct module module;
	struct touch_settings touch;
	struct button_settings buttons;
	char init_path[PATH_MAX];
	char splash_path[PATH_MAX];            /* only a client opens it */
	char board[PATH_MAX];                  /* the name in 'ili-cli boards', or empty */
	struct gpio_pin pins[CONFIG_MAX_PINS]; /* each that is driven or watched, but for buttons */
	int pin_count;

	/* Settings that are valid but probably not meant. The caller shows them. */
	struct error warnings[CONFIG_MAX_WARNINGS];
	int warning_count;
};

/* Start from zeros. Add the file and then the options, which override it; then resolve. */
int config_add_file(struct config *config, const char *path, struct error *error);
int config_add_text(struct config *config, const char *name, const char *data, size_t size,
                    struct error *error);
int config_add_option(struct config *config, const char *assignment, struct error *error);

/*
 * Checks all that can be checked without hardware, except the keys of [sim], which the simulator
 * checks. Errors start with the origin of the setting.
 */
int config_resolve(struct config *config, struct error *error);

/*
 * Refuses controller = auto on wiring that cannot be read. config_resolve() does so for a real
 * panel, but lets a simulated one go on to fail as it starts.
 */
int config_check_auto_controller(const struct config *config, struct error *error);
void config_finish(struct config *config);

static inline void config_finish_cleanup(struct config *config)
{
	config_finish(config);
}

/* The entry in force for "section.key", or NULL if it was left out. */
const struct entry *config_find(const struct config *config, const char *name);

/*
 * Where a key was set, for the start of a message. For one that was left out it is where bus.type
 * was, as that chooses the defaults. It is never NULL.
 */
const char *config_origin(const struct config *config, const char *name);

/* Room for one more warning, for error_format() to fill. NULL if there is none left. */
struct error *config_new_warning(struct config *config);
