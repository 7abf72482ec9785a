/* SPI: the host's controller, and the panel's shift register in its three forms. */
#include "model.h"

#define MHZ 1000000
#define READ_HZ_MAX 6666667 /* a 150 ns cycle */
#define WAVESHARE_MHZ_MAX 32
#define SLOW_INIT_HZ_MAX 10000000
#define XPT2046_HZ_MAX 3250000
#define STMPE610_HZ_MAX 1000000

/* A start byte is 01110, the level of the ID pin, which is low here, and then these two bits. */
enum start_byte {
	START_ADDRESS = 0x70,
	START_IS_DATA = 0x02,
	START_IS_READ = 0x01,
};

static const int word_bits[] = { [SIM_BUS_SPI] = 8, [SIM_BUS_SPI3] = 9, [SIM_BUS_WAVESHARE] = 16 };

static bool is_too_fast(const struct sim *sim)
{
	return sim->faults.max_hz && sim->serial.hz > (uint32_t)sim->faults.max_hz;
}

static bool is_selected(const struct sim *sim)
{
	return sim->powered && sim->settings.bus != SIM_BUS_8080 && !sim->faults.no_panel &&
	       !sim_is_high(sim, SIM_CS);
}

static bool reaches_miso(const struct sim *sim)
{
	return sim->controller.port.serial && sim->settings.miso && !sim->faults.no_readback &&
	       !sim->faults.no_panel;
}

static uint32_t shift_out(struct sim *sim, int count)
{
	struct sim_bits *out = &sim->serial.out;

	if (out->count < count) {
		uint32_t byte = sim->controller.chip.family->read(&sim->controller);

		sim_bits_put(out, is_too_fast(sim) ? sim_glitch(sim, byte, SIM_OFTEN) : byte, 8);
	}

	uint32_t bits = sim_bits_take(out, count);

	return reaches_miso(sim) ? bits : 0;
}

static void start_reply(struct sim *sim, int dummy_clocks)
{
	sim->serial.replying = true;
	sim->serial.out = (struct sim_bits){ .value = 0, .count = dummy_clocks };
}

static void take_start_byte(struct sim *sim, uint8_t byte)
{
	struct sim_serial *serial = &sim->serial;

	serial->started = true;
	serial->addressed = (byte & ~(START_IS_DATA | START_IS_READ)) == START_ADDRESS;
	serial->is_data = byte & START_IS_DATA;
	sim->controller.registers.has_high_byte = false;
	if (serial->addressed && (byte & START_IS_READ)) {
		sim_controller_begin_read(&sim->controller);
		start_reply(sim, sim->controller.dummy_clocks);
	}
}

static void check_clock(struct sim *sim, const char *what, uint32_t most_hz)
{
	if (sim->serial.hz > most_hz)
		sim_violation(&sim->monitor, SIM_RULE_BUS,
		              "the %s clock was %g MHz; the most is %.3g", what,
		              (double)sim->serial.hz / MHZ, (double)most_hz / MHZ);
}

static void take_word(struct sim *sim, uint32_t word)
{
	struct sim_controller *controller = &sim->controller;
	bool three_wire = sim->settings.bus == SIM_BUS_SPI3;
	bool is_data = three_wire ? word >> 8 : sim_is_high(sim, SIM_DC);

	if (three_wire)
		word &= 0xFF;
	if (sim_takes_start_byte(sim)) {
		if (!sim->serial.started) {
			take_start_byte(sim, word);
			return;
		}
		if (!sim->serial.addressed)
			return;
		is_data = sim->serial.is_data;
	}
	if (is_data && is_too_fast(sim) && controller->phase == SIM_WRITING_MEMORY)
		word = sim_glitch(sim, word, SIM_OFTEN);
	sim_controller_write(controller, is_data, word);
	if ((controller->chip.quirks & SIM_SLOW_INIT) &&
	    controller->opcode >= SIM_FIRST_VENDOR_COMMAND)
		check_clock(sim, "vendor commands'", SLOW_INIT_HZ_MAX);
	if (is_data || !controller->port.serial || !sim_is_reading(controller))
		return;

	/* The D/C bit of a 3-wire word adds a clock to the dummy before pixels. */
	int extra = three_wire && controller->phase == SIM_READING_MEMORY;

	start_reply(sim, controller->dummy_clocks + extra);
}

/* Clocks up to eight bits in, and returns those that came out meanwhile. */
static uint32_t shift(struct sim *sim, uint32_t bits, int count)
{
	struct sim_serial *serial = &sim->serial;
	int size = word_bits[sim->settings.bus];

	if (serial->replying)
		return shift_out(sim, count);
	sim_bits_put(&serial->in, bits, count);
	if (serial->in.count < size)
		return 0;
	take_word(sim, sim_bits_take(&serial->in, size));
	return serial->replying ? shift_out(sim, serial->in.count) : 0;
}

