/* ili-cli calibrate. It gathers the presses; the daemon fits the map and keeps it. */
#include "arguments.h"
#include "canvas.h"
#include "listen.h"
#include "live.h"
#include "report.h"
#include "runners.h"

#define TARGET_COUNT 5
#define BACKGROUND LCD_RGB(0, 0, 0)
#define INK LCD_RGB(255, 255, 255)
#define WAITING LCD_RGB(255, 0, 0)
#define PRESSED LCD_RGB(0, 255, 0)

/* The least width that takes the caption in letters of double size. */
#define LARGE_TEXT_WIDTH 200

#define DEFAULT_TIMEOUT 60
#define LONGEST_TIMEOUT 86400

struct session {
	struct listener listener;
	int timeout; /* seconds */
	bool json, round;
	bool screen_changed;

	/* A finger rolls as it lands and lifts, so a press counts where it stayed longest. */
	bool pressed, lifted;
	struct lcd_event latest, steadiest;
	int64_t latest_since, longest_stay;
};

/* ---- The targets ---- */

/* A touch panel is least linear at its rim, and a case may cover it. */
static int margin_of(const struct lcd_canvas *canvas)
{
	return MIN(canvas->width, canvas->height) / 8;
}

/*
 * Four targets lie near the corners, or towards them on round glass. The last is in the middle, and
 * reveals a press that slipped.
 */
static struct lcd_point target_position(const struct lcd_canvas *canvas, bool round, int index)
{
	/* The corners of a square of half the diameter lie at 71% of the radius. */
	int reach = MIN(canvas->width, canvas->height) / 4;
	int left = round ? canvas->width / 2 - reach : margin_of(canvas);
	int top = round ? canvas->height / 2 - reach : margin_of(canvas);
	int right = canvas->width - 1 - left;
	int bottom = canvas->height - 1 - top;
	const struct lcd_point positions[TARGET_COUNT] = {
		{ left, top },
		{ right, top },
		{ right, bottom },
		{ left, bottom },
		{ canvas->width / 2, canvas->height / 2 },
	};

	return positions[index];
}

static void draw_caption(struct lcd_canvas *canvas, bool round, int index, bool pressed)
{
	const struct lcd_text_style style = {
		.size = sizeof(style),
		.color = INK,
		.scale = canvas->width >= LARGE_TEXT_WIDTH && !round ? 2 : 1,
		.align = LCD_ALIGN_CENTER,
	};
	char caption[64];
	int width = 0;
	int height = 0;

	snprintf(caption, sizeof(caption), "%s\n%d of %d", pressed ? "Let go" : "Press target",
	         index + 1, TARGET_COUNT);
	lcd_measure_text(caption, &style, 0, &width, &height);
	lcd_draw_text(canvas, canvas->width / 2, canvas->height / 2 - margin_of(canvas) - height,
	              caption, &style, NULL);
}

/* Paints the whole canvas. */
static void target_draw(struct lcd_canvas *canvas, bool round, int index, bool pressed)
{
	struct lcd_point at = target_position(canvas, round, index);
	int arm = margin_of(canvas) * 2 / 3;

	lcd_fill(canvas, BACKGROUND);
	draw_caption(canvas, round, index, pressed);
	lcd_draw_line(canvas, at.x - arm, at.y, at.x + arm, at.y, 1, INK);
	lcd_draw_line(canvas, at.x, at.y - arm, at.x, at.y + arm, 1, INK);
	lcd_draw_circle(canvas, at.x, at.y, arm * 2 / 3, 2, pressed ? PRESSED : WAITING);
}

/* ---- The presses ---- */

static void on_event(const struct lcd_event *event, void *data)
{
	struct session *session = data;
	int64_t now = monotonic_us();

	session->screen_changed |= event->type == LCD_EVENT_GEOMETRY;
	if (session->screen_changed || event->point != 0 || session->lifted)
		return;

	if (event->type == LCD_EVENT_TOUCH_DOWN) {
		session->pressed = true;
		session->longest_stay = -1;
	} else if (session->pressed && now - session->latest_since > session->longest_stay) {
		session->longest_stay = now - session->latest_since;
		session->steadiest = session->latest;
	}
	session->latest = *event;
	session->latest_since = now;
	session->lifted = session->pressed && event->type == LCD_EVENT_TOUCH_UP;
}

static int show_target(struct session *session, int index)
{
	struct cli *cli = session->listener.cli;

	target_draw(lcd_get_canvas(cli->lcd), session->round, index, session->pressed);
	return cli_show(cli, NULL);
}

