#include "session.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ttydefaults.h>
#include <unistd.h>

#include "child.h"
#include "draw/operation.h"
#include "error.h"
#include "frames/keyboard.h"
#include "live.h"
#include "macros.h"
#include "piped.h"
#include "wait.h"

#define EXIT_CANNOT_RUN 126 /* as shells report these */
#define EXIT_NOT_FOUND 127

#define GATHER_TIME 4000 /* microseconds for the rest of an update, so that half is not shown */
#define FRAME_TIME (MICROSECONDS / 60)
#define CHORE_TIME (MICROSECONDS / 20)
#define LAST_READS_MAX 256 /* far more than a pty holds; a background job may write for ever */
#define HANG_UP_KEY CTRL(']')
#define HANG_UP_PRESSES 3

enum watched {
	OUTPUT,
	INPUT,
	EVENTS,
	SIGNALS,
};

struct session {
	struct cli *cli;
	struct lcd_font *font;
	const char *font_name;
	bool has_warned_of_font;
	struct emulator *emulator;
	struct child child;
	struct keyboard keyboard;
	bool from_pipe;
	struct piped piped;
	int output_fd; /* the pty or the pipe */
	int input_fd;  /* for the program; -1 once that has ended */
	int signal_fd, event_fd;

	int width, height; /* of the screen that the grid was made for */
	bool redraw;       /* the canvas has lost the picture */
	int64_t paint_due; /* 0 while the panel is up to date */
	int64_t painted_at;
	bool in_line; /* the input so far does not end with a newline */
	int hang_up_presses;

	bool ended;
	int status;
	int fatal_signal;
};

static void send_to_child(const char *bytes, size_t size, void *data)
{
	child_queue(data, bytes, size);
}

static int fit_screen(struct session *session, const struct lcd_canvas *canvas)
{
	struct winsize size;
	int width;
	int height;

	lcd_font_get_cell(session->font, &width, &height);
	size = (struct winsize){ .ws_row = canvas->height / height,
		                 .ws_col = canvas->width / width,
		                 .ws_xpixel = canvas->width,
		                 .ws_ypixel = canvas->height };
	/* libvterm cannot place a wide character in a single column. */
	if (size.ws_row < 1 || size.ws_col < 2)
		return cli_fail(
			session->cli,
			"%dx%d characters are too large for %dx%d pixels; choose a smaller font",
			width, height, canvas->width, canvas->height);
	if (emulator_resize(session->emulator, size.ws_col, size.ws_row) < 0)
		return cli_fail(session->cli, "out of memory");
	child_resize(&session->child, &size);
	session->width = canvas->width;
	session->height = canvas->height;
	session->redraw = false;
	return EXIT_SUCCESS;
}

static bool has_hung_up(const struct session *session)
{
	return session->hang_up_presses >= HANG_UP_PRESSES;
}

/* A call to liblcd also fails if the user cuts its wait short, which needs no explaining. */
static int explain_failure(struct session *session)
{
	int number;

	while ((number = live_next_signal(session->signal_fd)))
		if (number != SIGCHLD)
			session->fatal_signal = number;
	return session->fatal_signal || has_hung_up(session) ? EXIT_FAILURE
	                                                     : cli_fail_lcd(session->cli);
}

static int paint(struct session *session)
{
	int r;

	session->paint_due = 0;
	do {
		struct lcd_canvas *canvas = lcd_get_canvas(session->cli->lcd);
		struct lcd_rect damage;

		session->redraw |=
			canvas->width != session->width || canvas->height != session->height;
		if (session->redraw && fit_screen(session, canvas) != EXIT_SUCCESS)
			return EXIT_FAILURE;
		damage = emulator_paint(session->emulator, canvas,
		                        session->child.pid > 0 && !session->ended);
		r = damage.width ? lcd_present(session->cli->lcd, &damage, 1) : 0;
		session->redraw = r == -ESTALE;
	} while (session->redraw);

	if (emulator_get_missing(session->emulator) && !session->has_warned_of_font) {
		warn_of_missing(session->cli, 0, session->font_name,
		                emulator_get_missing(session->emulator));
		session->has_warned_of_font = true;
	}
	session->painted_at = monotonic_us();
	return r < 0 ? explain_failure(session) : EXIT_SUCCESS;
}

static void schedule_paint(struct session *session)
{
	if (!session->paint_due)
		session->paint_due =
			MAX(monotonic_us() + GATHER_TIME, session->painted_at + FRAME_TIME);
}

/* Returns whether there was any output to read. */
static bool take_output(struct session *session)
{
	char bytes[PIPED_READ_SIZE];
	ssize_t count = read(session->output_fd, bytes, sizeof(bytes));

	if (count >= 0) {
		if (session->from_pipe)
			session->status = piped_show(&session->piped, session->cli,
			                             session->emulator, bytes, count);
		else
			emulator_write(session->emulator, bytes, count);
		session->ended |=
			count == 0 || (session->from_pipe && session->status != EXIT_SUCCESS);
		schedule_paint(session);
	} else if (errno != EAGAIN && errno != EINTR) {
		session->status = cli_fail(session->cli, "cannot read the text to show: %m");
		session->ended = true;
	}
	return count > 0;
}

static void take_keys(struct session *session, const char *bytes, size_t size)
{
	for (size_t i = 0; i < size && !has_hung_up(session); i++) {
		session->hang_up_presses =
			bytes[i] == HANG_UP_KEY ? session->hang_up_presses + 1 : 0;
		if (has_hung_up(session)) {
			session->status = cli_fail(session->cli, "hung up on the program");
			session->ended = true;
		}
	}
	emulator_type(session->emulator, bytes, size);
}

