/* From entries to settings that agree with each other. */
#include <string.h>

#include "catalog.h"
#include "chips/init/init_file.h"
#include "chips/layout.h"
#include "keys.h"
#include "pins.h"

#define STATE_DIRECTORY "/var/lib/tftd"
#define PWM_CLASS "/sys/class/pwm/"

const struct entry *config_find(const struct config *config, const char *name)
{
	return entries_find(config->entries, name);
}

int config_add_file(struct config *config, const char *path, struct error *error)
{
	const char *slash = strrchr(path, '/');

	snprintf(config->folder, sizeof(config->folder), "%.*s",
	         slash ? (int)(slash + 1 - path) : 0, path);
	return entries_add_file(&config->entries, path, error);
}

int config_add_text(struct config *config, const char *name, const char *data, size_t size,
                    struct error *error)
{
	return entries_add_text(&config->entries, name, data, size, error);
}

int config_add_option(struct config *config, const char *assignment, struct error *error)
{
	return entries_add_option(&config->entries, assignment, error);
}

void config_finish(struct config *config)
{
	entries_destroy(TAKE(config->entries));
	sequence_finish(&config->module.panel.init);
}

static int apply_board(struct config *config, struct error *error)
{
	CLEANUP(board_file_destroy) struct board_file *board = NULL;
	const struct entry *choice = config_find(config, "panel.board");
	int r;

	if (!choice || !*choice->value)
		return 0;
	r = catalog_load("", choice->from_file ? config->folder : "", choice->value, &board, error);
	if (r == 0)
		r = board_file_fill_in(board, &config->entries, error);
	if (r < 0)
		return error_wrap(error, r, "%s: panel.board: ", choice->origin);
	snprintf(config->board, sizeof(config->board), "%s", board->name);
	return 0;
}

static int apply_entries(struct config *config, struct error *error)
{
	struct panel_settings *panel = &config->module.panel;

	keys_set_defaults(config);
	for (const struct entry *entry = config->entries; entry; entry = entry->next) {
		int r = keys_apply(config, entry, error);

		if (r == 0 && !keys_simulator_key(entry))
			r = entries_check_repeat(config->entries, entry, error);
		if (r < 0)
			return error_wrap(error, r, "%s: ", entry->origin);
	}
	if (config->simulated)
		config->module.bus.type = config->simulated_bus;
	panel->invert_given = config_find(config, "panel.invert");
	panel->offset_given = config_find(config, "panel.offset");
	panel->start_only_given = config_find(config, "panel.start_only");
	if (config->module.bus.type == BUS_SPI && panel->controller &&
	    !config_find(config, "bus.mode"))
		config->module.bus.mode = controller_usual_spi_mode(panel->controller);
	return 0;
}

static void fill_in_touch(struct touch_settings *touch)
{
	if (!*touch->device || touch->type == TOUCH_NONE)
		snprintf(touch->device, sizeof(touch->device), "%s",
		         touch_default_device(touch->type));
	if (!*touch->calibration)
		snprintf(touch->calibration, sizeof(touch->calibration), "%s/touch.calibration",
		         getenv("STATE_DIRECTORY") ?: STATE_DIRECTORY);
}

/* "0" and "pwmchip0" are short for the folder in sysfs. */
static void fill_in_pwm_chip(char path[PATH_MAX])
{
	char name[NAME_MAX];

	if (!*path || strchr(path, '/'))
		return;
	snprintf(name, sizeof(name), "%.*s", NAME_MAX - 1, path);
	snprintf(path, PATH_MAX, PWM_CLASS "%s%s",
	         name[strspn(name, "0123456789")] ? "" : "pwmchip", name);
}

static int check_devices(const struct config *config, struct error *error)
{
	const struct bus_settings *bus = &config->module.bus;

	if (config->simulated || bus->type == BUS_8080 ||
	    strcmp(bus->device, config->touch.device) != 0)
		return 0;
	return error_set(
		error, -EINVAL,
		"%s: the panel and the touch chip are both on %s; give touch.device the other chip select",
		(config_find(config, "touch.device") ?: config_find(config, "touch.type"))->origin,
		bus->device);
}

/* With controller = auto on real hardware, these checks have to wait for the ID. */
static int check_panel(const struct config *config, struct error *error)
{
	const struct module *module = &config->module;
	const struct controller *controller = module->panel.controller;
	enum pixel_format format;
	struct glass glass;
	int r;

	if (!controller)
		return 0;
	r = layout_check_bus(controller, &module->bus, error);
	if (r < 0)
		return error_wrap(error, r,
		                  "%s: ", config_find(config, "panel.controller")->origin);
	r = layout_format(controller, &module->panel, &module->bus, &format, error);
	if (r < 0)
		return error_wrap(error, r, "%s: ", config_find(config, "panel.depth")->origin);
	r = layout_glass(controller, &module->panel, &glass, error);
	if (r < 0) {
		const struct entry *culprit = config_find(config, "panel.memory")
		                                      ?: config_find(config, "panel.size")
		                                      ?: config_find(config, "panel.offset");

		return error_wrap(error, r, "%s: ", culprit->origin);
	}
	return 0;
}

static int load_init(struct config *config, struct error *error)
{
	struct panel_settings *panel = &config->module.panel;
	struct error warning = { "" };
	int r;

	if (!*config->init_path)
		return 0;
	r = init_file_load(config->init_path, panel->controller, &panel->init, &warning, error);
	if (r < 0)
		return error_wrap(error, r,
		                  "%s: panel.init: ", config_find(config, "panel.init")->origin);
	if (*warning.message)
		error_format(config_new_warning(config), "%s", warning.message);
	return 0;
}

int config_resolve(struct config *config, struct error *error)
{
	char *chip = config->module.bus.chip;
	int r = apply_board(config, error);

	config->warning_count = 0;
	if (r == 0)
		r = apply_entries(config, error);
	if (r < 0)
		return r;
	if (!*chip || strcasecmp(chip, "auto") == 0)
		snprintf(chip, PATH_MAX, "auto");
	fill_in_touch(&config->touch);
	fill_in_pwm_chip(config->module.backlight.pwm_chip);

	r = pins_resolve(config, error);
	if (r == 0)
		r = check_devices(config, error);
	if (r == 0)
		r = check_panel(config, error);
	if (r == 0)
		r = load_init(config, error);
	return r;
}
