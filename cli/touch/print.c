/* ili-cli touch and ili-cli buttons. */
#include <errno.h>
#include <limits.h>
#include <string.h>

#include "arguments.h"
#include "listen.h"
#include "runners.h"

#define UNLIMITED (-1)

struct printer {
	bool json;
	int releases_left;
	int write_error;
};

static void print_touch(const struct lcd_event *event, const char *what, bool json)
{
	if (json)
		printf("{\"type\":\"%s\",\"x\":%d,\"y\":%d,\"point\":%d,\"pressure\":%d,\"raw_x\":%d,\"raw_y\":%d}\n",
		       what, event->x, event->y, event->point, event->pressure, event->raw_x,
		       event->raw_y);
	else
		printf("%s %d,%d point %d pressure %d\n", what, event->x, event->y, event->point,
		       event->pressure);
}

/* A button's name has nothing that JSON would need escaped. */
static void print_button(const struct lcd_event *event, const char *what, bool json)
{
	printf(json ? "{\"type\":\"%s\",\"button\":\"%s\"}\n" : "%s %s\n", what, event->button);
}

static void print_event(const struct lcd_event *event, void *data)
{
	static const char *const names[] = {
		[LCD_EVENT_TOUCH_DOWN] = "down", [LCD_EVENT_TOUCH_MOVE] = "move",
		[LCD_EVENT_TOUCH_UP] = "up",     [LCD_EVENT_BUTTON_DOWN] = "down",
		[LCD_EVENT_BUTTON_UP] = "up",
	};
	struct printer *printer = data;
	const char *what = event->type < ARRAY_SIZE(names) ? names[event->type] : NULL;

	if (!what || printer->releases_left == 0)
		return;
	(*event->button ? print_button : print_touch)(event, what, printer->json);
	if (fflush(stdout) != 0)
		printer->write_error = errno;
	if (strcmp(what, "up") == 0 && printer->releases_left != UNLIMITED)
		printer->releases_left--;
}

static int print_events(struct cli *cli, int argc, char **argv, bool buttons)
{
	struct listener listener = { .cli = cli, .signal_fd = -1 };
	struct printer printer = { .releases_left = UNLIMITED };
	const char *count = NULL;
	const char *trouble = NULL;
	const struct argument arguments[] = {
		{ .name = "--json", .flag = &printer.json },
		{ .name = "--count", .value = &count },
		{ 0 },
	};
	int status = arguments_parse(cli, argc, argv, arguments);

	if (status == EXIT_SUCCESS)
		status = argument_number(cli, "--count", count, 1, INT_MAX, &printer.releases_left);
	if (status == EXIT_SUCCESS)
		status = (buttons ? listen_for_buttons : listen_for_touches)(&listener, &trouble);
	if (trouble)
		cli_warn(cli, "%s: %s",
		         buttons ? "not every button works" : "waiting for the touch chip",
		         trouble);
	else if (status == EXIT_SUCCESS && isatty(STDOUT_FILENO) && !count)
		fprintf(stderr, "%s. Ctrl-C ends this.\n",
		        buttons ? "Press a button" : "Touch the screen");

	while (status == EXIT_SUCCESS && printer.releases_left != 0 && !printer.write_error)
		status = listen_wait(&listener, -1, print_event, &printer);
	if (printer.write_error)
		return cli_fail(cli, "cannot write the output: %s", strerror(printer.write_error));
	return status;
}

int run_touch(struct cli *cli, int argc, char **argv)
{
	return print_events(cli, argc, argv, false);
}

int run_buttons(struct cli *cli, int argc, char **argv)
{
	return print_events(cli, argc, argv, true);
}
