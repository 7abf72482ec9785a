/* Opens a panel: identifies the chip, sets it up, and tests what it and the wiring can do. */
#include <stdlib.h>

#include "dcs/dcs.h"
#include "log.h"

/* Enough pixels to catch, almost surely, a fault that spoils one word in some thousands. */
#define SELF_TEST_PIXELS 16384

/* Reading pixel by pixel is a hundred times slower. */
#define SINGLE_SELF_TEST_PIXELS 4096

/* A write cycle that was found by trial is lengthened to this percentage, for a margin. */
#define CYCLE_MARGIN 125

int panel_connect(struct host *host, const struct bus_settings *wiring,
                  const struct panel_settings *settings, struct bus_counters *counters,
                  struct panel **panel, struct error *error)
{
	CLEANUP(panel_close) struct panel *opened = calloc(1, sizeof(*opened));
	int r;

	if (!opened)
		return error_no_memory(error);
	opened->settings = settings;
	opened->wiring = wiring;
	opened->family = settings->controller ? family_of(settings->controller) : &dcs_family;
	r = bus_open(host, wiring, counters, &opened->bus, error);
	if (r < 0)
		return r;
	*panel = TAKE(opened);
	return 0;
}

static void set_timing(struct panel *panel)
{
	struct bus_timing timing = panel->controller->timing;

	timing.spi_hz = bus_usual_spi_hz(panel->wiring, timing.spi_hz);
	bus_set_timing(panel->bus, timing);
}

static const char *name_init(const struct panel *panel)
{
	if (panel->init.size == 0)
		return "standard commands only";
	return panel->init.records == panel->controller->init.records ? "its own table"
	                                                              : "panel.init";
}

/*
 * A chip that is driven as a generic one may turn out to be an HX8347, where the command that sets
 * the pixel format leads to one-time-programmable memory. RESET leaves every DCS chip in RGB666.
 */
static bool relies_on_reset_format(const struct panel *panel)
{
	return panel_is_generic(panel) && panel->init.size == 0 &&
	       panel->wiring->reset != GPIO_NONE && bus_get_format(panel->bus) == PIXEL_RGB666;
}

void panel_configure(struct panel *panel)
{
	bool was_on = panel->display_on || panel->may_be_showing;

	bus_limit_clock(panel->bus, SETUP_SPI_HZ);
	if (was_on && panel->family->reconfigure) {
		panel->display_on = false;
		panel->may_be_showing = true;
		panel->family->reconfigure(panel);
	} else {
		panel_forget(panel);
		panel->may_be_showing = was_on;
		panel->family->configure(panel);
		panel->scroll_area = (struct scroll_area){ 0 };
	}
	if (panel->refresh_rate_chosen)
		panel->family->scanout->send_rate(panel);
	if (!relies_on_reset_format(panel))
		panel_set_format(panel, bus_get_format(panel->bus));
	panel_rotate(panel, panel->geometry.rotation);
	panel_check_marker(panel);
	bus_limit_clock(panel->bus, 0);
}

static int set_up(struct panel *panel, struct error *error)
{
	const struct controller *controller = panel->controller;
	struct bus_framing framing = family_of(controller)->framing(controller, panel->wiring);
	enum pixel_format format = PIXEL_RGB565;
	int r = layout_check_bus(controller, panel->wiring, error);

	if (r == 0)
		r = layout_glass(controller, panel->settings, &panel->glass, error);
	if (r == 0)
		r = layout_format(controller, panel->settings, panel->wiring, &format, error);
	if (r < 0)
		return r;
	log_debug("panel: driven as an %s, with %s", controller->name, name_init(panel));

	panel->family = family_of(controller);
	panel->start_byte |= framing.start_byte || panel->settings->findings.start_byte;
	framing.start_byte = panel->start_byte;
	framing.write_only &= !panel->start_byte;
	bus_set_framing(panel->bus, framing);
	bus_set_format(panel->bus, format);
	set_timing(panel);
	panel->geometry.rotation = panel->settings->rotation;
	panel_configure(panel);
	return 0;
}

static void learn_readback(struct panel *panel)
{
	bool answers = panel->identity.answered || panel->trusted_registers;

	probe_read_format(panel);
	if (!panel->reads_pixels && answers && panel->controller->may_lack_rgb565 &&
	    panel->settings->depth == DEPTH_FASTEST && bus_get_format(panel->bus) == PIXEL_RGB565) {
		panel_set_format(panel, PIXEL_RGB666);
		probe_read_format(panel);
		if (!panel->reads_pixels)
			panel_set_format(panel, PIXEL_RGB565);
	}
}

