/* An overlay for a touch chip alone, which stands beside the display's. */
#include <string.h>

#include "importer.h"

static const struct touch_overlay {
	const char *name;
	const char *type;                                     /* for touch.type */
	const char *settings;                                 /* its defaults */
	const char *irq, *reset, *invert_x, *invert_y, *swap; /* its parameters */
	bool is_inverted; /* both axes are, unless a parameter says otherwise */
	bool has_select;  /* it can be put on any chip select */
} overlays[] = {
	{ .name = "ads7846",
	  .type = "xpt2046",
	  .irq = "penirq",
	  .swap = "swapxy",
	  .has_select = true },
	{ .name = "goodix",
	  .type = "gt911",
	  .settings = "touch.irq=4 touch.reset=17",
	  .irq = "interrupt",
	  .reset = "reset" },
	/* goodtft's */
	{ .name = "ft6236",
	  .type = "ft6336",
	  .settings = "touch.irq=17",
	  .invert_x = "invx",
	  .invert_y = "invy",
	  .swap = "swapxy",
	  .is_inverted = true },
	/* Adafruit's */
	{ .name = "touch-ft6236",
	  .type = "ft6336",
	  .settings = "touch.irq=24",
	  .invert_x = "touch-invx",
	  .invert_y = "touch-invy",
	  .swap = "touch-swapxy" },
	{ .name = "touch-stmpe",
	  .type = "stmpe610",
	  .settings = "touch.irq=24 backlight.touch_gpio=2" },
};

static const struct touch_overlay *find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(overlays); i++)
		if (strcmp(overlays[i].name, name) == 0)
			return &overlays[i];
	return NULL;
}

const char *overlay_touch_type(const char *name)
{
	return find(name) ? find(name)->type : NULL;
}

/* Returns false if the chip select is the panel's own. */
static bool carry_select(struct import *import, struct overlay *overlay)
{
	char device[BOOT_WORD_SIZE];

	overlay_spi_device(overlay, device);
	if (strcmp(device, import_setting(import, "bus.device", "/dev/spidev0.0")) == 0) {
		draft_note(import->draft,
		           "The %s is not carried over, as it has the panel's own chip select.",
		           overlay->name);
		return false;
	}
	if (strcmp(device, "/dev/spidev0.1") != 0 || !import->draft->board)
		draft_set(import->draft, "touch.device", "%s", device);
	return true;
}

int import_touch_overlay(struct import *import, struct overlay *overlay)
{
	const struct touch_overlay *facts = find(overlay->name);
	int r = 0;

	if (facts->has_select && !carry_select(import, overlay))
		return 0;

	/* A board that has this chip knows its axes better: its vendor's script calibrated them. */
	if (strcmp(import_setting(import, "touch.type", ""), facts->type) != 0) {
		draft_set(import->draft, "touch.type", "%s", facts->type);
		carry_settings(import, facts->settings);
		carry_touch_axes(import,
		                 (struct touch_axes){
					 .inverts_x = overlay_flag(overlay, facts->invert_x) !=
		                                      facts->is_inverted,
					 .inverts_y = overlay_flag(overlay, facts->invert_y) !=
		                                      facts->is_inverted,
					 .swaps = overlay_flag(overlay, facts->swap),
				 });
	}

	/* tftd looks for a chip at each of its addresses. */
	overlay_take(overlay, "addr");
	if (facts->irq)
		r = carry_pin(import, overlay, facts->irq, "touch.irq");
	return r == 0 && facts->reset ? carry_pin(import, overlay, facts->reset, "touch.reset") : r;
}
