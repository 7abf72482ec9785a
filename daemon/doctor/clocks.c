/* Tests the clocks in force, and searches for the fastest that the wiring can keep. */
#include <math.h>

#include "diag.h"

#define ROUNDS 4
#define CONFIRMING_ROUNDS 16

/* The search ends when what passed and what failed are this close. */
#define PRECISION 1.04

/* A clock is advised at four fifths of the fastest that passed. */
#define MARGIN 1.25

#define HZ_PER_MHZ 1000000

/* A setting for the bus's speed. Between trials it holds a value that is known to be safe. */
struct clock {
	const char *key, *name;
	int *setting;
	bool is_period; /* in ns, where less is faster; else in Hz */
	bool for_reads;
	int in_force;
	int limit; /* the search goes no faster */
	const char *limit_name;
};

struct figure {
	char text[24];
};

/* Formats a value as it would be written in the configuration. */
static struct figure figure_of(const struct clock *clock, int value)
{
	struct figure figure;

	if (clock->is_period)
		snprintf(figure.text, sizeof(figure.text), "%dns", value);
	else
		snprintf(figure.text, sizeof(figure.text), "%gMHz", (double)value / HZ_PER_MHZ);
	return figure;
}

static bool is_faster(const struct clock *clock, int value, int other)
{
	return clock->is_period ? value < other : value > other;
}

/* To whole nanoseconds, or to two digits, towards the slower side. */
static int round_off(const struct clock *clock, double value)
{
	int step = 1;

	if (clock->is_period)
		return (int)ceil(value);
	while (value / step >= 100)
		step *= 10;
	return (int)value / step * step;
}

static void set_clock(struct diag *diag, const struct clock *clock, int value)
{
	*clock->setting = value;
	panel_diag_apply_clocks(diag->panel);
}

/* Writes patterns and reads them back. Only the half that this clock governs runs at value. */
static bool passes(struct diag *diag, const struct clock *clock, int value, int rounds)
{
	int safe = *clock->setting;
	struct pattern pattern;
	int wrong = 0;

	for (int round = 0; round < rounds && !wrong; round++) {
		set_clock(diag, clock, clock->for_reads ? safe : value);
		diag_load_cpu(diag);
		pattern_write(&pattern, diag, CORNER_FIRST);
		set_clock(diag, clock, clock->for_reads ? value : safe);
		diag_load_cpu(diag);
		wrong = pattern_read(&pattern, diag);
	}
	set_clock(diag, clock, safe);

	/* The panel may have taken the garbled bytes for any command at all. */
	if (wrong) {
		panel_reset(diag->panel);
		panel_configure(diag->panel);
	}
	return !wrong;
}

static int find_fastest(struct diag *diag, const struct clock *clock, int limit)
{
	int good = *clock->setting;
	int bad = limit;

	if (passes(diag, clock, limit, ROUNDS))
		return limit;
	while (MAX(good, bad) > PRECISION * MIN(good, bad)) {
		int middle = round_off(clock, sqrt((double)good * bad));

		if (middle == good || middle == bad)
			break;
		if (passes(diag, clock, middle, ROUNDS))
			good = middle;
		else
			bad = middle;
	}
	return good;
}

/* Searches for the fastest clock, and advises a slower one that has passed a longer test. */
static struct phrase advise(struct diag *diag, const struct clock *clock, int limit)
{
	int fastest = find_fastest(diag, clock, limit);
	int advised = round_off(clock, clock->is_period ? fastest * MARGIN : fastest / MARGIN);
	bool at_limit = fastest == clock->limit;
	bool as_rated = at_limit && clock->is_period; /* a rating has its margin already */
	struct phrase advice;

	if (as_rated)
		advised = fastest;
	if (!passes(diag, clock, advised, CONFIRMING_ROUNDS))
		return (struct phrase){
			"no setting proved reliable; shorten the wires, and check the supply and ground"
		};
	snprintf(advice.text, sizeof(advice.text),
	         "the fastest that passed is %s%s%s; %sset %s = %s", figure_of(clock, fastest).text,
	         at_limit ? ", which is " : "", at_limit ? clock->limit_name : "",
	         as_rated ? "" : "for a margin, ", clock->key, figure_of(clock, advised).text);
	return advice;
}

static bool test_clock(struct diag *diag, const struct clock *clock)
{
	bool beyond = is_faster(clock, clock->in_force, clock->limit);
	struct phrase advice;

	if (passes(diag, clock, clock->in_force, ROUNDS)) {
		diag_ok(diag, "patterns come back exactly with %s set to %s", clock->name,
		        figure_of(clock, clock->in_force).text);
		return true;
	}
	diag->clock_blamed = true;
	advice = advise(diag, clock, beyond ? clock->limit : clock->in_force);
	if (diag_bus_works(diag))
		diag_fault(
			diag,
			"%s is too fast: patterns come back wrong at %s and right at a slow pace; %s",
			clock->name, figure_of(clock, clock->in_force).text, advice.text);
	return false;
}

