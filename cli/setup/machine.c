#include "machine.h"

#include <string.h>

#include "file.h"
#include "protocol.h"

#define REBOOT_MARK "/run/tftd-setup-awaits-reboot"

int machine_open(struct machine *machine, struct error *error)
{
	AUTO_FREE char *etc = text_format("%s/etc/", machine->root);
	AUTO_FREE char *path = NULL;
	int r;

	if (access(etc, F_OK) < 0)
		return error_set(
			error, -ENOENT,
			"there is no folder %s, so nothing was changed; --root takes the card's second partition, often called rootfs, with the first mounted at boot/firmware in it",
			etc);
	machine->boot.model = model_find(machine->root);
	r = boot_config_locate(machine->root, &path, error);
	if (r == 0 && path)
		r = boot_config_load(&machine->boot, path, error);
	return r < 0 ? r : journal_open(&machine->journal, machine->root, error);
}

void machine_close(struct machine *machine)
{
	boot_config_finish(&machine->boot);
	journal_close(&machine->journal);
}

bool machine_is_running(const struct machine *machine)
{
	return !*machine->root && access("/run/systemd/system", F_OK) == 0;
}

static int run_systemctl(const struct machine *machine, const char *verb, const char *unit,
                         enum program_output output, struct error *error)
{
	AUTO_FREE char *root = *machine->root ? text_format("--root=%s", machine->root) : NULL;
	int r = program_run((const char *[]){ "systemctl", "--quiet", verb, unit, root, NULL },
	                    output, error);

	return r < 0 ? error_wrap(error, r, "cannot %s %s: ", verb, unit ?: "systemd") : 0;
}

int machine_systemctl(const struct machine *machine, const char *verb, const char *unit,
                      struct error *error)
{
	return run_systemctl(machine, verb, unit, OUTPUT_ERRORS_ONLY, error);
}

bool machine_unit_is_enabled(const struct machine *machine, const char *unit)
{
	return run_systemctl(machine, "is-enabled", unit, OUTPUT_HIDDEN, NULL) == 0;
}

bool machine_run_command(const char *command, const char *argument, enum program_output output)
{
	AUTO_FREE char *self = or_exit(realpath("/proc/self/exe", NULL) ?: strdup("ili-cli"));
	const char *words[] = { self, "--socket", PROTOCOL_SOCKET, command, argument, NULL };

	return program_run(words, output, NULL) == 0;
}

int machine_check_boot_files(const struct machine *machine, struct error *error)
{
	for (const struct boot_file *file = machine->boot.files; file; file = file->next)
		if (!file->is_editable &&
		    (file == machine->boot.files || boot_file_is_changed(file)))
			return error_set(
				error, -EILSEQ,
				"%s is saved as UTF-16 or UTF-32, which the Pi's firmware cannot read; save it as UTF-8",
				file->path);
	return 0;
}

void machine_remove_unfinished_files(const struct machine *machine)
{
	AUTO_FREE char *journal = text_format("%s" CONFIG_FOLDER "/setup.journal", machine->root);

	file_remove_unfinished(journal);
	for (const struct boot_file *file = machine->boot.files; file; file = file->next)
		file_remove_unfinished(file->path);
	for (const struct entry *entry = machine->journal.entries; entry; entry = entry->next) {
		const char *written = journal_subject(entry, JOURNAL_WROTE);
		const char *extended = journal_subject(entry, JOURNAL_EXTENDED);
		AUTO_FREE char *path = NULL;

		if (written && *written == '/')
			path = text_format("%s%s", machine->root, written);
		else if (extended && machine->boot.files)
			path = boot_config_neighbour(&machine->boot, extended);
		if (path)
			file_remove_unfinished(path);
	}
}

void machine_ask_for_reboot(const struct machine *machine)
{
	if (machine_is_running(machine))
		file_replace(REBOOT_MARK, "", 0, NULL);
}

bool machine_awaits_reboot(const struct machine *machine)
{
	return machine_is_running(machine) && access(REBOOT_MARK, F_OK) == 0;
}
