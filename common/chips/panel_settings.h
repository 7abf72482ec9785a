/* What the module is: the [panel] section of the configuration. */
#pragma once

#include <limits.h>
#include <stdbool.h>

#include "bus_settings.h"
#include "controller.h"

#define PANEL_MIN_SIDE 8

enum color_order {
	COLOR_ORDER_USUAL,
	COLOR_ORDER_RGB,
	COLOR_ORDER_BGR,
};

enum depth {
	DEPTH_FASTEST,
	DEPTH_16,
	DEPTH_18,
};

enum on_exit {
	ON_EXIT_AUTO, /* dark if the machine is going down */
	ON_EXIT_DARK,
	ON_EXIT_KEEP,
};

/* What was found when the panel was first opened, since it may not answer the next time. */
struct panel_findings {
	bool is_set;
	bool standard_only; /* no vendor commands */
	bool start_byte;
};

struct panel_settings {
	const struct controller *controller; /* NULL to go by the ID */
	int rotation;
	bool mirror, invert;
	bool round; /* the glass is the circle that fits the screen */
	enum color_order color_order;
	enum depth depth;
	struct size size;     /* zeros for the controller's usual glass */
	struct size offset;   /* in the column and page addresses of rotation 0 */
	struct size memory;   /* zeros to infer it from the glass */
	struct sequence init; /* empty for the controller's own */
	bool start_only, scroll;
	bool exact_motion;   /* every frame is sent whole, however slow the bus */
	bool unsynced;       /* updates are not timed against the scan */
	int check_seconds;   /* between looks at the status registers; 0 for never */
	int refresh_seconds; /* between repaints, where those cannot be read; 0 for never */

	enum on_exit on_exit;

	/* Whether the configuration has these keys. If not, the chip's row or a probe decides. */
	bool invert_given, offset_given, start_only_given;

	struct panel_findings findings;
};
