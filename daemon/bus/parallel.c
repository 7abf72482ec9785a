/* The 8080 bus: chip select, commands, and read cycles. */
#include <math.h>

#include "backend.h"
#include "port.h"
#include "words.h"

#define CHUNK_BYTES ((size_t)256 * WORDS_BYTE_GROUP)
#define MAX_READ (16 * CHUNK_BYTES)

/* Through libgpiod, DC takes an ioctl before a command and one after: 1.7 us each on a Pi 4. */
#define DC_IOCTLS_NS 3400

/* A lap for the meter ends after this many commands or words. */
#define LAP_COMMANDS 32
#define LAP_WORDS 1024

/* The longest that any chip asks for: the ILI9341's memory low, and the ILI9325 high. */
#define RD_LOW_NS 360
#define RD_HIGH_NS 160

struct parallel {
	struct bus base;
	struct port port;
	bool selected, parked;
	bool data; /* DC in the last write */
	struct lap lap;
};

static struct parallel *parallel_of(const struct bus *bus)
{
	return (struct parallel *)bus;
}

static int set_control(struct parallel *parallel, enum control_line line, bool level)
{
	struct port *port = &parallel->port;

	return port->control_masks[line] ? port->ops->set_control(port, line, level) : 0;
}

static int set_selected(struct parallel *parallel, bool selected)
{
	if (parallel->selected == selected)
		return 0;
	parallel->selected = selected;
	parallel->parked = false;
	if (selected)
		parallel->port.ops->begin(&parallel->port);
	return set_control(parallel, CONTROL_CS, !selected);
}

static int begin_write(struct parallel *parallel, bool data, size_t count)
{
	parallel->base.counters->words += count;
	parallel->lap.words += count;
	parallel->base.counters->dc_changes += parallel->data != data;
	parallel->data = data;
	return set_selected(parallel, true);
}

static int write_words(struct parallel *parallel, bool data, const uint32_t *words, size_t count)
{
	int r = begin_write(parallel, data, count);

	return r < 0 ? r : parallel->port.ops->write(&parallel->port, data, words, count);
}

/* Whether a 16-bit command or value takes one strobe, not two. */
static bool is_wide(const struct bus *bus)
{
	return bus->framing.words && bus->settings->width >= 16;
}

static int write_command(struct bus *bus, uint8_t command, const uint8_t *parameters, size_t count)
{
	struct parallel *parallel = parallel_of(bus);
	bool wide = is_wide(bus), padded = bus->framing.words && !wide;
	int shift = bus_byte_shift(bus->settings);
	uint32_t words[8];
	int r;

	words[0] = 0;
	words[padded] = (uint32_t)command << shift;
	parallel->lap.calls++;
	r = write_words(parallel, false, words, 1 + padded);
	for (size_t i = 0; i < count && r == 0;) {
		size_t packed = 0;

		for (; i < count && packed < ARRAY_SIZE(words); i += 1 + wide)
			words[packed++] =
				(wide ? parameters[i] << 8 | parameters[i + 1] : parameters[i])
				<< shift;
		r = write_words(parallel, true, words, packed);
	}
	return r;
}

static void end_lap_if_due(struct parallel *parallel)
{
	struct lap *lap = &parallel->lap;
	struct port *port = &parallel->port;

	if (lap->calls < LAP_COMMANDS && lap->words < LAP_WORDS)
		return;
	lap->wire_ns = (float)lap->words * (float)port->ops->cycle_ps(port) / 1000;
	meter_lap(&parallel->base.meter, host_now_ns(parallel->base.host), *lap);
	*lap = (struct lap){ 0 };
}

static int write_pixels(struct bus *bus, const uint8_t *bytes, size_t size)
{
	int width = bus->settings->width;
	struct port *port = &parallel_of(bus)->port;
	uint32_t words[CHUNK_BYTES];
	int r = 0;

	end_lap_if_due(parallel_of(bus));
	if (width == 8 && port->ops->write_bytes) {
		r = begin_write(parallel_of(bus), true, size);
		return r < 0 ? r : port->ops->write_bytes(port, bytes, size);
	}
	for (size_t done = 0; done < size && r == 0; done += CHUNK_BYTES) {
		size_t part = MIN(size - done, CHUNK_BYTES);

		words_pack(width, bus->format, bytes + done, part, words);
		r = write_words(parallel_of(bus), true, words,
		                words_for_bytes(width, bus->format, part));
	}
	return r;
}

static int hold_rd(struct parallel *parallel, bool level, uint64_t ns)
{
	int r = set_control(parallel, CONTROL_RD, level);

	if (r == 0)
		r = parallel->port.ops->settle(&parallel->port);
	host_wait_ns(parallel->base.host, ns);
	return r;
}

static int read_words(struct parallel *parallel, uint32_t *words, size_t count)
{
	int r = 0;

	for (size_t i = 0; i < count && r == 0; i++) {
		r = hold_rd(parallel, false, RD_LOW_NS);
		if (r == 0)
			r = parallel->port.ops->sample(&parallel->port, &words[i]);
		if (r == 0)
			r = hold_rd(parallel, true, RD_HIGH_NS);
	}
	return r;
}

