#include "keys.h"

#include <string.h>

#include "board_file.h"
#include "str.h"
#include "textfile.h"
#include "values.h"

#define SLOWEST_SPI_HZ 10000
#define FASTEST_SPI_HZ 250000000
#define SECONDS_A_DAY 86400

struct key;

typedef int parser(const struct key *key, const char *text, void *target, struct error *error);

struct key {
	const char *name;
	size_t offset;
	parser *parse;
	const char *const *choices;
	const struct unit *units;
	int min, max;
};

static const struct unit no_unit[] = { { 0 } };
static const struct unit hertz[] = { { "Hz", 1 },    { "kHz", 1e3 }, { "k", 1e3 },
	                             { "MHz", 1e6 }, { "M", 1e6 },   { 0 } };
static const struct unit nanoseconds[] = { { "ns", 1 }, { "us", 1e3 }, { "\u00B5s", 1e3 }, { 0 } };
static const struct unit seconds[] = { { "seconds", 1 }, { "s", 1 }, { "min", 60 }, { 0 } };
static const struct unit percent[] = { { "percent", 1 }, { "%", 1 }, { 0 } };
static const struct unit degrees[] = { { "degrees", 1 }, { "deg", 1 }, { "\u00B0", 1 }, { 0 } };

/* Each is in the order of its enum. */
static const char *const color_orders[] = { "auto", "rgb", "bgr", NULL };
static const char *const depths[] = { "auto", "16", "18", NULL };
static const char *const shapes[] = { "rect", "round", NULL };
static const char *const motions[] = { "auto", "exact", NULL };
static const char *const syncs[] = { "auto", "off", NULL };
static const char *const exits[] = { "auto", "dark", "keep", NULL };
static const char *const gpio_accesses[] = { "auto", "libgpiod", "mmap", NULL };
static const char *const interfaces[] = { "8080-I", "8080-II", NULL };

/* For panel.board, which config_resolve() has replaced by the board's keys by now. */
static int parse_nothing(UNUSED const struct key *key, UNUSED const char *text, UNUSED void *target,
                         UNUSED struct error *error)
{
	return 0;
}

static int parse_choice(const struct key *key, const char *text, void *target, struct error *error)
{
	return value_choice(text, key->choices, target, error);
}

/* Into a bool, which is true for the second of two choices. */
static int parse_either(const struct key *key, const char *text, void *target, struct error *error)
{
	int index = 0;
	int r = value_choice(text, key->choices, &index, error);

	*(bool *)target = index;
	return r;
}

static int parse_boolean(UNUSED const struct key *key, const char *text, void *target,
                         struct error *error)
{
	return value_boolean(text, target, error);
}

static int parse_quantity(const struct key *key, const char *text, void *target,
                          struct error *error)
{
	return value_quantity(text, key->units, key->min, key->max, target, error);
}

static int parse_touch_type(UNUSED const struct key *key, const char *text, void *target,
                            struct error *error)
{
	return touch_type_parse(text, target, error);
}

static int parse_pin(UNUSED const struct key *key, const char *text, void *target,
                     struct error *error)
{
	return value_pin(text, target, error);
}

static int parse_pair(const struct key *key, const char *text, void *target, struct error *error)
{
	return value_pair(text, key->min, target, error);
}

static int parse_name(UNUSED const struct key *key, const char *text, void *target,
                      struct error *error)
{
	if (snprintf(target, PATH_MAX, "%s", text) >= PATH_MAX)
		return error_set(error, -ENAMETOOLONG, "the value is longer than %d characters",
		                 PATH_MAX - 1);
	return 0;
}

/* As parse_name(), but keys_apply() first makes it relative to the configuration file. */
static int parse_path(const struct key *key, const char *text, void *target, struct error *error)
{
	return parse_name(key, text, target, error);
}

static int parse_spi_speed(UNUSED const struct key *key, const char *text, void *target,
                           struct error *error)
{
	int megahertz;

	if (value_quantity(text, no_unit, 1, FASTEST_SPI_HZ / 1000000, &megahertz, NULL) == 0)
		return error_set(error, -EINVAL,
		                 "%s is ambiguous, as a bare number is in Hz; write %dMHz", text,
		                 megahertz);
	return value_quantity(text, hertz, SLOWEST_SPI_HZ, FASTEST_SPI_HZ, target, error);
}

static int parse_spi_mode(UNUSED const struct key *key, const char *text, void *target,
                          struct error *error)
{
	int *mode = target;

	if (value_quantity(text, no_unit, 0, 3, mode, NULL) < 0 || *mode % 3)
		return error_set(error, -EINVAL,
		                 "\"%s\" is not 0 or 3, the modes that these controllers take",
		                 text);
	return 0;
}

static int parse_rotation(UNUSED const struct key *key, const char *text, void *target,
                          struct error *error)
{
	int *rotation = target;

