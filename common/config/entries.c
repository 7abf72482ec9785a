#include "entries.h"

#include <ctype.h>
#include <ini.h>
#include <limits.h>
#include <string.h>

#include "file.h"
#include "str.h"
#include "textfile.h"
#include "utf8.h"

#define MAX_ENTRIES 1024
#define ESCAPED_START "$'" /* of a value in which \xHH stands for a byte, as in the shell */

struct reader {
	struct entry **list;
	const char *name;
	char *rest;
	int line, lines_taken;
	int failure;
	struct error *error;
};

const struct entry *entries_find(const struct entry *list, const char *name)
{
	const struct entry *found = NULL;

	for (const struct entry *entry = list; entry; entry = entry->next)
		if (strcmp(entry->name, name) == 0)
			found = entry;
	return found;
}

const char *entries_value(const struct entry *list, const char *name, const char *fallback)
{
	const struct entry *entry = entries_find(list, name);

	return entry ? entry->value : fallback;
}

/* An option overrides the file, but within a file it is not clear which line is meant. */
int entries_check_repeat(const struct entry *list, const struct entry *entry, struct error *error)
{
	if (!entry->from_file)
		return 0;
	for (const struct entry *earlier = list; earlier != entry; earlier = earlier->next)
		if (strcmp(earlier->name, entry->name) == 0 &&
		    strcasecmp(earlier->value, entry->value) != 0)
			return error_set(
				error, -EINVAL,
				"%s is set twice, to \"%s\" here and to \"%s\" at %s; remove one",
				entry->name, entry->value, earlier->value, earlier->origin);
	return 0;
}

void entries_destroy(struct entry *list)
{
	while (list) {
		struct entry *entry = list;

		list = entry->next;
		free(entry->name);
		free(entry->value);
		free(entry->origin);
		free(entry);
	}
}

void entries_remove(struct entry **list, const char *name)
{
	while (*list) {
		struct entry *entry = *list;

		if (strcmp(entry->name, name) == 0) {
			*list = TAKE(entry->next);
			entries_destroy(entry);
		} else {
			list = &entry->next;
		}
	}
}

int entries_add_copy(struct entry **list, const struct entry *entry, struct error *error)
{
	CLEANUP(entries_destroy) struct entry *copy = malloc(sizeof(*copy));

	if (!copy)
		return error_no_memory(error);
	*copy = *entry;
	copy->next = NULL;
	copy->name = strdup(entry->name);
	copy->value = strdup(entry->value);
	copy->origin = strdup(entry->origin);
	if (!copy->name || !copy->value || !copy->origin)
		return error_no_memory(error);

	for (int count = 0; *list; list = &(*list)->next)
		if (++count == MAX_ENTRIES)
			return error_set(error, -E2BIG, "%s: more than %d settings", entry->origin,
			                 MAX_ENTRIES);
	*list = TAKE(copy);
	return 0;
}

int entries_replace(struct entry **list, const struct entry *entry, struct error *error)
{
	entries_remove(list, entry->name);
	return entries_add_copy(list, entry, error);
}

int entries_keep_simulated_bus(struct entry **list, struct error *error)
{
	struct entry real = { 0 };

	if (strcasecmp(entries_value(*list, "bus.type", ""), "sim") != 0 ||
	    entries_find(*list, "sim.bus"))
		return 0;
	for (const struct entry *entry = *list; entry; entry = entry->next)
		if (strcmp(entry->name, "bus.type") == 0 &&
		    strncasecmp(entry->value, "sim", strlen("sim")) != 0)
			real = *entry;
	real.name = "sim.bus";
	return real.value ? entries_add_copy(list, &real, error) : 0;
}

/* ---- Reading ---- */

static bool is_quote(char character)
{
	return character == '"' || character == '\'';
}

static char *unquote(char *text)
{
	size_t length;

	text = textfile_trim(text);
	length = strlen(text);
	if (length < 2 || !is_quote(text[0]) || text[length - 1] != text[0])
		return text;
	text[length - 1] = '\0';
	return text + 1;
}

