/* ili-cli adjust: from the arguments to the settings that the questions start from. */
#include <libgen.h>
#include <string.h>

#include "adjust.h"
#include "arguments.h"
#include "chips/layout.h"
#include "config/catalog.h"
#include "doctor/fallback.h"

/* The result does not depend on the working folder, though the file need not exist yet. */
static char *absolute_path(const char *path)
{
	AUTO_FREE char *folder = *path == '/' ? NULL : getcwd(NULL, 0);

	return folder ? text_format("%s/%s", folder, path) : or_exit(strdup(path));
}

static int take_board(struct adjust *adjust, const char *folder, const char *name)
{
	struct board_file *board;
	int r = catalog_load("", folder, name, &board, &adjust->error);

	if (r == 0)
		draft_adopt_board(&adjust->draft, board);
	return r;
}

/* A relative panel.init from the file will start from the working folder; see start(). */
static int take_entries(struct adjust *adjust, const struct entry *entries, const char *folder)
{
	int r = 0;

	for (const struct entry *entry = entries; entry && r == 0; entry = entry->next) {
		bool is_file = strcmp(entry->name, "panel.init") == 0 && *entry->value;
		AUTO_FREE char *path =
			is_file && !entry->from_file ? absolute_path(entry->value) : NULL;

		if (strcmp(entry->name, "panel.board") == 0)
			r = *entry->value ? take_board(adjust, folder, entry->value) : 0;
		else if (is_file)
			draft_set(&adjust->draft, entry->name, "%s", path ?: entry->value);
		else
			draft_override(&adjust->draft, entry);
	}
	return r;
}

static int take_configuration(struct adjust *adjust)
{
	struct config *config = adjust->config;
	int r = config_add_file(config, adjust->config_path, &adjust->error);

	return r == -ENOENT ? 0 : r < 0 ? r : take_entries(adjust, config->entries, config->folder);
}

static int take_assignments(struct adjust *adjust, const struct argument_list *assignments)
{
	CLEANUP(entries_destroy) struct entry *entries = NULL;
	int r = 0;

	for (int i = 0; i < assignments->count && r == 0; i++)
		r = entries_add_option(&entries, assignments->values[i], &adjust->error);
	return r < 0 ? r : take_entries(adjust, entries, "");
}

/* Pins alone are enough to tell the kind of bus. */
static int fill_in_bus(struct adjust *adjust)
{
	CLEANUP(entries_destroy) struct entry *settings = draft_settings(&adjust->draft);

	if (entries_find(settings, "bus.type"))
		return 0;
	if (!entries_find(settings, "bus.dc") && !entries_find(settings, "bus.data"))
		return error_set(
			&adjust->error, -EINVAL,
			"no panel is configured; name the nearest board from 'ili-cli boards', or give the pins, as in: ili-cli adjust --set bus.dc=24 --set bus.reset=25");
	draft_set(&adjust->draft, "bus.type", entries_find(settings, "bus.data") ? "8080" : "spi");
	return 0;
}

/* The simulator builds its module from the settings, so it must not follow each trial's. */
static int keep_simulated_module(struct adjust *adjust)
{
	const struct panel_settings *panel = &adjust->config->module.panel;
	const struct controller *chip = panel->controller;
	struct draft module = { 0 };
	struct glass glass;
	struct size offset;
	int r = chip ? 0 : controller_find("ili9341", &chip, &adjust->error);

	if (r >= 0)
		r = layout_glass(chip, panel, &glass, &adjust->error);
	if (r < 0)
		return r;
	offset = layout_offset(chip, panel);
	draft_set(&module, "sim.controller", "%s", chip->key);
	draft_set(&module, "sim.size", "%dx%d", glass.size.width, glass.size.height);
	draft_set(&module, "sim.offset", "%d,%d", offset.width, offset.height);
	draft_set(&module, "sim.color_order", glass.bgr ? "bgr" : "rgb");
	draft_set(&module, "sim.invert", glass.invert ? "yes" : "no");
	adjust->simulated_module = module.entries;
	return 0;
}

