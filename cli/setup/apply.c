/*
 * The steps of setup. Nothing is written until every check has passed and every question has been
 * answered. The boot files come last, so that a step that fails leaves the Pi booting as before.
 */
#include "apply.h"

#include <fnmatch.h>
#include <grp.h>
#include <pwd.h>
#include <string.h>

#include "boot_plan.h"
#include "chips/layout.h"
#include "clashes.h"
#include "config/catalog.h"
#include "file.h"
#include "import/import.h"
#include "leftovers.h"
#include "system.h"

#define BUFFER_PARAMETER "spidev.bufsiz="
#define SCREEN_PARAMETER "video=USB-1:"
#define NO_CONSOLE_FILE "/etc/systemd/system/" SCREEN_SERVICE ".d/no-console.conf"

struct setup {
	struct machine *machine;
	struct draft *draft;
	struct setup_choices choices;
	struct board_file *boards;
	struct config config; /* the draft, resolved */
	struct wiring wiring;
	const char *new_member; /* the user to add to the group, or NULL */
	bool needs_reboot;
	bool has_offers; /* which wait for a reboot too, but the panel works without them */
	struct {
		char *name, *path;
		char *text;  /* NULL if there is no such file that can be extended */
		char *added; /* words, each after a blank; or NULL */
	} cmdline;
	struct error error;
};

static bool agrees(const struct setup *setup, const char *question)
{
	return setup->choices.is_agreed || user_agrees(question);
}

static int resolve_draft(struct setup *setup)
{
	int r = draft_resolve(setup->draft, setup->machine->root, &setup->config, &setup->error);

	if (r == 0)
		wiring_of_config(&setup->config, &setup->wiring);
	return r;
}

/* ---- Pins that have another use ---- */

static int leave_pin_alone(struct setup *setup, const struct clash *clash)
{
	say("The board can work without that pin, if its wire is not on it or does no harm there:");
	say("  + %s = none", clash->key);
	if (!agrees(setup, "Leave that pin alone?"))
		return -ECANCELED;
	draft_set(setup->draft, clash->key, "none");
	if (strcmp(clash->key, "backlight.pwm_pin") == 0)
		draft_set(setup->draft, "backlight.pwm_chip", "%s", "");
	setup->choices.keeps_configuration = false;
	return resolve_draft(setup);
}

/* Setup never takes such a pin. It names all the clashes before it asks about any. */
static int settle_clashes(struct setup *setup)
{
	struct clash clashes[CLASHES_MAX];
	int count = clashes_find(&setup->machine->boot, &setup->wiring, setup->boards, clashes);
	const struct clash *obstacle = NULL;
	AUTO_FREE char *advice = NULL;
	AUTO_FREE char *text = NULL;

	for (int i = count - 1; i >= 0; i--)
		if (!clash_pin_is_optional(&clashes[i]))
			obstacle = &clashes[i];
	for (int i = 0; i < count; i++) {
		AUTO_FREE char *line = clash_describe(&clashes[i]);

		if (&clashes[i] != obstacle)
			say("%s.", line);
	}
	for (int i = 0; i < count && !obstacle; i++) {
		int r = wiring_uses_pin(&setup->wiring, clashes[i].pin)
		                ? leave_pin_alone(setup, &clashes[i])
		                : 0;

		if (r == -ECANCELED)
			obstacle = &clashes[i];
		else if (r < 0)
			return r;
	}
	if (!obstacle)
		return 0;
	text = clash_describe(obstacle);
	advice = clash_advise(obstacle);
	return error_set(&setup->error, -EBUSY, "%s, so nothing was changed; %s", text, advice);
}

/* ---- The boot files ---- */

static void read_cmdline(struct setup *setup)
{
	const struct boot_config *boot = &setup->machine->boot;
	AUTO_FREE char *text = NULL;
	size_t size;

	setup->cmdline.name = text_format("%s%s", boot_config_value(boot, "os_prefix") ?: "",
	                                  boot_config_value(boot, "cmdline") ?: "cmdline.txt");
	setup->cmdline.path = boot_config_neighbour(boot, setup->cmdline.name);
	if (file_read(setup->cmdline.path, BOOT_FILE_MAX, &text, &size, NULL) == 0 &&
	    strlen(text) == size && strcspn(text, "\r\n") > 0)
		setup->cmdline.text = TAKE(text);
}

