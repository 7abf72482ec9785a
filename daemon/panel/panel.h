/*
 * A display controller on a bus. After a failure of the bus, further calls do nothing. So the calls
 * that only write return no status, and panel_flush() reports the first failure.
 */
#pragma once

#include "bus/bus.h"
#include "chips/panel_settings.h"
#include "cost_model.h"
#include "identity.h"

struct panel;

/* The rotation in degrees, and the picture's size in pixels under it. */
struct panel_screen {
	int rotation;
	int width, height;
};

/* What was learned of a panel when it was opened. It holds no pointer into the panel. */
struct panel_facts {
	const struct controller *controller; /* what it is driven as */
	struct identity identity;
	struct size glass;
	enum pixel_format format;
	struct bus_status bus;
	struct error register_refusal; /* why bus.gpio = auto stayed with libgpiod, or empty */
	bool bgr, invert, start_only, scrolls;
	bool standard_only; /* it was sent no vendor commands */
	bool runs_init_file;
	bool may_answer; /* the chip can be read on this bus, if the wire for that is there */
	bool reads_pixels;
	bool reads_status; /* panel_check() can tell whether it has been reset */
	bool answers;      /* with an ID, with pixels or with its status */
};

enum panel_health {
	PANEL_OK,     /* as far as can be told */
	PANEL_RESET,  /* it has lost its settings */
	PANEL_SILENT, /* it has stopped answering, and may or may not still hear */
};

/*
 * Resets, identifies and initialises the panel, and learns how it can be read. The display is left
 * off, for memory holds anything: fill it, then call panel_set_power(). The arguments must outlive
 * the panel.
 */
int panel_open(struct host *host, const struct bus_settings *wiring,
               const struct panel_settings *settings, struct bus_counters *counters,
               struct panel **panel, struct error *error);
void panel_close(struct panel *panel);
DEFINE_CLEANUP(struct panel *, panel_close)

struct panel_facts panel_get_facts(const struct panel *panel);
struct panel_screen panel_get_screen(const struct panel *panel);

/* Valid until the next rotation. */
struct cost_model panel_get_cost_model(const struct panel *panel);

/*
 * Copies what the probes found into settings. Opening the panel again with those drives it the same
 * way, even if it no longer answers.
 */
void panel_keep_findings(const struct panel *panel, struct panel_settings *settings);

/* Sends what is buffered, and counts what follows in these counters. */
void panel_count_into(struct panel *panel, struct bus_counters *counters);

/* Sends what is buffered, and reports any failure of the bus so far. */
int panel_flush(struct panel *panel, struct error *error);

/* By the RESET pin, or else by command. panel_configure() must follow. */
void panel_reset(struct panel *panel);

/*
 * Sends the whole set-up again without a reset, and ends scrolling. A picture that is showing stays
 * visible, but the display counts as off until panel_set_power().
 */
void panel_configure(struct panel *panel);

/* Ends scrolling. Memory is not moved, so all of it needs writing again. */
void panel_rotate(struct panel *panel, int rotation);

/* Memory can be written and read while the panel is off. */
void panel_set_power(struct panel *panel, bool on);
bool panel_is_on(const struct panel *panel);

/* ---- Writing ---- */

/* The window that the controller holds, or WINDOW_UNKNOWN. */
struct window panel_get_window(const struct panel *panel);

/* first is the pixel for the window's top left corner; stride is in pixels. */
void panel_write(struct panel *panel, struct burst burst, const uint16_t *first, int stride);

/* Returns false if that is how it was scrolled already. */
bool panel_scroll(struct panel *panel, struct scroll scroll);

/* ---- Reading ---- */

/* Reads what the screen shows in a window, wherever scrolling has put it in memory. */
int panel_read(struct panel *panel, struct window area, uint16_t *pixels, struct error *error);
int panel_read_id(struct panel *panel, struct identity *identity, struct error *error);

/* Why this panel gives no answer, and what to do about it. */
const char *panel_explain_silence(const struct panel *panel);

/* ---- Health ---- */

/* Reads the status registers that are trusted. Unless the result is PANEL_OK, explains it. */
enum panel_health panel_check(struct panel *panel, struct error *explanation);

/*
 * For a panel that was just opened. Returns 0 if nothing suggests that it was reset meanwhile, and
 * otherwise a code for what was seen. A chip that gives the same code twice is just made that way.
 */
unsigned int panel_get_setup_anomalies(const struct panel *panel);

/*
 * Call this once, after the first picture. It stops trusting the signs of a reset that this chip
 * gives although the others prove that there was none.
 */
void panel_drop_false_alarms(struct panel *panel);

/* Whether panel_check() would find a reset that happened now, even after a rotation or a read. */
bool panel_status_shows_reset(const struct panel *panel);

/* Whether a panel that was silent answers now. It changes nothing that the panel shows. */
bool panel_answers_again(struct panel *panel);
