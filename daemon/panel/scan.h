/*
 * The scan that refreshes the glass from memory: where it is, how fast it goes, writing along it.
 */
#pragma once

#include "panel.h"

/* A pass of the scan, in lines: the back porch, all rows of memory, and the front porch. */
struct scan_lines {
	int back_porch, rows, front_porch;
	int first_row;      /* of memory, that is page 0 */
	bool porches_known; /* otherwise they are given as 0 */
};

static inline int scan_line_count(struct scan_lines lines)
{
	return lines.back_porch + lines.rows + lines.front_porch;
}

struct scan_lines panel_get_scan_lines(const struct panel *panel);

/* The host's clock is the one that all times here are on. */
struct host *panel_get_host(const struct panel *panel);

/* ---- Where the scan is ---- */

/* Claims bus.te, if that is given and the chip has the signal. */
int panel_claim_te(struct panel *panel, struct error *error);
bool panel_has_te(const struct panel *panel);

/* TE rises as the front porch begins. While it is on, each edge interrupts the CPU. */
void panel_set_te(struct panel *panel, bool on);

/* Takes the oldest edge, waiting until the deadline at most. Returns false if there is none. */
bool panel_take_te_edge(struct panel *panel, uint64_t deadline_ns, uint64_t *edge_ns);

/* Whether asking for the line is known to work on this chip, and the panel can be read. */
bool panel_has_scanline(const struct panel *panel);

/* The chip's count of lines since the pass began. Cheap modules may answer anything. */
int panel_read_scanline(struct panel *panel);

/* What would let a panel that has neither tell where its scan is. */
void panel_explain_hidden_scan(const struct panel *panel, struct error *explanation);

/* ---- How fast it goes ---- */

/*
 * Lengthens the front porch, and sets the shortest period that is at least wanted_ns but no more
 * than longest_ns. period_ns is the measured one. Returns false, having done nothing, unless the
 * chip's rate is known and runs on tftd's own table.
 */
bool panel_set_scan_period(struct panel *panel, double period_ns, double wanted_ns,
                           double longest_ns);

/* ---- Writing along it ---- */

struct scroll panel_get_scroll(const struct panel *panel);

/* Sends what the bus has gathered, before a wait. */
void panel_send_buffered(struct panel *panel);

/*
 * From now on pages are memory's own rows, in the order of the scan, whatever the rotation.
 * panel_write() and panel_scroll() then take a frame that panel_turn_rows() has turned, while
 * panel_read() stays in the screen's coordinates. All of memory needs writing again.
 */
void panel_write_along_scan(struct panel *panel);

/* Whether the frames that are written differ from the screen's, and their size. */
bool panel_is_turned(const struct panel *panel);
bool panel_is_transposed(const struct panel *panel);
struct size panel_get_turned_size(const struct panel *panel);

struct row_range {
	int first, count;
};

/* Copies rows of the screen to their place in a turned frame. Returns the rows that they touch. */
struct row_range panel_turn_rows(const struct panel *panel, const uint16_t *screen,
                                 struct row_range rows, uint16_t *turned);
