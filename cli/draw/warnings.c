/* Drawing that succeeds, but cannot be what the user meant. */
#include "operation.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "ansi.h"
#include "unicode.h"
#include "utf8.h"

#define PREFIX_SIZE 32

static const char *line_prefix(int line, char prefix[PREFIX_SIZE])
{
	snprintf(prefix, PREFIX_SIZE, "line %d: ", line);
	return line ? prefix : "";
}

static bool has_ink(const char *text)
{
	const char *end = text + strlen(text);
	struct rendition rendition = { 0 };

	while (text < end) {
		uint32_t character;

		if (*text == '\033') {
			text = ansi_take_escape(text, end, &rendition);
			continue;
		}
		character = utf8_next(&text, end);
		if (!unicode_is_control(character) && !unicode_is_space(character) &&
		    !unicode_ends_line(character) && !unicode_is_invisible(character) &&
		    !unicode_is_selector(character))
			return true;
	}
	return false;
}

/* An empty bar or label is an ordinary thing for a script to draw. */
static bool is_empty(const struct operation *operation, const struct lcd_canvas *screen)
{
	if (operation->has_area && (operation->area.width == 0 || operation->area.height == 0))
		return true;
	if (operation->perform != perform_text)
		return false;
	return lcd_clip_rect(screen, operation->area).width > 0 || !has_ink(operation->subject);
}

bool warn_of_unseen(const struct cli *cli, const struct lcd_canvas *screen,
                    const struct operation *operations, const struct lcd_rect *drawn, size_t count)
{
	struct lcd_layer layer = { .size = sizeof(layer) };
	const struct operation *first = NULL;
	char prefix[PREFIX_SIZE];
	char others[64] = "";
	size_t unseen = 0;

	for (size_t i = 0; i < count; i++) {
		if (drawn[i].width > 0 || is_empty(&operations[i], screen))
			continue;
		if (unseen++ == 0)
			first = &operations[i];
	}
	if (unseen > 1)
		snprintf(others, sizeof(others), " (and %zu more)", unseen - 1);
	if (first)
		cli_warn(cli, "%snothing was drawn%s: it lies off the %s, which is %dx%d",
		         line_prefix(first->line, prefix), others,
		         lcd_get_layer(cli->lcd, &layer) == 0 ? "layer" : "screen", screen->width,
		         screen->height);
	return first;
}

void warn_of_missing(const struct cli *cli, int line, const char *font_name, uint32_t character)
{
	bool is_built_in = strcasecmp(font_name, "5x7") == 0;
	char text[UTF8_MAX + 1] = "";
	char prefix[PREFIX_SIZE];

	utf8_encode(character, text);
	cli_warn(cli, "%sfont %s has no \"%s\" (U+%04X); %s", line_prefix(line, prefix), font_name,
	         text, character,
	         is_built_in ? "try --font 16, or --font sans"
	                     : "install a font that has it, such as fonts-unifont");
}
