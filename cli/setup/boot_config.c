#include "boot_config.h"

#include <ctype.h>
#include <mntent.h>
#include <string.h>

#include "file.h"
#include "str.h"
#include "system.h"
#include "textfile.h"

#define BLANKS " \t"
#define QUOTES "\"'"
#define MOST_INCLUDES 64
#define MOST_DIRECTIVES 8192

enum filter_result {
	FAILS,
	MAY_PASS,
	PASSES,
};

/* Filters of one kind replace each other, and those of different kinds must all pass. */
struct scan {
	struct boot_config *config;
	enum filter_result model, others;
	int includes;
	struct error *error;
};

static int scan_file(struct scan *scan, struct boot_file *file);

static void apply_filter(struct scan *scan, char *filter)
{
	const struct model *model = scan->config->model;
	char *end = strchr(filter, ']');

	if (end)
		end[1] = '\0';
	scan->config->ends_filtered = strcasecmp(filter, "[all]") != 0;
	if (!scan->config->ends_filtered)
		scan->model = scan->others = PASSES;
	else if (strcasecmp(filter, "[none]") == 0 || strcasecmp(filter, "[tryboot]") == 0)
		scan->others = FAILS;
	else if (strncasecmp(filter, "[pi", 3) != 0 && strncasecmp(filter, "[cm", 3) != 0)
		scan->others = MIN(scan->others, MAY_PASS);
	else if (!model)
		scan->model = MAY_PASS;
	else
		scan->model = strcasestr(model->filters, filter) ? PASSES : FAILS;
}

static int read_file(const char *path, struct boot_file **file, struct error *error)
{
	AUTO_FREE char *data = NULL;
	size_t size;
	int r = file_read(path, BOOT_FILE_MAX, &data, &size, error);

	return r < 0 ? r : boot_file_parse(path, data, size, file, error);
}

/* The firmware passes over a file that is missing. */
static int include(struct scan *scan, const char *name)
{
	AUTO_FREE char *path = boot_config_neighbour(scan->config, name);
	struct boot_file **link = &scan->config->files;
	int r;

	if (++scan->includes > MOST_INCLUDES)
		return error_set(scan->error, -ELOOP,
		                 "%s is included again and again; does it include itself?", path);
	while (*link && strcmp((*link)->path, path) != 0)
		link = &(*link)->next;
	if (*link && scan->config->ignores_filters)
		return 0;
	r = *link ? 0 : read_file(path, link, scan->error);
	if (r < 0)
		return r == -ENOENT ? 0 : r;
	return scan_file(scan, *link);
}

/* Copies what the firmware reads of a line, without a comment or the blanks around it. */
static void read_content(const char *line, char content[BOOT_WORD_SIZE],
                         struct directive *directive)
{
	AUTO_FREE char *copy = or_exit(strdup(line));
	char *text;

	textfile_simplify(copy);
	directive->is_loose = strcmp(copy, line) != 0;
	copy[strcspn(copy, "#\x1A")] = '\0';
	text = textfile_trim(copy);
	directive->is_cut = text - copy + strlen(text) > BOOT_LINE_LIMIT;
	if (directive->is_cut) {
		bool ends_whole = copy[BOOT_LINE_LIMIT] == ',';

		/* Half a parameter is of no use. */
		copy[BOOT_LINE_LIMIT] = '\0';
		if (text > copy + BOOT_LINE_LIMIT)
			text = copy + BOOT_LINE_LIMIT;
		if (!ends_whole && strchr(text, ','))
			*strrchr(text, ',') = '\0';
	}
	snprintf(content, BOOT_WORD_SIZE, "%s", text);
}

static void remove_all(char *text, const char *characters)
{
	char *kept = text;

	for (; *text; text++)
		if (!strchr(characters, *text))
			*kept++ = *text;
	*kept = '\0';
}

static int add_directive(struct scan *scan, char *content, struct directive directive)
{
	static const char *const long_names[][2] = { { "device_tree_overlay", "dtoverlay" },
		                                     { "device_tree_param", "dtparam" } };
	struct boot_config *config = scan->config;
	char *value = content;

	if (config->count == MOST_DIRECTIVES)
		return error_set(scan->error, -E2BIG, "%s has more than %d settings",
		                 directive.file->path, MOST_DIRECTIVES);
	directive.is_loose |= strpbrk(content, BLANKS QUOTES) != NULL;
	remove_all(content, BLANKS QUOTES);
	strsep(&value, "=");
	for (size_t i = 0; content[i]; i++) {
		directive.key[i] = tolower((unsigned char)content[i]);
		directive.is_loose |= directive.key[i] != content[i];
	}
	for (size_t i = 0; i < ARRAY_SIZE(long_names); i++)
		if (directive_is(&directive, long_names[i][0]))
			snprintf(directive.key, sizeof(directive.key), "%s", long_names[i][1]);
	snprintf(directive.value, sizeof(directive.value), "%s", value);
	directive.is_certain = scan->model == PASSES && scan->others == PASSES;

	/* The array doubles each time that it is full. */
	if ((config->count & (config->count - 1)) == 0)
		config->directives = or_exit(reallocarray(
			config->directives, MAX(2 * config->count, 1), sizeof(directive)));
	config->directives[config->count++] = directive;
	return 0;
}

