/* Creates and destroys the simulator, keeps its clock, and connects the header's pins. */
#include <string.h>

#include "model.h"

/* Measured ILI9341s refresh about a fifth faster than their datasheet says. */
#define USUAL_SCAN_CLOCK_PERCENT 120

int sim_create(struct sim **sim)
{
	struct sim *created = calloc(1, sizeof(*created));

	if (!created)
		return -ENOMEM;
	pthread_mutex_init(&created->lock, NULL);
	sim_settings_init(&created->settings);
	created->cpu_percent = 100;
	created->controller.scan.clock_percent = USUAL_SCAN_CLOCK_PERCENT;
	*sim = created;
	return 0;
}

void sim_destroy(struct sim *sim)
{
	if (!sim)
		return;
	sim_control_destroy(sim->control);
	sim_view_save(sim);
	sim_controller_finish(&sim->controller);
	pthread_mutex_destroy(&sim->lock);
	free(sim);
}

static int inject_fault(struct sim *sim, const char *line, struct error *error)
{
	struct sim_words words;
	int r = sim_split(line, " \t", &words, error);

	if (r == 0)
		r = sim_fault_command(sim, words.word, words.count, error);
	return r < 0 ? error_wrap(error, r, "sim.fault: ") : 0;
}

int sim_power_on(struct sim *sim, struct error *error)
{
	SIM_LOCK(sim);
	const struct sim_settings *settings = &sim->settings;

	if (sim->powered)
		return error_set(error, -EBUSY, "the simulator is powered on already");

	int r = sim_assemble(sim, error);

	if (r < 0)
		return error_wrap(error, r, "the simulated panel: ");
	sim->powered = true;
	for (int i = 0; r == 0 && i < settings->fault_count; i++)
		r = inject_fault(sim, settings->faults[i], error);
	if (r == 0 && *settings->control)
		r = sim_control_create(sim, settings->control, &sim->control, error);
	return r;
}

uint64_t sim_now_ns(struct sim *sim)
{
	SIM_LOCK(sim);

	return sim->monitor.now_ps / PS_PER_NS;
}

void sim_advance(struct sim *sim, uint64_t ns)
{
	SIM_LOCK(sim);

	sim->monitor.now_ps += ns * PS_PER_NS;
}

void sim_advance_to(struct sim *sim, uint64_t ns)
{
	SIM_LOCK(sim);

	sim->monitor.now_ps = MAX(sim->monitor.now_ps, ns * PS_PER_NS);
}

struct sim_call_times sim_get_call_times(struct sim *sim)
{
	SIM_LOCK(sim);

	return sim->settings.call_times;
}

bool sim_is_realtime(struct sim *sim)
{
	SIM_LOCK(sim);

	return sim->settings.realtime;
}

void sim_update_resistors(struct sim *sim)
{
	const struct sim_settings *settings = &sim->settings;
	struct sim_nets *nets = &sim->nets;
	uint64_t high = 0;

	nets->module_pulls_up = nets->module_pulls_down = 0;
	if (sim->faults.no_panel)
		return;
	if (settings->reset_pull_up)
		nets->module_pulls_up = nets->of[SIM_RESET];
	if (settings->idle_bus != SIM_IDLE_PATTERN)
		return;
	for (int i = 0; i < settings->data_count; i++)
		if (settings->idle_pattern >> i & 1)
			high |= nets->of[i];
	nets->module_pulls_up |= high;
	nets->module_pulls_down = nets->data & ~high;
}

void sim_settle(struct sim *sim)
{
	uint64_t before = sim->nets.at_module;

	sim_nets_resolve(&sim->nets);
	if ((before ^ sim->nets.at_module) & sim->nets.of[SIM_TOUCH_RESET])
		sim_touch_reset(sim);
	if (!sim->powered || sim->faults.no_panel)
		return;
	if (sim_is_high(sim, SIM_RESET) == sim->controller.held_in_reset)
		sim_controller_reset_pin(&sim->controller, sim_is_high(sim, SIM_RESET));
	if (sim->settings.bus == SIM_BUS_8080)
		sim_parallel_changed(sim, before);
	else
		sim_serial_changed(sim, before);
}

void sim_gpio_drive(struct sim *sim, uint64_t mask, uint64_t levels)
{
	SIM_LOCK(sim);

	mask &= SIM_GPIO_NETS;
	sim->nets.host_drives |= mask;
	sim->nets.host_levels = sim_blend(mask, levels, sim->nets.host_levels);
	sim_settle(sim);
}

void sim_gpio_release(struct sim *sim, uint64_t mask)
{
	SIM_LOCK(sim);

	sim->nets.host_drives &= ~(mask & SIM_GPIO_NETS);
	sim_settle(sim);
}

