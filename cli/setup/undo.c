/* Puts back what setup changed, and nothing else. */
#include <string.h>

#include "apply.h"
#include "file.h"
#include "system.h"

/* A backup is of no further use once the file is the same again. */
static int restore_boot_file(const char *path, const char *text, struct error *error)
{
	if (!file_holds(path, text, strlen(text))) {
		int r = file_replace(path, text, strlen(text), error);

		if (r < 0)
			return r;
		say("Took setup's changes out of %s.", path);
	}
	file_drop_copies(path, BACKUP_SUFFIX, text, strlen(text));
	return 0;
}

/* Returns how many files it changed. */
static int undo_boot_files(struct machine *machine, struct error *error)
{
	int count = 0;

	for (struct boot_file *file = machine->boot.files; file; file = file->next) {
		AUTO_FREE char *text = NULL;
		int r;

		boot_file_undo(file);
		count += boot_file_is_changed(file);
		text = boot_file_format(file);
		r = boot_file_is_changed(file) ? machine_check_boot_files(machine, error) : 0;
		if (r == 0 && file->is_editable)
			r = restore_boot_file(file->path, text, error);
		if (r < 0)
			return r;
	}
	return count;
}

static int shorten_cmdline(const struct machine *machine, const char *name, const char *words,
                           struct error *error)
{
	AUTO_FREE char *path = boot_config_neighbour(&machine->boot, name);
	AUTO_FREE char *text = NULL;
	size_t size;
	int r = file_read(path, BOOT_FILE_MAX, &text, &size, error);

	if (r < 0 || strlen(text) != size)
		return r == -ENOENT ? 0 : r;
	text_remove_words(text, words);
	return restore_boot_file(path, text, error);
}

static int disable_unit(const struct machine *machine, const char *unit, struct error *error)
{
	int r = machine_unit_is_enabled(machine, unit)
	                ? machine_systemctl(machine, "disable", unit, error)
	                : 0;

	/* Turn the panel off while tftd runs. Stop the socket, or it would restart tftd. */
	if (r == 0 && machine_is_running(machine) && strcmp(unit, SERVICE) == 0) {
		machine_run_command("power", "off", OUTPUT_HIDDEN);
		r = machine_systemctl(machine, "stop", "tftd.socket", error);
	}
	if (r == 0 && machine_is_running(machine))
		r = machine_systemctl(machine, "stop", unit, error);
	if (r == 0)
		say("Disabled %s.", unit);
	return r;
}

static int undo_entry(const struct machine *machine, const struct entry *entry, struct error *error)
{
	const char *subject;

	if ((subject = journal_subject(entry, JOURNAL_ENABLED)) != NULL)
		return disable_unit(machine, subject, error);
	if ((subject = journal_subject(entry, JOURNAL_DISABLED)) != NULL)
		return machine_systemctl(machine, "enable", subject, error);
	if ((subject = journal_subject(entry, JOURNAL_WROTE)) != NULL)
		return journal_restore_file(&machine->journal, subject, error);
	if ((subject = journal_subject(entry, JOURNAL_EXTENDED)) != NULL && machine->boot.files)
		return shorten_cmdline(machine, subject, entry->value, error);

	/* This fails for a user who has left the group since, or is gone. */
	subject = journal_subject(entry, JOURNAL_JOINED);
	if (subject && !*machine->root &&
	    program_run((const char *[]){ "gpasswd", "--delete", subject, GROUP, NULL },
	                OUTPUT_HIDDEN, NULL) == 0)
		say("Took %s out of the group " GROUP ".", subject);
	return 0;
}

/* The last change goes first. A step that fails does not hold up the others. */
static int undo_entries(const struct machine *machine, const struct entry *entry)
{
	struct error error;
	int status;

	if (!entry)
		return EXIT_SUCCESS;
	status = undo_entries(machine, entry->next);
	if (undo_entry(machine, entry, &error) < 0)
		return cli_fail(machine->cli, "%s", error.message);
	return status;
}

/* The copy of the user's configuration is made before the journal can name it. */
static void drop_unrecorded_copy(const struct machine *machine)
{
	AUTO_FREE char *path = text_format("%s" CONFIG_PATH, machine->root);
	AUTO_FREE char *text = NULL;
	size_t size;

	if (file_read(path, CONFIG_MAX_FILE, &text, &size, NULL) == 0)
		file_drop_copies(path, BACKUP_SUFFIX, text, size);
}

int setup_undo(struct machine *machine)
{
	bool has_entries = machine->journal.entries != NULL;
	bool stays_enabled = !journal_find(&machine->journal, JOURNAL_ENABLED, SERVICE);
	struct error error;
	int boot_files = undo_boot_files(machine, &error);

	if (boot_files < 0)
		return cli_fail(machine->cli, "%s", error.message);
	machine_remove_unfinished_files(machine);
	if (boot_files > 0)
		machine_ask_for_reboot(machine);
	if (undo_entries(machine, machine->journal.entries) != EXIT_SUCCESS)
		return cli_fail(machine->cli,
		                "not everything was put back; fix that and run this again");
	if (journal_erase(&machine->journal, &error) < 0)
		return cli_fail(machine->cli, "%s", error.message);

	drop_unrecorded_copy(machine);
	if (has_entries && machine_is_running(machine))
		machine_systemctl(machine, "daemon-reload", NULL, NULL);
	if (has_entries && stays_enabled && machine_is_running(machine))
		machine_systemctl(machine, "try-restart", SERVICE, NULL);
	if (boot_files > 0)
		say("The boot settings take effect after a reboot.");
	else if (!has_entries)
		say("Setup has changed nothing here, so there is nothing to undo.");
	return EXIT_SUCCESS;
}