static int start(struct adjust *adjust, const char *board, const struct argument_list *assignments)
{
	AUTO_FREE char *folder = or_exit(strdup(adjust->config_path));
	int r = board ? take_board(adjust, "", board) : take_configuration(adjust);

	if (r == 0)
		r = take_assignments(adjust, assignments);
	if (r == 0)
		r = fill_in_bus(adjust);

	/* A relative path in the settings starts from the configuration's folder. */
	if (r == 0 && chdir(dirname(folder)) < 0)
		r = error_set(&adjust->error, negative_errno(), "cannot enter %s: %m", folder);
	if (r == 0)
		r = adjust_resolve(adjust);
	return r == 0 && adjust->config->simulated ? keep_simulated_module(adjust) : r;
}

/* is_configured tells whether the settings at the start are just those of the file. */
static int ask_and_save(struct adjust *adjust, bool is_configured)
{
	AUTO_FREE char *before = draft_format(&adjust->draft, DRAFT_WHOLE);
	AUTO_FREE char *after = NULL;
	bool is_changed;
	int r;

	puts("This finds your panel's settings. Look at the screen, and answer by number.\n"
	     "Nothing is saved before the end. Type q, or press Ctrl-C, to stop at any time.");
	ask_hold_signals();
	r = trial_init(adjust);
	if (r == 0 && adjust->simulated_module)
		say("The panel is simulated. To see it: ili-cli --socket %s view",
		    adjust->trial.socket_path);
	if (r == 0)
		r = adjust_run(adjust);
	after = draft_format(&adjust->draft, DRAFT_WHOLE);
	is_changed = strcmp(before, after) != 0;
	if (r == 0)
		r = adjust_offer_result(adjust, is_configured && !is_changed, is_changed);
	trial_finish(adjust);
	return r;
}

static int run_adjust(struct cli *cli, int argc, char **argv)
{
	AUTO_FREE struct config *config = or_exit(calloc(1, sizeof(*config)));
	AUTO_FREE char *config_path = NULL;
	struct adjust adjust = { .cli = cli, .config = config };
	struct argument_list assignments = { .count = 0 };
	char usual_path[PATH_MAX] = CONFIG_PATH;
	const char *given_path = usual_path;
	const char *board = NULL;
	const struct argument arguments[] = {
		{ .name = "--config", .value = &given_path },
		{ .name = "--set", .list = &assignments },
		{ .name = "[BOARD]", .value = &board },
		{ 0 },
	};
	int status = arguments_parse(cli, argc, argv, arguments);
	int r;

	if (status != EXIT_SUCCESS)
		return status;
	if (cli->socket_path)
		fallback_config_of_socket(cli->socket_path, usual_path);
	adjust.config_path = config_path = absolute_path(given_path);
	adjust.board_is_guess = board;
	r = start(&adjust, board, &assignments);
	if (r == 0)
		r = ask_and_save(&adjust, !board && assignments.count == 0);
	config_finish(config);
	draft_finish(&adjust.draft);
	entries_destroy(adjust.simulated_module);
	return r < 0 ? cli_fail(cli, "%s", adjust.error.message) : EXIT_SUCCESS;
}

const struct command adjust_commands[] = {
	{
		.name = "adjust",
		.arguments = "[OPTION]... [BOARD]",
		.summary = "Find the panel's settings by asking what you see",
		.help = "Shows patterns, and asks about each, until the picture is right. It starts from the present\n"
			"configuration, from the board that is most like yours, or from just the pins. The service is\n"
			"paused meanwhile. At the end you may save the settings; until then, nothing is changed.\n"
			"\nOptions:\n"
			"  --set SETTING   give one SECTION.KEY=VALUE of tftd.conf(5); may be repeated\n"
			"  --config FILE   read and save this file, in place of /etc/tftd/tftd.conf\n"
			"\nExamples:\n"
			"  sudo ili-cli adjust\n"
			"  sudo ili-cli adjust waveshare-3.5-a\n"
			"  sudo ili-cli adjust --set bus.dc=24 --set bus.reset=25 --set backlight.pin=18\n",
		.run = run_adjust,
	},
	{ 0 },
};
