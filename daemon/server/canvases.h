/*
 * The files that clients draw on. A client that asks for one has its own; the others, which were
 * written before that could be asked, share one that systemd keeps for them across a crash.
 */
#pragma once

#include "screen.h"

struct shared_canvas {
	struct canvas canvas; /* retired while nobody needs it */
	int fd;
	uint32_t serial; /* of the size that it was made for */
	int users;
	uint64_t awaited_until_ns; /* the last run's clients may still be drawing on it */
};

/* Gives the canvas a new file with the surface's pixels. Returns its descriptor. */
int canvas_renew(struct canvas *canvas, struct surface *surface, int side, struct error *error);
void canvas_finish(struct canvas *canvas);

/* Clears the retired flag, which a client may have set by writing past its pixels. */
void canvas_confirm(struct canvas *canvas);

void shared_canvas_init(struct shared_canvas *shared, struct screen *screen,
                        struct passed_fds *passed);

/* Leaves systemd's copy alone. */
void shared_canvas_finish(struct shared_canvas *shared);

/* Brings it up to date, and returns a descriptor for the caller to close. */
int shared_canvas_open(struct shared_canvas *shared, struct screen *screen, struct error *error);

/* Retires the shared canvas if no client uses it, since it costs each present a copy. */
void shared_canvas_prune(struct shared_canvas *shared);