static char *read_value(char *text)
{
	bool is_escaped =
		starts_with(text, ESCAPED_START) && text[2] && text[strlen(text) - 1] == '\'';
	char *value = unquote(text + is_escaped);
	char *kept = value;

	for (const char *next = value; *next; next++) {
		if (is_escaped && next[0] == '\\' && next[1] == 'x' &&
		    isxdigit((unsigned char)next[2]) && isxdigit((unsigned char)next[3])) {
			*kept++ = (char)strtol((char[]){ next[2], next[3], '\0' }, NULL, 16);
			next += strlen("xHH");
		} else {
			*kept++ = *next;
		}
	}
	*kept = '\0';
	return value;
}

static char *join_name(const char *section, const char *key)
{
	AUTO_FREE char *section_copy = strdup(section);
	AUTO_FREE char *key_copy = strdup(key);
	char *name;

	if (!section_copy || !key_copy ||
	    asprintf(&name, "%s.%s", unquote(section_copy), unquote(key_copy)) < 0)
		return NULL;
	for (char *letter = name; *letter; letter++)
		*letter = *letter == '-' || *letter == ' ' ? '_' : tolower((unsigned char)*letter);
	return name;
}

static int add_entry(struct entry **list, const char *section, const char *key, const char *value,
                     char *origin, bool from_file, struct error *error)
{
	AUTO_FREE char *name = join_name(section, key);
	AUTO_FREE char *value_copy = strdup(value);
	struct entry entry = { .name = name, .origin = origin, .from_file = from_file };

	if (!name || !value_copy)
		return error_no_memory(error);
	entry.value = read_value(value_copy);
	return entries_add_copy(list, &entry, error);
}

int entries_add_option(struct entry **list, const char *assignment, struct error *error)
{
	AUTO_FREE char *section = strdup(assignment);
	char *value = section;
	char *key;

	if (!section)
		return error_no_memory(error);
	key = strchr(strsep(&value, "="), '.');
	if (!key || !value)
		return error_set(error, -EINVAL,
		                 "--set %s: write SECTION.KEY=VALUE, such as panel.rotation=90",
		                 assignment);
	*key++ = '\0';
	return add_entry(list, section, key, value, "--set", false, error);
}

/* A comment starts a line or follows a blank or a quote, and is not itself inside quotes. */
static void cut_comment(char *line)
{
	char quote = 0;

	for (char *next = line; *next; next++) {
		char before = next == line ? ' ' : next[-1];
		bool starts_word = isspace((unsigned char)before);

		if (quote) {
			quote = *next == quote ? 0 : quote;
		} else if (is_quote(*next) && (starts_word || strchr("=:", before))) {
			quote = *next;
		} else if (strchr("#;", *next) && (starts_word || is_quote(before))) {
			*next = '\0';
			return;
		}
	}
}

static char *take_line(struct reader *reader)
{
	char *line = strsep(&reader->rest, "\n");

	reader->lines_taken++;
	cut_comment(line);
	return textfile_trim(line);
}

/* A list goes on after a comma at the end of a line, unless a setting or a section comes next. */
static bool goes_on(const char *line, const char *rest)
{
	return rest && *line && line[strlen(line) - 1] == ',' &&
	       !strchr("=:[", rest[strcspn(rest, "=:[#;\n")] ?: '\n');
}

static int check_line(const char *line, int length, int limit, struct error *error)
{
	const char *bracket = line[0] == '[' ? strchr(line, ']') : NULL;

	if (length > limit)
		return error_set(error, -EINVAL, "a setting can be %d characters long at most",
		                 limit);

	/* inih would drop it without a word. */
	if (bracket && bracket[1] && !strchr("#;", bracket[1]))
		return error_set(
			error, -EINVAL,
			"a section's name stands alone; move what follows it to the next line");
	return 0;
}

/* inih would take an indented line for more of the last value, and a long comment for two lines. */
static char *read_line(char *buffer, int capacity, void *data)
{
	struct reader *reader = data;
	const int line_end = sizeof("\r\n");
	int length;

	if (reader->failure || !reader->rest)
		return NULL;

	/*
	 * inih counts lines by our calls, so those that were joined to the last are given as empty.
	 */
	if (++reader->line <= reader->lines_taken) {
		*buffer = '\0';
		return buffer;
	}
	length = snprintf(buffer, capacity, "%s", take_line(reader));
	while (length < capacity && goes_on(buffer, reader->rest))
		length += snprintf(buffer + length, capacity - length, "%s", take_line(reader));
	reader->failure = check_line(buffer, length, capacity - line_end, reader->error);
	if (!reader->failure)
		return buffer;
	error_prepend(reader->error, "%s:%d: ", reader->name, reader->line);
	return NULL;
}

