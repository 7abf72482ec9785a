/* The touch screen: from a chip's readings to events in screen coordinates. */
#pragma once

#include <systemd/sd-event.h>

#include "chips/touch_settings.h"
#include "io/host.h"
#include "report.h"

/* The picture is mirrored left to right first, and then turned clockwise on the glass. */
struct touch_screen {
	int width, height; /* of the screen as clients see it */
	int rotation;
	bool mirror;
};

/* A mirror shows the part source of the system's screen in the box shown of the panel. */
struct touch_mapping {
	struct wire_rect shown, source;
	int32_t source_width, source_height;
};

struct calibration;
struct touch;

typedef void touch_handler(const struct wire_event *event, void *data);

/*
 * Fails only for lack of memory: a chip that is missing or fails is logged, reported and tried
 * again. gpio_chip is a name for gpio_chip_open(). The arguments must outlive the result.
 */
int touch_create(sd_event *loop, struct host *host, const char *gpio_chip,
                 const struct touch_settings *settings, struct touch_screen screen,
                 touch_handler *handler, void *data, struct touch **touch);
void touch_destroy(struct touch *touch);

/* Lifts every finger, and clears the mapping. */
void touch_set_screen(struct touch *touch, struct touch_screen screen);

/*
 * The system's touchscreen has an axis step for each pixel, so a quarter turn replaces the device.
 * While the axes are held it stays, since the programs on a screen or a mirror have it open.
 */
void touch_hold_axes(struct touch *touch, bool held);

/*
 * Keeps a finger from the system's touchscreen until it lifts. Call it from the handler, for a
 * WIRE_EVENT_TOUCH_DOWN. The handler still gets the finger's other events.
 */
void touch_claim(struct touch *touch, int point);

/*
 * Acts as if a finger were at this place in screen coordinates, or had lifted. The handler gets its
 * events, and the system's touchscreen does not. The arguments come from a client, and are checked.
 */
int touch_simulate(struct touch *touch, int point, bool down, int x, int y, struct error *error);

/*
 * Makes the system's touchscreen follow a mirror, or with NULL the whole panel again. A touch that
 * begins beside the picture is not passed on. The mapping is a client's, and may be nonsense.
 */
int touch_set_mapping(struct touch *touch, const struct touch_mapping *mapping,
                      struct error *error);

/*
 * Drives the one GPIO of the chip that is in use, such as a PiTFT's backlight. It does not wait:
 * the level is written at once, again whenever the chip comes back, and before touch_destroy()
 * ends.
 */
void touch_set_gpio(struct touch *touch, int number, bool level);

/* Adds "touch" and, where there is one, "touch_state" and more to ili-cli info. */
void touch_describe(const struct touch *touch, struct report *report);

/*
 * The first step of lcd_calibrate_touch(); it changes nothing. The samples are a client's, and may
 * be nonsense. calibration_save() comes next, off the event loop, and then touch_adopt().
 */
int touch_fit(const struct touch *touch, const struct wire_sample *samples, size_t count,
              struct calibration *calibration, struct report *report, struct error *error);
void touch_adopt(struct touch *touch, const struct calibration *calibration);
