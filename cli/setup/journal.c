#include "journal.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "boot_file.h"
#include "file.h"
#include "str.h"
#include "system.h"

#define FILE_NAME "setup.journal"
#define HEADER "# What 'ili-cli setup --undo' puts back. Format 1.\n"
#define EDITED_SUFFIX "before-undo"
#define HASH_SIZE 17

static char *path_of(const struct journal *journal, const char *name)
{
	return text_format("%s%s%s", journal->root, *name == '/' ? "" : CONFIG_FOLDER "/", name);
}

static int add(struct journal *journal, char *name, const char *value, struct error *error)
{
	struct entry entry = { .name = name, .value = (char *)value, .origin = FILE_NAME };

	return entries_replace(&journal->entries, &entry, error);
}

int journal_open(struct journal *journal, const char *root, struct error *error)
{
	AUTO_FREE char *path = NULL;
	AUTO_FREE char *text = NULL;
	size_t size;
	int r;

	journal->root = root;
	path = path_of(journal, FILE_NAME);
	r = file_read(path, CONFIG_MAX_FILE, &text, &size, error);
	if (r < 0)
		return r == -ENOENT ? 0 : r;
	if (!starts_with(text, HEADER))
		return error_set(
			error, -EINVAL,
			"%s is not one that this ili-cli wrote; remove it to go on, but --undo will then put back only config.txt",
			path);
	for (char *rest = text + strlen(HEADER), *value; r == 0 && (value = strsep(&rest, "\n"));) {
		char *name = strsep(&value, "\t");

		if (value)
			r = add(journal, name, value, error);
	}
	return r;
}

void journal_close(struct journal *journal)
{
	entries_destroy(TAKE(journal->entries));
}

const char *journal_find(const struct journal *journal, const char *kind, const char *subject)
{
	AUTO_FREE char *name = text_format("%s %s", kind, subject);

	return entries_value(journal->entries, name, NULL);
}

const char *journal_subject(const struct entry *entry, const char *kind)
{
	size_t length = strlen(kind);

	return strncmp(entry->name, kind, length) == 0 && entry->name[length] == ' '
	               ? entry->name + length + 1
	               : NULL;
}

static int make_folder_of(const char *path, struct error *error)
{
	AUTO_FREE char *folder = or_exit(strndup(path, strrchr(path, '/') - path));
	mode_t mask = umask(022);
	int r = mkdir(folder, 0755) < 0 ? negative_errno() : 0;

	umask(mask);
	if (r < 0 && r != -EEXIST)
		return error_set(error, r, "cannot make %s: %s", folder, strerror(-r));
	return 0;
}

int journal_record(struct journal *journal, const char *kind, const char *subject,
                   const char *value, struct error *error)
{
	AUTO_FREE char *name = text_format("%s %s", kind, subject);
	AUTO_FREE char *path = path_of(journal, FILE_NAME);
	AUTO_FREE char *text = or_exit(strdup(HEADER));
	int r = add(journal, name, value, error);

	if (r == 0)
		r = make_folder_of(path, error);
	if (r < 0)
		return r;
	for (const struct entry *entry = journal->entries; entry; entry = entry->next) {
		AUTO_FREE char *earlier = text;

		text = text_format("%s%s\t%s\n", earlier, entry->name, entry->value);
	}
	return file_replace(path, text, strlen(text), error);
}

int journal_erase(struct journal *journal, struct error *error)
{
	AUTO_FREE char *path = path_of(journal, FILE_NAME);

	entries_destroy(TAKE(journal->entries));
	if (unlink(path) < 0 && errno != ENOENT)
		return error_set(error, negative_errno(), "cannot remove %s: %m", path);
	return 0;
}

/* ---- Files ---- */

/* FNV-1a, which is enough to tell whether a person has edited a file. */
static void hash(const char *data, size_t size, char text[HASH_SIZE])
{
	uint64_t value = 0xCBF29CE484222325;

	for (size_t i = 0; i < size; i++)
		value = (value ^ (uint8_t)data[i]) * 0x100000001B3;
	snprintf(text, HASH_SIZE, "%016" PRIx64, value);
}

static bool is_link(const char *path)
{
	struct stat status;

	return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

static int move(const char *source, const char *target, struct error *error)
{
	if (rename(source, target) < 0)
		return error_set(error, negative_errno(), "cannot rename %s: %m", source);
	return 0;
}

/* Copies a file aside unless it is missing or just as setup wrote it; *copy is then left NULL. */
static int keep_users_file(const struct journal *journal, const char *name, const char *suffix,
                           char **copy, struct error *error)
{
	AUTO_FREE char *path = path_of(journal, name);
	AUTO_FREE char *data = NULL;
	char present[HASH_SIZE];
	size_t size;
	int r = file_read(path, CONFIG_MAX_FILE, &data, &size, error);

	if (r < 0)
		return r == -ENOENT ? 0 : r;
	hash(data, size, present);
	if (strcmp(present, journal_find(journal, JOURNAL_WROTE, name) ?: "") == 0)
		return 0;
	r = file_keep_copy(path, suffix, data, size, copy, error);
	if (r == 0)
		say("Kept your %s as %s.", name, *copy);
	return r;
}

int journal_write_file(struct journal *journal, const char *name, const char *data, size_t size,
                       struct error *error)
{
	AUTO_FREE char *path = path_of(journal, name);
	AUTO_FREE char *copy = NULL;
	char written[HASH_SIZE];
	int r;

	if (file_holds(path, data, size))
		return 0;
	hash(data, size, written);
	r = keep_users_file(journal, name, BACKUP_SUFFIX, &copy, error);
	if (r == 0 && copy && !journal_find(journal, JOURNAL_WROTE, name))
		r = journal_record(journal, JOURNAL_REPLACED, name, basename(copy), error);
	if (r == 0)
		r = journal_record(journal, JOURNAL_WROTE, name, written, error);

	/* A link is set aside whole, as it may lead to a file that is not ours to change. */
	if (r == 0 && copy && is_link(path))
		r = move(path, copy, error);
	if (r == 0)
		r = make_folder_of(path, error);
	if (r == 0)
		r = file_replace(path, data, size, error);
	if (r == 0)
		say("Wrote %s.", path);
	return r;
}

int journal_restore_file(const struct journal *journal, const char *name, struct error *error)
{
	const char *former = journal_find(journal, JOURNAL_REPLACED, name);
	AUTO_FREE char *path = path_of(journal, name);
	AUTO_FREE char *former_path =
		former ? text_format("%.*s%s", (int)(basename(path) - path), path, former) : NULL;
	AUTO_FREE char *copy = NULL;
	AUTO_FREE char *data = NULL;
	size_t size = 0;
	int r = former ? file_read(former_path, CONFIG_MAX_FILE, &data, &size, error) : 0;

	if (r == -ENOENT) {
		say("Left %s as it is, since its copy %s is gone.", path, former);
		return 0;
	}

	/* A run that was cut short may have recorded the file, and yet not have replaced it. */
	if (r == 0 && !(former && file_holds(path, data, size)))
		r = keep_users_file(journal, name, EDITED_SUFFIX, &copy, error);
	if (r == 0 && former)
		r = is_link(former_path) ? move(former_path, path, error)
		                         : file_replace(path, data, size, error);
	if (r < 0)
		return r;
	unlink(former ? former_path : path);
	say(former ? "Put back %s." : "Removed %s.", path);
	return 0;
}
