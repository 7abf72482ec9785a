/* ili-cli boards and ili-cli setup: from the arguments to a draft that tftd accepts. */
#include <string.h>

#include "arguments.h"
#include "board_list.h"
#include "config/catalog.h"
#include "doctor/fallback.h"
#include "file.h"
#include "import.h"
#include "instance.h"
#include "machine.h"
#include "system.h"

struct request {
	const char *root;
	const char *from;
	char *name; /* the words that are no options */
	struct entry *overrides;
	bool prints, undoes, dims;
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

static void request_finish(struct request *request)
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
		{ "--json", .flag = &json },
		{ "[WORD]", .list = &words },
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

/* It may lie beside a copied config.txt, or in lib/firmware of the card that holds that. */
static int read_firmware(const void *data, const char *name, char **path, char **bytes,
                         size_t *size, struct error *error)
{
	const struct request *request = data;
	AUTO_FREE char *source = request->from ? realpath(request->from, NULL) : NULL;
	bool is_nearest = true;

	for (char *slash; !*path && source && (slash = strrchr(source, '/')); is_nearest = false) {
		AUTO_FREE char *beside = NULL;
		AUTO_FREE char *below = NULL;

		*slash = '\0';
		beside = text_format("%s/%s", source, name);
		below = text_format("%s/lib/firmware/%s", *source ? source : request->root, name);
		*path = (is_nearest ? realpath(beside, NULL) : NULL) ?: realpath(below, NULL);
	}
	if (!*path)
		*path = text_format("%s/lib/firmware/%s", request->root, name);
	return file_read(*path, CONFIG_MAX_FILE, bytes, size, error);
}

static int draft_from_overlays(const struct request *request, struct draft *draft,
                               struct error *error)
{
	struct import import = { draft, model_find(request->root),
		                 catalog_list(request->root, NULL, NULL), read_firmware, request };
	struct boot_config config = { import.model };
	int r;

	if (request->from) {
		const char *path = strcmp(request->from, "-") == 0 ? "/dev/stdin" : request->from;

		r = boot_config_load(&config, path, error);
	} else {
		AUTO_FREE char *line = text_format(
			"%s%s",
			strcasestr(request->name, "dtoverlay") ? "" : "dtoverlay=", request->name);

		r = boot_config_parse(&config, "the argument", line, strlen(line), error);
	}
	if (r == 0)
		r = import_config(&import, &config, error);
	boot_config_finish(&config);
	board_file_destroy(import.boards);
	return r;
}

/* A second run keeps what the user has added to the configuration since the first. */
static bool take_present_settings(const struct request *request, struct draft *draft)
{
	AUTO_FREE char *path = text_format("%s" CONFIG_PATH, request->root);
	CLEANUP(entries_destroy) struct entry *present = NULL;
	CLEANUP(board_file_destroy) struct board_file *named = NULL;

	if (entries_add_file(&present, path, NULL) < 0 ||
	    catalog_load(request->root, "", entries_value(present, "panel.board", ""), &named,
	                 NULL) < 0 ||
	    !named->is_installed || strcmp(named->path, draft->board->path) != 0)
		return false;
	entries_remove(&present, "panel.board");
	for (const struct entry *entry = present; entry; entry = entry->next)
		draft_set(draft, entry->name, "%s", entry->value);
	return true;
}

static int draft_from_name(const struct cli *cli, struct request *request, struct draft *draft,
                           struct error *error)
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
	request->choices.keeps_configuration = !request->prints &&
	                                       take_present_settings(request, draft) &&
	                                       !request->overrides && !request->dims;
	return 0;
}

static int apply_overrides(const struct request *request, struct draft *draft, struct error *error)
{
	for (const struct entry *entry = request->overrides; entry; entry = entry->next) {
		bool is_file = strcmp(entry->name, "panel.init") == 0;
		AUTO_FREE char *path = is_file ? realpath(entry->value, NULL) : NULL;

		if (strcmp(entry->name, "panel.board") == 0 ||
		    strpbrk(path ?: entry->value, "\r\n"))
			return error_set(error, -EINVAL, "--set cannot give %s this value",
			                 entry->name);
		draft_set(draft, entry->name, "%s", path ?: entry->value);
	}
	return request->dims ? draft_dim_backlight(draft, model_find(request->root), error) : 0;
}

/* tftd is the judge of a configuration, and says itself what is wrong with one. */
static int check_draft(const struct request *request, const struct draft *draft,
                       struct error *error)
{
	const size_t fixed_words = 5; /* with the NULL */
	bool is_kept = request->choices.keeps_configuration;
	AUTO_FREE char *folder = text_format("%s" CONFIG_FOLDER, request->root);
	AUTO_FREE char **words = NULL;
	char tftd[PATH_MAX];
	size_t count = 0;
	int r;

