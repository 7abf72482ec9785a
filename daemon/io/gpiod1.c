/* GPIO through libgpiod 1.6: a request has one direction, and every write covers all its lines. */
#include <gpiod.h>

#include "gpio.h"
#include "linux.h"

struct kernel_chip {
	struct gpio_chip base;
	struct gpiod_chip *handle;
};

static struct gpiod_chip *handle_of(struct gpio_chip *chip)
{
	return ((struct kernel_chip *)chip)->handle;
}

static int result_of(int status)
{
	return status < 0 ? negative_errno() : 0;
}

static int bias_flags(enum gpio_pull pull)
{
	static const int flags[] = {
		[GPIO_PULL_NONE] = GPIOD_LINE_REQUEST_FLAG_BIAS_DISABLE,
		[GPIO_PULL_UP] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
		[GPIO_PULL_DOWN] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN,
	};

	return flags[pull];
}

static int request_type(const struct gpio_setup *setup)
{
	if (setup->falling_edges && setup->rising_edges)
		return GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES;
	if (setup->falling_edges)
		return GPIOD_LINE_REQUEST_EVENT_FALLING_EDGE;
	if (setup->rising_edges)
		return GPIOD_LINE_REQUEST_EVENT_RISING_EDGE;
	return setup->inputs ? GPIOD_LINE_REQUEST_DIRECTION_INPUT
	                     : GPIOD_LINE_REQUEST_DIRECTION_OUTPUT;
}

static const int *spread_levels(const struct gpio_lines *lines, int values[GPIO_MAX_GROUP])
{
	for (int i = 0; i < lines->count; i++)
		values[i] = (int)(lines->levels >> i & 1);
	return values;
}

static int request_lines(struct gpio_lines *lines, const struct gpio_setup *setup)
{
	struct gpiod_line_request_config config = { .consumer = GPIO_CONSUMER,
		                                    .request_type = request_type(setup),
		                                    .flags = bias_flags(setup->pull) };
	AUTO_FREE struct gpiod_line_bulk *bulk = malloc(sizeof(*bulk));
	int values[GPIO_MAX_GROUP];

	if (!bulk)
		return -ENOMEM;
	if (gpiod_chip_get_lines(handle_of(lines->chip), lines->numbers, lines->count, bulk) < 0 ||
	    gpiod_line_request_bulk(bulk, &config, spread_levels(lines, values)) < 0)
		return negative_errno();
	lines->request = TAKE(bulk);
	return 0;
}

static int reconfigure_lines(struct gpio_lines *lines, const struct gpio_setup *setup)
{
	int values[GPIO_MAX_GROUP];

	return result_of(gpiod_line_set_config_bulk(lines->request, request_type(setup),
	                                            bias_flags(setup->pull),
	                                            spread_levels(lines, values)));
}

static int write_lines(struct gpio_lines *lines, UNUSED uint32_t mask)
{
	int values[GPIO_MAX_GROUP];

	return result_of(gpiod_line_set_value_bulk(lines->request, spread_levels(lines, values)));
}

static int read_lines(struct gpio_lines *lines, uint32_t *levels)
{
	int values[GPIO_MAX_GROUP];

	if (gpiod_line_get_value_bulk(lines->request, values) < 0)
		return negative_errno();
	*levels = 0;
	for (int i = 0; i < lines->count; i++)
		*levels |= (uint32_t)values[i] << i;
	return 0;
}

static int edge_fd(struct gpio_lines *lines)
{
	return gpiod_line_event_get_fd(gpiod_line_bulk_get_line(lines->request, 0));
}

static int take_edges(struct gpio_lines *lines)
{
	struct gpiod_line_event edges[16];

	return result_of(
		gpiod_line_event_read_fd_multiple(edge_fd(lines), edges, ARRAY_SIZE(edges)));
}

static int await_edge(struct gpio_lines *lines, uint64_t deadline_ns, uint64_t *edge_ns)
{
	struct gpiod_line *line = gpiod_line_bulk_get_line(lines->request, 0);
	uint64_t now_ns = monotonic_ns(), ns = MAX(deadline_ns, now_ns) - now_ns;
	struct timespec timeout = timespec_from_ns(ns);
	struct gpiod_line_event edge;
	int r = gpiod_line_event_wait(line, &timeout);

	if (r <= 0)
		return result_of(r);
	if (gpiod_line_event_read(line, &edge) < 0)
		return negative_errno();
	*edge_ns = edge.ts.tv_sec * NS_PER_SECOND + edge.ts.tv_nsec;
	return 1;
}

static void release_lines(struct gpio_lines *lines)
{
	gpiod_line_release_bulk(lines->request);
	free(lines->request);
}

static bool find_holder(struct gpio_chip *chip, unsigned int number, char *name, size_t capacity)
{
	struct gpiod_line *line = gpiod_chip_get_line(handle_of(chip), number);

	if (!line || !gpiod_line_is_used(line))
		return false;
	snprintf(name, capacity, "%s", gpiod_line_consumer(line) ?: "");
	return true;
}

static void close_chip(struct gpio_chip *chip)
{
	gpiod_chip_close(handle_of(chip));
	free(chip);
}

static const struct gpio_ops gpiod1_ops = {
	.name = "libgpiod 1",
	.request = request_lines,
	.reconfigure = reconfigure_lines,
	.write = write_lines,
	.read = read_lines,
	.edge_fd = edge_fd,
	.take_edges = take_edges,
	.await_edge = await_edge,
	.release = release_lines,
	.holder = find_holder,
	.close = close_chip,
};

int libgpiod_open(const char *path, struct gpio_chip **chip)
{
	AUTO_FREE struct kernel_chip *opened = calloc(1, sizeof(*opened));

	if (!opened)
		return -ENOMEM;
	opened->handle = gpiod_chip_open(path);
	if (!opened->handle)
		return negative_errno();

	opened->base.ops = &gpiod1_ops;
	opened->base.line_count = (int)gpiod_chip_num_lines(opened->handle);
	snprintf(opened->base.label, sizeof(opened->base.label), "%s",
	         gpiod_chip_label(opened->handle));
	*chip = &TAKE(opened)->base;
	return 0;
}