void sim_serial_changed(struct sim *sim, uint64_t before)
{
	struct sim_nets *nets = &sim->nets;
	uint64_t miso = SIM_NET(SIM_NET_MISO);

	if (sim_is_high(sim, SIM_CS)) {
		/* luma.lcd sends these boards each command as one byte, which CS then strobes. */
		if (sim->settings.bus == SIM_BUS_WAVESHARE && sim->serial.in.count >= 8)
			take_word(sim, sim->serial.in.value & 0xFFFF);
		/*
		 * On other buses CS rising drops a partial word and ends a read, but only pauses a
		 * write.
		 */
		if (sim->serial.replying)
			sim->controller.phase = SIM_PARAMETERS;
		sim->serial.replying = sim->serial.started = false;
		sim->serial.in.count = 0;
		sim_nets_module_release(nets, miso);
	} else if (nets->at_module & ~before & nets->of[SIM_SCLK]) {
		bool out = shift(sim, sim_is_high(sim, SIM_MOSI), 1);

		if (sim->serial.replying && reaches_miso(sim))
			sim_nets_module_drive(nets, miso, out ? miso : 0);
	}
}

/* Damage acts on single wires, so each edge has to pass through them. */
static uint8_t exchange_by_edges(struct sim *sim, uint8_t out)
{
	struct sim_nets *nets = &sim->nets;
	uint64_t mosi = SIM_NET(SIM_NET_MOSI), sclk = SIM_NET(SIM_NET_SCLK);
	uint8_t in = 0;

	for (int bit = 7; bit >= 0; bit--) {
		nets->host_levels = sim_blend(mosi, out >> bit & 1 ? mosi : 0, nets->host_levels);
		sim_settle(sim);
		nets->host_levels |= sclk;
		sim_settle(sim);
		in = in << 1 | (nets->at_host >> SIM_NET_MISO & 1);
		nets->host_levels &= ~sclk;
		sim_settle(sim);
	}
	return in;
}

/*
 * A Pi 5 has no pull on MISO. What a loose pin then reads is unknown, so it gets the worst: noise.
 */
static bool miso_floats(const struct sim *sim)
{
	return sim->settings.host->registers == SIM_REGISTERS_RP1 &&
	       (!reaches_miso(sim) || (sim->nets.damage.open & SIM_NET(SIM_NET_MISO)));
}

static uint8_t exchange(struct sim *sim, uint8_t out)
{
	uint8_t in = 0;

	if (sim->nets.damaged && sim->settings.bus != SIM_BUS_8080)
		in = exchange_by_edges(sim, out);
	else if (is_selected(sim))
		in = shift(sim, out, 8);
	if (!sim->touch.selected)
		return miso_floats(sim) ? sim_scramble(sim->glitches++) : in;

	uint8_t from_touch = sim_touch_exchange(sim, out);
	const struct sim_damage *damage = &sim->nets.damage;
	bool overridden =
		(reaches_miso(sim) && (sim->controller.chip.quirks & SIM_SDO_ALWAYS_DRIVEN)) ||
		((damage->stuck_low | damage->stuck_high) & SIM_NET(SIM_NET_MISO));

	return overridden ? in : from_touch;
}

static void check_transfer(struct sim *sim, bool read)
{
	bool waveshare = sim->settings.bus == SIM_BUS_WAVESHARE;
	int write_mhz = waveshare ? WAVESHARE_MHZ_MAX : sim->controller.chip.serial_write_mhz;

	if (sim->touch.selected)
		check_clock(sim, "touch chip's",
		            sim->touch.chip == SIM_TOUCH_XPT2046 ? XPT2046_HZ_MAX
		                                                 : STMPE610_HZ_MAX);
	if (!is_selected(sim))
		return;
	if (sim->touch.selected)
		sim_violation(&sim->monitor, SIM_RULE_BUS,
		              "the touch chip and the panel were selected together");
	if (read)
		check_clock(sim, "SPI read", READ_HZ_MAX);
	else
		check_clock(sim, "SPI write", write_mhz * MHZ);
}

/* Before the Pi 5, SCLK is divided from the core's clock, which sinks with the CPU's at rest. */
static uint32_t real_hz(const struct sim *sim, uint32_t hz)
{
	if (sim->settings.host->registers != SIM_REGISTERS_BCM)
		return hz;
	return (uint64_t)hz * MIN(sim->cpu_percent, 100) / 100;
}

void sim_spi_transfer(struct sim *sim, const uint8_t *out, uint8_t *in, size_t size, uint32_t hz)
{
	SIM_LOCK(sim);
	uint64_t byte_ps = 8 * PS_PER_S / MAX(real_hz(sim, hz), 1);
	bool read = false;

	if (sim->settings.bus != SIM_BUS_8080 || sim->touch.selected)
		sim->monitor.bus_in_use = true;
	sim->serial.hz = real_hz(sim, hz);
	for (size_t i = 0; i < size; i++) {
		read |= sim->serial.replying;
		sim->monitor.now_ps += byte_ps;

		uint8_t byte = exchange(sim, out ? out[i] : 0);

		if (in)
			in[i] = byte;
	}
	if (size)
		check_transfer(sim, read);
}

void sim_spi_select(struct sim *sim, enum sim_spi_device device, bool selected)
{
	SIM_LOCK(sim);
	uint64_t cs = SIM_NET(SIM_NET_OWN_CS);

	if (device == SIM_SPI_TOUCH) {
		sim_touch_select(sim, selected);
	} else if (sim->settings.bus != SIM_BUS_8080) {
		sim->nets.host_levels = sim_blend(cs, selected ? 0 : cs, sim->nets.host_levels);
		sim_settle(sim);
	}
}

void sim_spi_set_polarity(struct sim *sim, bool rests_high)
{
	SIM_LOCK(sim);

	if (sim->faults.stray_clock && rests_high && !sim->serial.rests_high && is_selected(sim))
		shift(sim, 0, 1);
	sim->serial.rests_high = rests_high;
}
