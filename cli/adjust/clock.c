/* Finds the fastest SPI clock that gives a clean picture, and takes a slower one for a margin. */
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "adjust.h"
#include "canvas.h"

#define MHZ 1000000

/* For a memory of a size that no known chip has. */
#define UNKNOWN_MOST_MHZ 30

/* The shift registers of a Waveshare-style board. */
#define WAVESHARE_MOST_MHZ 32

/* Two greys whose bits alternate, which is the hardest load for a wire. */
#define DARK_GREY 0x52AA
#define LIGHT_GREY 0xAD55
#define SQUARE_SIDE 20
#define REPAINTS 3

/* Time for the kernel to raise the clock of a busy CPU. */
#define WARM_UP_US 150000

/*
 * The kernel divides SPI's clock from the core's by an even number, so two close settings may give
 * the same clock. Steps of a third always give different ones.
 */
static int next_slower(int megahertz)
{
	return megahertz * 2 / 3;
}

/* A chip that is not known gets the limit of the slowest known chip that it could be. */
static int most_megahertz(const struct adjust *adjust)
{
	const struct module *module = &adjust->config->module;
	int most = adjust_knows_chip(adjust) ? adjust_chip(adjust)->fastest_spi_hz / MHZ : 0;
	const struct controller *chip;

	for (size_t i = 0; !adjust_knows_chip(adjust) && (chip = controller_at(i)); i++)
		if (chip->family == FAMILY_DCS &&
		    controller_has_memory(chip, module->panel.memory) &&
		    (chip->rgb565_on_spi || module->panel.depth != DEPTH_16))
			most = MIN(most ?: INT_MAX, chip->fastest_spi_hz / MHZ);
	most = most ?: UNKNOWN_MOST_MHZ;
	return module->bus.type == BUS_WAVESHARE ? MIN(most, WAVESHARE_MOST_MHZ) : most;
}

static void *keep_cpu_busy(void *is_done)
{
	while (!atomic_load((atomic_bool *)is_done))
		;
	return NULL;
}

/* A resting Pi slows its core, and SPI with it, so the CPU is kept busy during the test. */
static int paint_chessboard(struct adjust *adjust)
{
	struct lcd_canvas *canvas = lcd_get_canvas(adjust->trial.lcd);
	atomic_bool is_done = false;
	pthread_t load;
	bool is_loaded = pthread_create(&load, NULL, keep_cpu_busy, &is_done) == 0;
	int r = 0;

	usleep(WARM_UP_US);
	for (int repaint = 0; repaint < REPAINTS && r == 0; repaint++) {
		for (int y = 0; y < canvas->height; y++)
			for (int x = 0; x < canvas->width; x++)
				canvas->pixels[y * canvas->stride + x] =
					(x / SQUARE_SIDE + y / SQUARE_SIDE + repaint) % 2
						? DARK_GREY
						: LIGHT_GREY;
		r = trial_show(adjust);
	}
	atomic_store(&is_done, true);
	if (is_loaded)
		pthread_join(load, NULL);
	return r;
}

static bool reads_back_whole(struct lcd *lcd)
{
	const struct lcd_canvas *canvas = lcd_get_canvas(lcd);
	size_t row_size = canvas->width * sizeof(uint16_t);
	AUTO_FREE uint16_t *pixels = or_exit(calloc(canvas->height, row_size));
	bool is_same = lcd_read_pixels(lcd, canvas_bounds(canvas), pixels) == 0;

	for (int y = 0; y < canvas->height && is_same; y++)
		is_same = memcmp(pixels + y * canvas->width, canvas->pixels + y * canvas->stride,
		                 row_size) == 0;
	return is_same;
}

/* Gives 1 for a clean picture, and 0 for a damaged one. */
static int is_clean_at(struct adjust *adjust, int megahertz)
{
	AUTO_FREE char *speed = text_format("bus.speed_hz=%dMHz", megahertz);
	int r = TRIAL_START(adjust, speed);

	say("Trying %d MHz.", megahertz);
	if (r == 0)
		r = paint_chessboard(adjust);
	if (r < 0)
		return r;
	if (adjust->reads_pixels)
		return reads_back_whole(adjust->trial.lcd);
	r = ASK(adjust, "Does the screen show a clean chessboard in two greys?",
	        "Yes, every square is plain and straight",
	        "No: there are specks, colours or slanted edges, or there is no chessboard");
	return r < 0 ? r : r == 0;
}

int adjust_clock(struct adjust *adjust, bool is_repeat)
{
	const struct bus_settings *bus = &adjust->config->module.bus;
	int megahertz = most_megahertz(adjust);
	int is_clean = 0;

	if (bus->type == BUS_8080) {
		if (is_repeat)
			say("On the 8080 bus, specks come from the wires: shorten them, or raise bus.write_ns.");
		return 0;
	}

	/* The clock in force has just shown specks, so nothing faster is tried. */
	if (is_repeat)
		megahertz = MIN(megahertz, next_slower(bus->speed_hz / MHZ ?: megahertz));
	for (; megahertz > 1 && is_clean == 0; megahertz = next_slower(megahertz))
		is_clean = is_clean_at(adjust, megahertz);
	if (is_clean < 0)
		return is_clean;
	megahertz = MAX(megahertz, 1);
	say("The clock is set to %d MHz, %s.", megahertz,
	    is_clean ? "which leaves a margin" : "the slowest; shorter wires would allow more");
	draft_set(&adjust->draft, "bus.speed_hz", "%dMHz", megahertz);
	return adjust_resolve(adjust);
}