static int read_answer(struct bus *bus, struct bus_read read, uint8_t *bytes, size_t size)
{
	int width = bus->settings->width;
	uint32_t words[CHUNK_BYTES] = { 0 };
	int r = read_words(parallel_of(bus), words, read.dummy);

	/* On a wide bus, values lie on the lines as RGB565 pixels do. */
	if (is_wide(bus) && !read.pixels)
		read = (struct bus_read){ .pixels = true, .format = PIXEL_RGB565 };

	for (size_t done = 0; done < size && r == 0; done += CHUNK_BYTES) {
		size_t part = MIN(size - done, CHUNK_BYTES);

		if (read.pixels) {
			r = read_words(parallel_of(bus), words,
			               words_for_bytes(width, read.format, part));
			words_unpack(width, read.format, words, bytes + done, part);
			continue;
		}
		r = read_words(parallel_of(bus), words, part);
		for (size_t i = 0; i < part; i++)
			bytes[done + i] = words[i] >> bus_byte_shift(bus->settings);
	}
	return r;
}

static int read_bytes(struct bus *bus, struct bus_read read, uint8_t *bytes, size_t size)
{
	struct parallel *parallel = parallel_of(bus);
	int r = port_prepare_read(&parallel->port);

	if (r == 0)
		r = write_command(bus, read.command, NULL, 0);
	if (r == 0)
		r = set_control(parallel, CONTROL_DC, true);
	if (r == 0)
		r = port_release_data(&parallel->port);
	if (r == 0)
		r = read_answer(bus, read, bytes, size);
	if (r == 0)
		r = set_selected(parallel, false);
	return r < 0 ? r : port_end_read(&parallel->port);
}

static int flush(struct bus *bus)
{
	return set_selected(parallel_of(bus), false);
}

static int park(struct bus *bus)
{
	struct parallel *parallel = parallel_of(bus);

	if (parallel->parked)
		return 0;
	parallel->parked = true;
	return port_park(&parallel->port, !parallel->data);
}

static int use_registers(struct bus *bus, bool use, struct error *error)
{
	struct parallel *parallel = parallel_of(bus);
	int r = use ? port_map_registers(&parallel->port, error) : 0;

	if (r < 0)
		return r;
	parallel->port.ops = use ? &port_registers_ops : &port_lines_ops;
	bus->assumed_call_ns = use ? 0 : DC_IOCTLS_NS;
	return 0;
}

static int init(struct bus *bus, struct error *error)
{
	struct parallel *parallel = parallel_of(bus);
	int r = port_init(&parallel->port, bus, error);

	bus->assumed_call_ns = DC_IOCTLS_NS;
	bus->max_read = bus->settings->rd == GPIO_NONE ? 0 : MAX_READ;
	if (r == 0 && bus->settings->access == GPIO_ACCESS_MMAP)
		r = use_registers(bus, true, error);
	return r;
}

static void finish(struct bus *bus)
{
	struct parallel *parallel = parallel_of(bus);

	/* After a failure the panel may still be selected, and WR is about to float. */
	set_selected(parallel, false);
	port_finish(&parallel->port);
}

static struct bus_cost cost(const struct bus *bus, struct bus_speed speed)
{
	const struct port *port = &parallel_of(bus)->port;
	size_t group_pixels = WORDS_BYTE_GROUP / pixel_format_size(bus->format);
	size_t group_words = words_for_bytes(bus->settings->width, bus->format, WORDS_BYTE_GROUP);
	uint32_t word_ns =
		(uint32_t)ceil((double)port->ops->cycle_ps(port) * speed.wire_factor / 1000);
	bool wide = is_wide(bus);

	return (struct bus_cost){
		.command_ns = speed.call_ns + (bus->framing.words && !wide ? 2 * word_ns : word_ns),
		.parameter_ns = wide ? word_ns / 2 : word_ns,
		.pixel_ns = word_ns * group_words / group_pixels,
	};
}

static struct bus_status status(const struct bus *bus)
{
	const struct port *port = &parallel_of(bus)->port;
	struct bus_status result = { .uses_registers = port->ops == &port_registers_ops };

	if (result.uses_registers) {
		snprintf(result.access, sizeof(result.access), "%s registers",
		         port->registers.model_name);
		result.write_cycle_ps = (int)port->ops->cycle_ps(port);
	} else {
		snprintf(result.access, sizeof(result.access), "%s%s", bus->chip->ops->name,
		         port->wr_apart ? ", slowed by having RD but no CS" : "");
	}
	return result;
}

const struct bus_ops parallel_ops = {
	.size = sizeof(struct parallel),
	.init = init,
	.finish = finish,
	.command = write_command,
	.pixels = write_pixels,
	.read = read_bytes,
	.flush = flush,
	.park = park,
	.use_registers = use_registers,
	.cost = cost,
	.status = status,
};