static int take_sample(struct session *session, int index, struct lcd_touch_sample *sample)
{
	struct listener *listener = &session->listener;
	struct cli *cli = listener->cli;
	struct lcd_point target = target_position(lcd_get_canvas(cli->lcd), session->round, index);
	int64_t deadline = monotonic_us() + (int64_t)session->timeout * MICROSECONDS;
	int status;

	session->pressed = session->lifted = false;
	status = show_target(session, index);
	while (status == EXIT_SUCCESS && !session->lifted) {
		bool was_pressed = session->pressed;

		if (monotonic_us() >= deadline)
			return cli_fail(
				cli,
				"target %d was not %s within %d s, so nothing has changed; 'ili-cli touch' shows whether presses arrive",
				index + 1, was_pressed ? "released" : "pressed", session->timeout);
		status = listen_wait(listener, live_timeout(deadline), on_event, session);
		if (listener->signal)
			return EXIT_FAILURE;
		if (session->screen_changed)
			return cli_fail(
				cli,
				"the screen was rotated or tftd restarted, so nothing has changed; calibrate again");
		if (status == EXIT_SUCCESS && session->pressed != was_pressed)
			status = show_target(session, index);
	}
	*sample = (struct lcd_touch_sample){ .x = target.x,
		                             .y = target.y,
		                             .raw_x = session->steadiest.raw_x,
		                             .raw_y = session->steadiest.raw_y };
	return status;
}

static int calibrate(struct session *session)
{
	struct cli *cli = session->listener.cli;
	struct lcd_touch_sample samples[TARGET_COUNT];
	struct lcd_report result;

	for (int i = 0; i < TARGET_COUNT; i++)
		if (take_sample(session, i, &samples[i]) != EXIT_SUCCESS)
			return EXIT_FAILURE;
	if (lcd_calibrate_touch(cli->lcd, samples, TARGET_COUNT, &result) < 0)
		return cli_fail(cli, "nothing has changed: %s", lcd_last_error());
	if (session->json)
		report_print(&result, true);
	else
		printf("Calibrated to within %s pixels, and saved in %s\n",
		       lcd_report_get(&result, "error"), lcd_report_get(&result, "file"));
	return EXIT_SUCCESS;
}

static int save_picture(struct cli *cli, struct lcd_canvas *picture)
{
	const struct lcd_canvas *canvas = lcd_get_canvas(cli->lcd);
	struct lcd_rect all = canvas_bounds(canvas);

	*picture = canvas_allocate(all.width, all.height);
	if (!picture->pixels)
		return cli_fail(cli, "out of memory");
	return lcd_copy_picture(cli->lcd, all, picture->pixels) < 0 ? cli_fail_lcd(cli)
	                                                            : EXIT_SUCCESS;
}

/* After a rotation it keeps its top left corner, as it would have in the daemon. */
static int restore_picture(struct cli *cli, const struct lcd_canvas *picture)
{
	struct lcd_canvas *canvas = lcd_get_canvas(cli->lcd);

	lcd_fill(canvas, 0);
	lcd_blit(canvas, 0, 0, picture, canvas_bounds(picture));
	return cli_show(cli, NULL);
}

static int run_session(struct session *session)
{
	struct cli *cli = session->listener.cli;
	struct lcd_canvas picture;
	int status = save_picture(cli, &picture);

	if (status == EXIT_SUCCESS) {
		if (isatty(STDERR_FILENO))
			fputs("Press the middle of each target. Ctrl-C gives up.\n", stderr);
		status = calibrate(session);
		if (restore_picture(cli, &picture) != EXIT_SUCCESS)
			status = EXIT_FAILURE;
	}
	free(picture.pixels);
	return status;
}

int run_calibrate(struct cli *cli, int argc, char **argv)
{
	struct session session = { .listener.cli = cli, .timeout = DEFAULT_TIMEOUT };
	const char *timeout = NULL;
	const char *chip_error = NULL;
	const struct argument arguments[] = {
		{ .name = "--json", .flag = &session.json },
		{ .name = "--timeout", .value = &timeout },
		{ 0 },
	};
	AUTO_CLOSE int signal_fd = -1;
	int status = arguments_parse(cli, argc, argv, arguments);

	if (status == EXIT_SUCCESS)
		status = argument_number(cli, "--timeout", timeout, 1, LONGEST_TIMEOUT,
		                         &session.timeout);
	if (status == EXIT_SUCCESS)
		status = listen_for_touches(&session.listener, &chip_error);
	if (chip_error)
		return cli_fail(cli, "%s", chip_error);
	if (status == EXIT_SUCCESS)
		status = live_catch_signals(cli, NULL, &signal_fd);
	if (status != EXIT_SUCCESS)
		return status;

	session.round = canvas_is_round(cli->lcd);
	session.listener.signal_fd = signal_fd;
	status = run_session(&session);
	if (session.listener.signal)
		live_die_of(session.listener.signal);
	return status;
}
