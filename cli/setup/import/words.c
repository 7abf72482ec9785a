#include "words.h"

#include <string.h>

#include "importer.h"
#include "str.h"
#include "textfile.h"

#define BLANKS " \t\f\v"
#define COMMAND_ENDS "\n;&|"
#define EN_DASH "\xE2\x80\x93" /* which blogs make of a hyphen */
#define MOST_LEFTOVERS 20

/* ---- Words ---- */

/* Copies a word without its quotes, and returns what follows it. */
static const char *copy_word(const char *text, char *word, int *line)
{
	if (starts_with(text, EN_DASH)) {
		*word++ = '-';
		text += strlen(EN_DASH);
	}
	for (; *text && !strchr(BLANKS COMMAND_ENDS, *text); text++) {
		if (text[0] == '\\' && text[1] == '\n') {
			++*line;
			text++;
		} else if (!strchr("\"'`\\", *text)) {
			*word++ = *text;
		}
	}
	*word = '\0';
	return text;
}

static void add_word(struct options *words, char *word, const char *name, int line)
{
	AUTO_FREE char *origin = text_format("%s:%d", name, line);
	char *sign = strchrnul(word, '=');
	struct entry entry = { .value = sign + (*sign == '='), .origin = origin };

	*sign = '\0';
	options_add(words, word, &entry);
}

struct entry *words_read(const char *name, const char *data, size_t size)
{
	struct options words = { 0 };
	AUTO_FREE char *text = NULL;
	AUTO_FREE char *word = NULL;
	int line = 1;

	if (textfile_decode(data, size, &text, NULL) < 0)
		return NULL;
	textfile_simplify(text);
	word = or_exit(malloc(strlen(text) + 1));
	for (const char *rest = text; *(rest += strspn(rest, BLANKS));) {
		bool is_continued = *rest == '\\' && rest[1 + strspn(rest + 1, BLANKS)] == '\n';
		int start = line;

		if (*rest == '#') {
			rest = strchrnul(rest, '\n');
		} else if (is_continued) {
			rest = strchr(rest, '\n') + 1;
			line++;
		} else if (strchr(COMMAND_ENDS, *rest)) {
			*word = '\0';
			add_word(&words, word, name, line);
			line += *rest++ == '\n';
		} else {
			rest = copy_word(rest, word, &line);
			if (*word && *word != '=')
				add_word(&words, word, name, start);
		}
	}
	return words.list;
}

/* ---- Options ---- */

void options_add(struct options *options, const char *name, const struct entry *word)
{
	struct entry copy = { .name = (char *)name, .value = word->value, .origin = word->origin };
	struct entry **end = options->end ?: &options->list;

	if (entries_add_copy(end, &copy, NULL) < 0)
		or_exit(NULL);
	options->end = &(*end)->next;
}

void options_finish(struct options *options)
{
	entries_destroy(TAKE(options->list));
}

int options_take_number(struct options *options, const char *name, int min, int max, int *value,
                        struct error *error)
{
	const struct entry *option = entries_find(options->list, name);
	long long number;
	char *rest;

	if (!option)
		return 0;
	if (strncmp(option->value, "0b", 2) == 0)
		number = strtoll(option->value + 2, &rest, 2);
	else
		number = strtoll(option->value, &rest, 0);
	if (*rest || rest == option->value || number < min || number > max)
		return error_set(error, -EINVAL, "%s: %s=%s is not a number from %d to %d",
		                 option->origin, name, option->value, min, max);
	*value = (int)number;
	entries_remove(&options->list, name);
	return 0;
}

bool options_take_flag(struct options *options, const char *name)
{
	static const char *const noes[] = { "0", "n", "no", "off", "false" };
	const struct entry *option = entries_find(options->list, name);
	bool is_on = option;

	for (size_t i = 0; i < ARRAY_SIZE(noes) && is_on; i++)
		is_on = strcasecmp(option->value, noes[i]) != 0;
	entries_remove(&options->list, name);
	return is_on;
}

char *options_list_rest(const struct options *options)
{
	char *names = NULL;
	int count = 0;

	for (const struct entry *option = options->list; option && count <= MOST_LEFTOVERS;
	     option = option->next)
		list_append(&names, count++ < MOST_LEFTOVERS ? option->name : "and more");
	return names;
}
