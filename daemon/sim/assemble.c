/* Builds the hardware that the settings describe, checking them against each other. */
#include "model.h"

static bool is_on_gpio(const struct sim_settings *settings, int signal)
{
	bool parallel = settings->bus == SIM_BUS_8080;

	if (signal < SIM_DATA_MAX)
		return parallel && signal < settings->data_count;
	if ((signal == SIM_WR || signal == SIM_RD) && !parallel)
		return false;
	if (signal == SIM_DC && settings->bus == SIM_BUS_SPI3)
		return false;
	return settings->pins[signal] != SIM_NO_PIN;
}

static int connect_gpios(struct sim_nets *nets, const struct sim_settings *settings,
                         struct error *error)
{
	for (int signal = 0; signal < SIM_SIGNAL_COUNT; signal++) {
		int pin = settings->pins[signal];

		if (!is_on_gpio(settings, signal))
			continue;
		if (pin >= settings->host->lines)
			return error_set(error, -EINVAL, "%s is on GPIO %d, but the last is %d",
			                 sim_signal_names[signal], pin, settings->host->lines - 1);
		for (int other = 0; other < signal; other++)
			if (nets->of[other] == SIM_NET(pin))
				return error_set(error, -EINVAL, "%s and %s are both on GPIO %d",
				                 sim_signal_names[other], sim_signal_names[signal],
				                 pin);
		nets->of[signal] = SIM_NET(pin);
		if (signal < SIM_DATA_MAX)
			nets->data |= SIM_NET(pin);
	}
	if (settings->bus == SIM_BUS_8080 && (!nets->data || !nets->of[SIM_WR]))
		return error_set(error, -EINVAL, "an 8080 bus needs GPIOs for data and wr");
	return 0;
}

/* A signal that is not on a GPIO gets a net of its own, driven from the host's side. */
static void hold(struct sim_nets *nets, enum sim_signal signal, int net, bool level)
{
	if (nets->of[signal])
		return;
	nets->of[signal] = SIM_NET(net);
	nets->host_drives |= SIM_NET(net);
	if (level)
		nets->host_levels |= SIM_NET(net);
}

static int wire(struct sim *sim, struct error *error)
{
	struct sim_nets *nets = &sim->nets;
	bool parallel = sim->settings.bus == SIM_BUS_8080;

	*nets = (struct sim_nets){ 0 };

	int r = connect_gpios(nets, &sim->settings, error);

	if (r < 0)
		return r;
	if (sim->settings.bus != SIM_BUS_SPI3 && !sim_takes_start_byte(sim) && !nets->of[SIM_DC])
		return error_set(error, -EINVAL, "this bus needs a GPIO for dc");
	hold(nets, SIM_RESET, SIM_NET_TIED_RESET, true);
	hold(nets, SIM_CS, SIM_NET_OWN_CS, !parallel);
	if (parallel) {
		hold(nets, SIM_RD, SIM_NET_TIED_RD, true);
	} else {
		hold(nets, SIM_MOSI, SIM_NET_MOSI, false);
		hold(nets, SIM_SCLK, SIM_NET_SCLK, false);
		nets->pulled_down = nets->of[SIM_MISO] = SIM_NET(SIM_NET_MISO);
	}
	for (int i = 0; i < sim->settings.plate_count; i++)
		nets->plates[i] = nets->of[sim->settings.plate_ends[i][0]] |
		                  nets->of[sim->settings.plate_ends[i][1]];
	nets->at_host = nets->of[SIM_WR] | nets->of[SIM_RD] | nets->of[SIM_CS] |
	                nets->of[SIM_RESET] | nets->of[SIM_IRQ];
	sim_update_resistors(sim);
	sim_nets_resolve(nets);
	return 0;
}

static struct sim_port strap(const struct sim_settings *settings)
{
	int width = settings->data_count;

	if (settings->bus == SIM_BUS_WAVESHARE)
		return (struct sim_port){ .width = 16 };
	if (settings->bus != SIM_BUS_8080)
		return (struct sim_port){ .serial = true, .width = 8 };
	return (struct sim_port){ .width = width,
		                  .byte_shift = settings->interface == 2 && width % 9 == 0 };
}

/*
 * The straps that a module with this glass has. Red and black tabs start at page 0 of 128x160, as
 * does one 128x128 glass at page 32. Green tabs leave a margin on every side.
 */
static void strap_memory(struct sim_chip *chip, const struct sim_glass *glass)
{
	bool fits =
		glass->x <= chip->width - glass->width && glass->y <= chip->height - glass->height;

	if (fits && !(glass->x && glass->y))
		return;
	chip->width = 132;
	chip->height = glass->y <= 132 - glass->height ? 132 : 162;
}

static int fit_glass(struct sim_controller *controller, const struct sim_settings *settings,
                     struct error *error)
{
	struct sim_chip *chip = &controller->chip;
	struct sim_glass *glass = &controller->glass;

	if ((chip->quirks & SIM_ANY_SIZE) && settings->memory_width) {
		chip->width = settings->memory_width;
		chip->height = settings->memory_height;
	}
	if (MAX(chip->width, chip->height) > SIM_LINES_MAX)
		return error_set(error, -EINVAL, "a memory is at most %dx%d", SIM_LINES_MAX,
		                 SIM_LINES_MAX);
	*glass = settings->glass;
	if (!glass->width) {
		glass->width = chip->width;
		glass->height = chip->height;
	}
	if (chip->quirks & SIM_SIZE_STRAPS)
		strap_memory(chip, glass);
	if (!settings->color_order_given)
		glass->bgr = chip->bgr;
	if (!settings->invert_given)
		glass->inverted = chip->needs_inversion;
	if (glass->x > chip->width - glass->width || glass->y > chip->height - glass->height)
		return error_set(error, -EINVAL,
		                 "a glass of %dx%d at %d,%d does not fit the %dx%d memory of %s",
		                 glass->width, glass->height, glass->x, glass->y, chip->width,
		                 chip->height, chip->name);
	return 0;
}

int sim_assemble(struct sim *sim, struct error *error)
{
	const struct sim_settings *settings = &sim->settings;
	struct sim_controller *controller = &sim->controller;
	int r = sim_chip_find_variant(settings->controller, settings->variants, &controller->chip,
	                              error);

	if (r == 0)
		r = fit_glass(controller, settings, error);
	if (r == 0)
		r = wire(sim, error);
	if (r < 0)
		return r;
	controller->monitor = &sim->monitor;
	controller->port = strap(settings);
	if (controller->chip.family != &sim_dcs && controller->port.width % 8)
		return error_set(error, -EINVAL, "the %s is simulated on 8 and 16 lines only",
		                 controller->chip.name);
	if (sim_controller_init(controller) < 0)
		return error_no_memory(error);
	sim_parallel_init(&sim->parallel);
	sim_ft6336_init(&sim->touch.ft6336);
	sim_stmpe610_reset(&sim->touch.stmpe610);
	sim_touch_update(sim);
	return 0;
}
