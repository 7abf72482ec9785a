/*
 * Linked into an otherwise unchanged tftd, this puts it on a modelled Pi. Its clock becomes the
 * simulator's, so what it decides does not depend on how fast QEMU runs it. The environment gives
 * the time of an SPI message (BENCH_MESSAGE_NS), and spidev's buffer size (BENCH_BUFSIZ).
 *
 * It is linked with past commits too, and so uses nothing that they lack.
 */
#include <string.h>

#include "../wrap.h"
#include "io/registers.h"
#include "io/spi.h"
#include "sim/model.h"

/* A clock this far ahead of the real one keeps tftd's timed waits from ending by themselves. */
#define AHEAD_NS (86400 * NS_PER_SECOND)

/* A change of DC takes this many times less than a message. */
#define DC_CHANGES_PER_MESSAGE 10

WRAP(monotonic_ns);
WRAP(sim_answer);
WRAP(sim_get_call_times);

/* The type of the host has had two names. */
int wrapped_registers_init(struct gpio_registers *registers, void *host,
                           const struct gpio_chip *chip,
                           struct error *error) __asm__("__wrap_registers_init");
typeof(wrapped_registers_init) real_registers_init __asm__("__real_registers_init");
int wrapped_spi_open(void *host, struct spi_target target, struct gpio_lines *select,
                     struct spi_device **device, struct error *error) __asm__("__wrap_spi_open");
typeof(wrapped_spi_open) real_spi_open __asm__("__real_spi_open");

static struct sim *simulator;
static struct gpio_registers *mapped;

static int number_from_environment(const char *name)
{
	return (int)strtol(getenv(name) ?: "0", NULL, 10);
}

uint64_t wrapped_monotonic_ns(void)
{
	static uint64_t start_ns;

	if (!start_ns)
		start_ns = real_monotonic_ns() + AHEAD_NS;
	return start_ns + (simulator ? sim_now_ns(simulator) : 0);
}

struct sim_call_times wrapped_sim_get_call_times(struct sim *sim)
{
	struct sim_call_times times = real_sim_get_call_times(sim);

	simulator = sim;
	times.message_ns = number_from_environment("BENCH_MESSAGE_NS");
	times.dc_ns = times.message_ns / DC_CHANGES_PER_MESSAGE;
	return times;
}

int wrapped_spi_open(void *host, struct spi_target target, struct gpio_lines *select,
                     struct spi_device **device, struct error *error)
{
	int r = real_spi_open(host, target, select, device, error);

	if (r == 0)
		(*device)->max_part = number_from_environment("BENCH_BUFSIZ");
	return r;
}

int wrapped_registers_init(struct gpio_registers *registers, void *host,
                           const struct gpio_chip *chip, struct error *error)
{
	mapped = registers;
	return real_registers_init(registers, host, chip, error);
}

/*
 * Adds the control command "unplug". The GPIO registers become plain memory, so that the write loop
 * is the one that runs on a Pi. The panel then sees nothing more.
 */
int wrapped_sim_answer(struct sim *sim, const char *line, FILE *answer, struct error *error)
{
	if (!mapped || strcmp(line, "unplug") != 0)
		return real_sim_answer(sim, line, answer, error);
	mapped->model = NULL;
	mapped->base = calloc(1, mapped->block->size);
	return mapped->base ? 0 : error_no_memory(error);
}
