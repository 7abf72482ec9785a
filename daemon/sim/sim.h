/*
 * A simulated module on a simulated Pi header. It sees what real ones see, pin levels and bus bytes
 * in time, and shares no table with the code that drives it. Every call is thread-safe.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "error.h"

struct sim;

int sim_create(struct sim **sim);
void sim_destroy(struct sim *sim);

/*
 * Describes the hardware, before sim_power_on(). A later value replaces an earlier one. The keys
 * are listed in docs/internals/simulator.md.
 */
int sim_configure(struct sim *sim, const char *key, const char *value, struct error *error);
int sim_power_on(struct sim *sim, struct error *error);

/* Acts on the hardware from outside, as a person would: faults, a brown-out, a finger. */
int sim_command(struct sim *sim, const char *line, struct error *error);

/* Whether the fault io-error is injected: system calls on the bus should then fail with EIO. */
bool sim_io_fails(struct sim *sim);

/* Time stands still but for these calls, SPI and I2C clocks, and register accesses. */
uint64_t sim_now_ns(struct sim *sim);
void sim_advance(struct sim *sim, uint64_t ns);
void sim_advance_to(struct sim *sim, uint64_t ns); /* never backwards */

/* What the host above is to charge for a system call, and whether it keeps to real time. */
struct sim_call_times {
	int gpio_ns, dc_ns, message_ns;
};

struct sim_call_times sim_get_call_times(struct sim *sim);
bool sim_is_realtime(struct sim *sim);

enum sim_pull {
	SIM_PULL_NONE,
	SIM_PULL_UP,
	SIM_PULL_DOWN,
};

/* Bit n of a mask is GPIO n. The lines of one call change at one instant, lowest GPIO first. */
void sim_gpio_drive(struct sim *sim, uint64_t mask, uint64_t levels);
void sim_gpio_release(struct sim *sim, uint64_t mask);
void sim_gpio_pull(struct sim *sim, uint64_t mask, enum sim_pull pull);
uint64_t sim_gpio_sample(struct sim *sim);

/*
 * Tells of each edge that the module causes on a GPIO, under the simulator's lock, until it is
 * called with NULL. The touch interrupt and the buttons have such edges.
 */
void sim_on_edge(struct sim *sim, int gpio, void (*report)(bool rose, void *data), void *data);

/* Takes the oldest rising edge of TE that is queued, if TE is wired to this GPIO. */
bool sim_take_te_edge(struct sim *sim, int gpio, uint64_t *time_ns);

/* The scan's true rate just now. */
double sim_refresh_hz(struct sim *sim);

/* The kernel's label for the host's GPIO chip, its number of lines, and "brcm,bcm2711" or so. */
const char *sim_chip_label(struct sim *sim);
int sim_chip_lines(struct sim *sim);
const char *sim_soc(struct sim *sim);

/* The host's GPIO registers, by byte offset in /dev/gpiomem or /dev/gpiomem0. */
void sim_register_store(struct sim *sim, uint32_t offset, uint32_t value);
uint32_t sim_register_load(struct sim *sim, uint32_t offset);

enum sim_spi_device {
	SIM_SPI_PANEL,
	SIM_SPI_TOUCH,
};

/* The SPI controller's own chip selects, and its clock. Either buffer may be NULL. */
void sim_spi_select(struct sim *sim, enum sim_spi_device device, bool selected);
void sim_spi_transfer(struct sim *sim, const uint8_t *out, uint8_t *in, size_t size, uint32_t hz);

/* The level at which the clock rests. The kernel sets it for each message, after the select. */
void sim_spi_set_polarity(struct sim *sim, bool rests_high);

/* A write and then a read. Returns -ENXIO when nothing acknowledges. */
int sim_i2c_transfer(struct sim *sim, int address, const uint8_t *out, size_t out_size, uint8_t *in,
                     size_t in_size);

/*
 * What the glass shows if it is lit, with the module held in its usual portrait: width * height
 * pixels of RGB565. A panel that is asleep or off shows white.
 */
void sim_glass_size(struct sim *sim, int *width, int *height);
void sim_glass(struct sim *sim, uint16_t *pixels);

struct sim_counters {
	uint64_t violations;
	uint64_t commands;        /* command bytes the controller took */
	uint64_t data_words;      /* parameter and pixel strobes or SPI bytes it took */
	uint64_t register_writes; /* values for index registers, or commands with parameters */
	uint64_t vendor_writes;   /* those of the commands from B0h up */
	uint64_t vendor_commands; /* all of those commands, also reads */
	uint64_t white_flashes; /* times that the light began to shine through an undriven glass */
	uint64_t brown_outs;
	uint64_t pixels_written, pixels_read;
	uint64_t shortest_write_cycle_ps; /* between two WR rising edges; 0 before there were two */
	uint64_t torn_passes, frames_shown; /* since the first end-frame command */
	uint64_t register_stores;
	uint64_t gpio_ioctls, spi_messages; /* as sim_count_call() was told */
};

struct sim_counters sim_get_counters(struct sim *sim);

enum sim_call {
	SIM_GPIO_IOCTL,
	SIM_SPI_MESSAGE,
};

/* For an imitation of the kernel, so that its counts are served with the others. */
void sim_count_call(struct sim *sim, enum sim_call call);

/* For the same, when the host does something that the module cannot follow. */
void sim_record_violation(struct sim *sim, const char *what);

/* Called, under the simulator's lock, for each of the first breaches of the protocol. */
void sim_on_violation(struct sim *sim, void (*report)(const char *what, void *data), void *data);
