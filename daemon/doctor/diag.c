#include "diag.h"

#include <assert.h>

#include "str.h"

#define SLOW_WRITE_NS 4000
#define SLOW_SPI_HZ 500000

static const char *const control_names[SIGNAL_COUNT] = {
	[SIGNAL_BACKLIGHT] = "the backlight",
	[SIGNAL_DC] = "DC",
	[SIGNAL_WR] = "WR",
	[SIGNAL_RD] = "RD",
	[SIGNAL_CS] = "CS",
	[SIGNAL_RESET] = "RESET",
};

static int slow_hz(int configured)
{
	return configured == BUS_DEFAULT ? SLOW_SPI_HZ : MIN(configured, SLOW_SPI_HZ);
}

void diag_init(struct diag *diag, const struct doctor_request *request, struct report *report)
{
	struct bus_settings *wiring = &diag->wiring;

	*diag = (struct diag){
		.request = request,
		.report = report,
		.wiring = request->module->bus,
		.settings = request->module->panel,
	};
	wiring->access = GPIO_ACCESS_LIBGPIOD;
	wiring->write_ns = MAX(wiring->write_ns, SLOW_WRITE_NS);
	wiring->speed_hz = slow_hz(wiring->speed_hz);
	wiring->read_speed_hz = MIN(slow_hz(wiring->read_speed_hz), wiring->speed_hz);
}

void diag_finish(struct diag *diag)
{
	panel_close(TAKE(diag->panel));
}

bool diag_succeeded(struct diag *diag, int status, const struct error *error)
{
	if (status < 0) {
		diag->failure = status;
		diag_fault(diag, "%s", error->message);
	}
	return status >= 0;
}

bool diag_bus_works(struct diag *diag)
{
	struct error error;

	return diag_succeeded(diag, panel_flush(diag->panel, &error), &error);
}

void diag_load_cpu(struct diag *diag)
{
	struct host *host = diag->request->host;
	int percent;

	if (diag->cpu_held_back)
		return;
	percent = host->ops->raise_clock(host);
	diag->cpu_held_back = percent < 100;
	if (diag->cpu_held_back)
		diag_note(
			diag,
			"the CPU stays at %d%% of its top speed, so the bus may be slower now than it will be; a clock that passes here may fail then",
			percent);
}

struct gpio_pin signal_pin(const struct module *module, int signal)
{
	const struct bus_settings *bus = &module->bus;
	const struct gpio_pin controls[SIGNAL_COUNT] = {
		[SIGNAL_BACKLIGHT] = { .number = module->backlight.pin, .key = "backlight.pin" },
		[SIGNAL_DC] = { .number = bus->dc, .key = "bus.dc" },
		[SIGNAL_WR] = { .number = bus->wr, .key = "bus.wr" },
		[SIGNAL_RD] = { .number = bus->rd, .key = "bus.rd" },
		[SIGNAL_CS] = { .number = bus->cs, .key = "bus.cs" },
		[SIGNAL_RESET] = { .number = bus->reset, .key = "bus.reset" },
	};

	assert(signal >= 0 && signal < SIGNAL_COUNT);
	if (signal >= BUS_MAX_WIDTH)
		return controls[signal];
	return (struct gpio_pin){ .number = signal < bus->width ? bus->data[signal] : GPIO_NONE,
		                  .key = "bus.data" };
}

uint32_t signals_wired(const struct module *module)
{
	uint32_t wired = 0;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (signal_pin(module, signal).number != GPIO_NONE)
			wired |= SIGNAL_BIT(signal);
	return wired;
}

uint32_t signals_of_commands(const struct bus_settings *wiring)
{
	return 0xFFU << bus_byte_shift(wiring);
}

struct phrase diag_name(const struct diag *diag, uint32_t signals)
{
	const struct module *module = diag->request->module;
	struct phrase phrase = { "" };

	for (uint32_t left = signals & signals_wired(module); left; left &= left - 1) {
		int signal = __builtin_ctz(left);
		const char *joint = left == SIGNAL_BIT(signal) ? " and " : "; ";
		char data_name[16];

		snprintf(data_name, sizeof(data_name), "D%d", signal);
		str_append(phrase.text, sizeof(phrase.text), joint, "%s, GPIO %d",
		           control_names[signal] ?: data_name, signal_pin(module, signal).number);
	}
	return phrase;
}
