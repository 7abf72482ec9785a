/* ili-cli view: the screen, live in a terminal, without using the bus. --web is in web/. */
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/ttydefaults.h>

#include "arguments.h"
#include "canvas.h"
#include "frames.h"
#include "halfblocks.h"
#include "helper.h"
#include "keyboard.h"
#include "live.h"
#include "number.h"
#include "wait.h"

#define DEFAULT_FPS 10
#define WINDOW_SIDE_MAX 10000

/* The alternate screen, with no cursor. */
#define ENTER_SCREEN "\033[?1049h\033[?25l"
#define LEAVE_SCREEN "\033[m\033[?25h\033[?1049l"
#define CLEAR_SCREEN "\033[m\033[2J"

struct window {
	int columns, rows;
};

struct view {
	struct window chosen; /* zeros unless --size was given */
	int fps, colors;
	bool once, web;
	int port; /* for --web; 0 for any */

	struct lcd_canvas screen;  /* a copy of the daemon's picture */
	struct lcd_canvas picture; /* the same, shrunk to the window */
	struct lcd_canvas shown;   /* the one in the terminal */
	struct keyboard keyboard;
};

static int parse_options(struct cli *cli, int argc, char **argv, struct view *view)
{
	static const char *const depths[] = {
		[HALFBLOCKS_24BIT] = "24bit", [HALFBLOCKS_256] = "256", NULL
	};
	const char *fps = NULL;
	const char *size = NULL;
	const char *colors = NULL;
	const char *port = NULL;
	const struct argument table[] = {
		{ .name = "--once", .flag = &view->once },
		{ .name = "--fps", .value = &fps },
		{ .name = "--size", .value = &size },
		{ .name = "--colors", .value = &colors },
		{ .name = "--web", .flag = &view->web },
		{ .name = "[PORT]", .value = &port },
		{ 0 },
	};

	if (arguments_parse(cli, argc, argv, table) ||
	    argument_number(cli, "--fps", fps, 1, FPS_MAX, &view->fps) ||
	    argument_size(cli, "--size", size, &view->chosen.columns, &view->chosen.rows) ||
	    argument_choice(cli, "--colors", colors, depths, &view->colors) ||
	    argument_number(cli, "PORT", port, 0, UINT16_MAX, &view->port))
		return EXIT_USAGE;
	if (port && !view->web)
		return cli_usage(cli, "a port is for the web page; write --web %s", port);
	if (view->web && (view->once || fps || size || colors))
		return cli_usage(
			cli,
			"--once, --fps, --size and --colors are for the terminal, not for --web");
	return EXIT_SUCCESS;
}

static int view_on_web(struct cli *cli, int port)
{
	char argument[16];

	if (!HAVE_WEB)
		return cli_fail(
			cli,
			"this build has no web view; install libmicrohttpd-dev and build it again");
	snprintf(argument, sizeof(argument), "%d", port);
	return helper_run(cli, "web", "tftd-web", argument);
}

static int from_environment(const char *name, int value)
{
	const char *text = getenv(name);
	int found;

	return text && number_parse(text, 1, WINDOW_SIDE_MAX, &found) == 0 ? found : value;
}

static struct window measure_window(const struct view *view)
{
	struct window window = { from_environment("COLUMNS", 80), from_environment("LINES", 24) };
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col && size.ws_row)
		window = (struct window){ size.ws_col, size.ws_row };
	if (view->once)
		window.rows = MAX(window.rows - 1, 1); /* the shell's prompt follows */
	if (view->chosen.columns)
		window = view->chosen;
	return (struct window){ MIN(window.columns, WINDOW_SIDE_MAX),
		                MIN(window.rows, WINDOW_SIDE_MAX) };
}

static bool has_size(const struct lcd_canvas *canvas, int width, int height)
{
	return canvas->width == width && canvas->height == height;
}

static bool resize(struct lcd_canvas *canvas, int width, int height)
{
	if (has_size(canvas, width, height))
		return true;
	free(canvas->pixels);
	*canvas = canvas_allocate(width, height);
	return canvas->pixels;
}

static int copy_screen(struct cli *cli, struct lcd_canvas *screen)
{
	for (;;) {
		const struct lcd_canvas *canvas = lcd_get_canvas(cli->lcd);
		struct lcd_rect all = canvas_bounds(canvas);

		if (!resize(screen, all.width, all.height))
			return cli_fail(cli, "out of memory");
		if (lcd_copy_picture(cli->lcd, all, screen->pixels) == 0)
			return EXIT_SUCCESS;
		/* Only a rotation at that very moment is worth another try. */
		if (has_size(lcd_get_canvas(cli->lcd), all.width, all.height))
			return cli_fail_lcd(cli);
	}
}

