/*
 * Tests the wires from the host's end, which needs no command to get through. A Pi reads the level
 * at the pin even of an output, so a short shows as a line that does not follow its driver. A break
 * shows as a line that still follows the host's pull while the panel should be driving it.
 */
#include <string.h>

#include "diag.h"
#include "io/registers.h"

/* For a weak pull against long wires, and for a driver against a capacitor on RESET. */
#define SETTLE_NS NS_PER_MS

/* How long two outputs that may be shorted are driven to opposite levels, plus a few ioctls. */
#define FIGHT_NS NS_PER_US

/* The Pi has pull-up resistors of its own on the I2C pins. */
#define LAST_I2C_GPIO 3

#define DC SIGNAL_BIT(SIGNAL_DC)
#define WR SIGNAL_BIT(SIGNAL_WR)
#define RD SIGNAL_BIT(SIGNAL_RD)
#define CS SIGNAL_BIT(SIGNAL_CS)
#define RESET SIGNAL_BIT(SIGNAL_RESET)
#define CONTROLS (DC | WR | RD | CS | RESET)

/*
 * Each line has its own request, as libgpiod 1 has one direction for each. After a failure, further
 * calls do nothing.
 */
struct wires {
	struct diag *diag;
	struct gpio_chip *chip;
	struct gpio_lines *lines[SIGNAL_COUNT];
	uint32_t wired;
	uint32_t held;   /* driven high at rest; the others are only pulled up */
	uint32_t joined; /* to another line through a resistance */
	int failure;
};

/* Control lines come first: a running daemon holds them at all times, and RD must be high. */
static int wires_init(struct wires *wires, struct diag *diag, struct error *error)
{
	const struct module *module = diag->request->module;
	int r;

	*wires = (struct wires){ .diag = diag, .wired = signals_wired(module) };
	r = gpio_chip_open(diag->request->host, module->bus.chip, &wires->chip, error);
	for (int signal = SIGNAL_COUNT - 1; signal >= 0 && r == 0; signal--) {
		struct gpio_pin pin = signal_pin(module, signal);
		struct gpio_setup setup = { .inputs = !(SIGNAL_BIT(signal) & CONTROLS),
			                    .levels = 1,
			                    .pull = GPIO_PULL_UP };

		if (pin.number != GPIO_NONE)
			r = gpio_request(wires->chip, &pin, 1, setup, &wires->lines[signal], error);
	}
	return r;
}

static void wires_finish(struct wires *wires)
{
	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		gpio_release(wires->lines[signal]);
	gpio_chip_close(wires->chip);
}

static void configure(struct wires *wires, uint32_t signals, struct gpio_setup setup)
{
	for (uint32_t left = signals & wires->wired; left && !wires->failure; left &= left - 1)
		wires->failure = gpio_reconfigure(wires->lines[__builtin_ctz(left)], setup);
}

static void drive(struct wires *wires, uint32_t signals, bool level)
{
	configure(wires, signals, (struct gpio_setup){ .levels = level, .pull = GPIO_PULL_UP });
}

static void pull(struct wires *wires, uint32_t signals, enum gpio_pull direction)
{
	configure(wires, signals, (struct gpio_setup){ .inputs = 1, .pull = direction });
}

static void park(struct wires *wires, uint32_t signals)
{
	drive(wires, signals & wires->held, true);
	pull(wires, signals & ~wires->held, GPIO_PULL_UP);
}

static void pause_for(const struct wires *wires, uint64_t ns)
{
	host_wait_ns(wires->diag->request->host, ns);
}

/* Returns those of the signals that are high. */
static uint32_t sample(struct wires *wires, uint32_t signals, uint64_t after_ns)
{
	uint32_t high = 0;

	pause_for(wires, after_ns);
	for (uint32_t left = signals & wires->wired; left && !wires->failure; left &= left - 1) {
		int signal = __builtin_ctz(left);
		uint32_t level = 0;

		wires->failure = gpio_get(wires->lines[signal], &level);
		high |= (level & 1) << signal;
	}
	return high;
}

/* Reading the line back also waits for a Pi 5's write to arrive. */
static void strobe(struct wires *wires, uint32_t line)
{
	drive(wires, line, false);
	sample(wires, line, SETTLE_NS);
	drive(wires, line, true);
	sample(wires, line, SETTLE_NS);
}

