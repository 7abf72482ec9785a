/*
 * Sets the 8080 bus's lines through the GPIO registers.
 *
 * Pulses are timed by extra stores that change nothing, not by delay loops. Those stores queue
 * behind the real ones, so the spacing holds even where stores reach the pins late and in bunches,
 * as on a Pi 5.
 */
#include "port.h"

#define DATA_SETUP_NS 10

/* On a slow Pi a strobe needs no idle store, or one. These two cases get loops of their own. */
static const struct idle_stores NO_IDLING = { 0 };
static const struct idle_stores THREE_STORES = { .low = 1, .always_set = true };

/* Words to write, which on 8 lines are the bytes themselves. Only one pointer is set. */
struct word_source {
	const uint8_t *bytes;
	const uint32_t *words;
	size_t count;
};

static uint32_t stores_for(const struct port *port, int ns)
{
	return MAX(DIV_ROUND_UP(ns * 1000U, port->registers.store_ps), 1);
}

static struct idle_stores idle_stores_of(const struct port *port)
{
	const struct bus_timing *timing = &port->bus->timing;
	uint32_t pulse = stores_for(port, timing->write_pulse_ns);
	uint32_t setup = stores_for(port, MIN(timing->write_pulse_ns, DATA_SETUP_NS));
	uint32_t cycle = MAX(stores_for(port, timing->write_cycle_ns), 2 * pulse);
	uint32_t high = cycle / 2;
	uint32_t low = cycle - high;

	return (struct idle_stores){
		.low = low - 1,
		.low_after_set = MAX(low, setup + 1) - 2,
		.high = high - 1,
		.always_set = low > setup,
	};
}

/* An ARMv6 cannot divide, so the idle stores are not worked out afresh for each command. */
static void update_idle_stores(struct port *port)
{
	const struct bus_timing *timing = &port->bus->timing;

	if (port->idle_for.write_cycle_ns == timing->write_cycle_ns &&
	    port->idle_for.write_pulse_ns == timing->write_pulse_ns)
		return;
	port->idle_for = port->bus->timing;
	port->idle = idle_stores_of(port);
}

static bool idle_stores_are(const struct port *port, struct idle_stores idle)
{
	return port->idle.low == idle.low && port->idle.high == idle.high &&
	       port->idle.low_after_set == idle.low_after_set &&
	       port->idle.always_set == idle.always_set;
}

static uint32_t gpios_of(const struct port *port, uint32_t word)
{
	return port->gpios_of_word[0][word & gpio_mask(PORT_TABLE_BITS)] |
	       port->gpios_of_word[1][word >> PORT_TABLE_BITS];
}

static int check_pins(const struct port *port, struct error *error)
{
	const struct gpio_lines *groups[] = { port->control, port->data, port->wr_apart };
	unsigned int limit = port->registers.block->pin_count;

	for (size_t group = 0; group < ARRAY_SIZE(groups) && groups[group]; group++)
		for (int i = 0; i < groups[group]->count; i++)
			if (groups[group]->numbers[i] >= limit)
				return error_set(
					error, -ERANGE,
					"registers are used for GPIO 0 to %u only, not %u; set bus.gpio = libgpiod",
					limit - 1, groups[group]->numbers[i]);
	return 0;
}

int port_map_registers(struct port *port, struct error *error)
{
	const struct bus_settings *settings = port->bus->settings;
	int r;

	registers_finish(&port->registers);
	r = registers_init(&port->registers, port->bus->host, port->bus->chip, error);
	if (r == 0)
		r = check_pins(port, error);
	if (r < 0)
		return r;

	port->idle_for = port->bus->timing;
	port->idle = idle_stores_of(port);
	for (int line = 0; line < settings->width; line++)
		for (uint32_t bits = 0; bits < 1 << PORT_TABLE_BITS; bits++)
			if (bits >> line % PORT_TABLE_BITS & 1)
				port->gpios_of_word[line / PORT_TABLE_BITS][bits] |=
					1U << settings->data[line];
	return 0;
}

static void store(struct port *port, uint32_t offset, uint32_t gpios)
{
	port->bus->counters->register_stores++;
	register_store(&port->registers, offset, gpios);
}

static void begin(struct port *port)
{
	const struct bus_settings *settings = port->bus->settings;

	store(port, port->registers.block->clear,
	      gpios_of(port, gpio_mask(settings->width)) | 1U << settings->dc);
	port->data_gpios = 0;
}

/* The idle stores give CS its set-up time, of one pulse, before WR falls. */
static int set_control(struct port *port, enum control_line line, bool level)
{
	const struct register_block *block = port->registers.block;
	unsigned int number = port->control->numbers[__builtin_ctz(port->control_masks[line])];
	uint32_t wait = stores_for(port, port->bus->timing.write_pulse_ns) - 1;

	store(port, level ? block->set : block->clear, 1U << number);
	register_idle(&port->registers, block->set, wait);
	port->bus->counters->register_stores += wait;
	return 0;
}

/*
 * The loop that a frame's time goes into. Its callers pass what they know as constants, and the
 * compiler leaves out what those make needless. Returns how many words took a store to raise data
 * lines.
 */
