#include "boot_file.h"

#include <assert.h>
#include <string.h>

#include "str.h"
#include "system.h"
#include "textfile.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define BLANKS " \t"

#define TURNED_OFF "# tftd turned off: "
#define ADDED "# tftd added \""
#define ENDED "# tftd ended the line above"

static struct boot_line *link_line(struct boot_line **link, char *text, const char *end)
{
	struct boot_line *line = or_exit(malloc(sizeof(*line)));

	*line = (struct boot_line){ .next = *link, .text = or_exit(text), .end = end };
	*link = line;
	return line;
}

static void unlink_line(struct boot_line **link)
{
	struct boot_line *line = *link;

	*link = line->next;
	free(line->text);
	free(line);
}

/* The line that a comment of setup's announces, or NULL if the user has changed or removed it. */
static struct boot_line *find_announced(const struct boot_line *comment)
{
	const char *text = after_prefix(comment->text, ADDED);
	size_t length = text ? strcspn(text, "\"") : 0;

	for (struct boot_line *line = comment->next; length && line; line = line->next) {
		const char *found = after_prefix(line->text, TURNED_OFF) ?: line->text;

		if (after_prefix(line->text, ADDED))
			break;
		if (strncmp(found, text, length) == 0 &&
		    !found[length + strspn(found + length, BLANKS)])
			return line;
		if (line->text[strspn(line->text, BLANKS)] == '[')
			break;
	}
	return NULL;
}

static void split_lines(struct boot_file *file, const char *text)
{
	struct boot_line **link = &file->lines;

	while (*text) {
		size_t length = strcspn(text, "\r\n");
		const char *end = "";

		if (text[length] == '\r')
			end = text[length + 1] == '\n' ? "\r\n" : "\r";
		else if (text[length] == '\n')
			end = "\n";
		link = &link_line(link, strndup(text, length), end)->next;
		text += length + strlen(end);
	}
	for (const struct boot_line *line = file->lines; line; line = line->next) {
		struct boot_line *announced = find_announced(line);

		if (announced)
			announced->is_added = true;
	}
}

/* The file becomes the owner of text. */
static struct boot_file *create(const char *path, char *text)
{
	struct boot_file *file = or_exit(malloc(sizeof(*file)));
	const char *after_mark = after_prefix(or_exit(text), BYTE_ORDER_MARK);

	*file = (struct boot_file){
		.path = or_exit(strdup(path)),
		.original = text,
		.has_byte_order_mark = after_mark != NULL,
	};
	split_lines(file, after_mark ?: text);
	return file;
}

int boot_file_parse(const char *path, const char *data, size_t size, struct boot_file **file,
                    struct error *error)
{
	bool is_editable = !memchr(data, '\0', size);
	char *converted = NULL;
	int r = is_editable ? 0 : textfile_decode(data, size, &converted, error);

	if (r < 0)
		return error_wrap(error, r, "%s ", path);
	*file = create(path, is_editable ? strndup(data, size) : converted);
	(*file)->is_editable = is_editable;
	return 0;
}

void boot_file_destroy(struct boot_file *file)
{
	while (file) {
		struct boot_file *next = file->next;

		while (file->lines)
			unlink_line(&file->lines);
		free(file->path);
		free(file->original);
		free(file);
		file = next;
	}
}

char *boot_file_format(const struct boot_file *file)
{
	char *text = NULL;
	size_t size;
	FILE *stream = or_exit(open_memstream(&text, &size));

	if (file->has_byte_order_mark)
		fputs(BYTE_ORDER_MARK, stream);
	for (const struct boot_line *line = file->lines; line; line = line->next)
		fprintf(stream, "%s%s", line->text, line->end);
	return or_exit(fclose(stream) == 0 ? text : NULL);
}

bool boot_file_is_changed(const struct boot_file *file)
{
	AUTO_FREE char *text = boot_file_format(file);

	return strcmp(text, file->original) != 0;
}

/* ---- Edits ---- */

bool boot_line_is_turned_off(const struct boot_line *line)
{
	return after_prefix(line->text, TURNED_OFF) != NULL;
}

void boot_file_turn_off(struct boot_line *line)
{
	AUTO_FREE char *text = line->text;

	line->text = text_format(TURNED_OFF "%s", text);
}