static void write_command(struct wires *wires, uint8_t command)
{
	uint32_t ones = (uint32_t)command << bus_byte_shift(&wires->diag->wiring);

	drive(wires, DC | (DATA_SIGNALS & ~ones), false);
	drive(wires, ones, true);
	strobe(wires, WR);
	drive(wires, DC, true);
	park(wires, DATA_SIGNALS);
}

/*
 * Of the lines that went low with this one, returns those that cannot be driven high against it. On
 * Arduino shields the touch panel joins pairs of lines through a few hundred ohms, and those can
 * be.
 */
static uint32_t find_shorted(struct wires *wires, uint32_t line, uint32_t coupled)
{
	uint32_t shorted = 0;

	for (; coupled; coupled &= coupled - 1) {
		uint32_t other = coupled & -coupled;

		drive(wires, other, true);
		if (sample(wires, line | other, FIGHT_NS) != other)
			shorted |= other;
		park(wires, other);
	}
	return shorted;
}

static void report_stuck(struct wires *wires, uint32_t line, bool level)
{
	if (!wires->failure)
		diag_fault(
			wires->diag,
			"%s is stuck %s: it reads %s while the Pi drives it %s; look for a short to %s or to a neighbour, or a wire on the wrong pin",
			diag_name(wires->diag, line).text, level ? "high" : "low",
			level ? "high" : "low", level ? "low" : "high", level ? "3.3 V" : "ground");
}

/* Returns the lines that it found at fault. Those known to be so already are not blamed again. */
static uint32_t test_line(struct wires *wires, uint32_t line, uint32_t known)
{
	uint32_t high, low, coupled, shorted;

	/* WR must not float while the panel is selected. */
	drive(wires, line == CS ? line | WR : line, true);
	high = sample(wires, wires->wired, SETTLE_NS);
	drive(wires, line, false);
	low = sample(wires, wires->wired, SETTLE_NS);

	/* While RD is low the data lines are the panel's. */
	coupled = high & ~low & ~line & ~known;
	if (wires->wired & RD & ~low)
		coupled &= ~DATA_SIGNALS;
	shorted = find_shorted(wires, line, coupled);
	if (coupled & ~shorted)
		wires->joined |= line | coupled;

	/* A panel without CS takes a word as WR rises, so that word is a NOP. */
	if (line == WR)
		write_command(wires, panel_diag_nop);
	drive(wires, line, true);
	sample(wires, line, SETTLE_NS);
	park(wires, line | DC | WR);

	if (shorted && !wires->failure) {
		diag_fault(
			wires->diag,
			"%s are bridged: they rise and fall together; look for solder or a stray strand between them, or two wires in one row of a breadboard",
			diag_name(wires->diag, line | shorted).text);
		return line | shorted;
	}
	if (high & ~low & line)
		return 0;
	report_stuck(wires, line, low & line);
	return line;
}

static bool test_for_shorts(struct wires *wires)
{
	uint32_t controls = wires->wired & CONTROLS;
	uint32_t faulty = controls & ~sample(wires, controls, SETTLE_NS);

	/* With a control line low, it is not safe to drive the others. */
	for (uint32_t left = faulty; left; left &= left - 1)
		report_stuck(wires, left & -left, false);
	if (faulty)
		return false;

	/* A module may load a control line too heavily for the pull alone. */
	wires->held = wires->wired & CS ? 0 : WR;
	park(wires, controls);
	wires->held |= controls & ~sample(wires, controls, SETTLE_NS);
	park(wires, controls);

	/*
	 * A touch panel can pull CS low with a data line, so WR is tested first and then held high.
	 */
	if (wires->wired & WR) {
		faulty = test_line(wires, WR, 0);
		wires->held |= WR & ~faulty;
		park(wires, WR);
	}
	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (SIGNAL_BIT(signal) & wires->wired & ~faulty & ~WR)
			faulty |= test_line(wires, SIGNAL_BIT(signal), faulty);
	return !faulty;
}

/* The lines that nothing drives: those that follow the pulls each time, as noise would not. */
static uint32_t find_floating(struct wires *wires, uint32_t signals)
{
	const int rounds = 6;
	uint32_t floating = signals;

	for (int round = 0; round < rounds && floating; round++) {
		pull(wires, signals, GPIO_PULL_DOWN);
		floating &= ~sample(wires, signals, SETTLE_NS);
		pull(wires, signals, GPIO_PULL_UP);
		floating &= sample(wires, signals, SETTLE_NS);
	}
	return floating;
}