/* Returns false if the clock is too fast. */
static bool diagnose_write_clock(struct diag *diag, const struct clock *clock)
{
	struct phrase advice;

	if (!panel_get_facts(diag->panel).reads_pixels) {
		diag_note(
			diag,
			"%s of %s cannot be tested without readback; if the picture has stray or wrong pixels, slow it with %s",
			clock->name, figure_of(clock, clock->in_force).text, clock->key);
		return true;
	}
	if (!test_clock(diag, clock))
		return false;
	if (is_faster(clock, clock->in_force, clock->limit))
		diag_note(diag, "%s is faster than %s, %s, so it may not last", clock->key,
		          figure_of(clock, clock->limit).text, clock->limit_name);
	if (!diag->request->find_speed)
		return true;
	advice = advise(diag, clock, clock->limit);
	if (diag_bus_works(diag))
		diag_note(diag, "%s", advice.text);
	return true;
}

static int or_default(int configured, int otherwise)
{
	return configured == BUS_DEFAULT ? otherwise : configured;
}

static void diagnose_spi(struct diag *diag)
{
	const struct bus_settings *configured = &diag->request->module->bus;
	const struct controller *controller = panel_get_facts(diag->panel).controller;
	int usual_hz = bus_usual_spi_hz(configured, controller->timing.spi_hz);
	struct clock write = {
		.key = "bus.speed_hz",
		.name = "the SPI clock",
		.setting = &diag->wiring.speed_hz,
		.in_force = or_default(configured->speed_hz, usual_hz),
		.limit = controller->fastest_spi_hz,
		.limit_name = "the most that this controller is reported to take",
	};
	struct clock read = {
		.key = "bus.read_speed_hz",
		.name = "the read clock",
		.setting = &diag->wiring.read_speed_hz,
		.for_reads = true,
		.in_force = or_default(configured->read_speed_hz, MIN(BUS_READ_HZ, write.in_force)),
		.limit = 6600000,
		.limit_name = "the controller's rating",
	};

	/* The read clock is tested first, because all later trials are quicker with it. */
	if (panel_get_facts(diag->panel).reads_pixels && test_clock(diag, &read))
		*read.setting = read.in_force;
	if (!diag->failure)
		diagnose_write_clock(diag, &write);
}

static double modelled_frame_rate(const struct panel *panel)
{
	struct panel_screen screen = panel_get_screen(panel);

	return (double)NS_PER_SECOND / panel_get_cost_model(panel).pixel_ns /
	       (screen.width * screen.height);
}

/* Without readback, bus.gpio = auto does not try the registers. */
static void offer_registers(struct diag *diag, const struct clock *write)
{
	double through_libgpiod;

	set_clock(diag, write, write->in_force);
	through_libgpiod = modelled_frame_rate(diag->panel);
	if (panel_diag_use_registers(diag->panel, NULL) < 0)
		return;
	diag_note(
		diag,
		"the GPIO registers cannot be tested without readback, so they are not used; bus.gpio = mmap would give up to %.0f full frames a second in place of about %.1f (both modelled); if 'ili-cli testcard' then shows stray pixels, raise bus.write_ns",
		modelled_frame_rate(diag->panel), through_libgpiod);
}

/* Returns false if the configuration demands the registers and they cannot be had. */
static bool take_registers(struct diag *diag)
{
	struct error refusal;
	int r = panel_diag_use_registers(diag->panel, &refusal);

	if (diag->request->module->bus.access == GPIO_ACCESS_MMAP)
		return diag_succeeded(diag, r, &refusal);
	if (r < 0 && !diag->request->host->simulated)
		diag_note(diag, "the faster GPIO registers cannot be used: %s", refusal.message);
	return true;
}

static void diagnose_8080(struct diag *diag)
{
	int rated_ns = panel_get_facts(diag->panel).controller->timing.write_cycle_ns;
	struct clock write = {
		.key = "bus.write_ns",
		.name = "the write cycle",
		.setting = &diag->wiring.write_ns,
		.is_period = true,
		.in_force = or_default(diag->request->module->bus.write_ns, rated_ns),
		.limit = rated_ns,
		.limit_name = "the controller's rating",
	};
	enum gpio_access access = diag->request->module->bus.access;
	bool untestable = access == GPIO_ACCESS_AUTO && !panel_get_facts(diag->panel).reads_pixels;
	struct bus_status status;

	if (access != GPIO_ACCESS_LIBGPIOD && !untestable && !take_registers(diag))
		return;
	status = panel_get_facts(diag->panel).bus;
	diag_ok(diag, "the bus runs through %s", status.access);
	if (!diagnose_write_clock(diag, &write) && status.uses_registers &&
	    access == GPIO_ACCESS_AUTO)
		diag_note(
			diag,
			"until that is fixed, tftd slows the cycle by itself when its self-test fails, and as a last resort uses the far slower libgpiod");
	if (diag->request->find_speed && !status.uses_registers)
		diag_note(
			diag,
			"without the GPIO registers, system calls set the pace, and a bus.write_ns below %dns changes nothing",
			BUS_IOCTL_CYCLE_NS);
	if (untestable)
		offer_registers(diag, &write);
}

bool diagnose_clocks(struct diag *diag)
{
	if (diag->wiring.type == BUS_8080)
		diagnose_8080(diag);
	else
		diagnose_spi(diag);
	return !diag->failure && diag_bus_works(diag);
}
