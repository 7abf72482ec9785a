/* GPIO lines, claimed in groups. Bit i of a mask stands for the group's pin i. */
#pragma once

#include <poll.h>

#include "host.h"
#include "pin.h"
#include "pinmux.h"

#define GPIO_MAX_GROUP 31
#define GPIO_EDGES_QUEUED 16 /* by the kernel, for a line */
#define GPIO_CONSUMER "tftd"

enum gpio_pull {
	GPIO_PULL_NONE,
	GPIO_PULL_UP,
	GPIO_PULL_DOWN,
};

struct gpio_setup {
	uint32_t inputs; /* all or none, unless the chip has mixed_directions */
	uint32_t levels; /* of the outputs */
	enum gpio_pull pull;
	bool falling_edges, rising_edges; /* for a group of one input */
};

struct gpio_chip {
	const struct gpio_ops *ops;
	char label[32];
	int line_count;
	bool mixed_directions; /* whether one group can hold inputs and outputs */
	struct pinmux pinmux;  /* as it was when the chip was opened */
};

struct gpio_lines {
	struct gpio_chip *chip;
	unsigned int numbers[GPIO_MAX_GROUP];
	int count;
	uint32_t levels; /* last written */
	void *request;   /* the back end's */
};

struct gpio_ops {
	const char *name;
	int (*request)(struct gpio_lines *lines, const struct gpio_setup *setup);
	int (*reconfigure)(struct gpio_lines *lines, const struct gpio_setup *setup);
	int (*write)(struct gpio_lines *lines, uint32_t mask); /* from lines->levels */
	int (*read)(struct gpio_lines *lines, uint32_t *levels);
	int (*edge_fd)(struct gpio_lines *lines);
	int (*take_edges)(struct gpio_lines *lines);
	int (*await_edge)(struct gpio_lines *lines, uint64_t deadline_ns, uint64_t *edge_ns);
	void (*release)(struct gpio_lines *lines);

	/* Whether a line is in use, and by whom; the name may be empty. */
	bool (*holder)(struct gpio_chip *chip, unsigned int number, char *name, size_t capacity);
	void (*close)(struct gpio_chip *chip);
};

/* name is "auto" for the Raspberry Pi's header, or a chip's label, device name or path. */
int gpio_chip_open(struct host *host, const char *name, struct gpio_chip **chip,
                   struct error *error);
void gpio_chip_close(struct gpio_chip *chip);
DEFINE_CLEANUP(struct gpio_chip *, gpio_chip_close)

/* Refuses a pin that SPI, I2C or the like has. Release a chip's lines before closing it. */
int gpio_request(struct gpio_chip *chip, const struct gpio_pin *pins, int count,
                 struct gpio_setup setup, struct gpio_lines **lines, struct error *error);
void gpio_release(struct gpio_lines *lines);
DEFINE_CLEANUP(struct gpio_lines *, gpio_release)

/* Changes directions, levels and pulls without letting go of the lines. */
int gpio_reconfigure(struct gpio_lines *lines, struct gpio_setup setup);

/* One ioctl. The kernel changes the lines one after another, in order of GPIO number. */
static inline int gpio_set(struct gpio_lines *lines, uint32_t mask, uint32_t levels)
{
	lines->levels = (lines->levels & ~mask) | (levels & mask);
	return lines->chip->ops->write(lines, mask);
}

static inline int gpio_get(struct gpio_lines *lines, uint32_t *levels)
{
	return lines->chip->ops->read(lines, levels);
}

/*
 * With falling_edges: a descriptor, owned by the lines, that is readable until the edges are taken.
 */
static inline int gpio_edge_fd(struct gpio_lines *lines)
{
	return lines->chip->ops->edge_fd(lines);
}

static inline bool gpio_has_edges(struct gpio_lines *lines)
{
	return poll(&(struct pollfd){ .fd = gpio_edge_fd(lines), .events = POLLIN }, 1, 0) > 0;
}

/* Call only if gpio_has_edges(), or it waits for one. */
static inline int gpio_take_edges(struct gpio_lines *lines)
{
	return lines->chip->ops->take_edges(lines);
}

/*
 * With rising_edges: takes the oldest edge and returns 1, or returns 0 if none has come by the
 * deadline. Both times are on the host's clock.
 */
static inline int gpio_await_edge(struct gpio_lines *lines, uint64_t deadline_ns, uint64_t *edge_ns)
{
	return lines->chip->ops->await_edge(lines, deadline_ns, edge_ns);
}

static inline uint32_t gpio_mask(int count)
{
	return (1U << count) - 1;
}
