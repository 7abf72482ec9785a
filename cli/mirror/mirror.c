/* ili-cli mirror: copies the machine's own screen to the panel. */
#include <poll.h>
#include <string.h>
#include <time.h>

#include "arguments.h"
#include "capture.h"
#include "draw/values.h"
#include "live.h"
#include "pace.h"
#include "scaler.h"

#define DEFAULT_FPS 30
/* Of one core. A Pi Zero's only core must also run tftd, and the program that is being mirrored. */
#define DEFAULT_CPU_PERCENT (sysconf(_SC_NPROCESSORS_ONLN) > 1 ? 75 : 25)
/* A change of mode darkens an output for a moment, which is not worth a blank screen. */
#define OUTAGE_GRACE (MICROSECONDS / 2)

struct options {
	const char *from, *output;
	struct lcd_rect crop;
	enum lcd_fit fit;
	struct pace pace;
	bool once;
};

/* The arguments of lcd_map_touch(). */
struct placement {
	struct lcd_rect shown, source;
	int source_width, source_height;
};

struct mirror {
	struct cli *cli;
	struct lcd_canvas *canvas; /* fetched once a frame, since fetching can change its size */
	struct capture *capture;
	struct scaler *scaler;
	struct placement placement; /* of the latest picture */
	struct placement mapped;    /* as tftd knows it */
	bool maps_touch;
	bool redraw;        /* present even if the canvas seems to hold the picture */
	int64_t changed_at; /* when the picture last moved */
	int64_t seen_at;    /* when there last was one; 0 before the first */
	int outage;         /* the failure the user was told of, while it lasts */
};

static int parse_options(struct cli *cli, int argc, char **argv, struct options *options)
{
	const char *crop = NULL;
	const char *fit = NULL;
	const char *fps = NULL;
	const char *cpu = NULL;
	const struct argument table[] = {
		{ .name = "--from", .value = &options->from },
		{ .name = "--output", .value = &options->output },
		{ .name = "--crop", .value = &crop },
		{ .name = "--fit", .value = &fit },
		{ .name = "--fps", .value = &fps },
		{ .name = "--cpu", .value = &cpu },
		{ .name = "--once", .flag = &options->once },
		{ 0 },
	};
	const struct lcd_rect *area = &options->crop;

	if (arguments_parse(cli, argc, argv, table) ||
	    argument_rect(cli, "--crop", crop, &options->crop) ||
	    argument_fit(cli, "--fit", fit, &options->fit) ||
	    argument_number(cli, "--fps", fps, 1, FPS_MAX, &options->pace.fps) ||
	    argument_number(cli, "--cpu", cpu, 1, 100, &options->pace.cpu_percent))
		return EXIT_USAGE;
	if (crop && (area->x < 0 || area->y < 0 || !area->width || !area->height))
		return cli_usage(
			cli, "--crop must start at 0,0 or beyond and not be empty, unlike \"%s\"",
			crop);
	return EXIT_SUCCESS;
}

static int take_picture(struct mirror *mirror, struct lcd_canvas *picture, struct error *error)
{
	const struct lcd_canvas *canvas = mirror->canvas = lcd_get_canvas(mirror->cli->lcd);
	struct placement *placement = &mirror->placement;
	struct scanout scanout;
	int r = capture_begin(mirror->capture, &scanout, error);

	if (r < 0)
		return r;
	r = scaler_run(mirror->scaler, &scanout, canvas->width, canvas->height, picture, error);
	capture_end(mirror->capture);
	scaler_get_placement(mirror->scaler, &placement->source, &placement->shown);
	placement->source_width = scanout.visible.width;
	placement->source_height = scanout.visible.height;
	return r;
}

/* Returns whether any row differed. */
static bool copy_picture(const struct lcd_canvas *picture, struct lcd_canvas *canvas)
{
	size_t size = picture->width * sizeof(uint16_t);
	bool changed = false;

	for (int y = 0; y < picture->height; y++) {
		const uint16_t *from = picture->pixels + y * picture->stride;
		uint16_t *to = canvas->pixels + y * canvas->stride;

		if (memcmp(from, to, size) != 0) {
			memcpy(to, from, size);
			changed = true;
		}
	}
	return changed;
}

/*
 * Makes the system's touchscreen follow the bars and the crop. That fails if the screen has just
 * turned, which brings a redraw, or if tftd is too old; the picture is of use all the same.
 */
static void map_touch(struct mirror *mirror)
{
	const struct placement *placement = &mirror->placement;

	if (!mirror->redraw && memcmp(placement, &mirror->mapped, sizeof(*placement)) == 0)
		return;
	mirror->mapped = *placement;
	if (lcd_map_touch(mirror->cli->lcd, placement->shown, placement->source,
	                  placement->source_width, placement->source_height) == -ENOSYS)
		cli_warn(mirror->cli, "touch will not follow the picture: %s", lcd_last_error());
}

/* Leaves mirror->redraw set if the screen turned first. */
static int present(struct mirror *mirror)
{
	int r = lcd_present(mirror->cli->lcd, NULL, 0);

	mirror->redraw = r == -ESTALE;
	mirror->changed_at = monotonic_us();
	return r < 0 && r != -ESTALE ? cli_fail_lcd(mirror->cli) : EXIT_SUCCESS;
}

