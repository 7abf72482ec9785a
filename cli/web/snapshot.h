/* What a person would see on the panel, copied from tftd's record. It never uses the bus. */
#pragma once

#include <stdbool.h>

#include "lcd.h"

/* Start from zeros. */
struct snapshot {
	unsigned int serial; /* counts the snapshots that have differed */
	char state[768];     /* JSON: the size, the shape, darkness, and what input there is */
	uint16_t *pixels;    /* RGB565 in screen coordinates; black while the panel is dark */
	size_t size;         /* of the pixels, in bytes */
};

/* Returns a negative errno, whose cause is in lcd_last_error() unless it is -ENOMEM. */
int snapshot_update(struct snapshot *snapshot, struct lcd *lcd);
void snapshot_finish(struct snapshot *snapshot);
