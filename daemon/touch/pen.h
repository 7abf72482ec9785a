/*
 * Uses the PENIRQ line to tell when a resistive touch has ended, since the measured pressure may
 * take long to fall after a lift. The line is believed only once it has been low during the present
 * touch, so that a loose wire cannot end every touch at once.
 */
#pragma once

#include "chip.h"

enum pen_state {
	PEN_UNPROVEN, /* the line has not been low during this touch */
	PEN_DOWN,
	PEN_LIFTED, /* although there is pressure still */
};

/* Start from zeros. */
struct pen {
	enum pen_state state;
	bool changing; /* the last level disagreed with the state */
	struct contact contact;
};

/* Takes the contact by pressure, and PENIRQ's level after that reading. Updates pen->contact. */
void pen_feed(struct pen *pen, struct contact pressed, bool line_low);