static int scan_file(struct scan *scan, struct boot_file *file)
{
	const size_t keyword = strlen("include");
	int number = 0;
	int r = 0;

	for (struct boot_line *line = file->lines; line && r == 0; line = line->next) {
		struct directive directive = { .file = file, .line = line, .number = ++number };
		char content[BOOT_WORD_SIZE];
		bool is_include;

		read_content(line->text, content, &directive);
		is_include = strncasecmp(content, "include", keyword) == 0 &&
		             isblank((unsigned char)content[keyword]);
		if (*content == '[')
			apply_filter(scan, content);
		else if (MIN(scan->model, scan->others) == FAILS && !scan->config->ignores_filters)
			continue;
		else if (is_include && scan->config->follows_includes)
			r = include(scan, textfile_trim(content + keyword));
		else if (strchr(content, '='))
			r = add_directive(scan, content, directive);
	}
	return r;
}

int boot_config_scan(struct boot_config *config, struct error *error)
{
	struct scan scan = { .config = config, .model = PASSES, .others = PASSES, .error = error };

	config->count = 0;
	config->ends_filtered = false;
	return scan_file(&scan, config->files);
}

int boot_config_load(struct boot_config *config, const char *path, struct error *error)
{
	int r = read_file(path, &config->files, error);

	config->follows_includes = true;
	return r < 0 ? r : boot_config_scan(config, error);
}

int boot_config_parse(struct boot_config *config, const char *name, const char *data, size_t size,
                      struct error *error)
{
	int r = boot_file_parse(name, data, size, &config->files, error);

	return r < 0 ? r : boot_config_scan(config, error);
}

void boot_config_finish(struct boot_config *config)
{
	boot_file_destroy(TAKE(config->files));
	free(TAKE(config->directives));
	config->count = 0;
}

bool directive_is(const struct directive *directive, const char *key)
{
	return strcmp(directive->key, key) == 0;
}

const char *boot_config_value(const struct boot_config *config, const char *key)
{
	for (size_t i = config->count; i-- > 0;)
		if (directive_is(&config->directives[i], key))
			return config->directives[i].value;
	return NULL;
}

char *directive_explain_cut(const struct directive *directive)
{
	AUTO_FREE char *text = or_exit(strdup(directive->line->text));
	char *lost;

	textfile_simplify(text);
	text[strcspn(text, "#")] = '\0';
	lost = memrchr(text, ',', MIN(strlen(text), BOOT_LINE_LIMIT + 1));
	lost = lost ? lost + 1 : text + MIN(strlen(text), BOOT_LINE_LIMIT);
	return text_format(
		"%s:%d: the firmware cuts a line at %d characters, so \"%s\" is lost; move that to a dtparam= line below",
		directive->file->path, directive->number, BOOT_LINE_LIMIT, textfile_trim(lost));
}

/* ---- Where it is ---- */

/* Since Bookworm, /boot/config.txt is only a note that points to /boot/firmware. */
static bool is_note(const char *path)
{
	AUTO_FREE char *text = NULL;
	size_t size;

	return file_read(path, BOOT_FILE_MAX, &text, &size, NULL) == 0 &&
	       starts_with(text, "DO NOT EDIT THIS FILE");
}

/* Whether fstab puts a file system on this folder, and yet the folder is empty. */
static bool awaits_mount(const char *root, const char *folder)
{
	AUTO_FREE char *table_path = text_format("%s/etc/fstab", root);
	AUTO_FREE char *path = text_format("%s%s", root, folder);
	AUTO_FCLOSE FILE *table = fopen(table_path, "re");

	for (const struct mntent *entry; table && (entry = getmntent(table));)
		if (strcmp(entry->mnt_dir, folder) == 0)
			return folder_is_empty(path);
	return false;
}

int boot_config_locate(const char *root, char **path, struct error *error)
{
	static const char *const folders[] = { "/boot/firmware", "/boot" };
	const char *unmounted = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(folders) && !unmounted; i++) {
		AUTO_FREE char *place = text_format("%s%s/config.txt", root, folders[i]);

		if (is_note(place)) {
			unmounted = folders[0];
		} else if (access(place, F_OK) == 0) {
			*path = TAKE(place);
			return 0;
		} else if (awaits_mount(root, folders[i])) {
			unmounted = folders[i];
		}
	}
	if (!unmounted)
		return 0;
	return error_set(
		error, -ENOENT,
		"the boot partition is not mounted, so nothing was changed; mount the card's first partition, often called bootfs, at %s%s and run this again",
		root, unmounted);
}

char *boot_config_neighbour(const struct boot_config *config, const char *name)
{
	const char *path = config->files->path;
	const char *slash = strrchr(path, '/');

	return text_format("%.*s%s", slash ? (int)(slash + 1 - path) : 0, path,
	                   name + strspn(name, "/"));
}
