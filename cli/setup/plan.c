#include "plan.h"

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

#define BUFFER_PARAMETER "spidev.bufsiz="
#define SCREEN_PARAMETER "video=USB-1:"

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

/* Debian's images use the upstream device trees, and rewrite both boot files at each update. */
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

int setup_check_boot_files(struct setup *setup)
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

/* ---- The rest of the system ---- */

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

static void warn_of_leftover(const char *message, void *machine)
{
	cli_warn(((struct machine *)machine)->cli, "%s", message);
}

int setup_plan(struct setup *setup)
{
	int r = resolve_draft(setup);

	setup->boards = catalog_list(setup->machine->root, NULL, NULL);
	leftovers_find(setup->machine->root, warn_of_leftover, setup->machine);
	if (r == 0)
		r = find_new_member(setup);
	if (r == 0)
		r = plan_boot(setup);
	return r < 0 ? r : setup_check_boot_files(setup);
}

void setup_finish(struct setup *setup)
{
	board_file_destroy(setup->boards);
	config_finish(&setup->config);
	free(setup->cmdline.name);
	free(setup->cmdline.path);
	free(setup->cmdline.text);
	free(setup->cmdline.added);
}
