#include "arguments.h"

#include <ctype.h>
#include <string.h>

#include "nearest.h"
#include "number.h"
#include "str.h"

static bool is_option(const char *word)
{
	return word[0] == '-' && isalpha((unsigned char)word[word[1] == '-' ? 2 : 1]);
}

static const struct argument *next_positional(const struct argument *row)
{
	while (row->name && is_option(row->name))
		row++;
	return row;
}

/* The advice of the first argument in the table that has any, ready to end a message. */
static const char *advice_of(const struct argument *row)
{
	while (row->name && !row->advice)
		row++;
	return row->name ? row->advice : "";
}

static int refuse_extra(const struct cli *cli, const char *word, const struct argument *table)
{
	char expected[128] = "";

	for (const struct argument *row = next_positional(table); row->name;
	     row = next_positional(row + 1))
		str_append(expected, sizeof(expected), " ", "%s", row->name);
	return cli_usage(cli, "unexpected argument \"%s\"%s%s%s", word, *expected ? " after " : "",
	                 expected, advice_of(table));
}

static int refuse_option(const struct cli *cli, const char *word, const struct argument *table,
                         const char *advice)
{
	char name[2 * NEAREST_WORD_MAX];
	struct nearest nearest = { .word = name };

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(word, "="), word);
	for (const struct argument *row = table; row->name; row++)
		if (is_option(row->name))
			nearest_consider(&nearest, row->name);
	nearest_consider(&nearest, "--help");
	nearest_consider(&nearest, "--socket");
	return cli_usage(cli, "unknown option \"%s\"%s", name, nearest_hint(&nearest, advice));
}

static int count_parts(const char *list)
{
	int count = 0;

	for (list += strspn(list, ","); *list; list += strspn(list, ",")) {
		list += strcspn(list, ",");
		count++;
	}
	return count;
}

/* Refuses "10 10" for "10,10". word is the row's value, and the rest follow it. */
static int check_commas(const struct cli *cli, const struct argument *row, const char *word,
                        int rest_count, char *const *rest)
{
	int wanted = row->numbers ? row->numbers : count_parts(row->name);
	char joined[128] = "";

	for (int i = 0; word && !word[strspn(word, "0123456789,+-")]; i++) {
		size_t used = strlen(joined);
		bool has_comma = used == 0 || joined[used - 1] == ',' || word[0] == ',';

		str_append(joined, sizeof(joined), has_comma ? "" : ",", "%s", word);
		if (i > 0 && count_parts(joined) == wanted)
			return cli_usage(cli,
			                 "%s needs a comma between numbers, and no space: write %s",
			                 row->name, joined);
		word = i < rest_count && count_parts(joined) < wanted ? rest[i] : NULL;
	}
	return EXIT_SUCCESS;
}

static int store(const struct cli *cli, const struct argument *row, const char *word)
{
	if (!row->list)
		*row->value = word;
	else if (row->list->count < ARGUMENT_LIST_MAX)
		row->list->values[row->list->count++] = word;
	else
		return cli_usage(cli, "%s can be given %d times at most", row->name,
		                 ARGUMENT_LIST_MAX);
	return EXIT_SUCCESS;
}

/* Takes the option at argv[*index], and moves *index to the last word it used. */
static int take_option(const struct cli *cli, int argc, char **argv, int *index,
                       const struct argument *table, const char *advice)
{
	const char *word = argv[*index];
	int length = (int)strcspn(word, "=");
	const struct argument *row = table;

	while (row->name && (strncasecmp(row->name, word, length) != 0 || row->name[length]))
		row++;
	if (!row->name)
		return refuse_option(cli, word, table, advice);

	if (row->flag && word[length])
		return cli_usage(cli, "%s takes no value", row->name);
	if (row->flag) {
		*row->flag = true;
		return EXIT_SUCCESS;
	}
	if (!word[length] && ++*index == argc)
		return cli_usage(cli, "%s needs a value", row->name);
	word = word[length] ? word + length + 1 : argv[*index];
	return store(cli, row, word)
	               ?: check_commas(cli, row, word, argc - *index - 1, argv + *index + 1);
}

