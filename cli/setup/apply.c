/*
 * Carries out setup's plan. Each change is recorded in the journal before it is made. The boot
 * files come last, so that a step that fails leaves the Pi booting as before.
 */
#include "apply.h"

#include <fnmatch.h>
#include <string.h>

#include "file.h"
#include "system.h"

#define NO_CONSOLE_FILE "/etc/systemd/system/" SCREEN_SERVICE ".d/no-console.conf"

/* ---- The boot files ---- */

static int save_boot_file(const char *path, const char *backup, const char *text,
                          struct error *error)
{
	AUTO_FREE char *copy = NULL;
	int r = file_keep_copy(path, BACKUP_SUFFIX, backup, strlen(backup), &copy, error);

	if (r == 0)
		r = file_replace(path, text, strlen(text), error);
	if (r == 0)
		say("Changed %s; %s is without setup's changes.", path, basename(copy));
	return r;
}

/* The kernel reads only the first line, and hands what follows "--" to init. */
static int extend_cmdline(struct setup *setup)
{
	struct journal *journal = &setup->machine->journal;
	const char *earlier = journal_find(journal, JOURNAL_EXTENDED, setup->cmdline.name);
	AUTO_FREE char *words = text_format("%s%s", earlier ?: "", setup->cmdline.added + !earlier);
	const char *former = setup->cmdline.text;
	const char *for_init = strstr(former, " -- ");
	int length = (int)strcspn(former, "\r\n");
	AUTO_FREE char *backup = or_exit(strdup(former));
	AUTO_FREE char *text = NULL;
	int r = journal_record(journal, JOURNAL_EXTENDED, setup->cmdline.name, words,
	                       &setup->error);

	if (for_init)
		length = MIN(length, (int)(for_init - former));
	text = text_format("%.*s%s%s", length, former, setup->cmdline.added, former + length);
	text_remove_words(backup, words);
	return r < 0 ? r : save_boot_file(setup->cmdline.path, backup, text, &setup->error);
}

static int save_boot_files(struct setup *setup)
{
	int r = setup_check_boot_files(setup);

	if (r == 0 && setup->needs_reboot)
		machine_ask_for_reboot(setup->machine);
	for (const struct boot_file *file = setup->machine->boot.files; file && r == 0;
	     file = file->next) {
		AUTO_FREE char *backup = boot_file_format_undone(file);
		AUTO_FREE char *text = boot_file_format(file);

		if (boot_file_is_changed(file))
			r = save_boot_file(file->path, backup, text, &setup->error);
	}
	return r == 0 && setup->cmdline.added ? extend_cmdline(setup) : r;
}

/* ---- The configuration ---- */

/* The name must fit in the journal, and must not be that of a file of tftd's own. */
static char *name_init_copy(const char *path)
{
	const int longest = 200; /* leaves room for the suffix of a backup */
	const char *own = basename(path);
	bool is_taken = fnmatch("@(*.conf|setup.journal|boards)", own, FNM_EXTMATCH) == 0;
	char *name = text_format("%.*s%s", longest, own, is_taken ? ".init" : "");

	for (char *bad; (bad = strpbrk(name, "\t\n"));)
		*bad = ' ';
	return name;
}

/* The service cannot read a home folder, and a vendor's script may remove its firmware file. */
static int copy_init_file(struct setup *setup)
{
	const struct entry *entry = config_find(&setup->config, "panel.init");
	const struct board_file *board = setup->draft->board;
	AUTO_FREE char *name = NULL;
	AUTO_FREE char *data = NULL;
	size_t size;
	int r;

	if (!entry || *entry->value != '/' || (entry->from_board && board->is_installed))
		return 0;
	name = name_init_copy(entry->value);
	r = file_read(entry->value, CONFIG_MAX_FILE, &data, &size, &setup->error);
	if (r == 0)
		r = journal_write_file(&setup->machine->journal, name, data, size, &setup->error);
	draft_set(setup->draft, "panel.init", "%s", name);
	return r;
}

static int save_configuration(struct setup *setup)
{
	AUTO_FREE char *text = NULL;
	int r;

	if (setup->choices.keeps_configuration) {
		say("%s" CONFIG_PATH " names this board already, and stays as it is.",
		    setup->machine->root);
		return 0;
	}
	r = copy_init_file(setup);
	if (r < 0)
		return r;
	text = draft_format(setup->draft, DRAFT_BRIEF);
	return journal_write_file(&setup->machine->journal, basename(CONFIG_PATH), text,
	                          strlen(text), &setup->error);
}

/* ---- The user and the services ---- */

static int add_to_group(struct setup *setup, const char *name)
{
	int r = journal_record(&setup->machine->journal, JOURNAL_JOINED, name, "", &setup->error);

	if (r == 0)
		r = program_run((const char *[]){ "gpasswd", "--add", name, GROUP, NULL },
		                OUTPUT_ERRORS_ONLY, &setup->error);
	if (r < 0)
		return error_wrap(&setup->error, r, "cannot add %s to the group " GROUP ": ", name);
	say("Added %s to the group " GROUP ", which may draw. That counts from the next login.",
	    name);
	return 0;
}

