#include "registers.h"

#include <string.h>
#include <sys/mman.h>

#define CALIBRATION_ROUNDS 4
#define CALIBRATION_STORES 20000

#define RP1_LABEL "pinctrl-rp1"
#define RP1_SYS_RIO 0x10000
#define RP1_ALIAS_XOR 0x1000
#define RP1_ALIAS_SET 0x2000
#define RP1_ALIAS_CLEAR 0x3000

static const struct register_block bcm283x = {
	.device = "/dev/gpiomem",
	.size = 0x1000,
	.pin_count = 32,
	.set = 0x1C,
	.clear = 0x28,
	.level = 0x34,
};

static const struct register_block rp1 = {
	.device = "/dev/gpiomem0",
	.size = 0x30000,
	.pin_count = 28,
	.set = RP1_SYS_RIO + RP1_ALIAS_SET,
	.clear = RP1_SYS_RIO + RP1_ALIAS_CLEAR,
	.toggle = RP1_SYS_RIO + RP1_ALIAS_XOR,
	.level = RP1_SYS_RIO + 8,
};

/*
 * store_ps is half the period of the fastest square wave published for the model. Of the rows that
 * share a label, the fastest comes last and takes any host that the others do not.
 */
static const struct model {
	const char *label, *soc, *name;
	const struct register_block *block;
	uint32_t store_ps;
} models[] = {
	{ "pinctrl-bcm2835", "brcm,bcm2835", "Pi 1 or Zero", &bcm283x, 22000 },
	{ "pinctrl-bcm2835", "brcm,bcm2836", "Pi 2", &bcm283x, 12000 },
	{ "pinctrl-bcm2835", NULL, "Pi 3 or Zero 2", &bcm283x, 7600 },
	{ "pinctrl-bcm2711", NULL, "Pi 4", &bcm283x, 3800 },
	{ RP1_LABEL, NULL, "Pi 5", &rp1, 25000 },
};

const struct register_block *register_block_of(const char *label)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (strcmp(models[i].label, label) == 0)
			return models[i].block;
	return NULL;
}

bool label_is_raspberry_pi(const char *label)
{
	return register_block_of(label) != NULL;
}

bool label_is_rp1(const char *label)
{
	return strcmp(label, RP1_LABEL) == 0;
}

bool label_posts_writes(const char *label)
{
	return label_is_rp1(label);
}

static const struct model *find_model(struct host *host, const char *label)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (strcmp(models[i].label, label) == 0 &&
		    (!models[i].soc || host->ops->is_compatible(host, models[i].soc)))
			return &models[i];
	return NULL;
}

/* Any error must make a store seem faster than it is, which only makes the bus slower. */
static uint32_t measure_store_ps(struct host *host, struct gpio_registers registers)
{
	int percent = host->ops->raise_clock(host);
	uint32_t offset = registers.block->set;
	uint64_t best_ns = UINT32_MAX;

	for (int round = 0; round < CALIBRATION_ROUNDS; round++) {
		uint64_t start = host_now_ns(host);
		uint64_t elapsed;

		register_idle(&registers, offset, CALIBRATION_STORES);
		elapsed = host_now_ns(host) - start;
		best_ns = MIN(best_ns, elapsed);
	}
	return (best_ns * 1000 + CALIBRATION_STORES / 2) / CALIBRATION_STORES * percent / 100;
}

int registers_init(struct gpio_registers *registers, struct host *host,
                   const struct gpio_chip *chip, struct error *error)
{
	const struct model *model = find_model(host, chip->label);
	uint32_t measured_ps;
	int r;

	if (!model)
		return error_set(
			error, -ENODEV,
			"tftd does not know the registers of the GPIO chip \"%s\"; set bus.gpio = libgpiod",
			chip->label);
	*registers = (struct gpio_registers){ .block = model->block, .model_name = model->name };
	r = host->ops->map_registers(host, registers, error);
	if (r < 0)
		return r;

	/* The lesser wins: the host may be overclocked, or its clock may not have risen yet. */
	measured_ps = measure_store_ps(host, *registers);
	registers->store_ps = CLAMP(measured_ps, model->store_ps / 8, model->store_ps);
	return 0;
}

void registers_finish(struct gpio_registers *registers)
{
	if (registers->base)
		munmap((void *)registers->base, registers->block->size);
	*registers = (struct gpio_registers){ 0 };
}
