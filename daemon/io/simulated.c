/* A host whose pins, SPI and I2C lead to the simulator. */
#include <string.h>
#include <sys/eventfd.h>
#include <time.h>

#include "i2c.h"
#include "registers.h"
#include "sim/sim.h"
#include "spi.h"

#define SPI_MAX_PART 4096

/* A thread that waits for an edge looks for one at this interval. */
#define EDGE_LATENCY_NS (50 * NS_PER_US)

/* How far the simulated clock may stray from the real one, when it is to keep to it. */
#define REALTIME_SLACK_NS NS_PER_MS

struct simulated_host {
	struct host base;
	struct sim *sim;
	struct register_model registers;
	struct sim_call_times call_times;
	bool realtime;
	_Atomic bool has_spi_panel; /* the threads of touch and the buttons read it too */
	uint64_t started_ns;
};

struct simulated_chip {
	struct gpio_chip base;
	struct simulated_host *host;
};

/* The request of a line that watches for falling edges. */
struct edge_queue {
	int fd; /* an eventfd that counts them */
	bool rising_too;
};

struct simulated_spi {
	struct spi_device base;
	enum sim_spi_device target;
	bool clock_rests_high;
};

struct simulated_i2c {
	struct i2c_device base;
	struct simulated_host *host;
};

static struct simulated_host *simulated(struct host *host)
{
	return (struct simulated_host *)host;
}

struct sim *host_get_sim(struct host *host)
{
	return simulated(host)->sim;
}

static void keep_to_real_time(struct simulated_host *host)
{
	uint64_t real_ns = monotonic_ns() - host->started_ns, own_ns = sim_now_ns(host->sim);

	if (own_ns > real_ns + REALTIME_SLACK_NS) {
		struct timespec ahead = timespec_from_ns(own_ns - real_ns);

		nanosleep(&ahead, NULL);
	} else if (real_ns > own_ns + REALTIME_SLACK_NS) {
		sim_advance_to(host->sim, real_ns - REALTIME_SLACK_NS);
	}
}

static void pass_time(struct simulated_host *host, uint64_t ns)
{
	sim_advance(host->sim, ns);
	if (host->realtime)
		keep_to_real_time(host);
}

static int begin_call(struct simulated_host *host, int ns)
{
	pass_time(host, ns);
	return sim_io_fails(host->sim) ? -EIO : 0;
}

/* ---- GPIO ---- */

static struct sim *sim_of(const struct gpio_lines *lines)
{
	return ((struct simulated_chip *)lines->chip)->host->sim;
}

/* From bits in the group's order to bits by GPIO number. */
static uint64_t to_gpios(const struct gpio_lines *lines, uint32_t mask)
{
	uint64_t gpios = 0;

	for (mask &= gpio_mask(lines->count); mask; mask &= mask - 1)
		gpios |= 1ULL << lines->numbers[__builtin_ctz(mask)];
	return gpios;
}

static int begin_gpio_call(const struct gpio_lines *lines)
{
	struct simulated_host *host = ((struct simulated_chip *)lines->chip)->host;

	return begin_call(host,
	                  host->has_spi_panel ? host->call_times.dc_ns : host->call_times.gpio_ns);
}

static int write_lines(struct gpio_lines *lines, uint32_t mask)
{
	int r = begin_gpio_call(lines);

	if (r == 0)
		sim_gpio_drive(sim_of(lines), to_gpios(lines, mask),
		               to_gpios(lines, lines->levels & mask));
	return r;
}

static int configure_lines(struct gpio_lines *lines, const struct gpio_setup *setup)
{
	static const enum sim_pull pulls[] = {
		[GPIO_PULL_NONE] = SIM_PULL_NONE,
		[GPIO_PULL_UP] = SIM_PULL_UP,
		[GPIO_PULL_DOWN] = SIM_PULL_DOWN,
	};
	int r = write_lines(lines, ~setup->inputs);

	if (r == 0) {
		sim_gpio_pull(sim_of(lines), to_gpios(lines, ~0U), pulls[setup->pull]);
		sim_gpio_release(sim_of(lines), to_gpios(lines, setup->inputs));
	}
	return r;
}

static void queue_edge(bool rose, void *data)
{
	const struct edge_queue *queue = data;

	if (!rose || queue->rising_too)
		eventfd_write(queue->fd, 1);
}