static int set_enabled(struct setup *setup, const char *unit, bool is_wanted)
{
	struct machine *machine = setup->machine;
	int r;

	if (machine_unit_is_enabled(machine, unit) == is_wanted)
		return 0;
	r = journal_record(&machine->journal, is_wanted ? JOURNAL_ENABLED : JOURNAL_DISABLED, unit,
	                   "", &setup->error);
	if (r == 0)
		r = machine_systemctl(machine, is_wanted ? "enable" : "disable", unit,
		                      &setup->error);
	if (r == 0)
		say("%s %s.", is_wanted ? "Enabled" : "Disabled", unit);
	return r;
}

static int hide_console(struct setup *setup)
{
	const char *text =
		"# Written by 'ili-cli setup --no-console'.\n[Service]\nEnvironment=SCREEN_OPTIONS=\n";
	struct machine *machine = setup->machine;
	int r = journal_write_file(&machine->journal, NO_CONSOLE_FILE, text, strlen(text),
	                           &setup->error);

	return r == 0 && machine_is_running(machine)
	               ? machine_systemctl(machine, "daemon-reload", NULL, &setup->error)
	               : r;
}

static int enable_services(struct setup *setup)
{
	int r = set_enabled(setup, SERVICE, true);

	if (r < 0 || !setup->choices.has_screen)
		return r;
	r = set_enabled(setup, SCREEN_SERVICE, true);
	if (r == 0 && setup->choices.hides_console)
		r = hide_console(setup);
	return r < 0 ? r : set_enabled(setup, MIRROR_SERVICE, false);
}

/* ---- The first picture ---- */

/* The doctor runs even if tftd does not start, as it then says why. */
static int show_test_card(struct setup *setup)
{
	struct machine *machine = setup->machine;
	bool is_drawn;

	/* A service that failed too often with its old configuration would refuse to start. */
	program_run((const char *[]){ "systemctl", "reset-failed", SERVICE, "tftd.socket", NULL },
	            OUTPUT_HIDDEN, NULL);
	is_drawn = machine_systemctl(machine, "restart", SERVICE, NULL) == 0 &&
	           machine_run_command("testcard", NULL, OUTPUT_ERRORS_ONLY);
	putchar('\n');
	if (!machine_run_command("doctor", NULL, OUTPUT_SHOWN) || !is_drawn)
		return error_set(
			&setup->error, -EIO,
			"tftd is set up, but the panel does not work yet; see above, and reboot if config.txt has changed since the last boot");
	if (!setup->choices.has_screen) {
		say("The panel shows the test card.");
		return 0;
	}
	say("The panel showed the test card, and now becomes a screen.");
	return machine_systemctl(machine, "restart", SCREEN_SERVICE, &setup->error);
}

static void point_to_adjust(void)
{
	say("If the picture is wrong or missing, 'sudo ili-cli adjust' asks what you see and corrects it.");
}

/* Setup has done its work by now, so it succeeds however the questions end. */
static void offer_adjust(const struct setup *setup)
{
	if (!setup->choices.is_agreed && isatty(STDIN_FILENO) &&
	    user_agrees(
		    "If the picture is wrong or missing, a few questions can correct it. Start them?"))
		machine_run_command("adjust", NULL, OUTPUT_INTERACTIVE);
	else
		point_to_adjust();
}

static int finish(struct setup *setup)
{
	int r;

	if (*setup->machine->root) {
		say("Done. tftd starts when that system boots.");
		point_to_adjust();
		return 0;
	}
	if (setup->needs_reboot || machine_awaits_reboot(setup->machine) ||
	    !machine_is_running(setup->machine)) {
		say("A reboot is needed: sudo reboot");
		say("Then 'ili-cli testcard' shows a picture, and 'ili-cli doctor' checks the panel.");
		point_to_adjust();
		return 0;
	}
	r = show_test_card(setup);
	if (r == 0 && setup->has_offers)
		say("What was added to the boot files takes effect at the next reboot.");
	if (r == 0)
		offer_adjust(setup);
	return r;
}

static int run_steps(struct setup *setup)
{
	int r = setup_plan(setup);

	if (r < 0)
		return r;
	machine_remove_unfinished_files(setup->machine);
	r = save_configuration(setup);
	if (r == 0 && setup->new_member)
		r = add_to_group(setup, setup->new_member);
	if (r == 0)
		r = enable_services(setup);
	if (r == 0)
		r = save_boot_files(setup);
	return r < 0 ? r : finish(setup);
}

int setup_apply(struct machine *machine, struct draft *draft, struct setup_choices choices)
{
	struct setup setup = {
		.machine = machine,
		.draft = draft,
		.choices = choices,
	};
	int r = run_steps(&setup);

	setup_finish(&setup);
	return r < 0 ? cli_fail(machine->cli, "%s", setup.error.message) : EXIT_SUCCESS;
}
