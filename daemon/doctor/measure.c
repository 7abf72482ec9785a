/* The facts of a bug report: the ID's bytes, and the frame rate under the settings in force. */
#include <stdlib.h>

#include "exam.h"

/* Frames are sent until either is reached. */
#define MOST_FRAMES 16
#define WRITING_NS (400 * NS_PER_MS)

/* Chips that give one pixel at a time would take a minute over a whole frame. */
#define READING_NS (3 * NS_PER_SECOND)

/* A prime that divides no screen's height, so that rows this far apart cover it evenly. */
#define ROW_STRIDE 1009

static void describe_panel(struct exam *exam)
{
	struct panel_facts facts = panel_get_facts(exam->panel);
	struct report *report = exam->report;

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

/* Frame n starts n pixels into the noise, so each differs everywhere. Returns the last one. */
static const uint16_t *time_frames(struct exam *exam, const uint16_t *noise)
{
	struct host *host = exam->request->host;
	struct panel_screen screen = panel_get_screen(exam->panel);
	const struct burst burst = { { 0, screen.width - 1, 0, screen.height - 1 },
		                     screen.width * screen.height };
	uint64_t start_ns;
	uint64_t spent_ns = 0;
	int frames = 0;

	exam_load_cpu(exam);
	start_ns = host_now_ns(host);
	for (; frames < MOST_FRAMES && spent_ns < WRITING_NS; frames++) {
		panel_write(exam->panel, burst, noise + frames, screen.width);
		if (!exam_bus_works(exam))
			return NULL;
		spent_ns = host_now_ns(host) - start_ns;
	}
	report_text(exam->report, "frame_rate", "%.1f full frames a second (%d in %.0f ms%s)",
	            (double)frames * NS_PER_SECOND / (double)spent_ns, frames,
	            (double)spent_ns / NS_PER_MS, host->simulated ? " of modelled time" : "");
	return noise + frames - 1;
}

static void check_frame(struct exam *exam, const uint16_t *frame, uint16_t *row)
{
	struct host *host = exam->request->host;
	struct panel_screen screen = panel_get_screen(exam->panel);
	uint64_t deadline_ns = host_now_ns(host) + READING_NS;
	int checked = 0;
	int wrong = 0;

	if (!panel_get_facts(exam->panel).reads_pixels) {
		report_text(exam->report, "frame_check", "none, as pixels cannot be read");
		return;
	}
	for (int i = 0; i < screen.height && host_now_ns(host) < deadline_ns; i++) {
		int y = i * ROW_STRIDE % screen.height;
		struct error error;
		int r = panel_read(exam->panel, (struct window){ 0, screen.width - 1, y, y }, row,
		                   &error);

		if (!exam_succeeded(exam, r, &error))
			return;
		for (int x = 0; x < screen.width; x++)
			wrong += row[x] != frame[y * screen.width + x];
		checked += screen.width;
	}
	report_text(exam->report, "frame_check", "%d of %d pixels read back wrong", wrong, checked);
	if (wrong && !exam->clock_blamed)
		exam_fault(
			exam,
			"%d pixels of a whole frame came back wrong, though small patterns do not; shorten the wires, or slow the bus with %s",
			wrong, exam->wiring.type == BUS_8080 ? "bus.write_ns" : "bus.speed_hz");
}

/* Opens the panel as the daemon would, in place of the examination's slow way. */
static int reopen(struct exam *exam, struct error *error)
{
	const struct module *module = exam->request->module;

	panel_close(TAKE(exam->panel));
	return panel_open(exam->request->host, &module->bus, &module->panel, &exam->counters,
	                  &exam->panel, error);
}

static int measure_frames(struct exam *exam, struct error *error)
{
	struct panel_screen screen = panel_get_screen(exam->panel);
	size_t count = (size_t)screen.width * screen.height + MOST_FRAMES;
	AUTO_FREE uint16_t *noise = calloc(count, sizeof(*noise));
	AUTO_FREE uint16_t *row = calloc(screen.width, sizeof(*row));
	const uint16_t *last;

	if (!noise || !row)
		return error_no_memory(error);
	exam_fill_with_noise(noise, count, ++exam->patterns);
	last = time_frames(exam, noise);
	if (last)
		check_frame(exam, last, row);
	return 0;
}

void measure_panel(struct exam *exam, bool passed)
{
	const struct identity *identity = &exam->answers.identity;
	struct error error;

	report_text(exam->report, "id_bytes", "%s", *identity->raw ? identity->raw : "not asked");
	if (!passed) {
		report_text(exam->report, "frame_rate", "not measured, because of the fault");
		return;
	}
	if (!exam_succeeded(exam, reopen(exam, &error), &error))
		return;
	describe_panel(exam);
	exam_succeeded(exam, measure_frames(exam, &error), &error);
}
