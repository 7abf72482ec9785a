/* A pass of the scan is torn unless it shows exactly a frame that the host has finished. */
#include "controller.h"

static uint64_t mix(uint64_t place, uint64_t value)
{
	uint64_t bits = (value + 1) * (2 * place + 1) * UINT64_C(0x9E3779B97F4A7C15);

	bits = (bits ^ bits >> 31) * UINT64_C(0xD6E8FEB86659FD93);
	return bits ^ bits >> 29;
}

static uint64_t sum_pixel(int x, uint32_t pixel)
{
	return mix(0, (uint64_t)x << 32 | pixel);
}

void sim_judge_store(struct sim_controller *controller, int cell, uint32_t before, uint32_t after)
{
	int x = cell % controller->chip.width;

	controller->judge.rows[cell / controller->chip.width] +=
		sum_pixel(x, after) - sum_pixel(x, before);
}

static uint64_t sum_line(const struct sim_controller *controller, const struct sim_scroll *scroll,
                         int line)
{
	return mix(line, controller->judge.rows[sim_row_of_line(controller, scroll, line)]);
}

static bool is_frame(const struct sim_judge *judge, uint64_t sum)
{
	for (uint64_t age = 1; age <= MIN(judge->frame_count, SIM_FRAMES_KEPT); age++)
		if (judge->frames[(judge->frame_count - age) % SIM_FRAMES_KEPT] == sum)
			return true;
	return false;
}

static void count_whole(struct sim_controller *controller, uint64_t sum)
{
	controller->monitor->counters.frames_shown += sum != controller->judge.last_whole;
	controller->judge.last_whole = sum;
}

static void count_pending_as_torn(struct sim_controller *controller)
{
	controller->monitor->counters.torn_passes += controller->judge.pending_count;
	controller->judge.pending_count = 0;
}

static void end_pass(struct sim_controller *controller)
{
	struct sim_judge *judge = &controller->judge;

	if (judge->pass != judge->pending)
		count_pending_as_torn(controller);
	if (is_frame(judge, judge->pass)) {
		count_whole(controller, judge->pass);
	} else {
		judge->pending = judge->pass;
		judge->pending_count++;
	}
}

void sim_judge_line(struct sim_controller *controller, int line)
{
	struct sim_judge *judge = &controller->judge;
	bool at_once = controller->chip.quirks & SIM_SCROLLS_AT_ONCE;

	if (line == 0) {
		judge->pass = 0;
		judge->pass_counts = true;
	}
	judge->pass += sum_line(
		controller, at_once ? &controller->modes.scroll : &controller->scan.scroll, line);
	if (line == controller->chip.height - 1 && judge->pass_counts &&
	    controller->modes.display_on)
		end_pass(controller);
}

static void sum_rows(struct sim_controller *controller)
{
	for (int y = 0; y < controller->chip.height; y++) {
		controller->judge.rows[y] = 0;
		for (int x = 0; x < controller->chip.width; x++)
			controller->judge.rows[y] +=
				sum_pixel(x, sim_memory_pixel(controller, x, y));
	}
}

void sim_judge_end_frame(struct sim_controller *controller)
{
	struct sim_judge *judge = &controller->judge;
	uint64_t sum = 0;

	sim_scan_catch_up(controller);
	if (!judge->on)
		sum_rows(controller);
	for (int line = 0; line < controller->chip.height; line++)
		sum += sum_line(controller, &controller->modes.scroll, line);
	judge->frames[judge->frame_count++ % SIM_FRAMES_KEPT] = sum;
	if (!judge->on) {
		judge->on = true;
		judge->last_whole = sum;
	} else if (judge->pending_count && judge->pending == sum) {
		judge->pending_count = 0;
		count_whole(controller, sum);
	}
	count_pending_as_torn(controller);
}