/* Vendors' scripts map the console to the overlay's frame buffer. */
static void warn_of_lost_screen(const struct setup *setup)
{
	say("The overlay's /dev/fbN goes with it. Add --screen to have one for the console or a desktop.");
	if (setup->cmdline.text && strstr(setup->cmdline.text, "fbcon=map:"))
		say("Without one, take fbcon=map: out of %s, or a monitor may show no console.",
		    setup->cmdline.path);
}

/* Debian's own images have the kernel's device trees, and write both boot files anew at each
 * update. */
static int check_upstream_kernel(struct setup *setup)
{
	const struct wiring *wiring = &setup->wiring;
	const char *needed[] = { wiring->panel_device, wiring->touch_device,
		                 wiring->pwm_pin == GPIO_NONE ? "" : PWM_CLASS "pwmchip0" };

	for (size_t i = 0; i < ARRAY_SIZE(needed); i++) {
		AUTO_FREE char *path = text_format("%s%s", setup->machine->root, needed[i]);

		if (*needed[i] && access(path, F_OK) < 0)
			return error_set(
				&setup->error, -ENOTSUP,
				"the board needs %s, and no line in config.txt can provide it here: with upstream_kernel=1, as on Debian's own images, there are no dtparam settings and no overlays. Nothing was changed; use Raspberry Pi OS, or add the device with an overlay of your own, named in /etc/default/raspi-firmware-custom, then reboot and run this again",
				needed[i]);
	}
	say("This system writes its own boot files (upstream_kernel=1), so they are left alone.");
	return 0;
}

static int plan_boot_files(struct setup *setup)
{
	struct machine *machine = setup->machine;
	const struct board_file *boards = setup->boards;
	int r = machine_check_boot_files(machine, &setup->error);
	int displays;
	int edits;

	if (r < 0)
		return r;
	displays = import_count_displays(&machine->boot, boards);
	edits = boot_plan_required(&machine->boot, &setup->wiring, boards, &setup->error);
	r = edits < 0 ? edits : machine_check_boot_files(machine, &setup->error);
	if (r < 0)
		return r;
	if (import_count_displays(&machine->boot, boards) < displays && !setup->choices.has_screen)
		warn_of_lost_screen(setup);
	if (edits > 0 && !agrees(setup, "Make these changes?"))
		return error_set(
			&setup->error, -ECANCELED,
			"nothing was changed; answer yes, add --yes, or make those changes yourself and run this again");
	setup->needs_reboot = edits > 0;
	return 0;
}

static void offer_steady_clock(struct setup *setup)
{
	struct boot_config *boot = &setup->machine->boot;
	int megahertz = boot_plan_steady_clock(boot, &setup->wiring);

	if (megahertz == 0)
		return;
	say("SPI slows down with the core's clock when the Pi is idle. For a little power, %s can hold it:",
	    boot->files->path);
	say("  + core_freq_min=%d", megahertz);
	if (agrees(setup, "Add this?")) {
		boot_plan_add_steady_clock(boot, megahertz);
		setup->has_offers = true;
	}
}

/* parameter is the start of the word, by which the user's own choice is recognised. */
static void offer_kernel_argument(struct setup *setup, const char *reason, const char *parameter,
                                  const char *value)
{
	AUTO_FREE char *earlier = NULL;

	if (!setup->cmdline.text || strstr(setup->cmdline.text, parameter))
		return;
	say("%s It is set in %s:", reason, setup->cmdline.path);
	say("  + %s%s", parameter, value);
	if (!agrees(setup, "Add this?"))
		return;
	earlier = setup->cmdline.added;
	setup->cmdline.added = text_format("%s %s%s", earlier ?: "", parameter, value);
	setup->has_offers = true;
}

static void offer_16_bits(struct setup *setup)
{
	const struct panel_settings *panel = &setup->config.module.panel;
	struct glass glass = { .size = panel->size };
	bool is_turned = panel->rotation % 180;
	AUTO_FREE char *mode = NULL;

	if (panel->controller)
		layout_glass(panel->controller, panel, &glass, NULL);
	if (!glass.size.width) {
		say("For a frame buffer of 16 bits a pixel, add " SCREEN_PARAMETER
		    "WIDTHxHEIGHT-16 to %s, with the size that 'ili-cli info' gives.",
		    setup->cmdline.path);
		return;
	}
	mode = text_format("%dx%d-16", is_turned ? glass.size.height : glass.size.width,
	                   is_turned ? glass.size.width : glass.size.height);
	offer_kernel_argument(
		setup,
		"Programs written for the kernel's drivers expect a frame buffer of 16 bits a pixel.",
		SCREEN_PARAMETER, mode);
}

