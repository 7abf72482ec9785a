/* The 8080 bus, edge by edge. */
#include "model.h"

enum {
	DATA_SETUP_NS = 10,
	DATA_HOLD_NS = 10,
	CS_SETUP_NS = 15,
	BUS_RELEASE_NS = 80,
};

static const struct read_timing {
	int cycle_ns, low_ns, high_ns, access_ns;
} register_timing = { .cycle_ns = 160, .low_ns = 45, .high_ns = 90, .access_ns = 45 },
  memory_timing = { .cycle_ns = 450, .low_ns = 355, .high_ns = 90, .access_ns = 340 },
  indexed_timing = { .cycle_ns = 300, .low_ns = 150, .high_ns = 150, .access_ns = 100 };

void sim_parallel_init(struct sim_parallel *parallel)
{
	*parallel = (struct sim_parallel){
		.wr_fell_ps = SIM_LONG_AGO,
		.wr_rose_ps = SIM_LONG_AGO,
		.rd_fell_ps = SIM_LONG_AGO,
		.rd_rose_ps = SIM_LONG_AGO,
		.cs_fell_ps = SIM_LONG_AGO,
		.lines_changed_ps = SIM_LONG_AGO,
	};
}

static inline void require(struct sim *sim, uint64_t then_ps, int least_ns, const char *what)
{
	sim_require_time(&sim->monitor, SIM_RULE_BUS, then_ps, least_ns * PS_PER_NS, what);
}

static const struct read_timing *read_timing(const struct sim *sim)
{
	if (sim->controller.chip.family == &sim_indexed)
		return &indexed_timing;
	return sim->parallel.reading_memory ? &memory_timing : &register_timing;
}

static void check_write(struct sim *sim)
{
	const struct sim_parallel *bus = &sim->parallel;
	const struct sim_chip *chip = &sim->controller.chip;

	require(sim, bus->lines_changed_ps, DATA_SETUP_NS,
	        "the setup of data and DC before WR rose");
	require(sim, bus->cs_fell_ps, CS_SETUP_NS, "the setup of CS before WR rose");
	require(sim, bus->wr_fell_ps, chip->write_pulse_ns, "WR's low time");
	require(sim, bus->wr_rose_ps, chip->write_cycle_ns, "the write cycle");
	if (!sim_is_high(sim, SIM_RD))
		sim_violation(&sim->monitor, SIM_RULE_BUS, "WR rose while RD was low");
}

static void latch(struct sim *sim, uint64_t levels)
{
	struct sim_parallel *bus = &sim->parallel;
	uint64_t *shortest_ps = &sim->monitor.counters.shortest_write_cycle_ps;
	uint64_t cycle_ps = sim->monitor.now_ps - bus->wr_rose_ps;
	bool is_data = levels & sim->nets.of[SIM_DC];
	uint32_t word = 0;

	check_write(sim);
	if (bus->wr_rose_ps != SIM_LONG_AGO && (!*shortest_ps || cycle_ps < *shortest_ps))
		*shortest_ps = cycle_ps;
	bus->wr_rose_ps = sim->monitor.now_ps;

	for (int i = 0; i < sim->controller.port.width; i++)
		word |= (uint32_t)((levels & sim->nets.of[i]) != 0) << i;
	if (is_data && sim->controller.phase == SIM_WRITING_MEMORY) {
		if (cycle_ps < sim->faults.min_write_ns * PS_PER_NS)
			word = sim_glitch(sim, word, SIM_OFTEN);
		else if (cycle_ps < sim->faults.long_wires_ns * PS_PER_NS)
			word = sim_glitch(sim, word, SIM_RARELY);
	}
	sim_controller_write(&sim->controller, is_data, word);
}

static void follow_wr(struct sim *sim, uint64_t before)
{
	const struct sim_nets *nets = &sim->nets;
	struct sim_parallel *bus = &sim->parallel;
	uint64_t wr = nets->of[SIM_WR], cs = nets->of[SIM_CS];

	if (!(nets->at_module & wr)) {
		require(sim, bus->wr_rose_ps, sim->controller.chip.write_pulse_ns,
		        "WR's high time");
		bus->wr_fell_ps = sim->monitor.now_ps;
		return;
	}
	if (!(before & cs) && (nets->at_module & cs))
		sim_violation(&sim->monitor, SIM_RULE_BUS, "CS rose together with WR");

	/* Of the lines that change with WR, those on lower GPIOs are there first. */
	uint64_t levels = sim_blend(wr - 1, nets->at_module, before);

	if (!(levels & cs))
		latch(sim, levels);
}

