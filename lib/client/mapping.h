/* The memory of a handle's canvas. Nothing here talks to the daemon. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

#include "lcd.h"
#include "protocol.h"

enum mapping_state {
	MAPPING_SHARED,      /* it is the daemon's file, and the caller knows its size */
	MAPPING_PLACEHOLDER, /* an event gave a new size: private memory until the next request */
	MAPPING_WIPED,       /* a new size erased the drawing: the next present gets -ESTALE */
};

/* Why a canvas has arrived, which decides how much of the old one is copied to it. */
enum arrival {
	ARRIVAL_RESIZED, /* the same connection asked for the canvas of a new size */
	ARRIVAL_FORKED,  /* a child process has left its parent's connection for one of its own */
	ARRIVAL_PICTURE_KEPT, /* the daemon has restarted, and still has what was presented */
	ARRIVAL_PICTURE_LOST, /* this is the first connection, or the daemon has started afresh */
};

/* Start from zeros. Rectangles are in pixels of the canvas. */
struct mapping {
	enum mapping_state state;
	struct lcd_canvas canvas; /* lent to the caller, who may write to it; so it is never read */
	uint16_t *memory;
	int width, height;
	int side; /* the file has room for a square of this many pixels a side */
	ino_t inode;
	uint32_t serial;

	struct wire_rect presented;  /* the box around all that was shown from this canvas */
	struct wire_rect presenting; /* the box around the present that is under way, or empty */
};

/* Maps the file that came with a welcome. If the size is the same, the drawing moves along. */
int mapping_adopt(struct mapping *mapping, int fd, const struct reply_header *header,
                  const struct wire_welcome *welcome, enum arrival arrival);

/* Changes to a placeholder of a new size. Like the daemon, it keeps the top left corner. */
int mapping_use_placeholder(struct mapping *mapping, int width, int height);

/* Notes that the caller has learnt the canvas's size, and so needs no -ESTALE. */
void mapping_acknowledge(struct mapping *mapping);

/* Whether the daemon has another canvas for this handle. */
bool mapping_is_outdated(const struct mapping *mapping);

void mapping_finish(struct mapping *mapping);
