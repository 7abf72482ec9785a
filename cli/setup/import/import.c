/* Tells what kind of set-up a text is, and hands it to that importer. */
#include <string.h>
#include <sys/stat.h>

#include "config/catalog.h"
#include "file.h"
#include "importer.h"
#include "words.h"

/* A setting that only repeats the board's would keep its later corrections out. */
static void drop_repeats(struct draft *draft)
{
	if (!draft->board || !draft->board->is_installed)
		return;
	for (const struct entry *entry = draft->board->entries; entry; entry = entry->next)
		if (strcmp(entries_value(draft->entries, entry->name, ""), entry->value) == 0)
			draft_unset(draft, entry->name);
}

int import_setup(struct draft *draft, struct board_file **boards, struct old_setup setup,
                 struct error *error)
{
	struct import import = { .setup = setup, .draft = draft, .boards = boards, .error = error };
	CLEANUP(entries_destroy)
	struct entry *words = words_read(setup.name, setup.data, setup.size);
	int r = import_fbtft_device(&import, words);

	if (r == -ENOMSG)
		r = import_fbcp(&import, words);
	if (r == -ENOMSG)
		r = import_config_txt(&import);
	if (r == 0)
		drop_repeats(draft);
	return r;
}

bool import_recognises(const char *argument)
{
	return strchr(argument, '=') && (!strchr(argument, '/') || access(argument, F_OK) < 0);
}

int import_source(struct draft *draft, const char *root, const char *path, const char *line,
                  struct error *error)
{
	CLEANUP(board_file_destroy) struct board_file *boards = catalog_list(root, NULL, NULL);
	struct old_setup setup = { .name = "the argument",
		                   .root = root,
		                   .model = model_find(root) };
	AUTO_FREE char *real_path = NULL;
	AUTO_FREE char *data = NULL;
	struct stat status;
	int r;

	if (path) {
		setup.name = strcmp(path, "-") == 0 ? "/dev/stdin" : path;
		r = file_read(setup.name, BOOT_FILE_MAX, &data, &setup.size, error);
		if (r < 0)
			return r;
		if (stat(setup.name, &status) == 0 && S_ISREG(status.st_mode))
			setup.path = real_path = realpath(setup.name, NULL);
	} else {
		/* Tutorials also give an overlay and its parameters without the key. */
		bool is_bare = !strcasestr(line, "dtoverlay") && !strstr(line, "fbtft_device") &&
		               !strstr(line, "-D");

		data = text_format("%s%s", is_bare ? "dtoverlay=" : "", line);
		setup.size = strlen(data);
	}
	setup.data = data;
	return import_setup(draft, &boards, setup, error);
}
