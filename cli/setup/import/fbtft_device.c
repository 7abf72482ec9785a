/*
 * The fbtft_device module of kernels before 5.4, with its companions flexfb and ads7846_device.
 * Their options stand in modprobe.d, /etc/modules, a shell script or cmdline.txt.
 */
#include <string.h>

#include "importer.h"
#include "number.h"
#include "words.h"

#define SPI0_CE0 8
#define SPI0_CE1 7

struct modules {
	struct options device, flexfb, touch;
	const char *origin; /* of fbtft_device's first line */
};

static void modules_finish(struct modules *modules)
{
	options_finish(&modules->device);
	options_finish(&modules->flexfb);
	options_finish(&modules->touch);
}

/* word starts with a module's name, and may go on with a "." and an option's. */
static struct options *module_named(struct modules *modules, const char *word)
{
	size_t length = strcspn(word, ".");
	const struct {
		const char *name;
		struct options *options;
	} names[] = { { "fbtft_device", &modules->device },
		      { "fbtft-device", &modules->device },
		      { "flexfb", &modules->flexfb },
		      { "ads7846_device", &modules->touch } };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (length == strlen(names[i].name) &&
		    strncasecmp(word, names[i].name, length) == 0)
			return names[i].options;
	return NULL;
}

static void gather(struct modules *modules, const struct entry *words)
{
	struct options *current = NULL;

	for (const struct entry *word = words; word; word = word->next) {
		struct options *named = module_named(modules, word->name);
		const char *option = strchr(word->name, '.');

		if (named == &modules->device && !modules->origin)
			modules->origin = word->origin;
		if (named && option && strcmp(option, ".conf") != 0)
			options_add(named, option + 1, word);
		else if (named || !*word->name || strchr(word->name, '>'))
			current = named;
		else if (current)
			options_add(current, word->name, word);
	}
}

/* ---- The pins ---- */

/* The data lines of a parallel bus, which are called db00 to db15. */
struct data_lines {
	int pins[16];
	int count;
};

static int carry_gpio(struct import *import, const char *name, int pin, struct data_lines *data)
{
	static const char *const keys[][2] = {
		{ "reset", "bus.reset" },    { "dc", "bus.dc" }, { "wr", "bus.wr" },
		{ "rd", "bus.rd" },          { "cs", "bus.cs" }, { "led", "backlight.pin" },
		{ "led_", "backlight.pin" },
	};
	int line;

	if (strncasecmp(name, "db", 2) == 0 &&
	    number_parse(name + 2, 0, ARRAY_SIZE(data->pins) - 1, &line) == 0) {
		data->pins[line] = pin;
		data->count = MAX(data->count, line + 1);
		return 0;
	}
	if (strcasecmp(name, "led_") == 0)
		draft_set(import->draft, "backlight.active_low", "yes");
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (strcasecmp(name, keys[i][0]) == 0) {
			draft_set(import->draft, keys[i][1], "%d", pin);
			return 0;
		}
	}
	return error_set(import->error, -ENOTSUP, "tftd has no use for a pin called \"%s\"", name);
}

static void carry_parallel_bus(struct import *import, const struct data_lines *data)
{
	static const char *const spi_keys[] = { "bus.device", "bus.speed_hz", "bus.mode" };
	AUTO_FREE char *list = NULL;

	for (int i = 0; i < data->count; i++) {
		AUTO_FREE char *pin = text_format("%d", data->pins[i]);

		list_append(&list, pin);
	}
	for (size_t i = 0; i < ARRAY_SIZE(spi_keys); i++)
		draft_unset(import->draft, spi_keys[i]);
	draft_set(import->draft, "bus.type", "8080");
	draft_set(import->draft, "bus.data", "%s", list);
}

