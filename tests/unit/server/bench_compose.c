/*
 * The time that the event loop spends on one present of a whole 480x320 frame, from the
 * client's canvas to the picture that the refresh thread takes. It prints the median of each case.
 */
#include "config/config.h"
#include "log.h"
#include "server/canvases.h"
#include "simulator.h"
#include "unit.h"

#define WIDTH 480
#define HEIGHT 320
#define ROUNDS 501

static const struct wire_rect whole = { 0, 0, WIDTH, HEIGHT };

static const struct trial {
	const char *name;
	int layers, other_clients;
	struct wire_layer settings;
} trials[] = {
	{ "no layer", 0, 0 },
	{ "no layer, and a second client whose canvas follows", 0, 1 },
	{ "under an opaque 60x20 layer", 1, 0, { .box = { 420, 0, 60, 20 } } },
	{ "under a whole-screen layer with a transparent colour",
	  1,
	  0,
	  { .box = { 0, 0, WIDTH, HEIGHT }, .flags = WIRE_LAYER_COLOR_KEY } },
	{ "under four half-transparent whole-screen layers",
	  4,
	  0,
	  { .box = { 0, 0, WIDTH, HEIGHT }, .transparency = 50 } },
};

static struct error error;

static void check(int result)
{
	if (result >= 0)
		return;
	log_error("%s", error.message);
	exit(EXIT_FAILURE);
}

static int compare_times(const void *first, const void *second)
{
	double difference = *(const double *)first - *(const double *)second;

	return (difference > 0) - (difference < 0);
}

static void open_canvas(struct screen *screen, struct canvas *canvas)
{
	AUTO_CLOSE int fd = canvas_renew(canvas, &screen->base, screen->side, &error);

	check(fd);
}

static double measure(struct screen *screen, const struct trial *trial)
{
	struct canvas own = { 0 }, other = { 0 };
	double times[ROUNDS];
	uint32_t seed = 1;

	open_canvas(screen, &own);
	if (trial->other_clients)
		open_canvas(screen, &other);
	for (int i = 0; i < trial->layers; i++) {
		struct layer *layer;

		check(stack_add(&screen->stack, &trial->settings, 0, &layer, &error));
		random_pixels(&seed, layer->surface.pixels,
		              (size_t)layer->surface.width * layer->surface.height);
	}
	screen_restack(screen);

	for (int i = 0; i < ROUNDS; i++) {
		uint64_t start_ns;

		random_pixels(&seed, own.pixels, (size_t)WIDTH * HEIGHT);
		start_ns = monotonic_ns();
		screen_present(screen, &own, &whole, 1);
		times[i] = (double)(monotonic_ns() - start_ns) / NS_PER_US;
	}

	while (screen->stack.count > 0)
		stack_remove(&screen->stack, screen->stack.layers[0]);
	screen_restack(screen);
	canvas_finish(&own);
	canvas_finish(&other);
	qsort(times, ROUNDS, sizeof(times[0]), compare_times);
	return times[ROUNDS / 2];
}

int main(void)
{
	struct passed_fds passed = PASSED_FDS_NONE;
	struct config config = { 0 };
	struct refresh *refresh = NULL;
	struct host *host = NULL;
	struct screen screen;

	/* The thread is not started, so nothing takes the pictures. */
	check(config_resolve(&config, &error));
	check(config_create_host(&config, &host, &error));
	check(refresh_create(host, &config.module, &refresh, &error));
	check(screen_init(&screen, refresh, (struct size){ WIDTH, HEIGHT }, false,
	                  output_state_of_module(&config.module), &passed, &error));

	puts("| A whole 480x320 frame | us |\n|---|---:|");
	for (size_t i = 0; i < ARRAY_SIZE(trials); i++)
		printf("| %s | %.0f |\n", trials[i].name, measure(&screen, &trials[i]));

	screen_finish(&screen);
	refresh_destroy(refresh);
	host_destroy(host);
	config_finish(&config);
	return EXIT_SUCCESS;
}
