// SPDX-License-Identifier: MIT OR GPL-2.0-only
/*
 * As on Raspberry Pi OS, there is no set_multiple, so the lines of one ioctl change one by one, and
 * a line that is given back keeps driving.
 */
#include <linux/gpio/driver.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/pinctrl/pinconf-generic.h>

#include "header.h"

#define LINES 54

static unsigned long outputs, driven_high, fallen, risen;

static void tell(enum link_request_type type, unsigned int line, u32 value)
{
	header_ask((struct link_request){ .type = type, .target = line, .value = value }, NULL,
	           NULL, 0);
}

static u64 sample(void)
{
	u64 levels;

	header_ask((struct link_request){ .type = LINK_SAMPLE }, NULL, &levels, sizeof(levels));
	return levels;
}

static int get_direction(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, &outputs) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int direction_input(struct gpio_chip *chip, unsigned int line)
{
	clear_bit(line, &outputs);
	tell(LINK_RELEASE, line, 0);
	return 0;
}

static int direction_output(struct gpio_chip *chip, unsigned int line, int level)
{
	set_bit(line, &outputs);
	assign_bit(line, &driven_high, level);
	tell(LINK_DRIVE, line, !!level);
	return 0;
}

static void set(struct gpio_chip *chip, unsigned int line, int level)
{
	if (test_bit(line, &outputs) && test_bit(line, &driven_high) != !!level)
		direction_output(chip, line, level);
}

static int get(struct gpio_chip *chip, unsigned int line)
{
	return sample() >> line & 1;
}

static int get_multiple(struct gpio_chip *chip, unsigned long *mask, unsigned long *levels)
{
	*levels = sample() & *mask;
	return 0;
}

static int set_config(struct gpio_chip *chip, unsigned int line, unsigned long config)
{
	switch (pinconf_to_config_param(config)) {
	case PIN_CONFIG_BIAS_DISABLE:
		tell(LINK_PULL, line, LINK_PULL_NONE);
		return 0;
	case PIN_CONFIG_BIAS_PULL_UP:
		tell(LINK_PULL, line, LINK_PULL_UP);
		return 0;
	case PIN_CONFIG_BIAS_PULL_DOWN:
		tell(LINK_PULL, line, LINK_PULL_DOWN);
		return 0;
	default:
		return -ENOTSUPP;
	}
}

static struct gpio_chip chip = {
	.label = "tftd-header",
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = LINES,
	.can_sleep = true,
	.get_direction = get_direction,
	.direction_input = direction_input,
	.direction_output = direction_output,
	.set = set,
	.get = get,
	.get_multiple = get_multiple,
	.set_config = set_config,
};

/* A handler may read the line, and so must not run in the task that delivers the answer. */
static void run_handlers(struct work_struct *work)
{
	for (unsigned int line = 0; line < LINES; line++) {
		unsigned int irq = irq_find_mapping(chip.irq.domain, line);
		unsigned int edges =
			(test_and_clear_bit(line, &fallen) ? IRQ_TYPE_EDGE_FALLING : 0) |
			(test_and_clear_bit(line, &risen) ? IRQ_TYPE_EDGE_RISING : 0);

		if (irq && irq_has_action(irq) && (irq_get_trigger_type(irq) & edges))
			handle_nested_irq(irq);
	}
}

void header_raise_interrupt(unsigned int line, bool rose)
{
	static DECLARE_WORK(handlers, run_handlers);

	set_bit(line, rose ? &risen : &fallen);
	schedule_work(&handlers);
}

static void ignore_masking(struct irq_data *data)
{
}

static int accept_trigger(struct irq_data *data, unsigned int type)
{
	return 0;
}

/* Reading this parameter returns only when the panel has seen everything sent before. */
static int show_levels(char *buffer, const struct kernel_param *parameter)
{
	return sysfs_emit(buffer, "%#llx\n", sample());
}

static const struct kernel_param_ops levels_operations = { .get = show_levels };
module_param_cb(levels, &levels_operations, NULL, 0400);

int header_add_gpio(struct device *parent)
{
	static const struct irq_chip interrupts = {
		.name = "tftd-header",
		.flags = IRQCHIP_IMMUTABLE,
		.irq_mask = ignore_masking,
		.irq_unmask = ignore_masking,
		.irq_set_type = accept_trigger,
		GPIOCHIP_IRQ_RESOURCE_HELPERS,
	};

	chip.parent = parent;
	chip.irq.handler = handle_simple_irq;
	chip.irq.threaded = true;
	gpio_irq_chip_set_chip(&chip.irq, &interrupts);
	return gpiochip_add_data(&chip, NULL);
}
