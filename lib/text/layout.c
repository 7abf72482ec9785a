#include "layout.h"

#include <string.h>
#include <wchar.h>

#include "unicode.h"

#define TAB_CELLS 8

/* A long paragraph is shaped in parts, so that what lies below the canvas costs nothing. */
#define PART_LENGTH 1024
#define LINE_LENGTH_MAX (256 * PART_LENGTH)

static bool may_break_between(uint32_t before, uint32_t after)
{
	static const wchar_t opening[] = L"([{‘“〈《「『【〔（［｛";
	static const wchar_t closing[] = L")]},.:;!?%’”…、。〉》」』】〕ー！％），．：；？］｝";

	if (unicode_is_blank(before))
		return true;
	/* Chinese and Japanese are written without spaces. */
	if (before != '-' && !unicode_is_ideographic(before) && !unicode_is_ideographic(after))
		return false;
	if (wcschr(opening, (wchar_t)before) || wcschr(closing, (wchar_t)after))
		return false;
	/* Before a digit, a hyphen is a minus sign or part of a date. */
	return before != '-' || (after != '-' && (after < '0' || after > '9'));
}

/* Adds the next cluster to a line. Returns whether that takes it beyond the width. */
static bool extend(struct layout *layout, struct line *line)
{
	const struct lcd_text_style *style = layout->style;
	struct cluster *cluster = &layout->paragraph.clusters[line->end];

	if (paragraph_get_code(line->paragraph, line->end) == '\t') {
		int64_t stop = (int64_t)style->scale * TAB_CELLS * style->font->cell_width;

		cluster->advance = stop - (layout->indent + line->width) % stop;
	}
	line->end++;
	line->width += cluster->advance;
	return cluster->advance > 0 && layout->indent + line->width > layout->wrap_width;
}

/* Both take a line that starts empty, and return the next one's first cluster. */
static size_t wrap_anywhere(struct layout *layout, struct line *line)
{
	while (line->end < line->paragraph->cluster_count) {
		struct line before = *line;

		if (extend(layout, line) && layout->indent + before.width > 0 &&
		    paragraph_get_code(line->paragraph, before.end) != '\t') {
			*line = before;
			break;
		}
	}
	return line->end;
}

static size_t wrap_between_words(struct layout *layout, struct line *line)
{
	const struct paragraph *paragraph = line->paragraph;
	struct line inked = *line;   /* up to the last character that is not blank */
	struct line wrapped = *line; /* up to the last place where it may break */
	size_t after_wrap = 0;

	while (line->end < paragraph->cluster_count) {
		size_t here = line->end;
		bool overflows = extend(layout, line);

		if (unicode_is_blank(paragraph_get_code(paragraph, here)))
			continue;
		if (inked.end > inked.first &&
		    may_break_between(paragraph_get_code(paragraph, here - 1),
		                      paragraph_get_code(paragraph, here))) {
			wrapped = inked;
			after_wrap = here;
		}
		if (overflows && here > line->first) {
			*line = after_wrap ? wrapped : inked;
			return after_wrap ? after_wrap : here;
		}
		inked = *line;
	}

	/* Blanks at the end count, since they paint the background, unless they do not fit. */
	if (line->width > layout->wrap_width)
		*line = inked;
	return paragraph->cluster_count;
}

static void take_line(struct layout *layout, struct line *line)
{
	size_t first = layout->next_cluster;

	*line = (struct line){ .paragraph = &layout->paragraph, .first = first, .end = first };
	if (layout->wraps_anywhere)
		layout->next_cluster = wrap_anywhere(layout, line);
	else
		layout->next_cluster = wrap_between_words(layout, line);
	line->is_wrapped = layout->next_cluster < layout->paragraph.cluster_count;
}

static int read_part(struct layout *layout, size_t length)
{
	layout->next_cluster = 0;
	return paragraph_read(&layout->paragraph, &layout->reader, layout->style, length);
}

static void rewind_to(struct layout *layout, const struct line *line)
{
	const struct paragraph *paragraph = line->paragraph;
	size_t first = line->first ? paragraph->clusters[line->first].character : 0;

	layout->reader.next = paragraph->characters[first].source;
	layout->reader.rendition = paragraph->characters[first].rendition;
}

static void skip_paragraph(struct reader *reader)
{
	const char *newline = memchr(reader->next, '\n', reader->end - reader->next);

	reader->next = newline ? newline + 1 : reader->end;
	reader->direction = DIRECTION_UNKNOWN;
}

int layout_next_line(struct layout *layout, struct line *line)
{
	int r;

	if (layout->next_cluster == layout->paragraph.cluster_count) {
		if (layout->reader.next == layout->reader.end)
			return 0;
		r = read_part(layout, PART_LENGTH);
		if (r < 0)
			return r;
	}
	take_line(layout, line);

	/* A line that reaches the end of a part starts the next part, which grows to hold it. */
	for (size_t length = PART_LENGTH; !line->is_wrapped && !layout->paragraph.is_whole;
	     length *= 4) {
		if (length > LINE_LENGTH_MAX) {
			if (layout->wrap_width == NO_WRAP)
				skip_paragraph(&layout->reader);
			break;
		}
		rewind_to(layout, line);
		r = read_part(layout, length);
		if (r < 0)
			return r;
		take_line(layout, line);
	}
	layout->indent = 0;
	return 1;
}

void layout_cut_line(struct layout *layout, struct line *line, int64_t width)
{
	struct line longer = { .paragraph = line->paragraph,
		               .first = line->first,
		               .end = line->first };

	*line = longer;
	while (longer.end < layout->paragraph.cluster_count) {
		extend(layout, &longer);
		if (longer.width > width)
			break;
		if (!unicode_is_blank(paragraph_get_code(longer.paragraph, longer.end - 1)))
			*line = longer;
	}
	layout->next_cluster = layout->paragraph.cluster_count;
	if (!layout->paragraph.is_whole)
		skip_paragraph(&layout->reader);
}

void layout_finish(struct layout *layout)
{
	paragraph_finish(&layout->paragraph);
}
