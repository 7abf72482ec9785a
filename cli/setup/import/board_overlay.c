/* An overlay that is one board's. The board's file has the wiring, the driver and its rotate. */
#include <fnmatch.h>

#include "chips/layout.h"
#include "config/values.h"
#include "importer.h"

/* What an overlay does beyond speed and rotate, which they all have. */
struct board_overlay {
	const char *names;    /* an extended pattern of fnmatch(3) */
	const char *settings; /* in which the overlay differs from the board's file */
	const char *drm;      /* the driver that its drm parameter chooses */

	/* Its parameters for the touch chip's axes, and whether it swaps them without any. */
	const char *invert_x, *invert_y, *swap;
	bool is_swapped;
	bool is_calibrated; /* its vendor adds an X11 calibration, which the board's axes follow */

	bool has_size; /* it takes width and height */
	bool has_pwm;  /* it takes backlight-pwm */

	struct {
		const char *parameter, *key;
	} pins[3];
	struct {
		const char *parameter, *on, *off; /* settings */
	} flags[2];
};

#define ADAFRUIT_PINS                                                                              \
	.pins = { { "dc_pin", "bus.dc" },                                                          \
		  { "reset_pin", "bus.reset" },                                                    \
		  { "led_pin", "backlight.pin" } }
#define ADAFRUIT_AXES .invert_x = "touch-invx", .invert_y = "touch-invy", .swap = "touch-swapxy"
#define BGR_FLAG "bgr", "panel.color_order=bgr", "panel.color_order=rgb"

/* The first whose names fit applies. */
static const struct board_overlay overlays[] = {
	/* Raspberry Pi's */
	{ .names = "adafruit18",
	  ADAFRUIT_PINS,
	  .flags = { { "green", "panel.offset=2,1 panel.memory=132x162" }, { BGR_FLAG } } },
	{ .names = "adafruit-st7735r",
	  ADAFRUIT_PINS,
	  .flags = { { "128x128",
	               "panel.size=128x128 panel.offset=2,3 panel.memory=132x132 panel.color_order=bgr" } } },
	{ .names = "sainsmart18", ADAFRUIT_PINS, .flags = { { BGR_FLAG } } },
	{ .names = "hy28[ab]*",
	  .pins = { { "resetgpio", "bus.reset" }, { "ledgpio", "backlight.pin" } } },
	{ .names = "media-center", .swap = "swapxy", .pins = { { "backlight", "backlight.pin" } } },
	/* The TFT Bonnet uses it too, and has a button where the Mini PiTFT has its backlight. */
	{ .names = "minipitft13", .settings = "backlight.pin=26", .has_size = true },
	{ .names = "piscreen",
	  .drm = "rpi-lcd-35",
	  .invert_x = "invx",
	  .invert_y = "invy",
	  .swap = "swapxy",
	  .is_swapped = true },
	{ .names = "pitft2[28]*", .drm = "yx240qv29", ADAFRUIT_AXES },
	{ .names = "pitft35-resistive", .drm = "yx350hv15", ADAFRUIT_AXES },
	{ .names = "@(rpi|watterott)-display",
	  .drm = "mi0283qt",
	  .has_pwm = true,
	  .swap = "swapxy",
	  .pins = { { "backlight", "backlight.pin" } } },
	{ .names = "tinylcd35",
	  .pins = { { "touchgpio", "touch.irq" } },
	  .flags = { { "touch", "touch.type=xpt2046 touch.irq=5" } } },

	/* Vendors' */
	{ .names = "drm-st7789v_240x320", .settings = "backlight.pin=12", .has_size = true },
	{ .names = "@(drm-*|gc9a01|waveshare28*)", .has_size = true },
	/* fbtft only looks whether these have the property bgr, so even bgr=0 changes nothing. */
	{ .names = "*",
	  .invert_x = "invertx",
	  .invert_y = "inverty",
	  .swap = "swapxy",
	  .is_calibrated = true,
	  .flags = { { "bgr" } } },
};

static int carry_rotation(struct import *import, struct overlay *overlay,
                          const struct board_overlay *facts, const struct driver *driver)
{
	int angle = (int)strtol(import_setting(import, "board.overlay_rotate", "0"), NULL, 10);
	int r;

	/* DRM reads a property of another name, to which the overlay gives no default. */
	if (facts->drm && overlay_flag(overlay, "drm")) {
		driver = driver_find(facts->drm);
		angle = 0;
	}
	r = read_angle(import, overlay, &angle);
	if (r == 0)
		draft_set(import->draft, "panel.rotation", "%d", driver_rotation(driver, angle));
	return r;
}

