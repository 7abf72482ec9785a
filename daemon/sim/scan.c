/* The scan's clock, the TE pin and 45h. */
#include "controller.h"

#define DRIFT_PS (120 * PS_PER_S) /* from slowest to fastest and back */
#define DRIFT_PER_MILLION 20000   /* either way */
#define MILLION 1000000

#define ILI9341_CLOCK_HZ 615000
#define ST7789_CLOCK_HZ 10000000
#define USUAL_HZ 60

struct timing {
	uint64_t line_ps;
	int front_porch, back_porch;
};

static struct timing nominal_timing(const struct sim_controller *controller)
{
	const struct sim_modes *modes = &controller->modes;
	const struct sim_chip *chip = &controller->chip;
	struct timing timing = { .front_porch = modes->front_porch,
		                 .back_porch = modes->back_porch };

	if (chip->scan_rate == SIM_RATE_BY_B1)
		timing.line_ps =
			(PS_PER_S << modes->clock_divider) * modes->line_clocks / ILI9341_CLOCK_HZ;
	else if (chip->scan_rate == SIM_RATE_BY_C6)
		timing.line_ps = PS_PER_S * (250 + 16 * modes->line_clocks) / ST7789_CLOCK_HZ;
	else
		timing.line_ps = PS_PER_S / USUAL_HZ /
		                 (chip->height + timing.front_porch + timing.back_porch);
	return timing;
}

/* A triangle that starts at 0. */
static int drift_per_million(uint64_t now_ps)
{
	int64_t phase = (now_ps + DRIFT_PS / 4) % DRIFT_PS / (DRIFT_PS / (4 * DRIFT_PER_MILLION));

	return DRIFT_PER_MILLION - (int)llabs(phase - 2 * DRIFT_PER_MILLION);
}

static void begin_pass(struct sim_controller *controller, uint64_t start_ps)
{
	struct sim_scan *scan = &controller->scan;
	struct timing timing = nominal_timing(controller);

	scan->pass_start_ps = start_ps;
	scan->line_ps = timing.line_ps * 100 / scan->clock_percent * MILLION /
	                (MILLION + drift_per_million(start_ps));
	scan->back_porch = timing.back_porch;
	scan->line_count = timing.back_porch + controller->chip.height + timing.front_porch;
	scan->position = -1;
	scan->scroll = controller->modes.scroll;
}

static bool drives_te(const struct sim_controller *controller)
{
	return controller->modes.awake && controller->modes.tearing && !controller->scan.te_silent;
}

static void queue_edge(struct sim_scan *scan, uint64_t time_ps)
{
	if (scan->edge_count < SIM_EDGES_MAX)
		scan->edges_ps[scan->edge_count++] = time_ps;
}

static void move_to(struct sim_controller *controller, int position)
{
	struct sim_scan *scan = &controller->scan;
	int blanking = scan->back_porch + controller->chip.height;

	if (controller->judge.on)
		for (int i = MAX(scan->position + 1, scan->back_porch);
		     i <= MIN(position, blanking - 1); i++)
			sim_judge_line(controller, i - scan->back_porch);
	if (scan->position < blanking && position >= blanking && drives_te(controller))
		queue_edge(scan, scan->pass_start_ps + blanking * scan->line_ps);
	scan->position = position;
}

void sim_scan_catch_up(struct sim_controller *controller)
{
	struct sim_scan *scan = &controller->scan;
	uint64_t now_ps = controller->monitor->now_ps;

	if (!controller->modes.awake) {
		begin_pass(controller, now_ps);
		scan->next_line_ps = now_ps;
		controller->judge.pass_counts = false;
		return;
	}
	while (now_ps - scan->pass_start_ps >= scan->line_count * scan->line_ps) {
		move_to(controller, scan->line_count - 1);
		begin_pass(controller, scan->pass_start_ps + scan->line_count * scan->line_ps);
	}
	move_to(controller, (int)((now_ps - scan->pass_start_ps) / scan->line_ps));
	scan->next_line_ps = scan->pass_start_ps + (scan->position + 1) * scan->line_ps;
}

double sim_scan_hz(const struct sim_scan *scan)
{
	return (double)PS_PER_S / (double)(scan->line_ps * scan->line_count);
}

bool sim_scan_te_is_high(const struct sim_controller *controller)
{
	int line = controller->scan.position - controller->scan.back_porch;

	return drives_te(controller) && (line < 0 || line >= controller->chip.height);
}

void sim_scan_switch_te(struct sim_controller *controller, bool on)
{
	bool was_high = sim_scan_te_is_high(controller);

	controller->modes.tearing = on;
	if (!was_high && sim_scan_te_is_high(controller))
		queue_edge(&controller->scan, controller->monitor->now_ps);
}

int sim_scan_read_line(struct sim_controller *controller)
{
	struct sim_scan *scan = &controller->scan;
	unsigned quirks = controller->chip.quirks;
	uint64_t pixels = controller->monitor->counters.pixels_written;
	bool follows_drawing = pixels != scan->pixels_at_last_read;
	uint32_t random = sim_scramble(scan->reads++);

	scan->pixels_at_last_read = pixels;
	if ((quirks & SIM_SCANLINE_HARMS) && controller->port.serial)
		SIM_OBJECT(controller, "45h on SPI is reported to leave this chip white");
	if (scan->line_noisy)
		return (int)(random % scan->line_count);
	if (scan->line_stuck)
		return controller->chip.height / 2;
	if (!controller->modes.awake ||
	    ((quirks & SIM_SCANLINE_FALSE_ZERO) && follows_drawing && random % 3 == 0))
		return 0;
	return quirks & SIM_SCANLINE_HALVED ? scan->position / 2 : scan->position;
}