static int set_up_and_probe(struct panel *panel, struct error *error)
{
	int r = set_up(panel, error);

	if (r < 0)
		return r;
	/* Testing the status registers writes to them, so the family must be known first. */
	if (!panel->controller->is_generic || dcs_gives_status(panel))
		panel_learn_status(panel);
	learn_readback(panel);
	return 0;
}

static int learn_size(struct panel *panel, struct error *error)
{
	const struct controller *measured;

	if (!panel->controller->size_is_guessed || !panel->reads_pixels ||
	    panel->settings->findings.is_set)
		return 0;
	measured = choose_by_memory(panel);
	log_debug("panel: its memory is %dx%d by readback", measured->memories[0].width,
	          measured->memories[0].height);
	panel->controller = measured;
	return set_up_and_probe(panel, error);
}

static bool passes_self_test(struct panel *panel, int cycle_percent)
{
	bus_stretch_cycle(panel->bus, cycle_percent);
	if (probe_round_trip(panel,
	                     panel->reads_singly ? SINGLE_SELF_TEST_PIXELS : SELF_TEST_PIXELS))
		return true;
	log_debug("panel: the self-test failed at %d%% of the write cycle", cycle_percent);

	/* The panel may have taken the test's bytes for any command at all. */
	set_timing(panel);
	bus_use_registers(panel->bus, false, NULL);
	panel_reset(panel);
	panel_configure(panel);
	return false;
}

static void try_registers(struct panel *panel)
{
	static const int cycle_percents[] = { 100, 200, 400 };
	struct error *refusal = &panel->register_refusal;

	if (!panel->reads_pixels) {
		error_format(
			refusal,
			"without readback the registers cannot be tested; bus.gpio = mmap uses them anyway");
		return;
	}
	for (size_t i = 0; i < ARRAY_SIZE(cycle_percents); i++) {
		if (bus_use_registers(panel->bus, true, refusal) < 0)
			return;
		if (!passes_self_test(panel, cycle_percents[i]))
			continue;
		log_debug("panel: the self-test passed through the GPIO registers");
		if (i > 0) {
			bus_stretch_cycle(panel->bus, CYCLE_MARGIN);
			log_info(
				"the self-test failed at the usual write cycle, so it is %d ns; shorter wires would allow a faster one",
				bus_get_status(panel->bus).write_cycle_ps / 1000);
		}
		return;
	}
	error_format(
		refusal,
		"the self-test failed at register speed, and at a quarter of it; try shorter wires or a larger bus.write_ns");
}

static void log_guesses(const struct panel *panel)
{
	const struct panel_settings *settings = panel->settings;
	const struct glass *glass = &panel->glass;
	struct size offset = layout_offset(panel->controller, settings);

	if (!settings->offset_given && (offset.width || offset.height))
		log_info(
			"a %dx%d glass usually lies at offset %d,%d, so that is assumed; if an edge is cut off or shows noise, set panel.offset",
			glass->size.width, glass->size.height, offset.width, offset.height);
	if (!settings->memory.width &&
	    (panel->controller->memories[1].width || panel->controller->is_generic))
		log_info(
			"the %s's memory is taken to be %dx%d; if the picture is shifted at some rotations, set panel.memory",
			panel->controller->name, glass->memory.width, glass->memory.height);
}

static int start(struct panel *panel, struct error *error)
{
	int r = choose_controller(panel, error);

	if (r == 0)
		r = set_up_and_probe(panel, error);
	if (r == 0)
		r = learn_size(panel, error);
	if (r < 0)
		return r;
	if (panel->family->learn_windows)
		panel->family->learn_windows(panel);
	if (panel->wiring->type == BUS_8080 && panel->wiring->access == GPIO_ACCESS_AUTO)
		try_registers(panel);
	if (!panel->settings->findings.is_set)
		log_guesses(panel);
	return panel_flush(panel, error);
}

int panel_open(struct host *host, const struct bus_settings *wiring,
               const struct panel_settings *settings, struct bus_counters *counters,
               struct panel **panel, struct error *error)
{
	CLEANUP(panel_close) struct panel *opened = NULL;
	int r = panel_connect(host, wiring, settings, counters, &opened, error);

	if (r == 0)
		r = panel_identify(opened, error);
	if (r == 0)
		r = start(opened, error);
	if (r < 0)
		return r;
	*panel = TAKE(opened);
	return 0;
}

void panel_close(struct panel *panel)
{
	if (!panel)
		return;
	gpio_release(panel->te);
	gpio_chip_close(panel->te_chip);
	bus_close(panel->bus);
	free(panel);
}
