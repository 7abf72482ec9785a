/* ili-cli stream: a video to the panel. The daemon drops what the bus has no time for. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "arguments.h"
#include "draw/values.h"
#include "frames.h"
#include "live.h"
#include "video_draw.h"
#include "wait.h"

#define PIPE_SIZE (1 << 20) /* the most that needs no privilege */

struct stream {
	const char *path;
	struct lcd_frame frame; /* the format and size of raw pixels */
	enum lcd_fit fit;
	int fps; /* 0 for the video's own rate */
	bool dither, every_frame;
};

static int parse_options(struct cli *cli, int argc, char **argv, struct stream *stream)
{
	const char *format = NULL;
	const char *size = NULL;
	const char *fit = NULL;
	const char *fps = NULL;
	const struct argument table[] = {
		{ .name = "[FILE]", .value = &stream->path },
		{ .name = "--format", .value = &format },
		{ .name = "--size", .value = &size },
		{ .name = "--fit", .value = &fit },
		{ .name = "--dither", .flag = &stream->dither },
		{ .name = "--fps", .value = &fps },
		{ .name = "--every-frame", .flag = &stream->every_frame },
		{ 0 },
	};
	int format_index = LCD_FORMAT_RGB565LE;

	if (arguments_parse(cli, argc, argv, table) ||
	    argument_choice(cli, "--format", format, video_format_names, &format_index) ||
	    argument_size(cli, "--size", size, &stream->frame.width, &stream->frame.height) ||
	    argument_fit(cli, "--fit", fit, &stream->fit) ||
	    argument_number(cli, "--fps", fps, 1, FPS_MAX, &stream->fps))
		return EXIT_USAGE;
	if (MAX(stream->frame.width, stream->frame.height) > Y4M_SIDE_MAX)
		return cli_usage(cli, "--size may be at most %d pixels a side, not \"%s\"",
		                 Y4M_SIDE_MAX, size);
	stream->frame.format = format_index;
	return EXIT_SUCCESS;
}

static int show_frame(struct cli *cli, const struct stream *stream, struct video_drawer *drawer)
{
	struct error error;
	int r;

	do {
		if (video_draw(drawer, lcd_get_canvas(cli->lcd), &error) < 0)
			return cli_fail(cli, "%s", error.message);
		r = lcd_present(cli->lcd, NULL, 0);
		if (r == 0 && stream->every_frame)
			r = lcd_sync(cli->lcd);
	} while (r == -ESTALE);
	return r < 0 ? cli_fail_lcd(cli) : EXIT_SUCCESS;
}

/* In microseconds; 0 for as fast as they come. */
static int64_t frame_time(const struct stream *stream, const struct video *video)
{
	struct ratio rate = stream->fps ? (struct ratio){ stream->fps, 1 } : video->y4m.rate;

	return rate.numerator ? (int64_t)MICROSECONDS * rate.denominator / rate.numerator : 0;
}

static int play(struct cli *cli, const struct stream *stream, int fd)
{
	__attribute__((cleanup(video_finish))) struct video video;
	__attribute__((cleanup(video_drawer_finish))) struct video_drawer drawer = {
		.video = &video,
		.fit = stream->fit,
		.dither = stream->dither,
	};
	struct error error;
	int64_t due = 0;
	int r = video_init(&video, fd, stream->frame, &error);

	while (r == 0 && (r = video_next(&video, &error)) == 0) {
		due = live_wait_until(due) + frame_time(stream, &video);
		if (show_frame(cli, stream, &drawer) != EXIT_SUCCESS)
			return EXIT_FAILURE;
	}

	if (r != -ENODATA)
		cli_warn(cli, "%s: %s", fd == STDIN_FILENO ? "standard input" : stream->path,
		         error.message);
	else if (video.count == 0)
		cli_warn(cli, "the input held no frames");
	if (lcd_sync(cli->lcd) < 0)
		return cli_fail_lcd(cli);
	return r == -ENODATA ? EXIT_SUCCESS : EXIT_FAILURE;
}

int run_stream(struct cli *cli, int argc, char **argv)
{
	struct stream stream = { .fit = LCD_FIT_CONTAIN };
	AUTO_CLOSE int file = -1;
	int fd = STDIN_FILENO;

	if (parse_options(cli, argc, argv, &stream) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (stream.path && strcmp(stream.path, "-") != 0) {
		fd = file = open(stream.path, O_RDONLY | O_CLOEXEC);
		if (fd < 0)
			return cli_fail(cli, "cannot open %s: %m", stream.path);
	}
	if (isatty(fd))
		return cli_usage(cli, "frames must come from a pipe or a file, not the keyboard");
	if (cli_connect(cli) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	wait_for_ever(cli);

	if (!stream.frame.width) {
		const struct lcd_canvas *canvas = lcd_get_canvas(cli->lcd);

		stream.frame.width = canvas->width;
		stream.frame.height = canvas->height;
	}
	/* A pipe that holds whole frames spares a context switch every 64 KB. */
	fcntl(fd, F_SETPIPE_SZ, PIPE_SIZE);
	return play(cli, &stream, fd);
}
