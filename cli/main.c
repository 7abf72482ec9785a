/* ili-cli: finds the command and runs it. */
#include <fcntl.h>
#include <string.h>

#include "build.h"
#include "cli.h"
#include "nearest.h"
#include "str.h"
#include "wait.h"

static const struct family {
	const char *title; /* NULL to go on under the last one */
	const struct command *commands;
} families[] = {
	{ .title = "Set up", .commands = setup_commands },
	{ .commands = adjust_commands },
	{ .title = "Draw", .commands = draw_commands },
	{ .title = "Frames", .commands = frame_commands },
	{ .title = "Layers", .commands = layer_commands },
	{ .title = "Terminal", .commands = term_commands },
	{ .title = "Screen", .commands = screen_commands },
	{ .title = "Mirror", .commands = mirror_commands },
	{ .title = "Touch", .commands = touch_commands },
	{ .title = "Panel", .commands = panel_commands },
	{ .title = "Trouble", .commands = doctor_commands },
};

/* Sets cli->command. Returns an exit status. */
static int find_command(struct cli *cli, const char *name)
{
	struct nearest nearest = { .word = name };

	for (size_t i = 0; i < ARRAY_SIZE(families); i++) {
		for (const struct command *command = families[i].commands; command->name;
		     command++) {
			if (strcmp(command->name, name) == 0) {
				cli->command = command;
				return EXIT_SUCCESS;
			}
			nearest_consider(&nearest, command->name);
		}
	}
	return cli_usage(cli, "unknown command \"%s\"%s", name, nearest_hint(&nearest, ""));
}

static void print_overview(FILE *out)
{
	fputs("Usage: ili-cli [--socket PATH] [--layer NAME|X,Y,W,H] COMMAND [ARGUMENT]...\n"
	      "Draw on the display that tftd drives.\n",
	      out);
	for (size_t i = 0; i < ARRAY_SIZE(families); i++) {
		if (families[i].title)
			fprintf(out, "\n%s:\n", families[i].title);
		for (const struct command *command = families[i].commands; command->name; command++)
			fprintf(out, "  %-12s%s\n", command->name, command->summary);
	}
	fputs("\nA colour is a name, '#rrggbb', '#rgb' or RGB565 as 0xF800.\n"
	      "--layer draws in a named layer, or in a box that lasts as long as the command.\n"
	      "$TFTD_SOCKET and $TFTD_LAYER stand for the two options.\n"
	      "'ili-cli COMMAND --help' explains a command.\n"
	      "\nExamples:\n"
	      "  ili-cli fill navy\n"
	      "  ili-cli text 'Hello' --at 10,10 --scale 4 --color yellow\n"
	      "  ili-cli screenshot screen.png\n",
	      out);
}

static void print_help(const struct command *command)
{
	printf("Usage: ili-cli %s%s%s\n%s.\n\n%s", command->name, *command->arguments ? " " : "",
	       command->arguments, command->summary, command->help);
}

static bool is_help(const char *word)
{
	return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool is_option(const char *word, const char *name)
{
	return strcspn(word, "=") == strlen(name) && starts_with(word, name);
}

static bool is_global(const char *word)
{
	return is_option(word, "--socket") || is_option(word, "--layer");
}

/* Takes the option at argv[*index], and moves *index to the last word it used. */
static int take_global(struct cli *cli, char **argv, int *index)
{
	const char *option = argv[*index];
	const char *equals = strchr(option, '=');
	const char *value = equals ? equals + 1 : argv[++*index];

	if (!value)
		return cli_usage(cli, "%s needs a value", option);
	if (is_option(option, "--socket"))
		cli->socket_path = value;
	else if (setenv("TFTD_LAYER", value, true) < 0)
		return cli_fail(cli, "out of memory");
	return EXIT_SUCCESS;
}

/* Every command takes --help, --socket and --layer, so they are picked out here. */
static int run_command(struct cli *cli, int argc, char **argv)
{
	int kept = 1;
	int own;
	int i;

	if (find_command(cli, argv[0]) != EXIT_SUCCESS)
		return EXIT_USAGE;

	own = cli->command->count_own_words ? cli->command->count_own_words(argc, argv) : argc;
	for (i = 1; i < own && strcmp(argv[i], "--") != 0; i++) {
		if (is_help(argv[i])) {
			print_help(cli->command);
			return EXIT_SUCCESS;
		}
		if (!is_global(argv[i]))
			argv[kept++] = argv[i];
		else if (take_global(cli, argv, &i) != EXIT_SUCCESS)
			return EXIT_USAGE;
	}
	while (i < argc)
		argv[kept++] = argv[i++];
	argv[kept] = NULL;
	return cli->command->run(cli, kept, argv);
}

static int refuse_option(const struct cli *cli, const char *word)
{
	static const char *const names[] = { "--help", "--version", "--socket", "--layer" };
	struct nearest nearest = { .word = word };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		nearest_consider(&nearest, names[i]);
	return cli_usage(cli, "unknown option \"%s\"%s", word,
	                 nearest_hint(&nearest, "; a command's options follow its name"));
}

static int run(struct cli *cli, int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		if (is_help(argv[i]) || strcmp(argv[i], "help") == 0) {
			if (i + 1 < argc)
				return run_command(cli, 2,
				                   (char *[]){ argv[i + 1], "--help", NULL });
			print_overview(stdout);
			return EXIT_SUCCESS;
		}
		if (strcmp(argv[i], "--version") == 0) {
			puts("ili-cli " TFTD_VERSION);
			return EXIT_SUCCESS;
		}

		if (argv[i][0] != '-')
			return run_command(cli, argc - i, argv + i);
		if (!is_global(argv[i]))
			return refuse_option(cli, argv[i]);
		if (take_global(cli, argv, &i) != EXIT_SUCCESS)
			return EXIT_USAGE;
	}
	print_overview(stderr);
	return EXIT_USAGE;
}

/* Else tftd's socket would take a closed one's number. Using them still fails, as it should. */
static void reserve_standard_descriptors(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0)
			open("/dev/null", (fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) | O_CLOEXEC);
}

int main(int argc, char **argv)
{
	struct cli cli = { 0 };
	int status;

	reserve_standard_descriptors();
	wait_briefly(&cli);
	status = run(&cli, argc, argv);
	lcd_close(cli.lcd);
	if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_SUCCESS)
		return cli_fail(&cli, "cannot write the output: %m");
	return status;
}