void sim_gpio_pull(struct sim *sim, uint64_t mask, enum sim_pull pull)
{
	SIM_LOCK(sim);
	struct sim_nets *nets = &sim->nets;

	mask &= SIM_GPIO_NETS;
	nets->pulled_up = sim_blend(mask, pull == SIM_PULL_UP ? mask : 0, nets->pulled_up);
	nets->pulled_down = sim_blend(mask, pull == SIM_PULL_DOWN ? mask : 0, nets->pulled_down);
	sim_settle(sim);
}

/* Data that is not valid yet reads as its opposite. */
uint64_t sim_sample(struct sim *sim)
{
	const struct sim_nets *nets = &sim->nets;
	uint64_t wrong = sim_parallel_unsettled_lines(sim);

	if (nets->of[SIM_TE]) {
		sim_scan_catch_up(&sim->controller);
		sim_nets_module_drive(&sim->nets, nets->of[SIM_TE],
		                      sim_scan_te_is_high(&sim->controller) ? UINT64_MAX : 0);
	}
	if (sim->settings.idle_bus == SIM_IDLE_NOISE)
		wrong |= nets->data & ~nets->host_drives & ~nets->module_drives &
		         sim_scramble(sim->glitches++);
	return (nets->at_host ^ wrong) & SIM_GPIO_NETS;
}

uint64_t sim_gpio_sample(struct sim *sim)
{
	SIM_LOCK(sim);

	return sim_sample(sim);
}

void sim_report_edges(struct sim *sim, uint64_t before, uint64_t net)
{
	int gpio = (before ^ sim->nets.at_host) & net ? __builtin_ctzll(net) : SIM_NO_PIN;

	if (gpio != SIM_NO_PIN && sim->edge_watchers[gpio].report)
		sim->edge_watchers[gpio].report(sim->nets.at_host & net,
		                                sim->edge_watchers[gpio].data);
}

void sim_on_edge(struct sim *sim, int gpio, void (*report)(bool rose, void *data), void *data)
{
	SIM_LOCK(sim);

	sim->edge_watchers[gpio].report = report;
	sim->edge_watchers[gpio].data = data;
}

bool sim_take_te_edge(struct sim *sim, int gpio, uint64_t *time_ns)
{
	SIM_LOCK(sim);
	struct sim_scan *scan = &sim->controller.scan;

	sim_scan_catch_up(&sim->controller);
	if (sim->nets.of[SIM_TE] != SIM_NET(gpio) || !scan->edge_count)
		return false;
	*time_ns = scan->edges_ps[0] / PS_PER_NS;
	memmove(scan->edges_ps, scan->edges_ps + 1, --scan->edge_count * sizeof(*scan->edges_ps));
	return true;
}

double sim_refresh_hz(struct sim *sim)
{
	SIM_LOCK(sim);

	sim_scan_catch_up(&sim->controller);
	return sim_scan_hz(&sim->controller.scan);
}

static const struct sim_host *host_of(struct sim *sim)
{
	SIM_LOCK(sim);

	return sim->settings.host;
}

const char *sim_chip_label(struct sim *sim)
{
	return host_of(sim)->chip_label;
}

int sim_chip_lines(struct sim *sim)
{
	return host_of(sim)->lines;
}

const char *sim_soc(struct sim *sim)
{
	return host_of(sim)->soc;
}

void sim_glass_size(struct sim *sim, int *width, int *height)
{
	SIM_LOCK(sim);

	*width = sim->controller.glass.width;
	*height = sim->controller.glass.height;
}

void sim_glass(struct sim *sim, uint16_t *pixels)
{
	SIM_LOCK(sim);

	sim_glass_render(&sim->controller, pixels);
}

struct sim_counters sim_get_counters(struct sim *sim)
{
	SIM_LOCK(sim);

	if (sim->powered)
		sim_scan_catch_up(&sim->controller);
	return sim->monitor.counters;
}

void sim_count_call(struct sim *sim, enum sim_call call)
{
	SIM_LOCK(sim);

	if (call == SIM_GPIO_IOCTL)
		sim->monitor.counters.gpio_ioctls++;
	else
		sim->monitor.counters.spi_messages++;
}

void sim_record_violation(struct sim *sim, const char *what)
{
	SIM_LOCK(sim);

	sim_violation(&sim->monitor, SIM_RULE_HOST, "%s", what);
}

void sim_on_violation(struct sim *sim, void (*report)(const char *what, void *data), void *data)
{
	SIM_LOCK(sim);

	sim->monitor.report = report;
	sim->monitor.report_data = data;
}