static int take_setting(void *data, const char *section, const char *key, const char *value)
{
	struct reader *reader = data;
	char origin[PATH_MAX];

	snprintf(origin, sizeof(origin), "%s:%d", reader->name, reader->line);
	if (*section)
		reader->failure =
			add_entry(reader->list, section, key, value, origin, true, reader->error);
	else
		reader->failure = error_set(
			reader->error, -EINVAL,
			"%s: \"%s\" must stand below a section's name, such as [panel] or [bus]",
			origin, key);
	return true;
}

int entries_add_text(struct entry **list, const char *name, const char *data, size_t size,
                     struct error *error)
{
	AUTO_FREE char *text = NULL;
	struct reader reader = { .list = list, .name = name, .error = error };
	int r = textfile_decode(data, size, &text, error);

	if (r < 0)
		return error_wrap(error, r, "%s ", name);
	textfile_simplify(text);
	reader.rest = text;

#ifdef HAVE_INI_MAX_LINE
	ini_max_line = 2 * PATH_MAX;
#endif
	r = ini_parse_stream(read_line, &reader, take_setting, &reader);
	if (r > 0)
		return error_set(error, -EINVAL,
		                 "%s:%d: this is not a [section], a key = value or a # comment",
		                 name, r);
	return r < 0 ? error_no_memory(error) : reader.failure;
}

int entries_add_file(struct entry **list, const char *path, struct error *error)
{
	AUTO_FREE char *data = NULL;
	size_t size;
	int r = file_read(path, CONFIG_MAX_FILE, &data, &size, error);

	return r < 0 ? r : entries_add_text(list, path, data, size, error);
}

/* ---- Writing ---- */

/* Whether the reader leaves every byte of a text alone when it stands in double quotes. */
static bool survives_in_quotes(const char *text)
{
	AUTO_FREE char *simple = strdup(text);

	for (const char *next = text; *next; next++)
		if (iscntrl((unsigned char)*next) || *next == '"')
			return false;
	if (simple)
		textfile_simplify(simple);

	/* inih ends a value at a semicolon after a blank, even in quotes. */
	return simple && strcmp(simple, text) == 0 && utf8_is_valid(text, strlen(text)) &&
	       !strstr(text, " ;");
}

static void write_value(FILE *out, const char *value)
{
	if (survives_in_quotes(value)) {
		bool is_plain = !*value || !(strpbrk(value, "#;'") || *value == ' ' ||
		                             strchr(" ,", value[strlen(value) - 1]));

		fprintf(out, is_plain ? "%s" : "\"%s\"", value);
		return;
	}
	fputs(ESCAPED_START, out);
	for (const unsigned char *byte = (const unsigned char *)value; *byte; byte++)
		fprintf(out,
		        *byte >= ' ' && *byte <= '~' && !strchr("#;\"'\\", *byte) ? "%c"
		                                                                  : "\\x%02X",
		        *byte);
	fputc('\'', out);
}

void entries_write(FILE *out, const struct entry *list, bool board_as_comments)
{
	static const char *const sections[] = { "panel",   "bus",  "backlight", "touch",
		                                "buttons", "keys", "sim" };

	for (size_t i = 0; i < ARRAY_SIZE(sections); i++) {
		size_t length = strlen(sections[i]);
		int count = 0;

		for (const struct entry *entry = list; entry; entry = entry->next) {
			if (strncmp(entry->name, sections[i], length) != 0 ||
			    entry->name[length] != '.')
				continue;
			if (count++ == 0)
				fprintf(out, "\n[%s]\n", sections[i]);
			fprintf(out, "%s%s = ", entry->from_board && board_as_comments ? "#" : "",
			        entry->name + length + 1);
			write_value(out, entry->value);
			fputc('\n', out);
		}
	}
}