/* gpios is a list such as "reset:25,dc:24". */
static int carry_gpios(struct import *import, const char *gpios)
{
	AUTO_FREE char *copy = or_exit(strdup(gpios));
	bool needs_no_dc = entries_find(import->draft->entries, "bus.dc");
	struct data_lines data = { 0 };
	char *rest = copy;
	long select;

	for (char *number; (number = strtok_r(rest, ",", &rest));) {
		const char *name = strsep(&number, ":");
		int pin;

		if (!number || number_parse(number, 0, HIGHEST_GPIO, &pin) < 0)
			return error_set(import->error, -EINVAL,
			                 "in gpios, %s needs a colon and a GPIO from 0 to %d", name,
			                 HIGHEST_GPIO);
		if (carry_gpio(import, name, pin, &data) < 0)
			return -ENOTSUP;
	}

	/* Tutorials name SPI's own chip select, which spidev drives. */
	select = strtol(import_setting(import, "bus.cs", "0"), NULL, 10);
	if (data.count)
		carry_parallel_bus(import, &data);
	else if (select == SPI0_CE0 || select == SPI0_CE1)
		draft_unset(import->draft, "bus.cs");
	if (needs_no_dc && !data.count)
		draft_set(import->draft, "bus.dc", "none");
	if (!entries_find(import->draft->entries, "bus.dc"))
		return error_set(import->error, -EINVAL, "gpios does not name the dc pin");
	return 0;
}

/* ---- The module ---- */

static int find_module(struct import *import, struct modules *modules, struct fbtft_module *module)
{
	const char *name = entries_value(modules->device.list, "name", NULL);
	const struct fbtft_module *named = name ? fbtft_module_find(name) : NULL;
	const struct driver *driver;

	if (!name)
		return error_set(
			import->error, -EINVAL,
			"%s: fbtft_device has no name= here; its options may be in a file of /etc/modprobe.d",
			modules->origin);
	if (named)
		*module = *named;
	else if (strcasecmp(name, "flexfb") == 0)
		*module = (struct fbtft_module){ .gpios = "reset:25,dc:24" };
	else if ((driver = driver_find(name + 3 * (strncasecmp(name, "fb_", 3) == 0))))
		*module = (struct fbtft_module){ .driver = driver->name, .gpios = "" };
	else
		return error_set(
			import->error, -ENOTSUP,
			"%s: name=%s is no controller or display that tftd drives; tftd.conf(5) lists the controllers",
			modules->origin, name);
	entries_remove(&modules->device.list, "name");
	return 0;
}

/* A size and a bus width count only for a custom device, and for flexfb. */
static int read_numbers(struct import *import, struct options *options, bool is_custom,
                        struct fbtft_module *module)
{
	int start_byte = module->has_start_byte;
	int bgr = -1;
	const struct {
		const char *name;
		int min, max, *value;
		bool is_read;
	} numbers[] = {
		{ "width", SHORTEST_SIDE, LONGEST_SIDE, &module->size.width, is_custom },
		{ "height", SHORTEST_SIDE, LONGEST_SIDE, &module->size.height, is_custom },
		{ "buswidth", 8, 16, &module->bus_width, is_custom },
		{ "regwidth", 8, 16, &module->register_width, !module->driver },
		{ "speed", SLOWEST_HZ, INT_MAX, &module->speed_hz, true },
		{ "mode", 0, 3, &module->spi_mode, true },
		{ "rotate", 0, 270, &module->angle, true },
		{ "bgr", -1, 1, &bgr, true },
		{ "startbyte", 0, UINT8_MAX, &start_byte, true },
	};
	int r = 0;

	for (size_t i = 0; r == 0 && i < ARRAY_SIZE(numbers); i++)
		if (numbers[i].is_read)
			r = options_take_number(options, numbers[i].name, numbers[i].min,
			                        numbers[i].max, numbers[i].value, import->error);
	module->is_bgr = bgr < 0 ? module->is_bgr : bgr;
	module->has_start_byte = start_byte;

	/* The oldest tutorials count quarter turns the other way round. */
	if (module->angle < 4)
		module->angle = (4 - module->angle) * 90 % 360;
	return r;
}

