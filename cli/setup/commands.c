/* ili-cli boards and ili-cli setup: from the arguments to a draft that tftd accepts. */
#include <string.h>

#include "apply.h"
#include "arguments.h"
#include "board_list.h"
#include "clashes.h"
#include "config/catalog.h"
#include "file.h"
#include "import/import.h"
#include "instance.h"
#include "system.h"

struct setup_request {
	const char *root;
	const char *from;
	char *name; /* the words that are no options */
	struct entry *overrides;
	bool prints, undoes, dims, adds_keys;
	struct setup_choices choices;
};

/* A board's name may be given as several words. Returns NULL if there are none. */
static char *join_words(const struct argument_list *words)
{
	char *text = NULL;

	for (int i = 0; i < words->count; i++) {
		AUTO_FREE char *earlier = text;

		text = text_format("%s%s%s", earlier ?: "", earlier ? " " : "", words->values[i]);
	}
	return text;
}

static void request_finish(struct setup_request *request)
{
	free(request->name);
	entries_destroy(request->overrides);
}

static int run_boards(struct cli *cli, int argc, char **argv)
{
	CLEANUP(board_file_destroy) struct board_file *boards = NULL;
	struct argument_list words = { 0 };
	AUTO_FREE char *search = NULL;
	bool json = false;
	const struct argument arguments[] = {
		{ .name = "--json", .flag = &json },
		{ .name = "[WORD]", .list = &words },
		{ 0 },
	};
	int status = arguments_parse(cli, argc, argv, arguments);

	if (status != EXIT_SUCCESS)
		return status;
	search = join_words(&words);
	boards = board_list_load(cli, "");
	if (board_list_print(boards, search ?: "", json) > 0)
		return EXIT_SUCCESS;
	return boards ? cli_fail(cli, "no board matches \"%s\"", search)
	              : cli_fail(cli, "there are no board files; install tftd again");
}

/* ---- The draft ---- */

/* The absolute path of a file that the system below root names is below that root too. */
static void keep_setting(const char *root, struct draft *draft, struct entry entry)
{
	bool is_file = strcmp(entry.name, "panel.init") == 0 && *entry.value == '/';
	AUTO_FREE char *value = text_format("%s%s", is_file ? root : "", entry.value);

	entry.value = value;
	if (strcmp(entry.name, "panel.board") != 0 &&
	    entries_add_copy(&draft->entries, &entry, NULL) < 0)
		or_exit(NULL);
}

/*
 * A second run keeps what the user has added to the configuration since the first. Returns 1 if
 * that names the draft's board. With a mistake in it, it cannot be told whether it does.
 */
static int take_present_settings(const char *root, struct draft *draft, struct error *error)
{
	CLEANUP(config_finish) struct config present = { 0 };
	CLEANUP(board_file_destroy) struct board_file *named = NULL;
	AUTO_FREE char *path = text_format("%s" CONFIG_PATH, root);
	AUTO_FREE char *text = NULL;
	const struct entry *choice;
	size_t size;
	int r;

	/* A file with no setting in it has none to lose, and is kept as a copy like any other. */
	if (file_read(path, CONFIG_MAX_FILE, &text, &size, NULL) < 0 || !memchr(text, '=', size))
		return 0;
	r = config_add_file(&present, path, error);
	choice = config_find(&present, "panel.board");
	if (r < 0 || !choice || !*choice->value)
		return r;
	r = catalog_load(root, present.folder, choice->value, &named, error);
	if (r < 0)
		return error_wrap(error, r, "%s: panel.board: ", choice->origin);
	if (strcmp(named->path, draft->board->path) != 0)
		return 0;
	for (const struct entry *entry = present.entries; entry; entry = entry->next)
		keep_setting(root, draft, *entry);
	return named->is_installed;
}

static int draft_from_name(const struct cli *cli, struct setup_request *request,
                           struct draft *draft, struct error *error)
{
	struct board_file *board;
	int r;

	if (!request->name) {
		CLEANUP(board_file_destroy)
		struct board_file *boards = board_list_load(cli, request->root);
		const struct board_file *chosen = board_list_choose(boards);

		if (!chosen)
			return error_set(error, -ECANCELED, "no board was chosen");
		request->name = or_exit(strdup(chosen->name));
	}
	r = catalog_load(request->root, "", request->name, &board, error);
	if (r < 0)
		return r;
	draft_adopt_board(draft, board);
	r = request->prints ? 0 : take_present_settings(request->root, draft, error);
	request->choices.keeps_configuration =
		r > 0 && !request->overrides && !request->dims && !request->adds_keys;
	return r < 0 ? error_wrap(
			       error, r,
			       "nothing was changed, so that your settings are not lost; fix or remove this first: ")
	             : 0;
}

