/*
 * A Raspberry Pi's GPIO registers. Only those that act on the pins named in the value are offered,
 * so no other pin can be changed; directions are left to the kernel.
 */
#pragma once

#include "gpio.h"

/* Offsets are in bytes. Bit n of each register is GPIO n. */
struct register_block {
	const char *device;
	size_t size;
	int pin_count;
	uint32_t set, clear, level;
	uint32_t toggle; /* 0 where there is none */
};

struct gpio_registers {
	const struct register_block *block;
	const char *model_name;
	uint32_t store_ps; /* the least time a store can take, at the CPU's top speed */

	volatile uint32_t *base;
	const struct register_model *model; /* in place of base on a simulated host */
};

struct register_model {
	void (*store)(void *data, uint32_t offset, uint32_t value);
	uint32_t (*load)(void *data, uint32_t offset);
	void *data;
};

/* By a GPIO chip's label; NULL if it is no Raspberry Pi's header. */
const struct register_block *register_block_of(const char *label);

bool label_is_raspberry_pi(const char *label);
bool label_is_rp1(const char *label);

/* Whether a write to this GPIO chip may reach the pins some time after it was made. */
bool label_posts_writes(const char *label);

/* Maps the registers behind a chip, and times a store. -ENODEV: the chip is not one we know. */
int registers_init(struct gpio_registers *registers, struct host *host,
                   const struct gpio_chip *chip, struct error *error);
void registers_finish(struct gpio_registers *registers);

static inline void register_store(const struct gpio_registers *registers, uint32_t offset,
                                  uint32_t value)
{
	if (__builtin_expect(registers->model != NULL, false))
		registers->model->store(registers->model->data, offset, value);
	else
		registers->base[offset / sizeof(uint32_t)] = value;
}

/* Stores that change nothing, to keep time. They are timed by this very code at start. */
__attribute__((always_inline)) static inline void
register_idle(const struct gpio_registers *registers, uint32_t set, uint32_t stores)
{
	for (; stores >= 4; stores -= 4) {
		register_store(registers, set, 0);
		register_store(registers, set, 0);
		register_store(registers, set, 0);
		register_store(registers, set, 0);
	}
	if (stores & 2) {
		register_store(registers, set, 0);
		register_store(registers, set, 0);
	}
	if (stores & 1)
		register_store(registers, set, 0);
}

/* Returns only after all earlier stores have reached the pins, which on a Pi 5 lie across PCIe. */
static inline uint32_t register_load(const struct gpio_registers *registers, uint32_t offset)
{
	uint32_t value;

	if (registers->model)
		return registers->model->load(registers->model->data, offset);
	__sync_synchronize();
	value = registers->base[offset / sizeof(uint32_t)];
	__sync_synchronize();
	return value;
}
