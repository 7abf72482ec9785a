/* Reads the scanout position of a DCS chip, and sets its refresh rate. */
#include <string.h>

#include "dcs.h"
#include "panel/scanout.h"

/*
 * The datasheets do not say whether a scroll shows at once or from the next pass. In the front
 * porch it is all the same, and this many lines last about a millisecond, which a thread can hit.
 */
#define LONG_FRONT_PORCH 32

#define PORCH_MASK 0x7F
#define TE_AT_VSYNC_ONLY 0x00

static struct scan_register after_init(const struct panel *panel, struct scan_register held)
{
	struct sequence rest = panel->init;
	struct step step;

	while (sequence_next(&rest, &step))
		if (step.command == held.command)
			memcpy(held.parameters, step.parameters, MIN(step.count, held.count));
	return held;
}

static struct scan_register porches_of(const struct panel *panel)
{
	const struct scan_control *control = panel->controller->scan;
	struct scan_register porches = after_init(panel, control->porches);

	if (panel->refresh_rate_chosen)
		porches.parameters[control->front_index] = LONG_FRONT_PORCH;
	return porches;
}

static struct scan_register rate_of(const struct panel *panel)
{
	struct scan_register rate = after_init(panel, panel->controller->scan->rate);

	if (panel->refresh_rate_chosen)
		rate.parameters[rate.count - 1] = panel->refresh_rate;
	return rate;
}

static void get_porches(const struct panel *panel, struct scanout_lines *lines)
{
	const struct scan_control *control = panel->controller->scan;
	struct scan_register porches;

	if (!control)
		return;
	porches = porches_of(panel);
	lines->front_porch = porches.parameters[control->front_index] & PORCH_MASK;
	lines->back_porch = porches.parameters[control->back_index] & PORCH_MASK;
	lines->porches_known = true;
}

static double clocks_of_refresh(const struct panel *panel)
{
	const struct scan_control *control = panel->controller->scan;
	struct scan_register rate = rate_of(panel);

	return (control->base_clocks + rate.parameters[rate.count - 1] * control->step_clocks) *
	       scanout_line_count(panel_get_scanout_lines(panel));
}

static void choose_rate(struct panel *panel, double wanted, double longest)
{
	const struct scan_control *control = panel->controller->scan;
	double present = clocks_of_refresh(panel);

	panel->refresh_rate_chosen = true;
	panel->refresh_rate = control->fastest;
	while (panel->refresh_rate < control->slowest &&
	       clocks_of_refresh(panel) < wanted * present)
		panel->refresh_rate++;
	while (panel->refresh_rate > control->fastest &&
	       clocks_of_refresh(panel) > longest * present)
		panel->refresh_rate--;
}

static void send_register(struct panel *panel, struct scan_register held)
{
	bus_command(panel->bus, held.command, held.parameters, held.count);
}

static void send_rate(struct panel *panel)
{
	send_register(panel, porches_of(panel));
	send_register(panel, rate_of(panel));
}

static void set_te(struct panel *panel, bool on)
{
	const uint8_t mode = TE_AT_VSYNC_ONLY;

	bus_command(panel->bus, on ? DCS_SET_TEAR_ON : DCS_SET_TEAR_OFF, &mode, on);
}

/* One dummy cycle on 8080, and one dummy clock on SPI. */
static int read_line(struct panel *panel)
{
	uint8_t bytes[2] = { 0 };

	bus_read(panel->bus, (struct bus_read){ .command = DCS_GET_SCANLINE, .dummy = 1 }, bytes,
	         2);
	return (bytes[0] & 0x03) << 8 | bytes[1];
}

const struct scanout_ops dcs_scanout = {
	.set_te = set_te,
	.read_line = read_line,
	.get_porches = get_porches,
	.choose_rate = choose_rate,
	.send_rate = send_rate,
};
