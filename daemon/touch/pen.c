#include "pen.h"

void pen_feed(struct pen *pen, struct contact pressed, bool line_low)
{
	if (!pressed.down || pen->state == PEN_UNPROVEN) {
		*pen = (struct pen){ .state = pressed.down && line_low ? PEN_DOWN : PEN_UNPROVEN,
			             .contact = pressed };
		return;
	}

	/* The touch panel bounces, so a change takes two readings in a row. */
	pen->changing = line_low != (pen->state == PEN_DOWN) && !pen->changing;
	if (pen->changing)
		return;
	pen->state = line_low ? PEN_DOWN : PEN_LIFTED;
	pen->contact = line_low ? pressed : (struct contact){ 0 };
}