static bool is_reset_pulled_up(struct wires *wires)
{
	int number = wires->diag->wiring.reset;
	bool high;

	if (number == GPIO_NONE ||
	    (number <= LAST_I2C_GPIO && label_is_raspberry_pi(wires->chip->label)))
		return false;

	/* It starts from low, so that a capacitor does not pass for a resistor. */
	drive(wires, RESET, false);
	pause_for(wires, SETTLE_NS);
	pull(wires, RESET, GPIO_PULL_DOWN);
	high = sample(wires, RESET, 10 * SETTLE_NS);
	drive(wires, RESET, true);
	return high;
}

/* Of the lines that can be tested, returns those that the panel drives as it answers. */
static uint32_t hear_answer(struct wires *wires, uint8_t command, uint32_t *testable)
{
	uint32_t floating;

	drive(wires, WR | RD, true);
	drive(wires, CS, false);
	if (wires->diag->wiring.width < 16)
		write_command(wires, panel_diag_nop);
	write_command(wires, command);

	/* A line with a resistor or a buffer on it never floats, and so tells nothing. */
	*testable = find_floating(wires, DATA_SIGNALS);
	strobe(wires, RD); /* the dummy cycle */
	drive(wires, RD, false);
	floating = find_floating(wires, DATA_SIGNALS);
	drive(wires, RD, true);
	sample(wires, RD, SETTLE_NS);
	drive(wires, CS, true);
	return *testable & ~floating;
}

static bool test_for_breaks(struct wires *wires)
{
	struct diag *diag = wires->diag;
	uint32_t command_lines = signals_of_commands(&diag->wiring);
	const uint32_t spare_lines = SIGNAL_BIT(8) | SIGNAL_BIT(9);
	uint32_t testable;
	uint32_t driven = hear_answer(wires, panel_diag_questions[0], &testable);

	for (int i = 1; i < PANEL_DIAG_QUESTIONS && (testable & ~driven & ~command_lines); i++)
		driven |= hear_answer(wires, panel_diag_questions[i], &testable);
	diag->floating = testable & ~driven;

	/* No answer on a 16-bit bus needs these two, so a chip may leave both alone. */
	if (diag->wiring.width == 16 && (diag->floating & spare_lines) == spare_lines)
		diag->floating &= ~spare_lines;

	if (wires->failure || !(diag->floating & command_lines))
		return true;
	if (driven)
		explain_open_lines(diag);
	else
		explain_silence(diag);
	return false;
}

static bool test_wires(struct wires *wires)
{
	struct diag *diag = wires->diag;
	pthread_mutex_t *spi_lock = &diag->request->host->spi_lock;
	bool sound;

	/* While CS is under test, the panel would overhear a touch chip on the same bus. */
	pthread_mutex_lock(spi_lock);
	sound = test_for_shorts(wires);
	pthread_mutex_unlock(spi_lock);
	if (!sound)
		return false;
	diag->module_seen = is_reset_pulled_up(wires);
	pause_for(wires, panel_diag_recovery_ns);
	if (wires->failure)
		return false;
	diag_ok(diag, "the GPIO lines on \"%s\" are free, and none is stuck or bridged",
	        wires->chip->label);
	diag->touch_panel_seen = wires->joined;
	if (diag->touch_panel_seen)
		diag_note(
			diag,
			"a resistance joins pairs of these lines, as a shield's touch panel does: %s. Such a panel draws up to 11 mA while a pair is at unequal levels, which is more than a Pi 4's default drive of 4 mA; tftd leaves all lines high when it is idle, and cannot read this film's touches",
			diag_name(diag, wires->joined).text);
	return !(wires->wired & RD) || !diag->wiring.read || test_for_breaks(wires);
}

bool diagnose_wires(struct diag *diag)
{
	struct wires wires;
	struct error error;
	bool sound;

	if (!signals_wired(diag->request->module))
		return true;
	sound = diag_succeeded(diag, wires_init(&wires, diag, &error), &error) &&
	        test_wires(&wires);
	wires_finish(&wires);
	if (!wires.failure)
		return sound;
	error_format(&error, "the kernel failed to set or read a GPIO: %s; see 'dmesg'",
	             strerror(-wires.failure));
	return diag_succeeded(diag, wires.failure, &error);
}