static int show_picture(struct mirror *mirror, const struct lcd_canvas *picture)
{
	bool changed;

	if (mirror->outage)
		cli_warn(mirror->cli, "the picture is back");
	mirror->outage = 0;
	mirror->seen_at = monotonic_us();
	changed = copy_picture(picture, mirror->canvas);
	if (mirror->maps_touch)
		map_touch(mirror);
	return changed || mirror->redraw ? present(mirror) : EXIT_SUCCESS;
}

static int show_outage(struct mirror *mirror, int failure, const struct error *error)
{
	/* What fails from the start is a mistake to be put right, not a passing state. */
	if (!mirror->seen_at && failure != SOURCE_IDLE)
		return cli_fail(mirror->cli, "%s", error->message);
	if (failure == mirror->outage ||
	    (mirror->seen_at && monotonic_us() - mirror->seen_at < OUTAGE_GRACE))
		return EXIT_SUCCESS;

	cli_warn(mirror->cli, "waiting: %s", error->message);
	mirror->outage = failure;
	memset(mirror->canvas->pixels, 0,
	       mirror->canvas->height * mirror->canvas->stride * sizeof(uint16_t));
	return present(mirror);
}

static int mirror_once(struct mirror *mirror)
{
	struct lcd_canvas picture;
	struct error error;

	while (mirror->redraw) {
		if (take_picture(mirror, &picture, &error) < 0)
			return cli_fail(mirror->cli, "%s", error.message);
		if (show_picture(mirror, &picture) != EXIT_SUCCESS)
			return EXIT_FAILURE;
	}
	return lcd_sync(mirror->cli->lcd) < 0 ? cli_fail_lcd(mirror->cli) : EXIT_SUCCESS;
}

static int64_t cpu_microseconds(void)
{
	struct timespec time;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
	return (int64_t)time.tv_sec * MICROSECONDS + time.tv_nsec / 1000;
}

static int mirror_forever(struct mirror *mirror, struct pace pace, int event_fd)
{
	AUTO_CLOSE int signal_fd = -1;
	int64_t due = 0;
	int status = live_catch_signals(mirror->cli, NULL, &signal_fd);

	while (status == EXIT_SUCCESS) {
		struct pollfd fds[] = { { signal_fd, POLLIN }, { event_fd, POLLIN } };
		struct lcd_canvas picture;
		struct error error;
		int64_t now, cpu_before;
		int r;

		poll(fds, ARRAY_SIZE(fds), live_timeout(due));
		if (fds[0].revents)
			break;
		if (fds[1].revents && live_take_events(mirror->cli, &mirror->redraw))
			return EXIT_FAILURE;
		now = monotonic_us();
		if (now < due)
			continue;

		cpu_before = cpu_microseconds();
		r = take_picture(mirror, &picture, &error);
		status = r < 0 ? show_outage(mirror, r, &error) : show_picture(mirror, &picture);
		due = now + pace_interval(pace, now - mirror->changed_at,
		                          cpu_microseconds() - cpu_before);
	}
	/* A signal also ends a wait for tftd, by making the call fail. */
	return live_next_signal(signal_fd) ? EXIT_SUCCESS : status;
}

static int run_mirror(struct cli *cli, int argc, char **argv)
{
	struct options options = {
		.fit = LCD_FIT_CONTAIN,
		.pace = { .fps = DEFAULT_FPS, .cpu_percent = DEFAULT_CPU_PERCENT },
	};
	CLEANUP(capture_destroy) struct capture *capture = NULL;
	CLEANUP(scaler_destroy) struct scaler *scaler = NULL;
	struct mirror mirror = { .cli = cli, .redraw = true };
	int event_fd;

	if (parse_options(cli, argc, argv, &options) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (live_connect(cli, &event_fd) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	mirror.capture = capture = capture_create(options.from, options.output);
	mirror.scaler = scaler = scaler_create(options.crop, options.fit);
	if (!capture || !scaler)
		return cli_fail(cli, "out of memory");
	mirror.maps_touch = !options.once;
	return options.once ? mirror_once(&mirror)
	                    : mirror_forever(&mirror, options.pace, event_fd);
}

const struct command mirror_commands[] = {
	{
		.name = "mirror",
		.arguments =
			"[--from DEVICE] [--output NAME] [--crop X,Y,W,H] [--fit MODE] [--fps N] [--cpu N] [--once]",
		.summary = "Show this machine's console, desktop or game",
		.help = "Reading a DRM card needs CAP_SYS_ADMIN: use sudo, or tftd-mirror.service.\n"
			"\n"
			"Options:\n"
			"  --from DEVICE    /dev/dri/cardN or /dev/fbN; by default the first with a picture\n"
			"  --output NAME    one of a card's outputs, such as HDMI-A-2\n"
			"  --crop X,Y,W,H   only this part of the picture\n"
			"  --fit MODE       contain (the default), cover, stretch or none\n"
			"  --fps N          at most N frames a second, 30 by default\n"
			"  --cpu N          at most N percent of a core: 75 by default, or 25 if there is only one\n"
			"  --once           show one frame and exit\n"
			"\n"
			"Examples:\n"
			"  sudo ili-cli mirror\n"
			"  ili-cli mirror --from /dev/fb0 --crop 0,0,640,480 --fps 10\n",
		.run = run_mirror,
	},
	{ 0 },
};