static void begin_read(struct sim *sim)
{
	struct sim_controller *controller = &sim->controller;
	struct sim_parallel *bus = &sim->parallel;
	uint64_t levels = 0;

	require(sim, bus->rd_fell_ps, read_timing(sim)->cycle_ns, "the read cycle");
	require(sim, bus->rd_rose_ps, read_timing(sim)->high_ns, "RD's high time");
	bus->rd_fell_ps = sim->monitor.now_ps;
	sim_controller_begin_read(controller);
	bus->reading_memory = controller->phase == SIM_READING_MEMORY;
	bus->reading_dummy = controller->dummy_cycles;
	bus->sampled_early = false;
	controller->dummy_cycles -= bus->reading_dummy;
	if (sim->faults.no_readback ||
	    ((controller->chip.quirks & SIM_QUIET) && !sim_is_reading(controller)))
		return;

	uint32_t word = bus->reading_dummy ? sim_scramble(controller->opcode)
	                                   : controller->chip.family->read(controller);

	for (int i = 0; i < controller->port.width; i++)
		if (word >> i & 1)
			levels |= sim->nets.of[i];
	sim_nets_module_drive(&sim->nets, sim->nets.data, levels);
}

static void end_read(struct sim *sim)
{
	struct sim_parallel *bus = &sim->parallel;

	require(sim, bus->rd_fell_ps, read_timing(sim)->low_ns, "RD's low time");
	/*
	 * Only the last sample counts: a host may load a register early just to flush its stores.
	 */
	if (bus->sampled_early && !bus->reading_dummy)
		sim_violation(&sim->monitor, SIM_RULE_BUS,
		              "the data lines were sampled less than %d ns after RD fell",
		              read_timing(sim)->access_ns);
	bus->rd_rose_ps = sim->monitor.now_ps;
	sim_nets_module_release(&sim->nets, sim->nets.data);
}

uint64_t sim_parallel_unsettled_lines(struct sim *sim)
{
	struct sim_parallel *bus = &sim->parallel;

	bus->sampled_early = bus->reading && sim->monitor.now_ps - bus->rd_fell_ps <
	                                             read_timing(sim)->access_ns * PS_PER_NS;
	return bus->sampled_early ? sim->nets.module_drives & sim->nets.data : 0;
}

/* Each of these states is reported when it begins. */
static void check_drivers(struct sim *sim, bool selected)
{
	const struct sim_nets *nets = &sim->nets;
	struct sim_parallel *bus = &sim->parallel;
	bool rd_low = !sim_is_high(sim, SIM_RD);
	/* A host with no CS cannot deselect before it lets go of an idle bus; a pull-up must do. */
	bool parked = sim->settings.pins[SIM_CS] == SIM_NO_PIN && !rd_low;
	uint64_t held = nets->host_drives | (parked ? nets->pulled_up : 0);
	bool floating = selected && !(held & nets->of[SIM_WR]);
	bool releasing = sim->monitor.now_ps - bus->rd_rose_ps < BUS_RELEASE_NS * PS_PER_NS;
	bool contending = (rd_low || releasing) && (nets->host_drives & nets->data);

	if (floating && !bus->wr_floating)
		sim_violation(&sim->monitor, SIM_RULE_BUS,
		              "WR floated while the panel was selected");
	if (contending && !bus->contending)
		sim_violation(&sim->monitor, SIM_RULE_BUS,
		              "contention: the host drove the data lines %s",
		              rd_low ? "while RD was low" : "less than 80 ns after RD rose");
	bus->wr_floating = floating;
	bus->contending = contending;
}

void sim_parallel_changed(struct sim *sim, uint64_t before)
{
	const struct sim_nets *nets = &sim->nets;
	struct sim_parallel *bus = &sim->parallel;
	uint64_t changed = before ^ nets->at_module;
	bool selected = !sim_is_high(sim, SIM_CS);
	bool reading = selected && !sim_is_high(sim, SIM_RD);

	if (nets->host_drives & nets->of[SIM_WR])
		sim->monitor.bus_in_use = true;
	if (selected && (changed & nets->of[SIM_CS]))
		bus->cs_fell_ps = sim->monitor.now_ps;
	if (changed & (nets->data | nets->of[SIM_DC])) {
		require(sim, bus->wr_rose_ps, DATA_HOLD_NS,
		        "the hold of data and DC after WR rose");
		bus->lines_changed_ps = sim->monitor.now_ps;
	}
	if (changed & nets->of[SIM_WR])
		follow_wr(sim, before);
	if (reading != bus->reading) {
		bus->reading = reading;
		if (reading)
			begin_read(sim);
		else
			end_read(sim);
	}
	check_drivers(sim, selected);
}
