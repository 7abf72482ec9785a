/*
 * Usage: bridge [KEY=VALUE]...
 *
 * The simulated panel at the far end of the test module's link, which is standard input and output.
 * The arguments are those of sim_configure().
 */
#include <poll.h>
#include <string.h>

#include "module/link.h"
#include "sim/sim.h"

/* A clock that goes back by more than this has started again. */
#define REBOOT_STEP_NS 1000000000

#define HEADER_GPIOS 28

struct bridge {
	struct sim *sim;
	uint8_t gpios[HEADER_GPIOS]; /* each holds its own number, for send_edge() */
	uint64_t guest_time_ns;
	uint8_t pending[2 * (sizeof(struct link_request) + LINK_PAYLOAD_MAX)];
	size_t pending_size;
};

static void send_tagged(enum link_tag tag, const void *bytes, size_t size)
{
	flockfile(stdout);
	for (size_t i = 0; i < size; i++) {
		putchar(tag);
		putchar(((const uint8_t *)bytes)[i]);
	}
	fflush(stdout);
	funlockfile(stdout);
}

static void pull_line(struct sim *sim, int line, enum link_pull pull)
{
	static const enum sim_pull pulls[] = {
		[LINK_PULL_NONE] = SIM_PULL_NONE,
		[LINK_PULL_UP] = SIM_PULL_UP,
		[LINK_PULL_DOWN] = SIM_PULL_DOWN,
	};

	sim_gpio_pull(sim, 1ULL << line, pulls[pull]);
}

static int carry_out(struct sim *sim, const struct link_request *request, const uint8_t *payload)
{
	static uint8_t answer[LINK_PAYLOAD_MAX];
	uint64_t levels;

	switch (request->type) {
	case LINK_DRIVE:
		sim_gpio_drive(sim, 1ULL << request->target, request->value ? UINT64_MAX : 0);
		return 0;
	case LINK_RELEASE:
		sim_gpio_release(sim, 1ULL << request->target);
		return 0;
	case LINK_PULL:
		pull_line(sim, request->target, request->value);
		return 0;
	case LINK_SAMPLE:
		levels = sim_gpio_sample(sim);
		send_tagged(LINK_ANSWER, &levels, sizeof(levels));
		return 0;
	case LINK_SPI_SELECT:
		sim_spi_select(sim, request->target ? SIM_SPI_TOUCH : SIM_SPI_PANEL,
		               request->value);
		return 0;
	case LINK_SPI_WRITE:
		sim_spi_transfer(sim, payload, NULL, request->size, request->value);
		return 0;
	case LINK_SPI_EXCHANGE:
		sim_spi_transfer(sim, payload, answer, request->size, request->value);
		send_tagged(LINK_ANSWER, answer, request->size);
		return 0;
	case LINK_I2C:
		answer[request->value] =
			sim_i2c_transfer(sim, request->target, payload, request->size, answer,
		                         request->value) == 0;
		send_tagged(LINK_ANSWER, answer, request->value + 1);
		return 0;
	case LINK_STORE:
		sim_register_store(sim, request->target, request->value);
		return 0;
	default:
		return -EPROTO;
	}
}

/* The panel sees the pauses that the guest made, however late its requests arrive here. */
static void follow_guest_clock(struct bridge *bridge, uint64_t time_ns)
{
	if (time_ns + REBOOT_STEP_NS < bridge->guest_time_ns)
		bridge->guest_time_ns = 0;
	if (time_ns > bridge->guest_time_ns) {
		sim_advance(bridge->sim, time_ns - bridge->guest_time_ns);
		bridge->guest_time_ns = time_ns;
	}
}

static int serve_pending(struct bridge *bridge, struct error *error)
{
	const uint8_t *next = bridge->pending, *end = next + bridge->pending_size;
	struct link_request request;

	while ((size_t)(end - next) >= sizeof(request)) {
		memcpy(&request, next, sizeof(request));
		if ((size_t)(end - next) < sizeof(request) + request.size)
			break;
		follow_guest_clock(bridge, request.time_ns);
		if (carry_out(bridge->sim, &request, next + sizeof(request)) < 0)
			return error_set(error, -EPROTO, "unknown request %d", request.type);
		next += sizeof(request) + request.size;
	}
	bridge->pending_size = end - next;
	memmove(bridge->pending, next, bridge->pending_size);
	return 0;
}

static int serve(struct bridge *bridge, struct error *error)
{
	struct pollfd link = { .fd = STDIN_FILENO, .events = POLLIN };

	while (poll(&link, 1, -1) > 0) {
		ssize_t size = read(link.fd, bridge->pending + bridge->pending_size,
		                    sizeof(bridge->pending) - bridge->pending_size);
		int r;

		if (size == 0)
			return 0;
		if (size < 0)
			break;
		bridge->pending_size += size;
		r = serve_pending(bridge, error);
		if (r < 0)
			return r;
	}
	return error_set(error, negative_errno(), "cannot read from the guest: %m");
}

/* The thread of the control socket calls this too. */
static void send_edge(bool rose, void *gpio)
{
	send_tagged(rose ? LINK_RISING_EDGE : LINK_FALLING_EDGE, gpio, 1);
}

static void watch_edges(struct bridge *bridge)
{
	for (int gpio = 0; gpio < HEADER_GPIOS; gpio++) {
		bridge->gpios[gpio] = gpio;
		sim_on_edge(bridge->sim, gpio, send_edge, &bridge->gpios[gpio]);
	}
}

static int configure(struct bridge *bridge, char *setting, struct error *error)
{
	const char *key = strsep(&setting, "=");

	if (!setting)
		return error_set(error, -EINVAL, "\"%s\" is not KEY=VALUE", key);
	return sim_configure(bridge->sim, key, setting, error);
}

int main(int argc, char **argv)
{
	static struct bridge bridge;
	struct error error = { "out of memory" };
	int r = sim_create(&bridge.sim);

	for (int i = 1; i < argc && r == 0; i++)
		r = configure(&bridge, argv[i], &error);
	if (r == 0)
		r = sim_power_on(bridge.sim, &error);
	if (r == 0) {
		watch_edges(&bridge);
		r = serve(&bridge, &error);
	}
	if (r < 0)
		fprintf(stderr, "bridge: %s\n", error.message);
	sim_destroy(bridge.sim);
	return r < 0;
}
