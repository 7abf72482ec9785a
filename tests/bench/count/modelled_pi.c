/*
 * Linked into an otherwise unchanged tftd, this puts it on a modelled Pi. Its clock becomes the
 * simulator's, so what it decides does not depend on how fast QEMU runs it. The environment gives
 * the time of an SPI message (BENCH_MESSAGE_NS), and spidev's buffer size (BENCH_BUFSIZ).
 *
 * It is linked with past commits too, and so uses nothing that they lack.
 */
#include <inttypes.h>
#include <string.h>

#include "../wrap.h"
#include "io/spi.h"
#include "sim/model.h"

/* A clock this far ahead of the real one keeps tftd's timed waits from ending by themselves. */
#define AHEAD_NS (86400 * NS_PER_SECOND)

/* A change of DC takes this many times less than a message. */
#define DC_CHANGES_PER_MESSAGE 10

WRAP(monotonic_ns);
WRAP(sim_answer);
WRAP(sim_get_call_times);

/* The first parameter's type has had two names. */
int wrapped_spi_open(void *host, struct spi_target target, struct gpio_lines *select,
                     struct spi_device **device, struct error *error) __asm__("__wrap_spi_open");
typeof(wrapped_spi_open) real_spi_open __asm__("__real_spi_open");

static struct sim *simulator;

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

/* Adds the control command "pass NS", which lets that time pass and answers with the clock. */
int wrapped_sim_answer(struct sim *sim, const char *line, FILE *answer, struct error *error)
{
	static const char command[] = "pass ";

	if (strncmp(line, command, strlen(command)) != 0)
		return real_sim_answer(sim, line, answer, error);
	sim_advance(sim, strtoull(line + strlen(command), NULL, 10));
	fprintf(answer, " %" PRIu64 "\n", sim_now_ns(sim));
	return 0;
}