static int request_lines(struct gpio_lines *lines, const struct gpio_setup *setup)
{
	AUTO_FREE struct edge_queue *queue = NULL;
	int r = configure_lines(lines, setup);

	if (r < 0 || !setup->falling_edges)
		return r;
	queue = malloc(sizeof(*queue));
	if (!queue)
		return -ENOMEM;
	*queue = (struct edge_queue){ .fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
		                      .rising_too = setup->rising_edges };
	if (queue->fd < 0)
		return negative_errno();
	sim_on_edge(sim_of(lines), (int)lines->numbers[0], queue_edge, queue);
	lines->request = TAKE(queue);
	return 0;
}

static int read_lines(struct gpio_lines *lines, uint32_t *levels)
{
	int r = begin_gpio_call(lines);
	uint64_t gpios = sim_gpio_sample(sim_of(lines));

	*levels = 0;
	for (int i = 0; i < lines->count; i++)
		*levels |= (uint32_t)(gpios >> lines->numbers[i] & 1) << i;
	return r;
}

static int edge_fd(struct gpio_lines *lines)
{
	return ((struct edge_queue *)lines->request)->fd;
}

static int take_edges(struct gpio_lines *lines)
{
	eventfd_t edges;

	return eventfd_read(edge_fd(lines), &edges) < 0 ? negative_errno() : 0;
}

static int await_edge(struct gpio_lines *lines, uint64_t deadline_ns, uint64_t *edge_ns)
{
	struct simulated_host *host = ((struct simulated_chip *)lines->chip)->host;

	while (!sim_take_te_edge(host->sim, (int)lines->numbers[0], edge_ns)) {
		if (sim_now_ns(host->sim) >= deadline_ns)
			return 0;
		pass_time(host, EDGE_LATENCY_NS);
	}
	return 1;
}

static void release_lines(struct gpio_lines *lines)
{
	if (lines->request) {
		sim_on_edge(sim_of(lines), (int)lines->numbers[0], NULL, NULL);
		close(edge_fd(lines));
		free(lines->request);
	}
	begin_gpio_call(lines);
	sim_gpio_release(sim_of(lines), to_gpios(lines, ~0U));
}

/* The daemon is the simulated host's only user. */
static bool find_holder(UNUSED struct gpio_chip *chip, UNUSED unsigned int number,
                        UNUSED char *name, UNUSED size_t capacity)
{
	return false;
}

static void close_chip(struct gpio_chip *chip)
{
	free(chip);
}

static const struct gpio_ops gpio_ops = {
	.name = "simulated lines",
	.request = request_lines,
	.reconfigure = configure_lines,
	.write = write_lines,
	.read = read_lines,
	.edge_fd = edge_fd,
	.take_edges = take_edges,
	.await_edge = await_edge,
	.release = release_lines,
	.holder = find_holder,
	.close = close_chip,
};

static int open_gpio_chip(struct host *host, UNUSED const char *name, struct gpio_chip **chip,
                          struct error *error)
{
	struct simulated_chip *opened = malloc(sizeof(*opened));
	struct sim *sim = host_get_sim(host);

	if (!opened)
		return error_no_memory(error);
	*opened = (struct simulated_chip){
		.base = { .ops = &gpio_ops,
		          .line_count = sim_chip_lines(sim),
		          .mixed_directions = true },
		.host = simulated(host),
	};
	snprintf(opened->base.label, sizeof(opened->base.label), "%s", sim_chip_label(sim));
	*chip = &opened->base;
	return 0;
}

/* ---- SPI and I2C ---- */

static int transfer_spi(struct spi_device *device, const struct spi_part *parts, size_t count,
                        uint32_t hz)
{
	const struct simulated_spi *spi = (struct simulated_spi *)device;
	struct simulated_host *host = simulated(device->host);
	struct sim *sim = host->sim;
	int r = begin_call(host, host->call_times.message_ns);

	if (r < 0)
		return r;
	sim_spi_select(sim, spi->target, !device->select);
	sim_spi_set_polarity(sim, spi->clock_rests_high);
	for (size_t i = 0; i < count; i++)
		sim_spi_transfer(sim, parts[i].out, parts[i].in, parts[i].size, hz);
	sim_spi_select(sim, spi->target, false);
	return 0;
}

static void close_spi(struct spi_device *device)
{
	free(device);
}

