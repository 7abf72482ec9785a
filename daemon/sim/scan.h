/* The scan that refreshes the glass from memory, and the judge of what each pass shows. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define SIM_LINES_MAX 480
#define SIM_EDGES_MAX 16 /* as the kernel keeps for a line */
#define SIM_FRAMES_KEPT 1024

struct sim_controller;

struct sim_scroll {
	bool on;
	int top, height, start;
};

/* A pass begins at vsync, and counts the back porch, the lines of memory and the front porch. */
struct sim_scan {
	int clock_percent; /* of the nominal rate */
	bool te_silent, line_stuck, line_noisy;

	uint64_t pass_start_ps, line_ps, next_line_ps;
	int back_porch, line_count;
	int position;             /* the line in progress */
	struct sim_scroll scroll; /* as it was at vsync */

	uint64_t edges_ps[SIM_EDGES_MAX]; /* of TE, oldest first; when full, new ones are lost */
	int edge_count;
	uint64_t pixels_at_last_read;
	uint32_t reads;
};

/* Pictures are told apart by a sum over their pixels, which each store keeps up to date. */
struct sim_judge {
	bool on;
	uint64_t rows[SIM_LINES_MAX];
	uint64_t frames[SIM_FRAMES_KEPT]; /* a ring of those that the host has finished */
	uint64_t frame_count;
	uint64_t pass, last_whole;
	bool pass_counts; /* judging began before it did */

	/*
	 * Passes that show no finished frame. They are torn unless it is the next to be finished.
	 */
	uint64_t pending;
	int pending_count;
};

/* scan.c. Call catch_up before anything that the scan could see, or that asks about it. */
void sim_scan_catch_up(struct sim_controller *controller);
int sim_scan_read_line(struct sim_controller *controller);
void sim_scan_switch_te(struct sim_controller *controller, bool on);
double sim_scan_hz(const struct sim_scan *scan);
bool sim_scan_te_is_high(const struct sim_controller *controller);

/* judge.c. Lines are counted in the order of the scan. */
void sim_judge_store(struct sim_controller *controller, int cell, uint32_t before, uint32_t after);
void sim_judge_line(struct sim_controller *controller, int line);
void sim_judge_end_frame(struct sim_controller *controller);