static int plan_boot(struct setup *setup)
{
	const struct machine *machine = setup->machine;
	int r;

	if (!machine->boot.files) {
		say("There is no config.txt in %s/boot/firmware or %s/boot, so the boot settings are left to you.",
		    machine->root, machine->root);
		return 0;
	}
	r = settle_clashes(setup);
	if (r < 0)
		return r;
	if (strcmp(boot_config_value(&machine->boot, "upstream_kernel") ?: "0", "0") != 0)
		return check_upstream_kernel(setup);
	read_cmdline(setup);
	r = plan_boot_files(setup);
	if (r < 0)
		return r;
	offer_steady_clock(setup);
	if (*setup->wiring.panel_device)
		offer_kernel_argument(setup,
		                      "A larger spidev buffer sends a frame in fewer system calls.",
		                      BUFFER_PARAMETER, "65536");
	if (setup->choices.has_screen)
		offer_16_bits(setup);
	return 0;
}

/* The user may have edited a file while a question was waiting. */
static int check_replaceable(const char *path, const char *text, struct error *error)
{
	if (!file_holds(path, text, strlen(text)))
		return error_set(error, -ESTALE,
		                 "%s was edited meanwhile, and is left alone; run this again",
		                 path);
	if (access(path, W_OK) < 0 && errno == EROFS)
		return error_set(
			error, -EROFS,
			"%s is on a read-only file system; remount it with 'mount -o remount,rw'",
			path);
	return 0;
}

static int check_boot_files(struct setup *setup)
{
	int r = setup->cmdline.added
	                ? check_replaceable(setup->cmdline.path, setup->cmdline.text, &setup->error)
	                : 0;

	for (const struct boot_file *file = setup->machine->boot.files; file && r == 0;
	     file = file->next)
		if (boot_file_is_changed(file))
			r = check_replaceable(file->path, file->original, &setup->error);
	return r;
}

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
	int r = check_boot_files(setup);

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

static bool is_member(const struct passwd *user, const struct group *group)
{
	for (char *const *name = group->gr_mem; *name; name++)
		if (strcmp(*name, user->pw_name) == 0)
			return true;
	return user->pw_gid == group->gr_gid;
}

static int find_new_member(struct setup *setup)
{
	const char *name = getenv("SUDO_USER") ?: getenv("DOAS_USER");
	const struct passwd *user = name && !*setup->machine->root ? getpwnam(name) : NULL;
	const struct group *group = user ? getgrnam(GROUP) : NULL;

	if (!user || user->pw_uid == 0 || (group && is_member(user, group)))
		return 0;
	if (!group)
		return error_set(&setup->error, -ENOENT,
		                 "there is no group " GROUP
		                 "; install the package, or run 'sudo meson install'");
	setup->new_member = name;
	return 0;
}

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
		say("The panel shows the test card; 'ili-cli testcard --help' says how to read it.");
		return 0;
	}
	say("The panel showed the test card, and now becomes a screen.");
	return machine_systemctl(machine, "restart", SCREEN_SERVICE, &setup->error);
}

static int finish(struct setup *setup)
{
	int r;

	if (*setup->machine->root) {
		say("Done. tftd starts when that system boots.");
		return 0;
	}
	if (setup->needs_reboot || machine_awaits_reboot(setup->machine) ||
	    !machine_is_running(setup->machine)) {
		say("A reboot is needed: sudo reboot");
		say("Then 'ili-cli testcard' shows a picture, and 'ili-cli doctor' checks the panel.");
		return 0;
	}
	r = show_test_card(setup);
	if (r == 0 && setup->has_offers)
		say("What was added to the boot files takes effect at the next reboot.");
	return r;
}

static void warn_of_leftover(const char *message, void *machine)
{
	cli_warn(((struct machine *)machine)->cli, "%s", message);
}

static int run_steps(struct setup *setup)
{
	int r = resolve_draft(setup);

	leftovers_find(setup->machine->root, warn_of_leftover, setup->machine);
	if (r == 0)
		r = find_new_member(setup);
	if (r == 0)
		r = plan_boot(setup);
	if (r == 0)
		r = check_boot_files(setup);

	if (r == 0)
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
		.boards = catalog_list(machine->root, NULL, NULL),
	};
	int r = run_steps(&setup);

	board_file_destroy(setup.boards);
	config_finish(&setup.config);
	free(setup.cmdline.name);
	free(setup.cmdline.path);
	free(setup.cmdline.text);
	free(setup.cmdline.added);
	return r < 0 ? cli_fail(machine->cli, "%s", setup.error.message) : EXIT_SUCCESS;
}