static void take_input(struct session *session)
{
	static const char end_of_file[] = { CEOF, CEOF }; /* the first may only end a line */
	char bytes[CHILD_INPUT_MAX / 4];
	ssize_t count = read(session->input_fd, bytes, sizeof(bytes));

	if (count > 0 && session->keyboard.taken) {
		take_keys(session, bytes, count);
	} else if (count > 0) {
		child_queue(&session->child, bytes, count);
		session->in_line = bytes[count - 1] != '\n';
	} else if (count == 0 || errno != EAGAIN) {
		child_queue(&session->child, end_of_file, session->in_line ? 2 : 1);
		session->input_fd = -1;
	}
}

static void take_signal(struct session *session)
{
	int number = live_next_signal(session->signal_fd);

	if (number != SIGCHLD) {
		session->fatal_signal = number;
		session->ended = true;
	} else if (child_has_ended(&session->child, &session->status)) {
		for (int i = 0; i < LAST_READS_MAX && take_output(session); i++)
			continue;
		session->ended = true;
	}
}

static void watch_program(const struct session *session, struct pollfd *fds)
{
	bool input_waits = session->child.input_size && !session->ended;

	fds[OUTPUT] = (struct pollfd){ .fd = session->ended ? -1 : session->output_fd,
		                       .events = POLLIN | (input_waits ? POLLOUT : 0) };
	fds[INPUT] =
		(struct pollfd){ .fd = input_waits ? -1 : session->input_fd, .events = POLLIN };
}

static void serve_program(struct session *session, const struct pollfd *fds)
{
	if (fds[OUTPUT].revents & POLLOUT)
		child_flush(&session->child);
	if (fds[OUTPUT].revents & ~POLLOUT)
		take_output(session);
	if (fds[INPUT].revents)
		take_input(session);
}

/*
 * While tftd keeps a call waiting, the program must not block on its output, nor the user's keys.
 */
static bool serve_program_meanwhile(void *data)
{
	struct session *session = data;
	int64_t deadline = monotonic_us() + CHORE_TIME;
	struct pollfd fds[INPUT + 1];

	while (monotonic_us() < deadline) {
		watch_program(session, fds);
		if (poll(fds, ARRAY_SIZE(fds), 1) <= 0)
			break;
		serve_program(session, fds);
	}
	return !has_hung_up(session) && !session->fatal_signal;
}

static int step(struct session *session)
{
	struct pollfd fds[] = {
		[EVENTS] = { session->event_fd, POLLIN },
		[SIGNALS] = { session->signal_fd, POLLIN },
	};

	watch_program(session, fds);
	poll(fds, ARRAY_SIZE(fds), session->paint_due ? live_timeout(session->paint_due) : -1);
	serve_program(session, fds);
	if (fds[EVENTS].revents && live_take_events(session->cli, &session->redraw))
		return EXIT_FAILURE;
	if (fds[SIGNALS].revents)
		take_signal(session);

	if (!session->ended &&
	    (session->redraw || (session->paint_due && monotonic_us() >= session->paint_due)))
		return paint(session);
	return EXIT_SUCCESS;
}

static int start_program(struct session *session, char *const *command)
{
	struct error error;
	int r;

	if (child_open(&session->child, &error) < 0)
		return cli_fail(session->cli, "%s", error.message);
	if (fit_screen(session, lcd_get_canvas(session->cli->lcd)) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	r = child_start(&session->child, command, &error);
	if (r < 0) {
		cli_warn(session->cli, "%s", error.message);
		return r == -ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN;
	}

	session->output_fd = session->child.pty;
	if (keyboard_take(&session->keyboard))
		cli_warn(session->cli, "keys go to %s on the panel; Ctrl-] three times hangs up",
		         command[0]);
	if (session->keyboard.taken || !isatty(STDIN_FILENO))
		session->input_fd = STDIN_FILENO;
	return EXIT_SUCCESS;
}

static int run(struct session *session, char *const *command)
{
	struct cli *cli = session->cli;
	int status;

	if (live_connect(cli, &session->event_fd) ||
	    live_catch_signals(cli, (const int[]){ SIGCHLD, 0 }, &session->signal_fd))
		return EXIT_FAILURE;
	status = command ? start_program(session, command) : EXIT_SUCCESS;
	wait_set_chore(serve_program_meanwhile, session);
	if (status == EXIT_SUCCESS)
		status = paint(session);
	while (status == EXIT_SUCCESS && !session->ended)
		status = step(session);

	if (status == EXIT_SUCCESS)
		status = paint(session);
	if (status != EXIT_SUCCESS)
		return status;
	return lcd_sync(cli->lcd) < 0 ? explain_failure(session) : session->status;
}

int session_run(struct cli *cli, struct emulator_settings settings, char *const *command)
{
	struct session session = {
		.cli = cli,
		.font = settings.font,
		.font_name = settings.font_name,
		.from_pipe = !command,
		.child = { .pty = -1, .tty = -1 },
		.output_fd = STDIN_FILENO,
		.input_fd = -1,
		.signal_fd = -1,
	};
	int status;

	settings.from_pipe = !command;
	settings.send = send_to_child;
	settings.data = &session.child;
	session.emulator = emulator_create(&settings);
	status = session.emulator ? run(&session, command) : cli_fail(cli, "out of memory");

	wait_set_chore(NULL, NULL);
	keyboard_release(&session.keyboard);
	child_close(&session.child);
	emulator_destroy(session.emulator);
	close_cleanup(&session.signal_fd);
	if (session.fatal_signal)
		live_die_of(session.fatal_signal);
	return status;
}
