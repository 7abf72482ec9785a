/* The fbtft overlay, which names a controller or a module, and gives every pin. */
#include "importer.h"

#define DEFAULT_HZ (32 * MHZ)
#define SMALL_CHIP_WIDTH 128
#define SMALL_CHIP_HEIGHT 160

static void carry_glass(struct import *import, const struct fbtft_module *module,
                        const struct driver *driver)
{
	struct draft *draft = import->draft;
	int width = module->size.width ?: driver->size.width;
	int height = module->size.height ?: driver->size.height;
	int rotation = driver_rotation(driver, module->angle);
	bool is_bgr = driver->bgr_use == BGR_IS_ALWAYS_SET ||
	              module->is_bgr != (driver->bgr_use == BGR_CLEARS_BIT);
	bool is_small_square = width == SMALL_CHIP_WIDTH && height == SMALL_CHIP_WIDTH;

	draft_set(draft, "panel.controller", "%s", driver->controller);
	/* These are the sizes at rotate=0, but tutorials often give those of the turned picture. */
	draft_set(draft, "panel.size", "%dx%d", MIN(width, height), MAX(width, height));
	draft_set(draft, "panel.color_order", is_bgr ? "bgr" : "rgb");
	if (driver->inverts)
		draft_set(draft, "panel.invert", "yes");
	draft_set(draft, "panel.rotation", "%d", rotation);

	/*
	 * A square glass on these chips has one of several offsets. fbtft drew from address 0,0,
	 * which at 180 and 270 is the memory's far end.
	 */
	if (module->has_green_tab)
		draft_set(draft, "panel.offset", is_small_square ? "2,3" : "2,1");
	else if (is_small_square)
		draft_set(draft, "panel.offset", "0,%d",
		          rotation >= 180 ? SMALL_CHIP_HEIGHT - height : 0);
}

void carry_fbtft_module(struct import *import, const struct fbtft_module *module)
{
	const struct controller *controller = NULL;
	struct draft *draft = import->draft;
	const char *bus = module->bus_width == 9 ? "spi3" : "spi";

	if (module->driver)
		carry_glass(import, module, driver_find(module->driver));

	/* On a chip whose registers have 8 bits, wider ones mean a board with shift registers. */
	controller_find(import_setting(import, "panel.controller", ""), &controller, NULL);
	if (module->register_width == 16 && controller && controller->family != FAMILY_INDEX)
		bus = "waveshare";
	draft_set(draft, "bus.type", "%s", bus);

	/* fbtft never reads, so nothing says that the panel's SDO is wired. */
	draft_set(draft, "bus.read", "no");
	if (module->has_start_byte || module->bus_width == 9)
		draft_set(draft, "bus.dc", "none");
	carry_spi_mode(import, module->spi_mode & 2, module->spi_mode & 1);
	carry_clock(import, module->speed_hz ?: DEFAULT_HZ);
}

/* A name that is both a controller's and a module's is the controller's here. */
static struct fbtft_module find_module(struct overlay *overlay)
{
	struct fbtft_module module = { 0 };

	for (int i = 0; i < overlay->count; i++) {
		struct parameter *parameter = &overlay->parameters[i];
		const struct fbtft_module *named = fbtft_module_find(parameter->name);

		if (driver_find(parameter->name))
			module.driver = parameter->name;
		else if (named)
			module = *named;
		parameter->is_taken |= named || driver_find(parameter->name);
	}
	return module;
}

static int read_module(struct import *import, struct overlay *overlay, struct fbtft_module *module)
{
	const struct {
		const char *name;
		int min, max, *value;
	} numbers[] = {
		{ "width", SHORTEST_SIDE, LONGEST_SIDE, &module->size.width },
		{ "height", SHORTEST_SIDE, LONGEST_SIDE, &module->size.height },
		{ "buswidth", 8, 9, &module->bus_width },
		{ "regwidth", 8, 16, &module->register_width },
		{ "speed", SLOWEST_HZ, INT_MAX, &module->speed_hz },
	};
	int r = read_angle(import, overlay, &module->angle);

	for (size_t i = 0; r == 0 && i < ARRAY_SIZE(numbers); i++)
		r = overlay_number(overlay, numbers[i].name, numbers[i].min, numbers[i].max,
		                   numbers[i].value, import->error);
	if (overlay_take(overlay, "bgr"))
		module->is_bgr = overlay_flag(overlay, "bgr");
	module->has_start_byte |= overlay_flag(overlay, "startbyte");
	module->spi_mode |= 2 * overlay_flag(overlay, "cpol") + overlay_flag(overlay, "cpha");
	return r;
}

int import_fbtft_overlay(struct import *import, struct overlay *overlay)
{
	const struct directive *line = overlay->directive;
	struct fbtft_module module = find_module(overlay);
	char device[BOOT_WORD_SIZE];
	int r;

	if (!module.driver)
		return error_set(
			import->error, -ENOTSUP,
			"%s:%d: \"%s\" names no controller or display that tftd drives; tftd.conf(5) lists the controllers",
			line->file->path, line->number, line->value);
	r = read_module(import, overlay, &module);
	if (r < 0)
		return r;
	carry_fbtft_module(import, &module);
	overlay_spi_device(overlay, device);
	draft_set(import->draft, "bus.device", "%s", device);

	if (!entries_find(import->draft->entries, "bus.dc"))
		r = overlay_take(overlay, "dc_pin")
		            ? carry_pin(import, overlay, "dc_pin", "bus.dc")
		            : error_set(
				      import->error, -EINVAL,
				      "%s:%d: fbtft has no default for dc_pin; add it to that line",
				      line->file->path, line->number);
	if (r == 0)
		r = carry_pin(import, overlay, "reset_pin", "bus.reset");
	return r < 0 ? r : carry_pin(import, overlay, "led_pin", "backlight.pin");
}
