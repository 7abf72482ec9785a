/*
 * Usage: scanout CARD
 *
 * Stands in for a compositor. For each line "mode|flip WIDTHxHEIGHT FILE" on standard input it
 * shows a file of XRGB8888 pixels, through a mode change or a page flip, and prints "shown".
 * With "loop" it moves a square over them, a page flip at a time, and prints the rate.
 */
#include <drm_fourcc.h>
#include <err.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "file.h"
#include "number.h"

#define PIXEL_SIZE 4
#define LOOP_FLIPS 90
#define SQUARE_SIDE 16

struct output {
	int card;
	uint32_t crtc;
	drmModeConnector *connector;
};

struct framebuffer {
	uint32_t id;
	int width, height;
	size_t pitch;
	char *memory;
};

static struct output open_output(const char *path)
{
	struct output output = { .card = open(path, O_RDWR | O_CLOEXEC) };
	drmModeRes *resources = drmModeGetResources(output.card);

	if (!resources)
		err(1, "%s", path);
	if (!drmIsMaster(output.card))
		errx(1, "another program is DRM master of %s", path);
	output.crtc = resources->crtcs[0];
	output.connector = drmModeGetConnector(output.card, resources->connectors[0]);
	if (!output.connector)
		err(1, "connector");
	drmModeFreeResources(resources);
	return output;
}

static struct framebuffer create_framebuffer(int card, int width, int height)
{
	struct framebuffer framebuffer = { .width = width, .height = height };
	uint32_t handles[4] = { 0 };
	uint32_t pitches[4] = { 0 };
	uint32_t offsets[4] = { 0 };
	uint64_t offset;
	uint64_t size;

	if (drmModeCreateDumbBuffer(card, width, height, 8 * PIXEL_SIZE, 0, handles, pitches,
	                            &size) ||
	    drmModeMapDumbBuffer(card, handles[0], &offset) ||
	    drmModeAddFB2(card, width, height, DRM_FORMAT_XRGB8888, handles, pitches, offsets,
	                  &framebuffer.id, 0))
		err(1, "framebuffer");
	framebuffer.pitch = pitches[0];
	framebuffer.memory = mmap(NULL, size, PROT_WRITE, MAP_SHARED, card, (off_t)offset);
	if (framebuffer.memory == MAP_FAILED)
		err(1, "mmap");
	return framebuffer;
}

static void paint(const struct framebuffer *framebuffer, const char *path)
{
	size_t row_size = (size_t)framebuffer->width * PIXEL_SIZE;
	AUTO_FREE char *pixels = NULL;
	struct error error;
	size_t size;

	if (file_read(path, row_size * framebuffer->height, &pixels, &size, &error) < 0)
		errx(1, "%s", error.message);
	if (size != row_size * framebuffer->height)
		errx(1, "%s is too short", path);
	for (int y = 0; y < framebuffer->height; y++)
		memcpy(framebuffer->memory + y * framebuffer->pitch, pixels + y * row_size,
		       row_size);
}

static void set_mode(const struct output *output, const struct framebuffer *framebuffer)
{
	drmModeConnector *connector = output->connector;

	for (int i = 0; i < connector->count_modes; i++) {
		drmModeModeInfo *mode = &connector->modes[i];

		if (mode->hdisplay != framebuffer->width || mode->vdisplay != framebuffer->height)
			continue;
		if (drmModeSetCrtc(output->card, output->crtc, framebuffer->id, 0, 0,
		                   &connector->connector_id, 1, mode))
			err(1, "mode change");
		return;
	}
	errx(1, "the connector has no mode of %dx%d", framebuffer->width, framebuffer->height);
}

static void flip(const struct output *output, uint32_t framebuffer)
{
	drmEventContext events = { .version = DRM_EVENT_CONTEXT_VERSION };

	if (drmModePageFlip(output->card, output->crtc, framebuffer, DRM_MODE_PAGE_FLIP_EVENT,
	                    NULL) ||
	    drmHandleEvent(output->card, &events))
		err(1, "page flip");
}

static double seconds_on(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void paint_square(const struct framebuffer *framebuffer, size_t left, int value)
{
	for (size_t y = 0; y < SQUARE_SIDE; y++)
		memset(framebuffer->memory + y * framebuffer->pitch + left * PIXEL_SIZE, value,
		       (size_t)SQUARE_SIDE * PIXEL_SIZE);
}

static void loop(const struct output *output, const struct framebuffer *shown)
{
	const struct framebuffer pair[] = {
		create_framebuffer(output->card, shown->width, shown->height), *shown
	};
	double seconds = -seconds_on(CLOCK_MONOTONIC);
	double cpu_seconds = -seconds_on(CLOCK_PROCESS_CPUTIME_ID);

	for (size_t i = 0; i < LOOP_FLIPS; i++) {
		paint_square(&pair[i % 2], i, 0);
		paint_square(&pair[i % 2], i + 2, 0xFF);
		flip(output, pair[i % 2].id);
	}
	seconds += seconds_on(CLOCK_MONOTONIC);
	cpu_seconds += seconds_on(CLOCK_PROCESS_CPUTIME_ID);
	printf("%.1f flips a second, on %.0f%% of a core\n", LOOP_FLIPS / seconds,
	       100 * cpu_seconds / seconds);
}

int main(int argc, char **argv)
{
	char how[5];
	char size_text[16];
	char path[256];
	struct output output;

	if (argc != 2)
		errx(2, "usage: scanout CARD");
	output = open_output(argv[1]);

	while (scanf("%4s %15s %255s", how, size_text, path) == 3) {
		struct framebuffer framebuffer;
		int size[2];

		if (number_parse_list(size_text, "x", size, ARRAY_SIZE(size)) < 0)
			errx(2, "\"%s\" is not WIDTHxHEIGHT", size_text);
		framebuffer = create_framebuffer(output.card, size[0], size[1]);
		if (strcmp(how, "flip") == 0) {
			paint(&framebuffer, path);
			flip(&output, framebuffer.id);
		} else {
			/* A change of mode clears the start of bochs's memory, whoever owns it. */
			set_mode(&output, &framebuffer);
			paint(&framebuffer, path);
		}
		if (strcmp(how, "loop") == 0)
			loop(&output, &framebuffer);
		puts("shown");
		fflush(stdout);
	}
	drmModeFreeConnector(output.connector);
	return 0;
}
