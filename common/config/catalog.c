#include "catalog.h"

#include <dirent.h>
#include <libgen.h>
#include <string.h>

#include "str.h"

#define MOST_SUGGESTIONS 8

enum {
	FOLDER_VARIABLE,
	FOLDER_USER,
	FOLDER_SHIPPED,
	FOLDER_COUNT
};

struct search {
	const char *only; /* a board's name, to leave all other files unread; or NULL */
	catalog_error_handler *on_error;
	const void *data;
	struct board_file *boards;
	int earlier_count; /* of the boards from earlier folders, which hide those of like names */
};

/* Looks beside the program first, so that a build folder and a moved installation use their own. */
static void find_shipped_folder(char path[PATH_MAX])
{
	static const char *const neighbours[] = { "share/tftd/boards", "shipped-boards" };
	AUTO_FREE char *self = realpath("/proc/self/exe", NULL);
	const char *prefix = self ? dirname(dirname(self)) : NULL;

	for (size_t i = 0; prefix && i < ARRAY_SIZE(neighbours); i++) {
		snprintf(path, PATH_MAX, "%s/%s", prefix, neighbours[i]);
		if (access(path, X_OK) == 0)
			return;
	}
	snprintf(path, PATH_MAX, "%s", BOARDS_FOLDER);
}

static int is_board_file(const struct dirent *file)
{
	const char *suffix = strrchr(file->d_name, '.');

	return file->d_name[0] != '.' && suffix && strcasecmp(suffix, BOARD_FILE_SUFFIX) == 0;
}

/* Compares without the suffix, so that a board comes before its variants. */
static int compare_names(const struct dirent **first, const struct dirent **second)
{
	size_t first_length = strlen((*first)->d_name) - strlen(BOARD_FILE_SUFFIX);
	size_t second_length = strlen((*second)->d_name) - strlen(BOARD_FILE_SUFFIX);

	return strncmp((*first)->d_name, (*second)->d_name, MIN(first_length, second_length))
	               ?: (int)first_length - (int)second_length;
}

static void search_file(struct search *search, const char *folder, const char *file,
                        bool is_installed)
{
	struct board_file **end = &search->boards;
	char name[NAME_MAX + 1];
	AUTO_FREE char *path = NULL;
	struct error error;

	snprintf(name, sizeof(name), "%.*s", (int)(strrchr(file, '.') - file), file);
	if (search->only && !board_names_equal(name, search->only))
		return;
	for (int i = 0; *end; end = &(*end)->next, i++)
		if (i < search->earlier_count && board_names_equal((*end)->name, name))
			return;
	if (asprintf(&path, "%s/%s", folder, file) < 0)
		path = NULL;
	else if (board_file_load(path, end, &error) == 0)
		(*end)->is_installed = is_installed;
	else if (search->on_error)
		search->on_error(error.message, search->data);
}

static struct board_file *search_folders(const char *root, struct search search)
{
	char folders[FOLDER_COUNT][PATH_MAX];

	snprintf(folders[FOLDER_VARIABLE], PATH_MAX, "%s", getenv("TFTD_BOARDS") ?: "");
	snprintf(folders[FOLDER_USER], PATH_MAX, "%s" CATALOG_USER_FOLDER, root);
	find_shipped_folder(folders[FOLDER_SHIPPED]);

	for (int i = 0; i < FOLDER_COUNT; i++) {
		AUTO_FREE struct dirent **files = NULL;
		int count = scandir(folders[i], &files, is_board_file, compare_names);

		search.earlier_count = 0;
		for (const struct board_file *board = search.boards; board; board = board->next)
			search.earlier_count++;
		for (int j = 0; j < count; j++) {
			search_file(&search, folders[i], files[j]->d_name, i != FOLDER_VARIABLE);
			free(files[j]);
		}
	}
	return search.boards;
}

struct board_file *catalog_list(const char *root, catalog_error_handler *on_error, const void *data)
{
	return search_folders(root, (struct search){ .on_error = on_error, .data = data });
}

static int explain_unknown(const struct board_file *boards, const char *name, struct error *error)
{
	const char *nearest = board_file_nearest(boards, name);
	char matches[ERROR_MAX] = "";
	int count = 0;

	if (!boards)
		return error_set(error, -ENOENT,
		                 "there are no board files in " BOARDS_FOLDER
		                 "; install tftd again");
	for (const struct board_file *board = boards; board; board = board->next) {
		if (!board_file_may_be_meant(board, name))
			continue;
		str_append(matches, sizeof(matches), ", ", "%s", board->name);
		count++;
	}
	if (count > MOST_SUGGESTIONS)
		return error_set(error, -ENOENT,
		                 "\"%s\" fits %d boards; 'ili-cli boards' lists them", name, count);
	if (count > 0)
		return error_set(error, -ENOENT, "no board is called \"%s\"; did you mean %s%s?",
		                 name, count > 1 ? "one of " : "", matches);
	if (nearest)
		return error_set(error, -ENOENT, "no board is called \"%s\"; did you mean \"%s\"?",
		                 name, nearest);
	return error_set(error, -ENOENT, "no board is called \"%s\"; 'ili-cli boards' lists them",
	                 name);
}

static void keep_error(const char *message, const void *data)
{
	error_format((struct error *)data, "%s", message);
}

int catalog_load(const char *root, const char *folder, const char *name, struct board_file **board,
                 struct error *error)
{
	CLEANUP(board_file_destroy) struct board_file *boards = NULL;
	struct board_file **found = NULL;
	struct error file_error = { "" };
	char path[PATH_MAX];

	if (strchr(name, '/')) {
		snprintf(path, sizeof(path), "%s%s", *name == '/' ? "" : folder, name);
		return board_file_load(path, board, error);
	}

	/* A broken file matters only to those who ask for it. */
	boards = search_folders(
		root, (struct search){ .only = name, .on_error = keep_error, .data = &file_error });
	if (*file_error.message)
		return error_set(error, -EINVAL, "%s", file_error.message);
	if (!boards)
		boards = catalog_list(root, NULL, NULL);

	for (struct board_file **link = &boards; *link; link = &(*link)->next)
		if (strcmp((*link)->name, name) == 0 ||
		    (!found && board_file_has_name(*link, name)))
			found = link;
	if (!found)
		return explain_unknown(boards, name, error);
	*board = *found;
	*found = TAKE((*board)->next);
	return 0;
}