	for (const struct entry *entry = draft->entries; entry; entry = entry->next)
		count++;
	words = or_exit(calloc(fixed_words + count, sizeof(*words)));
	fallback_find_tftd(tftd);
	count = 0;
	words[count++] = or_exit(strdup(tftd));
	words[count++] = or_exit(strdup("--check"));
	words[count++] = is_kept ? text_format("--config=%s" CONFIG_PATH, request->root)
	                         : or_exit(strdup("--config=/dev/null"));
	if (draft->board)
		words[count++] = text_format("--set=panel.board=%s", draft->board->path);
	for (const struct entry *entry = draft->entries; entry && !is_kept; entry = entry->next)
		words[count++] = text_format("--set=%s=%s", entry->name, entry->value);

	/* A relative path starts from the configuration's folder. */
	r = program_run((const char *const *)words, access(folder, X_OK) == 0 ? folder : NULL,
	                OUTPUT_ERRORS_ONLY, error);
	while (count > 0)
		free(words[--count]);
	if (r == -EPROTO)
		return error_set(error, r, "tftd refuses these settings%s",
		                 request->prints ? "" : ", so nothing was changed");
	return r;
}

static int make_draft(const struct cli *cli, struct request *request, struct draft *draft)
{
	bool is_line = request->name && strchr(request->name, '=') && !strchr(request->name, '/');
	struct error error;
	int r = request->from || is_line ? draft_from_overlays(request, draft, &error)
	                                 : draft_from_name(cli, request, draft, &error);

	if (r == 0)
		r = apply_overrides(request, draft, &error);
	if (r == 0)
		r = check_draft(request, draft, &error);
	if (r < 0)
		return cli_fail(cli, "%s", error.message);

	if (draft->board && !request->prints)
		say("Setting up the %s.", board_file_title(draft->board));
	for (const struct entry *note = draft->notes; note; note = note->next)
		cli_warn(cli, "%s", note->value);
	return EXIT_SUCCESS;
}

/* ---- The command ---- */

static int check_request(const struct cli *cli, const struct request *request)
{
	bool has_board = request->name || request->from;
	struct instance instance;

	if (request->undoes && (has_board || request->prints || request->overrides ||
	                        request->dims || request->choices.has_screen))
		return cli_usage(cli, "--undo takes no board, and no options that describe one");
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

static int carry_out(const struct cli *cli, struct request *request)
{
	struct machine machine = { cli, request->root };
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
			status = machine_undo(&machine);
		else
			status = machine_set_up(&machine, &draft, request->choices);
	}
	machine_close(&machine);
	draft_finish(&draft);
	return status;
}

static int run_setup(struct cli *cli, int argc, char **argv)
{
	struct request request = { 0 };
	AUTO_FREE char *root = NULL;
	const char *given_root = "/";
	struct argument_list words = { 0 };
	struct argument_list assignments = { 0 };
	struct error error;
	const struct argument arguments[] = {
		{ "--from", &request.from },
		{ "--print", .flag = &request.prints },
		{ "--yes", .flag = &request.choices.is_agreed },
		{ "--screen", .flag = &request.choices.has_screen },
		{ "--dim", .flag = &request.dims },
		{ "--set", .list = &assignments },
		{ "--root", &given_root },
		{ "--undo", .flag = &request.undoes },
		{ "[BOARD]", .list = &words },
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
	{ "boards", "[--json] [WORD]...", "List the boards that can be set up by name",
	  "With words, lists the boards whose names, overlays or chips have them all.\n"
	  "\nOptions:\n"
	  "  --json    print an array of {\"name\": ..., \"title\": ..., \"controller\": ..., ...}\n"
	  "\nExamples:\n"
	  "  ili-cli boards\n"
	  "  ili-cli boards waveshare 3.5\n",
	  run_boards },
	{ "setup", "[OPTION]... [BOARD]", "Set this Pi up for a board",
	  "Writes /etc/tftd/tftd.conf, enables the service, adds you to the group tftd, and shows the\n"
	  "test card or asks for a reboot. It shows what config.txt needs, and asks before it changes\n"
	  "that. Each file that it changes is first copied to FILE.before-tftd.\n"
	  "\n"
	  "BOARD is a name from 'ili-cli boards', a tutorial's dtoverlay= line, or the path of a board\n"
	  "file. Without one, you choose from a list.\n"
	  "\nOptions:\n"
	  "  --from FILE     take the display from the overlays in this config.txt\n"
	  "  --yes           agree to every change, also to the two that make SPI faster\n"
	  "  --screen        also make the panel a screen, for the console or a desktop\n"
	  "  --dim           dim the backlight by PWM, if it is on GPIO 12, 13, 18 or 19\n"
	  "  --set SETTING   give one SECTION.KEY=VALUE of tftd.conf(5); may be repeated\n"
	  "  --print         print a whole tftd.conf, and change nothing\n"
	  "  --root PATH     set up the system in this folder, such as a mounted card\n"
	  "  --undo          put back what setup changed\n"
	  "\nExamples:\n"
	  "  sudo ili-cli setup waveshare-3.5-a\n"
	  "  sudo ili-cli setup pirate-audio --set panel.rotation=180 --dim\n"
	  "  sudo ili-cli setup --from /boot/firmware/config.txt --screen\n"
	  "  ili-cli setup pitft-3.5 --print\n",
	  run_setup },
	{ 0 },
};