static int open_spi(struct host *host, struct spi_target target, UNUSED bool own_select,
                    struct spi_device **device, struct error *error)
{
	static const struct spi_ops ops = { .transfer = transfer_spi, .close = close_spi };
	struct simulated_spi *opened = malloc(sizeof(*opened));

	if (!opened)
		return error_no_memory(error);
	*opened = (struct simulated_spi){
		.base = { .ops = &ops, .max_part = SPI_MAX_PART },
		.target = target.role == SPI_ROLE_PANEL ? SIM_SPI_PANEL : SIM_SPI_TOUCH,
		.clock_rests_high = target.mode >= 2,
	};
	if (target.role == SPI_ROLE_PANEL)
		simulated(host)->has_spi_panel = true;
	*device = &opened->base;
	return 0;
}

static int transfer_i2c(struct i2c_device *device, int address, const uint8_t *out, size_t out_size,
                        uint8_t *in, size_t in_size)
{
	struct simulated_host *host = ((struct simulated_i2c *)device)->host;
	int r = begin_call(host, host->call_times.message_ns);

	return r < 0 ? r : sim_i2c_transfer(host->sim, address, out, out_size, in, in_size);
}

static void close_i2c(struct i2c_device *device)
{
	free(device);
}

static int open_i2c(struct host *host, UNUSED const char *path, struct i2c_device **device,
                    struct error *error)
{
	static const struct i2c_ops ops = { .transfer = transfer_i2c, .close = close_i2c };
	struct simulated_i2c *opened = malloc(sizeof(*opened));

	if (!opened)
		return error_no_memory(error);
	*opened = (struct simulated_i2c){ .base.ops = &ops, .host = simulated(host) };
	*device = &opened->base;
	return 0;
}

/* ---- Registers and time ---- */

static void store_register(void *sim, uint32_t offset, uint32_t value)
{
	sim_register_store(sim, offset, value);
}

static uint32_t load_register(void *sim, uint32_t offset)
{
	return sim_register_load(sim, offset);
}

static int map_registers(struct host *host, struct gpio_registers *registers,
                         UNUSED struct error *error)
{
	registers->model = &simulated(host)->registers;
	return 0;
}

static bool is_compatible(struct host *host, const char *soc)
{
	return strcmp(sim_soc(host_get_sim(host)), soc) == 0;
}

/* Like a kernel without cpufreq, the simulator does not tell how fast its CPU runs. */
static int raise_clock(UNUSED struct host *host)
{
	return 100;
}

static uint64_t now_ns(struct host *host)
{
	pass_time(simulated(host), 0);
	return sim_now_ns(host_get_sim(host));
}

static void wait_ns(struct host *host, uint64_t ns)
{
	pass_time(simulated(host), ns);
}

static void destroy(struct host *host)
{
	sim_destroy(host_get_sim(host));
	free(host);
}

static const struct host_ops simulated_ops = {
	.open_gpio_chip = open_gpio_chip,
	.open_spi = open_spi,
	.open_i2c = open_i2c,
	.map_registers = map_registers,
	.is_compatible = is_compatible,
	.raise_clock = raise_clock,
	.now_ns = now_ns,
	.wait_ns = wait_ns,
	.destroy = destroy,
};

/* Calls shorter than any Pi's serve to test timing. Plans are still made for a real Pi. */
static uint32_t spi_call_ns(struct sim_call_times times)
{
	return times.message_ns < (int)NS_PER_US ? HOST_TYPICAL_SPI_CALL_NS
	                                         : times.message_ns + times.dc_ns;
}

int host_create_simulated(struct sim *sim, struct host **host)
{
	struct simulated_host *created = malloc(sizeof(*created));

	if (!created) {
		sim_destroy(sim);
		return -ENOMEM;
	}
	*created = (struct simulated_host){
		.base = { .ops = &simulated_ops,
		          .simulated = true,
		          .fixed_spi_call_ns = spi_call_ns(sim_get_call_times(sim)),
		          .spi_lock = PTHREAD_MUTEX_INITIALIZER,
		          .spi_turn = PTHREAD_MUTEX_INITIALIZER },
		.sim = sim,
		.registers = { .store = store_register, .load = load_register, .data = sim },
		.call_times = sim_get_call_times(sim),
		.realtime = sim_is_realtime(sim),
		.started_ns = monotonic_ns(),
	};
	*host = &created->base;
	return 0;
}