/* The picture is never enlarged: with room enough, a pixel is half a character. */
static int take_picture(struct cli *cli, struct view *view, struct window window)
{
	const struct lcd_image_options stretch = { .size = sizeof(stretch),
		                                   .fit = LCD_FIT_STRETCH };
	const struct lcd_canvas *screen = &view->screen;
	struct lcd_rect area = { 0 };
	struct lcd_frame frame;

	if (copy_screen(cli, &view->screen) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	area.width = MIN(window.columns, 2 * window.rows * screen->width / screen->height);
	area.width = CLAMP(area.width, 1, screen->width);
	area.height = CLAMP(area.width * screen->height / screen->width, 1, 2 * window.rows);
	if (!resize(&view->picture, area.width, area.height))
		return cli_fail(cli, "out of memory");

	frame = (struct lcd_frame){ .data = screen->pixels,
		                    .format = LCD_FORMAT_RGB565LE,
		                    .width = screen->width,
		                    .height = screen->height };
	if (lcd_draw_frame(&view->picture, area, &frame, &stretch, NULL) < 0)
		return cli_fail_lcd(cli);
	return EXIT_SUCCESS;
}

static int refresh(struct cli *cli, struct view *view, bool whole)
{
	struct window window = measure_window(view);
	struct lcd_canvas picture;
	struct lcd_point corner;

	if (take_picture(cli, view, window) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	picture = view->picture;
	corner.x = (window.columns - picture.width) / 2;
	corner.y = (window.rows - DIV_ROUND_UP(picture.height, 2)) / 2;

	whole |= !has_size(&view->shown, picture.width, picture.height);
	if (whole)
		fputs(CLEAR_SCREEN, stdout);
	halfblocks_update(stdout, &picture, whole ? NULL : &view->shown, corner, view->colors);
	view->picture = view->shown;
	view->shown = picture;
	return fflush(stdout) == 0 ? EXIT_SUCCESS : cli_fail(cli, "cannot write the picture: %m");
}

static void enter_screen(struct view *view)
{
	keyboard_take(&view->keyboard);
	fputs(ENTER_SCREEN, stdout);
}

static void leave_screen(struct view *view)
{
	fputs(LEAVE_SCREEN, stdout);
	fflush(stdout);
	keyboard_release(&view->keyboard);
}

/* Returns false when the user has had enough. */
static bool take_key(struct view *view, bool *whole)
{
	char key;

	if (read(STDIN_FILENO, &key, 1) != 1 || key == 'q' || key == 'Q' || key == CTRL('c') ||
	    key == CTRL('d'))
		return false;
	if (key == CTRL('z')) {
		leave_screen(view);
		kill(0, SIGTSTP);
		enter_screen(view);
	}
	*whole |= key == CTRL('z') || key == CTRL('l');
	return true;
}

static int watch(struct cli *cli, struct view *view, int signal_fd)
{
	bool whole = true;

	while (refresh(cli, view, whole) == EXIT_SUCCESS) {
		struct pollfd fds[] = {
			{ .fd = signal_fd, .events = POLLIN },
			{ .fd = view->keyboard.taken ? STDIN_FILENO : -1, .events = POLLIN },
		};

		poll(fds, ARRAY_SIZE(fds), 1000 / view->fps);
		whole = fds[0].revents;
		if ((fds[0].revents && live_next_signal(signal_fd) != SIGWINCH) ||
		    (fds[1].revents && !take_key(view, &whole)))
			return EXIT_SUCCESS;
	}
	return EXIT_FAILURE;
}

static int view_live(struct cli *cli, struct view *view)
{
	static char output[1 << 16];
	static char messages[BUFSIZ];
	AUTO_CLOSE int signal_fd = -1;
	int status = live_catch_signals(cli, (const int[]){ SIGWINCH, 0 }, &signal_fd);

	if (status != EXIT_SUCCESS)
		return status;
	setvbuf(stdout, output, _IOFBF, sizeof(output));
	/* A message must wait until the alternate screen is gone, or it would go with it. */
	setvbuf(stderr, messages, _IOFBF, sizeof(messages));
	enter_screen(view);
	status = watch(cli, view, signal_fd);
	leave_screen(view);
	fflush(stderr);
	return status;
}

static int view_once(struct cli *cli, struct view *view)
{
	if (take_picture(cli, view, measure_window(view)) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	halfblocks_print(stdout, &view->picture, view->colors);
	return EXIT_SUCCESS;
}

int run_view(struct cli *cli, int argc, char **argv)
{
	struct view view = { .fps = DEFAULT_FPS };
	int status;

	if (parse_options(cli, argc, argv, &view) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (view.web)
		return view_on_web(cli, view.port);
	if (cli_connect(cli) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	view.once |= !isatty(STDOUT_FILENO);
	if (!view.once)
		wait_for_ever(cli);
	status = view.once ? view_once(cli, &view) : view_live(cli, &view);
	free(view.screen.pixels);
	free(view.picture.pixels);
	free(view.shown.pixels);
	return status;
}