/* A file is looked for in the working directory first, and then beside tftd.conf. */
static int apply_overrides(const struct setup_request *request, struct draft *draft,
                           struct error *error)
{
	for (const struct entry *given = request->overrides; given; given = given->next) {
		struct entry entry = *given;
		bool is_file = strcmp(entry.name, "panel.init") == 0 ||
		               strcmp(entry.name, "panel.splash") == 0;
		AUTO_FREE char *path = is_file ? realpath(entry.value, NULL) : NULL;

		if (strcmp(entry.name, "panel.board") == 0 || strpbrk(entry.value, "\r\n"))
			return error_set(error, -EINVAL, "--set cannot give %s this value",
			                 entry.name);
		entry.value = path ?: entry.value;
		entry.from_file = is_file;
		draft_override(draft, &entry);
	}
	return 0;
}

static int complete_draft(const struct setup_request *request, struct draft *draft,
                          struct config *config, struct error *error)
{
	int r = apply_overrides(request, draft, error);

	if (r == 0 && request->dims)
		r = draft_dim_backlight(draft, error);
	if (r == 0)
		r = draft_resolve(draft, request->root, config, error);

	/* Only now is it known which buttons have lost their pins. */
	if (r == 0 && request->adds_keys)
		r = draft_add_usual_keys(draft, error);
	return r;
}

/* --print changes nothing and asks nothing, so it can only name them. */
static void warn_of_clashes(const struct cli *cli, const char *root, const struct config *config)
{
	struct machine machine = { .cli = cli, .root = root };
	struct clash clashes[CLASHES_MAX];
	struct wiring wiring;
	int count = 0;

	wiring_of_config(config, &wiring);
	if (machine_open(&machine, NULL) == 0)
		count = clashes_find(&machine.boot, &wiring, NULL, clashes);
	for (int i = 0; i < count; i++) {
		AUTO_FREE char *text = clash_describe(&clashes[i]);
		AUTO_FREE char *advice = clash_advise(&clashes[i]);

		cli_warn(cli, "%s; %s", text, advice);
	}
	machine_close(&machine);
}

static int make_draft(const struct cli *cli, struct setup_request *request, struct draft *draft)
{
	CLEANUP(config_finish) struct config config = { 0 };
	struct error error;
	int r = request->from || (request->name && import_recognises(request->name))
	                ? import_source(draft, request->root, request->from, request->name, &error)
	                : draft_from_name(cli, request, draft, &error);

	if (r == 0)
		r = complete_draft(request, draft, &config, &error);
	if (r < 0)
		return cli_fail(cli, "%s", error.message);

	if (draft->board && !request->prints)
		say("Setting up the %s.", board_file_title(draft->board));
	for (const struct entry *note = draft->notes; note; note = note->next)
		cli_warn(cli, "%s", note->value);
	for (int i = 0; i < config.warning_count; i++)
		cli_warn(cli, "%s", config.warnings[i].message);
	if (request->prints)
		warn_of_clashes(cli, request->root, &config);
	return EXIT_SUCCESS;
}

/* ---- The command ---- */

static int check_request(const struct cli *cli, const struct setup_request *request)
{
	bool has_board = request->name || request->from;
	struct instance instance;

	if (request->undoes && (has_board || request->prints || request->overrides ||
	                        request->dims || request->adds_keys || request->choices.has_screen))
		return cli_usage(cli, "--undo takes no board, and no options that describe one");
	if (request->choices.hides_console && !request->choices.has_screen)
		return cli_usage(cli, "--no-console needs --screen");
	if (request->name && request->from)
		return cli_usage(cli, "give either a board or --from, not both");
	if (!has_board && !request->undoes && !(isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)))
		return cli_usage(cli, "name a board from 'ili-cli boards', or give --from");
	if (request->prints)
		return EXIT_SUCCESS;

	if (cli->socket_path && instance_of_socket(cli->socket_path, &instance) && *instance.name)
		return cli_usage(
			cli,
			"setup is for the first panel; for this one, save what --print gives as " CONFIG_FOLDER
			"/%s.conf",
			instance.name);
	if (!*request->root && geteuid() != 0)
		return cli_fail(
			cli, "setup changes the system, so run it with sudo; --print needs none");
	return EXIT_SUCCESS;
}

