#include <assert.h>
#include <stdio.h>

#include "backend.h"
#include "log.h"

/* The datasheets ask for 10 us; modules often add a capacitor. */
#define RESET_PULSE_NS (2 * NS_PER_MS)

static const struct bus_ops *const backends[] = {
	[BUS_8080] = &parallel_ops,
	[BUS_SPI] = &spi4_ops,
	[BUS_SPI3] = &spi3_ops,
	[BUS_WAVESHARE] = &spi4_ops,
};

/* Until a chip is identified, it may be the slowest: an ILI9325. */
static const struct bus_timing any_controller = {
	.write_cycle_ns = 100,
	.write_pulse_ns = 50,
	.spi_hz = 8000000,
};

int bus_claim_output(struct bus *bus, int number, const char *key, struct gpio_lines **lines,
                     struct error *error)
{
	if (number == GPIO_NONE)
		return 0;
	return gpio_request(bus->chip, &(struct gpio_pin){ .number = number, .key = key }, 1,
	                    (struct gpio_setup){ .levels = 1, .pull = GPIO_PULL_UP }, lines, error);
}

static bool uses_gpio(const struct bus_settings *settings)
{
	return settings->type != BUS_SPI3 || settings->cs != GPIO_NONE ||
	       settings->reset != GPIO_NONE;
}

int bus_open(struct host *host, const struct bus_settings *settings, struct bus_counters *counters,
             struct bus **bus, struct error *error)
{
	const struct bus_ops *ops = backends[settings->type];
	CLEANUP(bus_close) struct bus *opened = calloc(1, ops->size);
	int r = 0;

	if (!opened)
		return error_no_memory(error);
	*opened = (struct bus){
		.ops = ops, .host = host, .settings = settings, .counters = counters
	};
	bus_set_timing(opened, any_controller);

	if (uses_gpio(settings))
		r = gpio_chip_open(host, settings->chip, &opened->chip, error);
	if (r == 0)
		r = bus_claim_output(opened, settings->reset, "bus.reset", &opened->reset, error);
	if (r == 0)
		r = ops->init(opened, error);
	if (r < 0)
		return r;
	if (!settings->read)
		opened->max_read = 0;
	*bus = TAKE(opened);
	return 0;
}

void bus_close(struct bus *bus)
{
	if (!bus)
		return;
	bus->ops->finish(bus);
	gpio_release(bus->reset);
	gpio_chip_close(bus->chip);
	free(bus);
}

struct host *bus_get_host(const struct bus *bus)
{
	return bus->host;
}

size_t bus_max_read(const struct bus *bus)
{
	return bus->framing.write_only ? 0 : bus->max_read;
}

void bus_set_timing(struct bus *bus, struct bus_timing timing)
{
	const struct bus_settings *settings = bus->settings;

	if (settings->write_ns != BUS_DEFAULT) {
		timing.write_cycle_ns = settings->write_ns;
		timing.write_pulse_ns = MIN(timing.write_pulse_ns, settings->write_ns / 2);
	}
	if (settings->speed_hz != BUS_DEFAULT)
		timing.spi_hz = settings->speed_hz;
	bus->timing = timing;
	bus->meter.mostly_words.count = 0;
}

void bus_stretch_cycle(struct bus *bus, int percent)
{
	assert(percent >= 100);
	bus->timing.write_cycle_ns = bus->timing.write_cycle_ns * percent / 100;
	bus->timing.write_pulse_ns = bus->timing.write_pulse_ns * percent / 100;
}

void bus_limit_clock(struct bus *bus, int hz)
{
	bus_flush(bus);
	bus->clock_limit_hz = hz;
}

void bus_set_framing(struct bus *bus, struct bus_framing framing)
{
	assert(!framing.start_byte || bus->settings->type == BUS_SPI);
	assert(!framing.words || bus->settings->type != BUS_SPI3);
	bus_flush(bus);
	bus->framing = framing;
}

void bus_set_format(struct bus *bus, enum pixel_format format)
{
	bus->format = format;
}

enum pixel_format bus_get_format(const struct bus *bus)
{
	return bus->format;
}

void bus_count_into(struct bus *bus, struct bus_counters *counters)
{
	bus_flush(bus);
	bus->counters = counters;
}

