/*
 * Claims the 8080 bus's lines, and sets them by ioctl.
 *
 * The kernel changes the lines of one ioctl one after another. The panel latches the data as WR
 * rises, so that takes an ioctl of its own. WR may fall with the data, so it shares their request,
 * and a word takes two ioctls.
 *
 * libgpiod 1 can only turn a whole request to input, WR included. There WR moves to a request of
 * its own for each read, while CS is high. Without a CS line no moment is safe for that, so WR
 * stays in its own request.
 */
#include "port.h"

/* A Pi 4's two ioctls, from published figures. */
#define MODELLED_CYCLE_PS 3400000

static uint32_t data_mask(const struct port *port)
{
	return gpio_mask(port->bus->settings->width);
}

static uint32_t wr_mask(const struct port *port)
{
	return 1U << port->bus->settings->width;
}

static struct gpio_setup pulled_up(uint32_t levels, uint32_t inputs)
{
	return (struct gpio_setup){ .inputs = inputs, .levels = levels, .pull = GPIO_PULL_UP };
}

static int claim_control(struct port *port, struct error *error)
{
	const struct bus_settings *settings = port->bus->settings;
	const struct gpio_pin all[CONTROL_COUNT] = {
		[CONTROL_DC] = { .number = settings->dc, .key = "bus.dc" },
		[CONTROL_RD] = { .number = settings->rd, .key = "bus.rd" },
		[CONTROL_CS] = { .number = settings->cs, .key = "bus.cs" },
	};
	struct gpio_pin pins[CONTROL_COUNT];
	int count = 0;

	for (int line = 0; line < CONTROL_COUNT; line++) {
		if (all[line].number == GPIO_NONE)
			continue;
		port->control_masks[line] = 1U << count;
		pins[count++] = all[line];
	}
	return gpio_request(port->bus->chip, pins, count, pulled_up(gpio_mask(count), 0),
	                    &port->control, error);
}

static int claim_data(struct port *port, bool wr_apart, struct error *error)
{
	const struct bus_settings *settings = port->bus->settings;
	struct gpio_pin pins[BUS_MAX_WIDTH + 1];
	int width = settings->width;
	int r = 0;

	for (int i = 0; i < width; i++)
		pins[i] = (struct gpio_pin){ .number = settings->data[i], .key = "bus.data" };
	pins[width] = (struct gpio_pin){ .number = settings->wr, .key = "bus.wr" };

	gpio_release(TAKE(port->data));
	gpio_release(TAKE(port->wr_apart));
	if (wr_apart)
		r = gpio_request(port->bus->chip, &pins[width], 1, pulled_up(1, 0), &port->wr_apart,
		                 error);
	if (r == 0)
		r = gpio_request(port->bus->chip, pins, wr_apart ? width : width + 1,
		                 pulled_up(wr_mask(port), 0), &port->data, error);
	return r;
}

static bool wr_moves_for_reads(const struct port *port)
{
	return !port->bus->chip->mixed_directions && port->bus->settings->cs != GPIO_NONE;
}

int port_init(struct port *port, struct bus *bus, struct error *error)
{
	bool wr_apart;
	int r;

	port->bus = bus;
	port->ops = &port_lines_ops;
	wr_apart = !bus->chip->mixed_directions && bus->settings->rd != GPIO_NONE &&
	           bus->settings->cs == GPIO_NONE;

	/* Control first: until RD is high, the panel may be driving the data lines. */
	r = claim_control(port, error);
	return r < 0 ? r : claim_data(port, wr_apart, error);
}

void port_finish(struct port *port)
{
	registers_finish(&port->registers);
	gpio_release(port->data);
	gpio_release(port->wr_apart);
	gpio_release(port->control);
}

int port_prepare_read(struct port *port)
{
	return wr_moves_for_reads(port) ? claim_data(port, true, NULL) : 0;
}

int port_release_data(struct port *port)
{
	return gpio_reconfigure(port->data, pulled_up(wr_mask(port), data_mask(port)));
}

int port_end_read(struct port *port)
{
	if (wr_moves_for_reads(port))
		return claim_data(port, false, NULL);
	return gpio_reconfigure(port->data, pulled_up(wr_mask(port), 0));
}

static void begin(struct port *port)
{
	port->stale = data_mask(port);
}

static int set(struct port *port, struct gpio_lines *lines, uint32_t mask, uint32_t levels)
{
	port->bus->counters->gpio_ioctls++;
	return gpio_set(lines, mask, levels);
}

int port_park(struct port *port, bool raise_dc)
{
	int r = set(port, port->data, gpio_mask(port->data->count), ~0U);

	if (r == 0 && raise_dc)
		r = set(port, port->control, gpio_mask(port->control->count), ~0U);
	return r;
}

static int set_control(struct port *port, enum control_line line, bool level)
{
	return set(port, port->control, port->control_masks[line], level ? ~0U : 0);
}

/* An ioctl is slower than any controller needs, so this waits only for a very long bus.write_ns. */
static void pause_half_cycle(struct port *port)
{
	int cycle_ns = port->bus->timing.write_cycle_ns;

	if (cycle_ns > BUS_IOCTL_CYCLE_NS)
		host_wait_ns(port->bus->host, DIV_ROUND_UP(cycle_ns, 2));
}

static int write_word(struct port *port, uint32_t word)
{
	struct gpio_lines *wr_lines = port->wr_apart ?: port->data;
	uint32_t wr = port->wr_apart ? 1 : wr_mask(port);
	uint32_t changed = ((port->data->levels ^ word) & data_mask(port)) | port->stale;
	int r;

	port->stale = 0;
	if (port->wr_apart) {
		r = changed ? set(port, port->data, changed, word) : 0;
		if (r == 0)
			r = set(port, wr_lines, wr, 0);
	} else {
		r = set(port, port->data, changed | wr, word);
	}
	if (r < 0)
		return r;

	pause_half_cycle(port);
	r = set(port, wr_lines, wr, wr);
	pause_half_cycle(port);
	return r;
}

static int write_words(struct port *port, bool dc, const uint32_t *words, size_t count)
{
	bool dc_now = port->control->levels & port->control_masks[CONTROL_DC];
	int r = port->stale || dc != dc_now ? set_control(port, CONTROL_DC, dc) : 0;

	for (size_t i = 0; i < count && r == 0; i++)
		r = write_word(port, words[i]);
	return r;
}

static int get(struct port *port, struct gpio_lines *lines, uint32_t *levels)
{
	port->bus->counters->gpio_ioctls++;
	return gpio_get(lines, levels);
}

/* A Pi 5's writes may still be on their way over PCIe when the ioctl returns; a read waits for
 * them. */
static int settle(struct port *port)
{
	uint32_t levels;

	return label_posts_writes(port->bus->chip->label) ? get(port, port->control, &levels) : 0;
}

static int sample(struct port *port, uint32_t *word)
{
	int r = get(port, port->data, word);

	*word &= data_mask(port);
	return r;
}

static uint32_t cycle_ps(const struct port *port)
{
	return MAX(MODELLED_CYCLE_PS, port->bus->timing.write_cycle_ns * 1000);
}

const struct port_ops port_lines_ops = {
	.begin = begin,
	.set_control = set_control,
	.write = write_words,
	.settle = settle,
	.sample = sample,
	.cycle_ps = cycle_ps,
};