static int carry_out(const struct cli *cli, struct setup_request *request)
{
	struct machine machine = { .cli = cli,
		                   .root = request->root,
		                   .boot.ignores_filters = request->undoes };
	struct draft draft = { 0 };
	struct error error;
	int status = request->undoes ? EXIT_SUCCESS : make_draft(cli, request, &draft);

	if (status == EXIT_SUCCESS && request->prints) {
		AUTO_FREE char *text = draft_format(&draft, DRAFT_WHOLE);

		fputs(text, stdout);
	} else if (status == EXIT_SUCCESS) {
		if (machine_open(&machine, &error) < 0)
			status = cli_fail(cli, "%s", error.message);
		else if (request->undoes)
			status = setup_undo(&machine);
		else
			status = setup_apply(&machine, &draft, request->choices);
	}
	machine_close(&machine);
	draft_finish(&draft);
	return status;
}

static int run_setup(struct cli *cli, int argc, char **argv)
{
	struct setup_request request = { 0 };
	AUTO_FREE char *root = NULL;
	const char *given_root = "/";
	struct argument_list words = { 0 };
	struct argument_list assignments = { 0 };
	struct error error;
	const struct argument arguments[] = {
		{ .name = "--from", .value = &request.from },
		{ .name = "--print", .flag = &request.prints },
		{ .name = "--yes", .flag = &request.choices.is_agreed },
		{ .name = "--screen", .flag = &request.choices.has_screen },
		{ .name = "--no-console", .flag = &request.choices.hides_console },
		{ .name = "--keys", .flag = &request.adds_keys },
		{ .name = "--dim", .flag = &request.dims },
		{ .name = "--set", .list = &assignments },
		{ .name = "--root", .value = &given_root },
		{ .name = "--undo", .flag = &request.undoes },
		{ .name = "[BOARD]", .list = &words },
		{ 0 },
	};
	int status = arguments_parse(cli, argc, argv, arguments);

	request.name = join_words(&words);
	for (int i = 0; i < assignments.count && status == EXIT_SUCCESS; i++)
		if (entries_add_option(&request.overrides, assignments.values[i], &error) < 0)
			status = cli_usage(cli, "%s", error.message);
	root = realpath(given_root, NULL);
	if (status == EXIT_SUCCESS && !root)
		status = cli_fail(cli, "cannot find %s: %m", given_root);
	if (status == EXIT_SUCCESS) {
		request.root = strcmp(root, "/") == 0 ? "" : root;
		status = check_request(cli, &request);
	}
	if (status == EXIT_SUCCESS)
		status = carry_out(cli, &request);
	request_finish(&request);
	return status;
}

const struct command setup_commands[] = {
	{
		.name = "boards",
		.arguments = "[--json] [WORD]...",
		.summary = "List the boards that can be set up by name",
		.help = "With words, lists the boards whose names, overlays or chips have them all.\n"
			"\nOptions:\n"
			"  --json    print an array of {\"name\": ..., \"title\": ..., \"controller\": ..., ...}\n"
			"\nExamples:\n"
			"  ili-cli boards\n"
			"  ili-cli boards waveshare 3.5\n",
		.run = run_boards,
	},
	{
		.name = "setup",
		.arguments = "[OPTION]... [BOARD]",
		.summary = "Set this Pi up for a board",
		.help = "Writes /etc/tftd/tftd.conf, enables the service, adds you to the group tftd, and shows the\n"
			"test card or asks for a reboot. It shows what config.txt needs, and asks before it changes\n"
			"that. Each file that it changes is first copied to FILE.before-tftd. It names any overlay\n"
			"that uses one of the board's pins, and what earlier drivers have left behind.\n"
			"\n"
			"BOARD is a name from 'ili-cli boards', a tutorial's dtoverlay= line, or the path of a board\n"
			"file. Without one, you choose from a list.\n"
			"\nOptions:\n"
			"  --from FILE     take the display from an old set-up: a config.txt, a file with fbtft_device's\n"
			"                  options, or one with the cmake line of fbcp-ili9341\n"
			"  --yes           agree to every change and offer; a pin that has another use is never taken\n"
			"  --screen        also make the panel a screen, for the console or a desktop\n"
			"  --no-console    with --screen: keep the console and kernel messages off the panel\n"
			"  --dim           dim the backlight by PWM, if it is on a GPIO\n"
			"  --keys          let the board's buttons press their usual keys, for the whole system\n"
			"  --set SETTING   give one SECTION.KEY=VALUE of tftd.conf(5); may be repeated\n"
			"  --print         print a whole tftd.conf, and change nothing\n"
			"  --root PATH     set up the system in this folder, such as a mounted card\n"
			"  --undo          put back what setup changed\n"
			"\nExamples:\n"
			"  sudo ili-cli setup waveshare-3.5-a\n"
			"  sudo ili-cli setup pirate-audio --set panel.rotation=180 --dim\n"
			"  sudo ili-cli setup --from /boot/firmware/config.txt --screen\n"
			"  ili-cli setup pitft-3.5 --print\n",
		.run = run_setup,
	},
	{ 0 },
};