int bus_use_registers(struct bus *bus, bool use, struct error *error)
{
	if (!bus->ops->use_registers)
		return error_set(error, -EOPNOTSUPP,
		                 "only the 8080 bus is driven through registers");
	bus_flush(bus);
	bus->meter = (struct meter){ 0 };
	return bus->ops->use_registers(bus, use, error);
}

bool bus_reset(struct bus *bus)
{
	if (!bus->reset)
		return false;
	log_trace("bus: pulse RESET");
	if (bus_flush(bus) == 0)
		bus->failure = gpio_set(bus->reset, 1, 0);
	host_wait_ns(bus->host, RESET_PULSE_NS);
	if (!bus->failure)
		bus->failure = gpio_set(bus->reset, 1, 1);
	return true;
}

static void trace(const char *verb, uint8_t command, const uint8_t *bytes, size_t size)
{
	char text[3 * UINT8_MAX + 1] = "";

	for (size_t i = 0; i < MIN(size, UINT8_MAX); i++)
		snprintf(text + 3 * i, sizeof(text) - 3 * i, " %02X", bytes[i]);
	log_trace("bus: %s %02Xh%s%s", verb, command, size ? ":" : "", text);
}

static size_t command_size(const struct bus *bus)
{
	return bus->framing.words ? 2 : 1;
}

void bus_command(struct bus *bus, uint8_t command, const uint8_t *parameters, size_t count)
{
	assert(!bus->framing.words || count % 2 == 0);
	if (bus->failure)
		return;
	if (log_tracing())
		trace("write", command, parameters, count);
	bus->counters->bytes += command_size(bus) + count;
	bus->failure = bus->ops->command(bus, command, parameters, count);
}

uint8_t *bus_pixel_room(struct bus *bus, size_t *count)
{
	uint8_t *room = NULL;
	size_t size = 0;

	if (!bus->failure && bus->ops->pixel_room)
		bus->failure = bus->ops->pixel_room(bus, &room, &size);
	*count = bus->format == PIXEL_RGB565 ? size / 2 : size / 3;
	if (*count > 0)
		return room;
	*count = BUS_CHUNK_PIXELS;
	return bus->chunk;
}

void bus_pixels(struct bus *bus, const uint8_t *bytes, size_t size)
{
	if (bus->failure)
		return;
	bus->counters->bytes += size;
	bus->failure = bus->ops->pixels(bus, bytes, size);
}

int bus_read(struct bus *bus, struct bus_read read, uint8_t *bytes, size_t size)
{
	assert(read.dummy <= BUS_MAX_DUMMY);
	if (size > bus_max_read(bus))
		return -EOPNOTSUPP;
	if (bus_flush(bus) < 0)
		return bus->failure;
	bus->counters->bytes += command_size(bus);
	bus->counters->bytes_read += size;
	bus->failure = bus->ops->read(bus, read, bytes, size);
	meter_stop(&bus->meter);
	if (log_tracing() && !bus->failure)
		trace(read.pixels ? "read pixels by" : "read", read.command, bytes,
		      read.pixels ? 0 : size);
	return bus->failure;
}

int bus_flush(struct bus *bus)
{
	if (!bus->failure)
		bus->failure = bus->ops->flush(bus);
	meter_stop(&bus->meter);
	return bus->failure;
}

int bus_park(struct bus *bus)
{
	if (bus_flush(bus) == 0 && bus->ops->park)
		bus->failure = bus->ops->park(bus);
	return bus->failure;
}

void bus_pause(struct bus *bus, uint64_t ns)
{
	bus_flush(bus);
	log_trace("bus: wait %llu ms", DIV_ROUND_UP(ns, NS_PER_MS));
	host_wait_ns(bus->host, ns);
}

static struct bus_speed speed_of(const struct bus *bus)
{
	struct bus_speed assumed = { .call_ns = bus->assumed_call_ns, .wire_factor = 1 };
	struct bus_speed speed = meter_read(&bus->meter, assumed);

	/* The kernel rounds an SPI clock down, never up. */
	if (bus->settings->type != BUS_8080)
		speed.wire_factor = MAX(speed.wire_factor, 1);
	return bus->host->fixed_spi_call_ns ? assumed : speed;
}

struct bus_cost bus_get_cost(const struct bus *bus)
{
	return bus->ops->cost(bus, speed_of(bus));
}

struct bus_status bus_get_status(const struct bus *bus)
{
	struct bus_status status = bus->ops->status(bus);

	status.speed = speed_of(bus);
	return status;
}
