/*
 * Usage: bench-cpu [SECTION.KEY=VALUE]... <FRAMES
 *
 * Times the daemon's own work for an update, with the hardware taken away: the GPIO registers are
 * plain memory, and an SPI message returns at once. Each update counts with its best time of many
 * rounds, which other programs on the machine hardly change. It writes the means as JSON.
 */
#include <assert.h>
#include <inttypes.h>

#include "io/registers.h"
#include "io/spi.h"
#include "panel/convert.h"
#include "stage.h"
#include "wrap.h"

#define ROUNDS 40
#define CONVERT_PIXELS 1024

WRAP(registers_init);
WRAP(spi_message);

struct times {
	uint64_t plan_ns, send_ns;
};

static struct gpio_registers *mapped;
static bool unplugged;

int wrapped_registers_init(struct gpio_registers *registers, struct host *host,
                           const struct gpio_chip *chip, struct error *error)
{
	int r = real_registers_init(registers, host, chip, error);

	mapped = r == 0 ? registers : NULL;
	return r;
}

int wrapped_spi_message(struct spi_device *device, const struct spi_part *parts, size_t count,
                        uint32_t hz)
{
	return unplugged ? 0 : real_spi_message(device, parts, count, hz);
}

static int time_round(struct stage *stage, const uint16_t *frames, int count, struct times *best,
                      struct error *error)
{
	int r = 0;

	for (int i = 0; i < count && r == 0; i++) {
		stage->counters.plan_ns = stage->counters.send_ns = 0;
		r = stage_show(stage, frames + (size_t)i * stage->width * stage->height, error);
		best[i].plan_ns = MIN(best[i].plan_ns ?: UINT64_MAX, stage->counters.plan_ns);
		best[i].send_ns = MIN(best[i].send_ns ?: UINT64_MAX, stage->counters.send_ns);
	}
	return r;
}

/* Of a whole frame, in the pieces that the panel converts. */
static uint64_t conversion_ns(const struct stage *stage, const uint16_t *frame,
                              typeof(convert_to_rgb565) *convert)
{
	size_t count = (size_t)stage->width * stage->height;
	uint8_t bytes[3 * CONVERT_PIXELS];
	uint64_t best_ns = UINT64_MAX;

	for (int round = 0; round < ROUNDS; round++) {
		uint64_t start_ns = monotonic_ns(), passed_ns;

		for (size_t done = 0; done < count; done += CONVERT_PIXELS)
			convert(frame + done, MIN(count - done, CONVERT_PIXELS), bytes);
		passed_ns = monotonic_ns() - start_ns;
		best_ns = MIN(best_ns, passed_ns);
	}
	return best_ns;
}

static int time_unplugged(struct stage *stage, const uint16_t *frames, int count,
                          struct times *best, struct error *error)
{
	AUTO_FREE uint32_t *memory = mapped ? calloc(1, mapped->block->size) : NULL;
	struct gpio_registers plugged = { 0 };
	int r = 0;

	if (mapped && !memory)
		return error_no_memory(error);
	if (mapped) {
		plugged = *mapped;
		mapped->model = NULL;
		mapped->base = memory;
	}
	unplugged = true;
	for (int round = 0; round < ROUNDS && r == 0; round++)
		r = time_round(stage, frames, count, best, error);
	if (mapped)
		*mapped = plugged;
	return r;
}

static int play(struct stage *stage, struct error *error)
{
	AUTO_FREE uint16_t *frames = NULL;
	AUTO_FREE struct times *best = NULL;
	struct times sum = { 0 };
	int count, r = stage_read_frames(stage, &frames, &count, error);

	if (r < 0)
		return r;
	best = calloc(count, sizeof(*best));
	r = best ? stage_show(stage, frames, error) : error_no_memory(error);
	if (r == 0)
		r = time_unplugged(stage, frames, count, best, error);
	if (r < 0)
		return r;

	assert(count > 1);
	for (int i = 1; i < count; i++) {
		sum.plan_ns += best[i].plan_ns;
		sum.send_ns += best[i].send_ns;
	}
	printf("{\"plan_ns\": %" PRIu64 ", \"send_ns\": %" PRIu64 ", \"rgb565_ns\": %" PRIu64
	       ", \"rgb666_ns\": %" PRIu64 "}\n",
	       sum.plan_ns / (count - 1), sum.send_ns / (count - 1),
	       conversion_ns(stage, frames, convert_to_rgb565),
	       conversion_ns(stage, frames, convert_to_rgb666));
	return 0;
}

int main(UNUSED int argc, char **argv)
{
	return stage_run(argv + 1, play);
}