/* flexfb is given a sequence in place of a driver, and rotate only exchanges its sides. */
static int carry_flexfb(struct import *import, struct modules *modules, struct fbtft_module *module)
{
	struct size *size = &module->size;
	int window_kind = 0;
	int r = read_numbers(import, &modules->flexfb, true, module);

	if (r == 0)
		r = options_take_number(&modules->flexfb, "setaddrwin", 0, 3, &window_kind,
		                        import->error);
	if (r < 0)
		return r;
	if (window_kind || !options_take_flag(&modules->flexfb, "init") || !size->width ||
	    !size->height || !import->setup.path)
		return error_set(
			import->error, -ENOTSUP,
			"%s: flexfb is imported only from a file that also has its own line, with width, height and the init of a MIPI DCS chip",
			modules->origin);
	options_take_flag(&modules->flexfb, "nobacklight");
	if (module->angle % 180)
		*size = (struct size){ size->height, size->width };
	r = carry_init_file(import, import->setup.path, (struct area){ .size = *size });
	return r < 0 ? error_wrap(import->error, r, "%s: flexfb: ", modules->origin) : 0;
}

static int carry_touch(struct import *import, struct options *options)
{
	int bus = 0, select = 1, irq = GPIO_NONE;
	int r = options_take_number(options, "gpio_pendown", 0, HIGHEST_GPIO, &irq, import->error);

	if (r == 0)
		r = options_take_number(options, "busnum", 0, 6, &bus, import->error);
	if (r == 0)
		r = options_take_number(options, "cs", 0, 2, &select, import->error);
	options_take_flag(options, "model");
	draft_set(import->draft, "touch.type", "xpt2046");
	draft_set(import->draft, "touch.device", "/dev/spidev%d.%d", bus, select);
	if (irq != GPIO_NONE)
		draft_set(import->draft, "touch.irq", "%d", irq);
	carry_touch_axes(import,
	                 (struct touch_axes){ .swaps = options_take_flag(options, "swap_xy") });
	return r;
}

static int carry_device(struct import *import, struct modules *modules)
{
	struct options *options = &modules->device;
	struct fbtft_module module;
	int bus = 0, select = 0;
	int r = find_module(import, modules, &module);

	if (r == 0)
		r = read_numbers(import, options, options_take_flag(options, "custom"), &module);
	if (r == 0 && module.angle % 90)
		r = error_set(import->error, -EINVAL, "%s: rotate=%d is not 0, 90, 180 or 270",
		              modules->origin, module.angle);
	if (r == 0)
		r = options_take_number(options, "busnum", 0, 6, &bus, import->error);
	if (r == 0)
		r = options_take_number(options, "cs", 0, 2, &select, import->error);
	if (r == 0 && !module.driver)
		r = carry_flexfb(import, modules, &module);
	if (r < 0)
		return r;

	carry_fbtft_module(import, &module);
	draft_set(import->draft, "bus.device", "/dev/spidev%d.%d", bus, select);
	if (import->setup.path && options_take_flag(options, "init"))
		draft_set(import->draft, "panel.init", "%s", import->setup.path);
	r = carry_gpios(import, entries_value(options->list, "gpios", module.gpios));
	if (r < 0)
		return error_wrap(import->error, r, "%s: ", modules->origin);
	entries_remove(&options->list, "gpios");
	return modules->touch.list ? carry_touch(import, &modules->touch) : 0;
}

static void note_rest(struct import *import, const char *module, const struct options *options)
{
	AUTO_FREE char *names = options_list_rest(options);

	if (names)
		draft_note(import->draft, "Not carried over from %s: %s.", module, names);
}

int import_fbtft_device(struct import *import, const struct entry *words)
{
	struct modules modules = { 0 };
	int r = -ENOMSG;

	gather(&modules, words);
	if (modules.origin)
		r = carry_device(import, &modules);
	if (r == 0) {
		note_rest(import, "fbtft_device", &modules.device);
		note_rest(import, "flexfb", &modules.flexfb);
		note_rest(import, "ads7846_device", &modules.touch);
	}
	modules_finish(&modules);
	return r;
}