/* A new line ends as its neighbour does, or else as the file's first. */
static const char *end_for(const struct boot_file *file, const struct boot_line *neighbour)
{
	if (neighbour && *neighbour->end)
		return neighbour->end;
	return file->lines && *file->lines->end ? file->lines->end : "\n";
}

void boot_file_insert(struct boot_file *file, struct boot_line *after, const char *text,
                      const char *reason)
{
	const char *end = end_for(file, after);
	struct boot_line *comment;

	assert(*text && !strpbrk(text, "\"\r\n"));
	if (after && !*after->end) {
		after->end = end;
		after = link_line(&after->next, strdup(ENDED), end);
	}
	comment = link_line(after ? &after->next : &file->lines,
	                    text_format(ADDED "%s\": %s", text, reason), end);
	link_line(&comment->next, strdup(text), end)->is_added = true;
}

void boot_file_append(struct boot_file *file, const char *text, const char *reason)
{
	struct boot_line *last = file->lines;

	while (last && last->next)
		last = last->next;
	boot_file_insert(file, last, text, reason);
}

void boot_file_remove(struct boot_file *file, struct boot_line *line)
{
	struct boot_line **link = &file->lines;

	assert(line->is_added);
	while (*link) {
		bool is_last = *link == line;

		if (is_last || find_announced(*link) == line)
			unlink_line(link);
		else
			link = &(*link)->next;
		if (is_last)
			return;
	}
}

/* ---- Taking them back ---- */

static const char *content_of(const struct boot_line *line)
{
	return line->text + strspn(line->text, BLANKS);
}

static bool is_filter(const struct boot_line *line)
{
	return *content_of(line) == '[';
}

static bool lifts_filters(const struct boot_line *line)
{
	return strncasecmp(content_of(line), "[all]", strlen("[all]")) == 0;
}

/* Whether a setting stands between a filter and the next [all]. */
static bool governs_settings(const struct boot_line *filter)
{
	for (const struct boot_line *line = filter->next; line && !lifts_filters(line);
	     line = line->next)
		if (*content_of(line) && *content_of(line) != '#' && !is_filter(line))
			return true;
	return false;
}

/* A filter that an included file leaves in force is not seen here, so any include counts as one. */
static void remove_idle_filters(struct boot_file *file)
{
	bool is_filtered = false;
	bool ours_is_open = false;

	for (struct boot_line **link = &file->lines; *link;) {
		struct boot_line *line = *link;
		bool lifts = lifts_filters(line);
		bool has_effect = !lifts || is_filtered;

		if (line->is_added && !(lifts && ours_is_open) &&
		    !(has_effect && governs_settings(line))) {
			unlink_line(link);
			continue;
		}
		if (is_filter(line) || strncasecmp(content_of(line), "include", 7) == 0)
			is_filtered = !lifts;
		if (is_filter(line))
			ours_is_open = line->is_added && !lifts;
		line->is_added = false;
		link = &line->next;
	}
}

static void remove_end_notes(struct boot_file *file)
{
	struct boot_line *previous = NULL;

	for (struct boot_line **link = &file->lines; *link;) {
		if (strcmp((*link)->text, ENDED) != 0) {
			previous = *link;
			link = &previous->next;
			continue;
		}
		unlink_line(link);
		if (previous && !*link)
			previous->end = "";
	}
}

void boot_file_undo(struct boot_file *file)
{
	for (struct boot_line **link = &file->lines; *link;) {
		struct boot_line *line = *link;
		const char *former = after_prefix(line->text, TURNED_OFF);

		if (after_prefix(line->text, ADDED) || (line->is_added && !is_filter(line))) {
			unlink_line(link);
			continue;
		}
		if (former)
			memmove(line->text, former, strlen(former) + 1);
		link = &line->next;
	}
	remove_idle_filters(file);
	remove_end_notes(file);
}

char *boot_file_format_undone(const struct boot_file *file)
{
	struct boot_file *copy = create(file->path, strdup(file->original));
	char *text;

	boot_file_undo(copy);
	text = boot_file_format(copy);
	boot_file_destroy(copy);
	return text;
}
