/* GPIO through libgpiod 2: a request may mix directions, and a write may cover any of its lines. */
#include <gpiod.h>

#include "gpio.h"
#include "linux.h"

DEFINE_CLEANUP(struct gpiod_chip *, gpiod_chip_close)
DEFINE_CLEANUP(struct gpiod_chip_info *, gpiod_chip_info_free)
DEFINE_CLEANUP(struct gpiod_edge_event_buffer *, gpiod_edge_event_buffer_free)
DEFINE_CLEANUP(struct gpiod_line_config *, gpiod_line_config_free)
DEFINE_CLEANUP(struct gpiod_line_info *, gpiod_line_info_free)
DEFINE_CLEANUP(struct gpiod_line_settings *, gpiod_line_settings_free)
DEFINE_CLEANUP(struct gpiod_request_config *, gpiod_request_config_free)

struct kernel_chip {
	struct gpio_chip base;
	struct gpiod_chip *device;
};

static struct gpiod_chip *device_of(struct gpio_chip *chip)
{
	return ((struct kernel_chip *)chip)->device;
}

static enum gpiod_line_value value_of(uint32_t levels, int index)
{
	return levels >> index & 1 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

/* A reconfiguration replaces everything, so each line is described in full, in request order. */
static struct gpiod_line_config *describe(const struct gpio_lines *lines,
                                          const struct gpio_setup *setup)
{
	static const enum gpiod_line_bias biases[] = {
		[GPIO_PULL_NONE] = GPIOD_LINE_BIAS_DISABLED,
		[GPIO_PULL_UP] = GPIOD_LINE_BIAS_PULL_UP,
		[GPIO_PULL_DOWN] = GPIOD_LINE_BIAS_PULL_DOWN,
	};
	CLEANUP(gpiod_line_config_free) struct gpiod_line_config *config = gpiod_line_config_new();
	CLEANUP(gpiod_line_settings_free)
	struct gpiod_line_settings *line = gpiod_line_settings_new();

	if (!config || !line)
		return NULL;
	gpiod_line_settings_set_bias(line, biases[setup->pull]);
	if (setup->falling_edges)
		gpiod_line_settings_set_edge_detection(
			line, setup->rising_edges ? GPIOD_LINE_EDGE_BOTH : GPIOD_LINE_EDGE_FALLING);
	else if (setup->rising_edges)
		gpiod_line_settings_set_edge_detection(line, GPIOD_LINE_EDGE_RISING);

	for (int i = 0; i < lines->count; i++) {
		gpiod_line_settings_set_direction(line, setup->inputs >> i & 1
		                                                ? GPIOD_LINE_DIRECTION_INPUT
		                                                : GPIOD_LINE_DIRECTION_OUTPUT);
		gpiod_line_settings_set_output_value(line, value_of(setup->levels, i));
		if (gpiod_line_config_add_line_settings(config, &lines->numbers[i], 1, line) < 0)
			return NULL;
	}
	return TAKE(config);
}

static int request_lines(struct gpio_lines *lines, const struct gpio_setup *setup)
{
	CLEANUP(gpiod_line_config_free) struct gpiod_line_config *config = describe(lines, setup);
	CLEANUP(gpiod_request_config_free)
	struct gpiod_request_config *owner = gpiod_request_config_new();

	if (!config || !owner)
		return -ENOMEM;
	gpiod_request_config_set_consumer(owner, GPIO_CONSUMER);
	lines->request = gpiod_chip_request_lines(device_of(lines->chip), owner, config);
	return lines->request ? 0 : negative_errno();
}

static int reconfigure_lines(struct gpio_lines *lines, const struct gpio_setup *setup)
{
	CLEANUP(gpiod_line_config_free) struct gpiod_line_config *config = describe(lines, setup);

	if (!config)
		return -ENOMEM;
	return gpiod_line_request_reconfigure_lines(lines->request, config) < 0 ? negative_errno()
	                                                                        : 0;
}

static int write_lines(struct gpio_lines *lines, uint32_t mask)
{
	enum gpiod_line_value values[GPIO_MAX_GROUP];
	unsigned int numbers[GPIO_MAX_GROUP];
	size_t count = 0;

	for (; mask; mask &= mask - 1, count++) {
		int index = __builtin_ctz(mask);

		numbers[count] = lines->numbers[index];
		values[count] = value_of(lines->levels, index);
	}
	if (count &&
	    gpiod_line_request_set_values_subset(lines->request, count, numbers, values) < 0)
		return negative_errno();
	return 0;
}

static int read_lines(struct gpio_lines *lines, uint32_t *levels)
{
	enum gpiod_line_value values[GPIO_MAX_GROUP];

	if (gpiod_line_request_get_values(lines->request, values) < 0)
		return negative_errno();
	*levels = 0;
	for (int i = 0; i < lines->count; i++)
		if (values[i] == GPIOD_LINE_VALUE_ACTIVE)
			*levels |= 1U << i;
	return 0;
}

static int edge_fd(struct gpio_lines *lines)
{
	return gpiod_line_request_get_fd(lines->request);
}

static int take_edges(struct gpio_lines *lines)
{
	const size_t capacity = 16;
	CLEANUP(gpiod_edge_event_buffer_free)
	struct gpiod_edge_event_buffer *edges = gpiod_edge_event_buffer_new(capacity);

	if (!edges)
		return -ENOMEM;
	return gpiod_line_request_read_edge_events(lines->request, edges, capacity) < 0
	               ? negative_errno()
	               : 0;
}

static int await_edge(struct gpio_lines *lines, uint64_t deadline_ns, uint64_t *edge_ns)
{
	CLEANUP(gpiod_edge_event_buffer_free) struct gpiod_edge_event_buffer *edges = NULL;
	uint64_t now_ns = monotonic_ns();
	int r = gpiod_line_request_wait_edge_events(lines->request,
	                                            (int64_t)(MAX(deadline_ns, now_ns) - now_ns));

	if (r <= 0)
		return r < 0 ? negative_errno() : 0;
	edges = gpiod_edge_event_buffer_new(1);
	if (!edges || gpiod_line_request_read_edge_events(lines->request, edges, 1) < 1)
		return negative_errno();
	*edge_ns = gpiod_edge_event_get_timestamp_ns(gpiod_edge_event_buffer_get_event(edges, 0));
	return 1;
}

static void release_lines(struct gpio_lines *lines)
{
	gpiod_line_request_release(lines->request);
}

static bool find_holder(struct gpio_chip *chip, unsigned int number, char *name, size_t capacity)
{
	CLEANUP(gpiod_line_info_free)
	struct gpiod_line_info *info = gpiod_chip_get_line_info(device_of(chip), number);

	if (!info || !gpiod_line_info_is_used(info))
		return false;
	snprintf(name, capacity, "%s", gpiod_line_info_get_consumer(info) ?: "");
	return true;
}

static void close_chip(struct gpio_chip *chip)
{
	gpiod_chip_close(device_of(chip));
	free(chip);
}

static const struct gpio_ops gpiod2_ops = {
	.name = "libgpiod 2",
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
	CLEANUP(gpiod_chip_close) struct gpiod_chip *device = gpiod_chip_open(path);
	CLEANUP(gpiod_chip_info_free)
	struct gpiod_chip_info *info = device ? gpiod_chip_get_info(device) : NULL;
	struct kernel_chip *opened;

	if (!info)
		return negative_errno();
	opened = malloc(sizeof(*opened));
	if (!opened)
		return -ENOMEM;

	*opened = (struct kernel_chip){
		.base.ops = &gpiod2_ops,
		.base.line_count = (int)gpiod_chip_info_get_num_lines(info),
		.base.mixed_directions = true,
		.device = TAKE(device),
	};
	snprintf(opened->base.label, sizeof(opened->base.label), "%s",
	         gpiod_chip_info_get_label(info));
	*chip = &opened->base;
	return 0;
}
