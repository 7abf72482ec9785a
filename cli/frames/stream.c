/* ili-cli stream: a video to the panel. The daemon drops what the bus has no time for. */
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>

#include "arguments.h"
#include "draw/values.h"
#include "frames.h"
#include "live.h"
#include "video.h"
#include "wait.h"

#define SQUARE_ENOUGH 0.03
#define PIPE_SIZE (1 << 20) /* the most that needs no privilege */

struct stream {
	const char *path;
	struct lcd_frame frame; /* the format and size of raw pixels */
	struct lcd_image_options placing;
	int fps; /* 0 for the video's own rate */
	bool every_frame;
};

static int parse_options(struct cli *cli, int argc, char **argv, struct stream *stream)
{
	const char *format = NULL;
	const char *size = NULL;
	const char *fit = NULL;
	const char *fps = NULL;
	bool dither = false;
	const struct argument table[] = {
		{ "[FILE]", &stream->path },
		{ "--format", &format },
		{ "--size", &size },
		{ "--fit", &fit },
		{ "--dither", .flag = &dither },
		{ "--fps", &fps },
		{ "--every-frame", .flag = &stream->every_frame },
		{ 0 },
	};
	int format_index = LCD_FORMAT_RGB565LE;

	if (arguments_parse(cli, argc, argv, table) ||
	    argument_choice(cli, "--format", format, video_format_names, &format_index) ||
	    argument_size(cli, "--size", size, &stream->frame.width, &stream->frame.height) ||
	    argument_fit(cli, "--fit", fit, &stream->placing.fit) ||
	    argument_number(cli, "--fps", fps, 1, FPS_MAX, &stream->fps))
		return EXIT_USAGE;
	if (MAX(stream->frame.width, stream->frame.height) > Y4M_SIDE_MAX)
		return cli_usage(cli, "--size may be at most %d pixels a side, not \"%s\"",
		                 Y4M_SIDE_MAX, size);
	stream->frame.format = format_index;
	stream->placing.flags = LCD_IMAGE_LETTERBOX | (dither ? LCD_IMAGE_DITHER : 0);
	return EXIT_SUCCESS;
}

/* The frame's size in square pixels. One made for this screen, or nearly square, is left alone. */
static struct lcd_point true_size(const struct video *video, const struct lcd_canvas *canvas)
{
	struct lcd_point size = { video->frame.width, video->frame.height };
	struct ratio aspect = video->y4m.aspect;
	double stretch = aspect.denominator ? (double)aspect.numerator / aspect.denominator : 1;

	if (fabs(stretch - 1) > SQUARE_ENOUGH &&
	    (size.x != canvas->width || size.y != canvas->height))
		size.x = (int)CLAMP(lround(size.x * MIN(stretch, Y4M_SIDE_MAX)), 1,
		                    LCD_IMAGE_SIDE_MAX);
	return size;
}

static int draw_frame(struct lcd_canvas *canvas, const struct stream *stream,
                      const struct video *video)
{
	struct lcd_image_options placing = stream->placing;
	struct lcd_rect screen = { 0, 0, canvas->width, canvas->height };
	struct lcd_point size = true_size(video, canvas);
	double across = (double)screen.width / size.x;
	double down = (double)screen.height / size.y;
	double scale = placing.fit == LCD_FIT_COVER ? MAX(across, down) : MIN(across, down);
	struct lcd_rect area = { .width = (int)lround(size.x * scale),
		                 .height = (int)lround(size.y * scale) };

	if (size.x == video->frame.width || placing.fit == LCD_FIT_STRETCH ||
	    placing.fit == LCD_FIT_NONE)
		return lcd_draw_frame(canvas, screen, &video->frame, &placing, NULL);

	/* liblcd takes pixels to be square, so these are stretched over an area of their true
	 * shape. */
	area.x = (screen.width - area.width) / 2;
	area.y = (screen.height - area.height) / 2;
	placing.fit = LCD_FIT_STRETCH;
	lcd_fill(canvas, placing.background);
	return lcd_draw_frame(canvas, area, &video->frame, &placing, NULL);
}

static int show_frame(struct lcd *lcd, const struct stream *stream, const struct video *video)
{
	int r;

	do {
		r = draw_frame(lcd_get_canvas(lcd), stream, video);
		if (r == 0)
			r = lcd_present(lcd, NULL, 0);
		if (r == 0 && stream->every_frame)
			r = lcd_sync(lcd);
	} while (r == -ESTALE);
	return r;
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
	struct error error;
	int64_t due = 0;
	int r = video_init(&video, fd, stream->frame, &error);

	while (r == 0 && (r = video_next(&video, &error)) == 0) {
		due = live_wait_until(due) + frame_time(stream, &video);
		if (show_frame(cli->lcd, stream, &video) < 0)
			return cli_fail_lcd(cli);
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
	struct stream stream = { .placing.size = sizeof(stream.placing) };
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