static ALWAYS_INLINE size_t strobe(struct port *port, struct word_source source, bool by_bytes,
                                   const struct register_model *model, uint32_t toggle,
                                   struct idle_stores idle)
{
	/* Copies, which the compiler may keep in CPU registers across the volatile stores. */
	const struct gpio_registers registers = { .base = port->registers.base, .model = model };
	const uint32_t set = port->registers.block->set, clear = port->registers.block->clear;
	const uint32_t wr = 1U << port->bus->settings->wr;
	uint32_t previous = port->data_gpios;
	size_t raised = 0;

	for (size_t i = 0; i < source.count; i++) {
		uint32_t gpios = by_bytes ? port->gpios_of_word[0][source.bytes[i]]
		                          : gpios_of(port, source.words[i]);
		uint32_t rising = gpios & ~previous;

		if (toggle)
			register_store(&registers, toggle, wr | (previous ^ gpios));
		else
			register_store(&registers, clear, wr | (previous & ~gpios));
		if (!toggle && (idle.always_set || rising)) {
			register_store(&registers, set, rising);
			register_idle(&registers, set, idle.low_after_set);
			raised++;
		} else {
			register_idle(&registers, set, idle.low);
		}
		register_store(&registers, set, wr);
		register_idle(&registers, set, idle.high);
		previous = gpios;
	}
	port->data_gpios = previous;
	return raised;
}

static ALWAYS_INLINE size_t strobe_by_best_loop(struct port *port, struct word_source source,
                                                bool by_bytes, const struct register_model *model)
{
	uint32_t toggle = port->registers.block->toggle;
	struct idle_stores idle = port->idle;
	struct idle_stores setting = { .low_after_set = idle.low_after_set,
		                       .high = idle.high,
		                       .always_set = true };

	if (toggle)
		return strobe(port, source, by_bytes, model, toggle, idle);
	if (idle_stores_are(port, THREE_STORES))
		return strobe(port, source, by_bytes, model, 0, THREE_STORES);
	if (idle_stores_are(port, NO_IDLING))
		return strobe(port, source, by_bytes, model, 0, NO_IDLING);
	/*
	 * Most Pis always make the store that raises lines, so their loop has no branch on the
	 * data.
	 */
	if (idle.always_set)
		return strobe(port, source, by_bytes, model, 0, setting);
	return strobe(port, source, by_bytes, model, 0, idle);
}

/*
 * DC needs no set-up time before WR falls, so it is changed by the same store where possible. For
 * that it is entered in data_gpios as if it were a data line that has to fall or to be toggled.
 */
static ALWAYS_INLINE int write_run(struct port *port, bool dc, struct word_source source,
                                   bool by_bytes)
{
	const struct idle_stores *idle = &port->idle;
	uint32_t dc_gpio = (uint32_t)dc << port->bus->settings->dc;
	size_t raised;

	if (source.count == 0)
		return 0;
	if (!port->registers.block->toggle && (dc_gpio & ~port->data_gpios)) {
		store(port, port->registers.block->set, dc_gpio);
		port->data_gpios |= dc_gpio;
	}
	update_idle_stores(port);
	port->data_gpios ^= dc_gpio;
	/*
	 * A simulated host runs the same loops; the real one's are compiled with no call in them.
	 */
	if (port->registers.model)
		raised = strobe_by_best_loop(port, source, by_bytes, port->registers.model);
	else
		raised = strobe_by_best_loop(port, source, by_bytes, NULL);
	port->data_gpios |= dc_gpio;

	port->bus->counters->register_stores += (uint64_t)source.count * (2 + idle->high) +
	                                        (uint64_t)raised * (1 + idle->low_after_set) +
	                                        (uint64_t)(source.count - raised) * idle->low;
	return 0;
}

static int write_words(struct port *port, bool dc, const uint32_t *words, size_t count)
{
	return write_run(port, dc, (struct word_source){ .words = words, .count = count }, false);
}

static int write_bytes(struct port *port, const uint8_t *bytes, size_t count)
{
	return write_run(port, true, (struct word_source){ .bytes = bytes, .count = count }, true);
}

static int settle(struct port *port)
{
	register_load(&port->registers, port->registers.block->level);
	return 0;
}

static int sample(struct port *port, uint32_t *word)
{
	const struct bus_settings *settings = port->bus->settings;
	uint32_t gpios = register_load(&port->registers, port->registers.block->level);

	*word = 0;
	for (int line = 0; line < settings->width; line++)
		*word |= (gpios >> settings->data[line] & 1) << line;
	return 0;
}

/* The shortest cycle: that of a word for which no data line has to rise. */
static uint32_t cycle_ps(const struct port *port)
{
	struct idle_stores idle = idle_stores_of(port);

	return (2 + idle.low + idle.high) * port->registers.store_ps;
}

const struct port_ops port_registers_ops = {
	.begin = begin,
	.set_control = set_control,
	.write = write_words,
	.write_bytes = write_bytes,
	.settle = settle,
	.sample = sample,
	.cycle_ps = cycle_ps,
};
