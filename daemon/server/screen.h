/*
 * What the panel is to show: the base picture with the layers above it. Both are in files that
 * systemd keeps across a crash. Every change is composed here and handed to the refresh thread.
 */
#pragma once

#include "compositor/stack.h"
#include "passed_fds.h"
#include "refresh/refresh.h"

struct screen {
	struct refresh *refresh;
	struct size glass;
	int side; /* the longer one */
	bool round;
	bool resumed;

	struct picture_file *file;
	struct surface base; /* its pixels are in that file */
	struct stack stack;
	bool is_idle, is_shut_down; /* either darkens the screen, whatever the stored state says */

	/* The base and the visible layers, and for each of those its place among the others. */
	struct plane planes[1 + PROTOCOL_MAX_LAYERS];
	int64_t ranks[1 + PROTOCOL_MAX_LAYERS];
	size_t plane_count;
	uint16_t *composed; /* in use only while a layer is visible */

	int *done_to; /* for each row, the column up to which change_rects() has come */

	/* May be NULL. It is called whenever the refresh thread has been given something new. */
	void (*on_change)(void *data);
	void *on_change_data;
};

/* Takes over the last run's files where they still fit. Finish the screen even if this fails. */
int screen_init(struct screen *screen, struct refresh *refresh, struct size glass, bool round,
                struct output_state configured, struct passed_fds *passed, struct error *error);
void screen_finish(struct screen *screen);

struct output_state screen_get_state(const struct screen *screen);

/* When the screen's shape changes, the base keeps its top left corner and the rest is black. */
void screen_set_state(struct screen *screen, struct output_state state);

/*
 * An idle screen is shown as at brightness 0, and one that is shut down as with its power off.
 * Unlike the state, neither is kept for the next run.
 */
void screen_set_idle(struct screen *screen, bool is_idle);
void screen_shut_down(struct screen *screen);

/* Whether a person sees nothing of the picture, for any of those reasons. */
bool screen_is_dark(const struct screen *screen);

/* From a canvas to its surface. The rectangles, PROTOCOL_MAX_RECTS at most, are clipped. */
void screen_present(struct screen *screen, const struct canvas *canvas,
                    const struct wire_rect *rects, size_t count);

/* Call this after each change to the stack. */
void screen_restack(struct screen *screen);

/* Of the composed picture. The area must lie on the screen. */
void screen_copy(const struct screen *screen, struct wire_rect area, uint16_t *pixels);
