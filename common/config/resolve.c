/* Turns entries into settings, and checks that they agree with each other. */
#include <string.h>

#include "catalog.h"
#include "chips/init/init_file.h"
#include "chips/layout.h"
#include "keys.h"
#include "pins.h"

#define DEFAULT_SPI_DEVICE "/dev/spidev0.0"
#define STATE_DIRECTORY "/var/lib/tftd"

static int apply_board(struct config *config, struct error *error)
{
	CLEANUP(board_file_destroy) struct board_file *board = NULL;
	const struct entry *choice = config_find(config, "panel.board");
	int r;

	if (!choice || !*choice->value)
		return 0;
	r = catalog_load(config->root ?: "", choice->from_file ? config->folder : "", choice->value,
	                 &board, error);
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

	if (strcasecmp(path, PWM_CHIP_AUTO) == 0) {
		snprintf(path, PATH_MAX, PWM_CHIP_AUTO);
		return;
	}
	if (!*path || strchr(path, '/'))
		return;
	snprintf(name, sizeof(name), "%.*s", NAME_MAX - 1, path);
	snprintf(path, PATH_MAX, PWM_CLASS "%s%s",
	         name[strspn(name, "0123456789")] ? "" : "pwmchip", name);
}

static int check_pwm_chip(const struct config *config, struct error *error)
{
	const struct backlight_settings *backlight = &config->module.backlight;

	if (strcmp(backlight->pwm_chip, PWM_CHIP_AUTO) != 0 || backlight->pwm_pin != GPIO_NONE)
		return 0;
	return error_set(
		error, -EINVAL,
		"%s: backlight.pwm_chip: auto finds the PWM of a GPIO, so give that GPIO in backlight.pwm_pin",
		config_origin(config, "backlight.pwm_chip"));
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
		config_origin(config,
	                      config_find(config, "touch.device") ? "touch.device" : "touch.type"),
		bus->device);
}

/* Why the wiring cannot ask the panel for its ID, or NULL if it can. */
static const char *find_obstacle_to_reading(const struct config *config)
{
	const struct bus_settings *bus = &config->module.bus;

	if (bus->type == BUS_WAVESHARE)
		return "a Waveshare-style board's shift registers only write";
	if (bus->type == BUS_8080 && bus->rd == GPIO_NONE)
		return "bus.rd is not wired";
	if (!bus->read)
		return config_find(config, "bus.read") ? "bus.read is no"
		                                       : "MISO's pin has another use";
	return NULL;
}

int config_check_auto_controller(const struct config *config, struct error *error)
{
	const char *obstacle = find_obstacle_to_reading(config);

	if (config->module.panel.controller || !obstacle)
		return 0;
	return error_set(
		error, -EINVAL,
		"%s: panel.controller is auto, but no ID can be read, as %s; name the controller, such as controller = ili9341 under [panel], or let 'ili-cli adjust' find it",
		config_origin(config, config->module.bus.read ? "panel.controller" : "bus.read"),
		obstacle);
}

/* With controller = auto, most of these checks have to wait for the ID. */
static int check_panel(const struct config *config, struct error *error)
{
	const struct module *module = &config->module;
	const struct controller *controller = module->panel.controller;
	enum pixel_format format;
	struct glass glass;
	int r;

	if (!controller)
		return config->simulated ? 0 : config_check_auto_controller(config, error);
	r = layout_check_bus(controller, &module->bus, error);
	if (r < 0)
		return error_wrap(error, r, "%s: ", config_origin(config, "panel.controller"));
	r = layout_format(controller, &module->panel, &module->bus, &format, error);
	if (r < 0)
		return error_wrap(error, r, "%s: ", config_origin(config, "panel.depth"));
	r = layout_glass(controller, &module->panel, &glass, error);
	if (r < 0) {
		const struct entry *culprit = config_find(config, "panel.memory")
		                                      ?: config_find(config, "panel.size")
		                                      ?: config_find(config, "panel.offset");

		return error_wrap(error, r, "%s: ",
		                  culprit ? culprit->origin
		                          : config_origin(config, "panel.controller"));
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
		                  "%s: panel.init: ", config_origin(config, "panel.init"));
	if (*warning.message)
		error_format(config_new_warning(config), "%s", warning.message);
	return 0;
}

int config_resolve(struct config *config, struct error *error)
{
	char *chip = config->module.bus.chip;
	int r = entries_keep_simulated_bus(&config->entries, error);

	config->warning_count = 0;
	if (r == 0)
		r = apply_board(config, error);
	if (r == 0)
		r = apply_entries(config, error);
	if (r < 0)
		return r;
	if (!*chip || strcasecmp(chip, "auto") == 0)
		snprintf(chip, PATH_MAX, "auto");
	if (!*config->module.bus.device)
		snprintf(config->module.bus.device, PATH_MAX, DEFAULT_SPI_DEVICE);
	fill_in_touch(&config->touch);
	fill_in_pwm_chip(config->module.backlight.pwm_chip);

	r = pins_resolve(config, error);
	if (r == 0)
		r = check_pwm_chip(config, error);
	if (r == 0)
		r = check_devices(config, error);
	if (r == 0)
		r = check_panel(config, error);
	if (r == 0)
		r = load_init(config, error);
	return r;
}