int arguments_parse(const struct cli *cli, int argc, char **argv, const struct argument *table)
{
	const struct argument *positional = next_positional(table);
	bool options_ended = false;

	for (int i = 1; i < argc; i++) {
		if (!options_ended && strcmp(argv[i], "--") == 0) {
			options_ended = true;
		} else if (!options_ended && is_option(argv[i])) {
			if (take_option(cli, argc, argv, &i, table, advice_of(positional)) !=
			    EXIT_SUCCESS)
				return EXIT_USAGE;
		} else if (positional->name) {
			if (check_commas(cli, positional, argv[i], argc - i - 1, argv + i + 1) ||
			    store(cli, positional, argv[i]))
				return EXIT_USAGE;
			if (!positional->list)
				positional = next_positional(positional + 1);
		} else {
			return refuse_extra(cli, argv[i], table);
		}
	}
	if (positional->name && positional->name[0] != '[')
		return cli_usage(cli, "%s is missing%s", positional->name, advice_of(positional));
	return EXIT_SUCCESS;
}

int argument_number(const struct cli *cli, const char *name, const char *text, int min, int max,
                    int *value)
{
	if (text && number_parse(text, min, max, value) < 0)
		return cli_usage(cli, "%s must be a whole number from %d to %d, not \"%s\"", name,
		                 min, max, text);
	return EXIT_SUCCESS;
}

int argument_percent(const struct cli *cli, const char *name, const char *text, int *percent)
{
	AUTO_FREE char *number = NULL;

	if (!text)
		return EXIT_SUCCESS;
	number = strndup(text, strlen(text) - (strcmp(text + strcspn(text, "%"), "%") == 0));
	return number ? argument_number(cli, name, number, 0, 100, percent)
	              : cli_fail(cli, "out of memory");
}

int argument_point(const struct cli *cli, const char *name, const char *text, int *x, int *y)
{
	int values[2];

	if (!text)
		return EXIT_SUCCESS;
	if (number_parse_list(text, ",", values, 2) < 0)
		return cli_usage(cli, "%s must be a point such as 10,20, not \"%s\"", name, text);
	*x = values[0];
	*y = values[1];
	return EXIT_SUCCESS;
}

int argument_size(const struct cli *cli, const char *name, const char *text, int *width,
                  int *height)
{
	int values[2];

	if (!text)
		return EXIT_SUCCESS;
	if (number_parse_list(text, "xX", values, 2) < 0 || values[0] < 1 || values[1] < 1)
		return cli_usage(cli, "%s must be a size such as 320x240, not \"%s\"", name, text);
	*width = values[0];
	*height = values[1];
	return EXIT_SUCCESS;
}

int argument_rect(const struct cli *cli, const char *name, const char *text, struct lcd_rect *rect)
{
	int values[4];

	if (!text)
		return EXIT_SUCCESS;
	if (number_parse_list(text, ",", values, 4) < 0 || values[2] < 0 || values[3] < 0)
		return cli_usage(cli,
		                 "%s must be a corner and a size such as 10,20,100,50, not \"%s\"",
		                 name, text);
	*rect = (struct lcd_rect){ values[0], values[1], values[2], values[3] };
	return EXIT_SUCCESS;
}

int argument_choice(const struct cli *cli, const char *name, const char *text,
                    const char *const *choices, int *index)
{
	struct nearest nearest = { .word = text };
	char list[256] = "";

	if (!text)
		return EXIT_SUCCESS;
	for (int i = 0; choices[i]; i++) {
		if (strcasecmp(text, choices[i]) == 0) {
			*index = i;
			return EXIT_SUCCESS;
		}
		str_append(list, sizeof(list), ", ", "%s", choices[i]);
		nearest_consider(&nearest, choices[i]);
	}
	return cli_usage(cli, "%s must be one of %s, not \"%s\"%s", name, list, text,
	                 nearest_hint(&nearest, ""));
}
