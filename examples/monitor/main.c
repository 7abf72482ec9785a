/*
 * A system monitor: processor, memory, disk and network.
 *
 *	cc *.c $(pkg-config --cflags --libs liblcd) -o monitor
 *
 * It draws and presents the whole screen each time, and tftd sends only the pixels that changed.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "dashboard.h"

#define EXIT_USAGE 2

struct options {
	const char *title;
	long interval_ms;
	long frames; /* 0 for no end */
};

static bool parse_count(const char *text, long *count)
{
	char *end;

	*count = strtol(text, &end, 10);
	return *count > 0 && !*end;
}

static bool parse_options(int argc, char **argv, struct options *options)
{
	bool valid = true;
	int option;

	while (valid && (option = getopt(argc, argv, "i:n:t:")) != -1) {
		if (option == 'i')
			valid = parse_count(optarg, &options->interval_ms);
		else if (option == 'n')
			valid = parse_count(optarg, &options->frames);
		else if (option == 't')
			options->title = optarg;
		else
			valid = false;
	}
	return valid && optind == argc;
}

static int run(struct lcd *lcd, const struct options *options)
{
	struct timespec pause = { .tv_sec = options->interval_ms / 1000,
		                  .tv_nsec = options->interval_ms % 1000 * 1000000 };
	struct readings readings = { 0 };
	struct dashboard dashboard;
	int r;

	dashboard_init(&dashboard, options->title);
	for (long left = options->frames;; nanosleep(&pause, NULL)) {
		readings_update(&readings);

		/* -ESTALE means that the screen was rotated, and the canvas has its new size. */
		do {
			dashboard_draw(&dashboard, &readings, lcd_get_canvas(lcd));
			r = lcd_present(lcd, NULL, 0);
		} while (r == -ESTALE);
		if (r < 0 || (left > 0 && --left == 0))
			break;
	}
	dashboard_finish(&dashboard);
	return r < 0 ? r : lcd_sync(lcd);
}

int main(int argc, char **argv)
{
	char host[256] = "";
	struct options options = { .title = host, .interval_ms = 1000 };
	struct lcd *lcd = NULL;
	int r;

	gethostname(host, sizeof(host) - 1);
	if (!parse_options(argc, argv, &options)) {
		fputs("Usage: monitor [-i MILLISECONDS] [-n FRAMES] [-t TITLE]\n", stderr);
		return EXIT_USAGE;
	}

	r = lcd_open(NULL, &lcd);
	if (r == 0)
		r = run(lcd, &options);
	if (r < 0)
		fprintf(stderr, "monitor: %s\n", lcd_last_error());
	lcd_close(lcd);
	return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
