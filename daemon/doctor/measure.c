/* The facts of a bug report: the ID's bytes, and the frame rate under the settings in force. */
#include <stdlib.h>

#include "diag.h"

/* Frames are sent until either is reached. */
#define MOST_FRAMES 16
#define WRITING_NS (400 * NS_PER_MS)

/* Enough to fill the meter of an 8080 bus. */
#define SHORT_BURSTS 512

/* Chips that give one pixel at a time would take a minute over a whole frame. */
#define READING_NS (3 * NS_PER_SECOND)

/* A prime that divides no screen's height, so that rows this far apart cover it evenly. */
#define ROW_STRIDE 1009

static void describe_panel(struct diag *diag)
{
	struct panel_facts facts = panel_get_facts(diag->panel);
	struct report *report = diag->report;

	report_text(report, "driven_as", "%s, %dx%d, %s%s", facts.controller->name,
	            facts.glass.width, facts.glass.height,
	            facts.format == PIXEL_RGB565 ? "RGB565" : "RGB666",
	            facts.standard_only ? ", standard commands only" : "");
	if (facts.bus.spi_hz)
		report_text(report, "bus_access", "%s, set to %g MHz", facts.bus.access,
		            facts.bus.spi_hz / 1e6);
	else if (facts.bus.write_cycle_ps)
		report_text(report, "bus_access", "%s, paced for a write cycle of %.0f ns",
		            facts.bus.access, facts.bus.write_cycle_ps / 1e3);
	else
		report_text(report, "bus_access", "%s", facts.bus.access);
}

/* What the planner would go by, after the set-up and the frames that have just been sent. */
static void describe_speed(struct diag *diag)
{
	struct bus_status bus = panel_get_facts(diag->panel).bus;
	const char *assumed =
		diag->request->host->fixed_spi_call_ns ? "fixed in the simulator" : "assumed";

	report_text(diag->report, "call_time", "%.1f us for each %s (%s)", bus.speed.call_ns / 1e3,
	            bus.spi_hz ? "SPI message" : "command",
	            bus.speed.call_is_measured ? "measured" : assumed);
	report_text(diag->report, "wire_time", "%.2f times what the %s should give (%s)",
	            bus.speed.wire_factor, bus.spi_hz ? "clock" : "write cycle",
	            bus.speed.wire_is_measured ? "measured" : assumed);
}

/* Short bursts, which redraw a column of the frame, show what a call costs. */
static void time_calls(struct diag *diag, const uint16_t *frame)
{
	struct panel_screen screen = panel_get_screen(diag->panel);

	for (int i = 0; i < SHORT_BURSTS; i++) {
		int y = i % screen.height;
		struct burst dot = { .window = { 0, screen.width - 1, y, screen.height - 1 },
			             .pixel_count = 1 };

		panel_write(diag->panel, dot, frame + y * screen.width, screen.width);
	}
	if (diag_bus_works(diag))
		describe_speed(diag);
}

/* Frame n starts n pixels into the noise, so each differs everywhere. Returns the last one. */
static const uint16_t *time_frames(struct diag *diag, const uint16_t *noise)
{
	struct host *host = diag->request->host;
	struct panel_screen screen = panel_get_screen(diag->panel);
	const struct burst burst = { .window = { 0, screen.width - 1, 0, screen.height - 1 },
		                     .pixel_count = screen.width * screen.height };
	uint64_t start_ns;
	uint64_t spent_ns = 0;
	int frames = 0;

	diag_load_cpu(diag);
	start_ns = host_now_ns(host);
	for (; frames < MOST_FRAMES && spent_ns < WRITING_NS; frames++) {
		panel_write(diag->panel, burst, noise + frames, screen.width);
		if (!diag_bus_works(diag))
			return NULL;
		spent_ns = host_now_ns(host) - start_ns;
	}
	report_text(diag->report, "frame_rate", "%.1f full frames a second (%d in %.0f ms%s)",
	            (double)frames * NS_PER_SECOND / (double)spent_ns, frames,
	            (double)spent_ns / NS_PER_MS, host->simulated ? " of modelled time" : "");
	return noise + frames - 1;
}

static void check_frame(struct diag *diag, const uint16_t *frame, uint16_t *row)
{
	struct host *host = diag->request->host;
	struct panel_screen screen = panel_get_screen(diag->panel);
	uint64_t deadline_ns = host_now_ns(host) + READING_NS;
	int checked = 0;
	int wrong = 0;

	if (!panel_get_facts(diag->panel).reads_pixels) {
		report_text(diag->report, "frame_check", "none, as pixels cannot be read");
		return;
	}
	for (int i = 0; i < screen.height && host_now_ns(host) < deadline_ns; i++) {
		int y = i * ROW_STRIDE % screen.height;
		struct error error;
		int r = panel_read(diag->panel, (struct window){ 0, screen.width - 1, y, y }, row,
		                   &error);

		if (!diag_succeeded(diag, r, &error))
			return;
		for (int x = 0; x < screen.width; x++)
			wrong += row[x] != frame[y * screen.width + x];
		checked += screen.width;
	}
	report_text(diag->report, "frame_check", "%d of %d pixels read back wrong", wrong, checked);
	if (wrong && !diag->clock_blamed)
		diag_fault(
			diag,
			"%d pixels of a whole frame came back wrong, though small patterns do not; shorten the wires, or slow the bus with %s",
			wrong, diag->wiring.type == BUS_8080 ? "bus.write_ns" : "bus.speed_hz");
}

/* Opens the panel again at the configured clocks, as the daemon would. */
static int reopen(struct diag *diag, struct error *error)
{
	const struct module *module = diag->request->module;

	panel_close(TAKE(diag->panel));
	return panel_open(diag->request->host, &module->bus, &module->panel, &diag->counters,
	                  &diag->panel, error);
}

static int measure_frames(struct diag *diag, struct error *error)
{
	struct panel_screen screen = panel_get_screen(diag->panel);
	size_t count = (size_t)screen.width * screen.height + MOST_FRAMES;
	AUTO_FREE uint16_t *noise = calloc(count, sizeof(*noise));
	AUTO_FREE uint16_t *row = calloc(screen.width, sizeof(*row));
	const uint16_t *last;

	if (!noise || !row)
		return error_no_memory(error);
	diag_fill_with_noise(noise, count, ++diag->patterns);
	last = time_frames(diag, noise);
	if (!last)
		return 0;
	time_calls(diag, last);
	check_frame(diag, last, row);
	return 0;
}

void measure_panel(struct diag *diag, bool passed)
{
	const struct identity *identity = &diag->answers.identity;
	struct error error;

	report_text(diag->report, "id_bytes", "%s", *identity->raw ? identity->raw : "not asked");
	if (!passed) {
		report_text(diag->report, "frame_rate", "not measured, because of the fault");
		return;
	}
	if (!diag_succeeded(diag, reopen(diag, &error), &error))
		return;
	describe_panel(diag);
	diag_succeeded(diag, measure_frames(diag, &error), &error);
}