	if (value_quantity(text, degrees, 0, 270, rotation, NULL) < 0 || *rotation % 90)
		return error_set(error, -EINVAL, "\"%s\" is not 0, 90, 180 or 270 degrees", text);
	return 0;
}

static int parse_controller(UNUSED const struct key *key, const char *text, void *target,
                            struct error *error)
{
	const struct controller **controller = target;

	*controller = NULL;
	return strcasecmp(text, "auto") == 0 ? 0 : controller_find(text, controller, error);
}

static int parse_bus_type(UNUSED const struct key *key, const char *text, void *target,
                          struct error *error)
{
	const char *names[1 + BUS_TYPE_COUNT + 1] = { "sim" };
	struct config *config = target;
	int index;
	int r;

	memcpy(names + 1, bus_type_names, BUS_TYPE_COUNT * sizeof(names[0]));
	r = value_choice(text, names, &index, error);
	if (r < 0)
		return r;
	config->simulated = index == 0;
	config->module.bus.type = config->simulated ? BUS_8080 : index - 1;
	return 0;
}

static int parse_data(UNUSED const struct key *key, const char *text, void *target,
                      struct error *error)
{
	struct bus_settings *bus = target;
	int r = value_pins(text, bus->data, BUS_MAX_WIDTH, &bus->width, error);

	if (r == 0 && bus->width != 8 && bus->width != 9 && bus->width != 16 && bus->width != 18)
		return error_set(error, -EINVAL, "the bus has 8, 9, 16 or 18 data lines, not %d",
		                 bus->width);
	return r;
}

#define AT(member) .offset = offsetof(struct config, member)
#define PANEL(member) .name = "panel." #member, AT(module.panel.member)
#define BUS(member) .name = "bus." #member, AT(module.bus.member)
#define BACKLIGHT(member) .name = "backlight." #member, AT(module.backlight.member)
#define TOUCH(member) .name = "touch." #member, AT(touch.member)
#define QUANTITY(unit_list, least, most)                                                           \
	.parse = parse_quantity, .units = (unit_list), .min = (least), .max = (most)

static const struct key keys[] = {
	{ .name = "panel.board", .parse = parse_nothing },
	{ PANEL(controller), .parse = parse_controller },
	{ PANEL(rotation), .parse = parse_rotation },
	{ PANEL(mirror), .parse = parse_boolean },
	{ PANEL(invert), .parse = parse_boolean },
	{ PANEL(color_order), .parse = parse_choice, .choices = color_orders },
	{ PANEL(depth), .parse = parse_choice, .choices = depths },
	{ PANEL(size), .parse = parse_pair, .min = PANEL_MIN_SIDE },
	{ .name = "panel.shape", AT(module.panel.round), .parse = parse_either, .choices = shapes },
	{ PANEL(offset), .parse = parse_pair },
	{ PANEL(memory), .parse = parse_pair, .min = PANEL_MIN_SIDE },
	{ .name = "panel.init", AT(init_path), .parse = parse_path },
	{ .name = "panel.splash", AT(splash_path), .parse = parse_path },
	{ PANEL(start_only), .parse = parse_boolean },
	{ PANEL(scroll), .parse = parse_boolean },
	{ .name = "panel.motion",
	  AT(module.panel.exact_motion),
	  .parse = parse_either,
	  .choices = motions },
	{ .name = "panel.sync",
	  AT(module.panel.unsynced),
	  .parse = parse_either,
	  .choices = syncs },
	{ PANEL(on_exit), .parse = parse_choice, .choices = exits },
	{ PANEL(check_seconds), QUANTITY(seconds, 0, SECONDS_A_DAY) },
	{ PANEL(refresh_seconds), QUANTITY(seconds, 0, SECONDS_A_DAY) },

	{ .name = "bus.type", .parse = parse_bus_type },
	{ BUS(chip), .parse = parse_name },
	{ .name = "bus.gpio",
	  AT(module.bus.access),
	  .parse = parse_choice,
	  .choices = gpio_accesses },
	{ BUS(interface), .parse = parse_choice, .choices = interfaces },
	{ .name = "bus.data", AT(module.bus), .parse = parse_data },
	{ BUS(wr), .parse = parse_pin },
	{ BUS(dc), .parse = parse_pin },
	{ BUS(rd), .parse = parse_pin },
	{ BUS(cs), .parse = parse_pin },
	{ BUS(reset), .parse = parse_pin },
	{ BUS(te), .parse = parse_pin },
	{ BUS(read), .parse = parse_boolean },
	{ BUS(write_ns), QUANTITY(nanoseconds, 0, 100000) },
	{ BUS(device), .parse = parse_path },
	{ BUS(mode), .parse = parse_spi_mode },
	{ BUS(speed_hz), .parse = parse_spi_speed },
	{ BUS(read_speed_hz), .parse = parse_spi_speed },

	{ BACKLIGHT(pin), .parse = parse_pin },
	{ BACKLIGHT(touch_gpio), .parse = parse_pin },
	{ BACKLIGHT(active_low), .parse = parse_boolean },
	{ BACKLIGHT(pwm_chip), .parse = parse_name },
	{ BACKLIGHT(pwm_channel), QUANTITY(no_unit, 0, 63) },
	{ BACKLIGHT(pwm_hz), QUANTITY(hertz, 1, 1000000) },
	{ BACKLIGHT(pwm_pin), .parse = parse_pin },
	{ BACKLIGHT(brightness), QUANTITY(percent, 0, 100) },
	{ BACKLIGHT(idle_seconds), QUANTITY(seconds, 0, SECONDS_A_DAY) },

	{ TOUCH(type), .parse = parse_touch_type },
	{ TOUCH(device), .parse = parse_path },
	{ TOUCH(irq), .parse = parse_pin },
	{ TOUCH(reset), .parse = parse_pin },
	{ TOUCH(uinput), .parse = parse_boolean },
	{ TOUCH(threshold), QUANTITY(no_unit, 1, 255) },
	{ TOUCH(swap_xy), .parse = parse_boolean },
	{ TOUCH(flip_x), .parse = parse_boolean },
	{ TOUCH(flip_y), .parse = parse_boolean },
	{ TOUCH(calibration), .parse = parse_path },

	{ .name = "sim.bus", AT(simulated_bus), .parse = parse_choice, .choices = bus_type_names },
};