/* Another glass than the board's lies where a glass of its size usually does. */
static int carry_size(struct import *import, struct overlay *overlay)
{
	const struct controller *controller;
	struct panel_settings glass = { 0 };
	struct size *size = &glass.size;
	struct size own, offset;
	int r;

	if (controller_find(import_setting(import, "panel.controller", ""), &controller, NULL) < 0)
		return 0;
	own = controller->memories[0];
	value_pair(import_setting(import, "panel.size", ""), 1, &own, NULL);
	*size = own;
	r = overlay_number(overlay, "width", SHORTEST_SIDE, LONGEST_SIDE, &size->width,
	                   import->error);
	if (r == 0)
		r = overlay_number(overlay, "height", SHORTEST_SIDE, LONGEST_SIDE, &size->height,
		                   import->error);
	*size = (struct size){ MIN(size->width, size->height), MAX(size->width, size->height) };
	if (r < 0 || (size->width == own.width && size->height == own.height))
		return r;
	offset = layout_offset(controller, &glass);
	draft_set(import->draft, "panel.size", "%dx%d", size->width, size->height);
	draft_set(import->draft, "panel.offset", "%d,%d", offset.width, offset.height);
	return 0;
}

/* Without such a parameter the board's own axes stay, as tftd turns them with the picture. */
static void carry_axes(struct import *import, struct overlay *overlay,
                       const struct board_overlay *facts)
{
	bool is_landscape = strtol(import_setting(import, "panel.rotation", "0"), NULL, 10) % 180;
	bool board_swaps = board_file_flag(import->draft->board, "touch.swap_xy");
	bool asks_to_swap = overlay_flag(overlay, facts->swap);
	struct touch_axes axes = { .inverts_x = overlay_flag(overlay, facts->invert_x),
		                   .inverts_y = overlay_flag(overlay, facts->invert_y),
		                   .swaps = asks_to_swap != facts->is_swapped };

	/* A swap that only follows the rotation says nothing of which way the axes run. */
	if (facts->is_calibrated && board_swaps != is_landscape)
		asks_to_swap = false;
	if ((axes.inverts_x || axes.inverts_y || asks_to_swap) &&
	    *import_setting(import, "touch.type", ""))
		carry_touch_axes(import, axes);
}

static int carry_wiring(struct import *import, struct overlay *overlay,
                        const struct board_overlay *facts)
{
	int speed_hz = 0;
	int r = overlay_number(overlay, "speed", SLOWEST_HZ, INT_MAX, &speed_hz, import->error);

	if (speed_hz)
		carry_clock(import, speed_hz);
	for (size_t i = 0; r == 0 && i < ARRAY_SIZE(facts->pins) && facts->pins[i].key; i++)
		r = carry_pin(import, overlay, facts->pins[i].parameter, facts->pins[i].key);
	if (r == 0 && facts->has_pwm && overlay_flag(overlay, "backlight-pwm") &&
	    draft_dim_backlight(import->draft, import->error) < 0)
		return error_wrap(import->error, -EINVAL, "%s:%d: ", overlay->directive->file->path,
		                  overlay->directive->number);
	return r;
}

int import_board_overlay(struct import *import, struct overlay *overlay,
                         const struct board_file *board)
{
	const struct driver *driver =
		driver_find(entries_value(board->entries, "board.overlay_driver", ""));
	const struct board_overlay *facts = overlays;
	int r;

	carry_board(import, board);
	if (!driver)
		return 0;
	while (fnmatch(facts->names, overlay->name, FNM_EXTMATCH) != 0)
		facts++;

	carry_settings(import, facts->settings);
	for (size_t i = 0; i < ARRAY_SIZE(facts->flags) && facts->flags[i].parameter; i++)
		if (overlay_take(overlay, facts->flags[i].parameter))
			carry_settings(import, overlay_flag(overlay, facts->flags[i].parameter)
			                               ? facts->flags[i].on
			                               : facts->flags[i].off);
	r = carry_rotation(import, overlay, facts, driver);
	if (r == 0 && facts->has_size)
		r = carry_size(import, overlay);
	if (r < 0)
		return r;
	carry_axes(import, overlay, facts);
	return carry_wiring(import, overlay, facts);
}
