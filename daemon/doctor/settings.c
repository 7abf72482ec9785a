/* Finds settings that are valid, but are unlikely to work together or to be what was meant. */
#include <string.h>

#include "doctor.h"
#include "io/service.h"
#include "log.h"

#define SPI_MODE_CLOCK_RESTS_HIGH 3

/* The chip selects of one bus differ after the dot, as in /dev/spidev0.0 and /dev/spidev0.1. */
static bool share_a_bus(const char *device, const char *other)
{
	const char *dot = strrchr(device, '.');

	return dot && strncmp(device, other, dot + 1 - device) == 0;
}

static void review_spi_modes(const struct config *config, struct report *report)
{
	const struct bus_settings *bus = &config->module.bus;
	const struct entry *mode = config_find(config, "bus.mode");

	if (bus->type == BUS_8080 || bus->mode != SPI_MODE_CLOCK_RESTS_HIGH ||
	    !touch_is_on_spi(config->touch.type) || !share_a_bus(bus->device, config->touch.device))
		return;

	/* A board's maker has shipped it this way. */
	if (mode && mode->from_board)
		return;
	report_text(
		report, FINDING_NOTE,
		"the panel is in SPI mode 3 on one bus with a touch chip in mode 0, so it may see a stray clock edge after each reading of that chip; %smove touch.device to another SPI bus",
		mode ? "set bus.mode = 0, or if the panel has no CS pin, " : "");
}

static const struct entry *find_in_file(const struct config *config, const char *const *keys)
{
	for (; *keys; keys++) {
		const struct entry *entry = config_find(config, *keys);

		if (entry && entry->from_file)
			return entry;
	}
	return NULL;
}

/* The shipped file runs the simulator, so keys added to it drive nothing until bus.type is set. */
static void review_bus_type(const struct config *config, struct report *report)
{
	static const char *const spi_keys[] = { "bus.device", "bus.speed_hz", "bus.read_speed_hz",
		                                "bus.mode", NULL };
	static const char *const parallel_keys[] = { "bus.data", "bus.wr", "bus.rd", NULL };
	static const char *const shared_keys[] = { "bus.dc", "bus.reset", "bus.cs", NULL };
	const struct entry *spi = find_in_file(config, spi_keys);
	const struct entry *parallel = find_in_file(config, parallel_keys);
	const struct entry *witness = spi ?: parallel ?: find_in_file(config, shared_keys);
	const struct entry *type = config_find(config, "bus.type");

	if (!config->simulated) {
		if (spi && config->module.bus.type == BUS_8080)
			report_text(
				report, FINDING_NOTE,
				"%s: %s is for SPI, but bus.type is 8080; if the module's pins are marked SCK and SDI or MOSI, set bus.type = spi",
				spi->origin, spi->name);
		return;
	}
	if (!witness || config_find(config, "sim.bus") || (type && !type->from_file))
		return;
	report_text(
		report, type ? FINDING_NOTE : FINDING_FAULT,
		"%s: %s is set, but bus.type is %s, so tftd drives its simulator and no real panel; set bus.type = %s and run 'sudo systemctl restart %s'",
		witness->origin, witness->name, type ? "sim" : "missing",
		parallel && !spi ? "8080" : "spi", service_unit());
}

void doctor_review_settings(const struct config *config, struct report *report)
{
	review_bus_type(config, report);
	review_spi_modes(config, report);
}

void doctor_warn_of_settings(const struct config *config)
{
	struct report report = { .size = 0 };
	const char *level;
	const char *text;

	doctor_review_settings(config, &report);
	for (size_t position = 0; report_next(&report, &position, &level, &text);)
		log_warning("%s", text);
}