void keys_set_defaults(struct config *config)
{
	config->simulated = true;
	config->module = (struct module){
		.bus = {
			.chip = "auto",
			.wr = GPIO_NONE,
			.dc = GPIO_NONE,
			.rd = GPIO_NONE,
			.cs = GPIO_NONE,
			.reset = GPIO_NONE,
			.te = GPIO_NONE,
			.read = true,
			.write_ns = BUS_DEFAULT,
			.speed_hz = BUS_DEFAULT,
			.read_speed_hz = BUS_DEFAULT,
		},
		.panel = { .start_only = true, .scroll = true, .check_seconds = 2 },
		.backlight = { .pin = GPIO_NONE, .touch_gpio = GPIO_NONE, .pwm_pin = GPIO_NONE, .pwm_hz = 1000, .brightness = 100 },
	};
	config->touch =
		(struct touch_settings){ .irq = GPIO_NONE, .reset = GPIO_NONE, .uinput = true };
}

static const struct key *find_key(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (strcmp(keys[i].name, name) == 0)
			return &keys[i];
	return NULL;
}

const char *keys_simulator_key(const struct entry *entry)
{
	if (find_key(entry->name) ||
	    entry->name[strspn(entry->name, "abcdefghijklmnopqrstuvwxyz0123456789_.")])
		return NULL;
	return after_prefix(entry->name, "sim.");
}

static int explain_unknown(const char *name, struct error *error)
{
	const char *dot = strchr(name, '.');
	int section_length = (int)(dot - name);
	const char *elsewhere = NULL;
	char list[ERROR_MAX] = "";

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		const char *known = keys[i].name;

		if (strncmp(known, name, section_length + 1) == 0)
			str_append(list, sizeof(list), ", ", "%s", known + section_length + 1);
		else if (!elsewhere && strcmp(strchr(known, '.'), dot) == 0)
			elsewhere = known;
	}
	if (!*list)
		return error_set(
			error, -EINVAL,
			"unknown section [%.*s]; the sections are panel, bus, backlight, touch, buttons, keys and sim",
			section_length, name);
	if (elsewhere)
		return error_set(error, -EINVAL,
		                 "unknown key \"%s\" in [%.*s]; it belongs in [%.*s]", dot + 1,
		                 section_length, name, (int)strcspn(elsewhere, "."), elsewhere);
	return error_set(error, -EINVAL, "unknown key \"%s\" in [%.*s], which takes %s", dot + 1,
	                 section_length, name, list);
}

int keys_apply(struct config *config, const struct entry *entry, struct error *error)
{
	const struct key *key = find_key(entry->name);
	const char *value = entry->value;
	AUTO_FREE char *text = NULL;
	bool relative;
	int r;

	if ((entry->from_board && entry_describes_board(entry)) || entry_is_for_buttons(entry))
		return 0;
	if (!key)
		return keys_simulator_key(entry) ? 0 : explain_unknown(entry->name, error);

	relative = key->parse == parse_path && entry->from_file && *value && *value != '/';
	if (asprintf(&text, "%s%s", relative ? config->folder : "", value) < 0)
		return error_no_memory(error);

	/* A comment needs no blank before it, except in a name or path, which may hold these. */
	if (key->parse != parse_path && key->parse != parse_name && entry->from_file)
		text[strcspn(text, "#;/")] = '\0';

	r = key->parse(key, key->parse == parse_path ? text : textfile_trim(text),
	               (char *)config + key->offset, error);
	return r < 0 ? error_wrap(error, r, "%s: ", key->name) : 0;
}
