/* What every ili-cli command is made of. A command returns the program's exit status. */
#pragma once

#include <stdbool.h>

#include "lcd.h"
#include "macros.h"

#define EXIT_USAGE 2

struct cli {
	const char *socket_path;       /* NULL for the library's default */
	const struct command *command; /* the one that is running */
	const char *context;           /* starts each message if set, such as "line 3: " */
	struct lcd *lcd;               /* set by cli_connect(); main() closes it */
};

struct command {
	const char *name;
	const char *arguments; /* what follows the name in the usage line */
	const char *summary;   /* one line for the list of commands */
	const char *help;      /* details, options and examples */

	/* argv[0] is the command's name. */
	int (*run)(struct cli *cli, int argc, char **argv);

	/* For a command whose last words are another program's: how many come before those. */
	int (*count_own_words)(int argc, char **argv);
};

/* Each family of commands is an array that ends with an empty row. */
extern const struct command draw_commands[];
extern const struct command frame_commands[];
extern const struct command layer_commands[];
extern const struct command term_commands[];
extern const struct command screen_commands[];
extern const struct command mirror_commands[];
extern const struct command touch_commands[];
extern const struct command panel_commands[];
extern const struct command setup_commands[];
extern const struct command adjust_commands[];
extern const struct command doctor_commands[];

/* One line on standard error, with control characters escaped. */
void cli_warn(const struct cli *cli, const char *format, ...) PRINTF_LIKE(2, 3);
void cli_point_to_help(const struct cli *cli);

/* These say what went wrong and yield the exit status: return cli_fail(cli, "..."). */
#define cli_fail(cli, ...) (cli_warn(cli, __VA_ARGS__), EXIT_FAILURE)
#define cli_fail_lcd(cli) cli_fail(cli, "%s", lcd_last_error())
#define cli_usage(cli, ...) (cli_warn(cli, __VA_ARGS__), cli_point_to_help(cli), EXIT_USAGE)

/* The socket that cli_connect() uses. */
const char *cli_socket_path(const struct cli *cli);

/* Opens cli->lcd unless it is open. Returns an exit status. */
int cli_connect(struct cli *cli);

/* Makes cli->lcd a handle to that layer, or to the screen for NULL. Returns an exit status. */
int cli_connect_to_layer(struct cli *cli, const struct lcd_layer *layer);

/* Presents an area, or everything for NULL, and waits for the panel. Returns an exit status. */
int cli_show(struct cli *cli, const struct lcd_rect *area);
