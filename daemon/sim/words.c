#include "words.h"

#include <string.h>

#include "number.h"
#include "str.h"

static const char *row_name(const void *rows, size_t row_size, size_t index)
{
	return *(const char *const *)((const char *)rows + index * row_size);
}

int sim_choose_row(const char *name, const void *rows, size_t count, size_t row_size,
                   struct error *error)
{
	char choices[ERROR_MAX] = "";

	for (size_t i = 0; i < count; i++)
		if (strcasecmp(name, row_name(rows, row_size, i)) == 0)
			return (int)i;
	for (size_t i = 0; i < count; i++)
		str_append(choices, sizeof(choices), ", ", "%s", row_name(rows, row_size, i));
	return error_set(error, -EINVAL, "\"%.40s\" is not one of: %s", name, choices);
}

int sim_split(const char *line, const char *separators, struct sim_words *words,
              struct error *error)
{
	char *rest;

	if (snprintf(words->text, sizeof(words->text), "%s", line) >= SIM_LINE_MAX)
		return error_set(error, -EINVAL, "longer than %d characters", SIM_LINE_MAX - 1);
	words->count = 0;
	for (char *word = strtok_r(words->text, separators, &rest); word;
	     word = strtok_r(NULL, separators, &rest)) {
		if (words->count == SIM_WORDS_MAX)
			return error_set(error, -EINVAL, "more than %d words", SIM_WORDS_MAX);
		words->word[words->count++] = word;
	}
	return words->count ? 0 : error_set(error, -EINVAL, "nothing was given");
}

int sim_parse_number(const char *text, int min, int max, int *value, struct error *error)
{
	if (number_parse(text, min, max, value) < 0)
		return error_set(error, -EINVAL, "\"%.40s\" is not a number from %d to %d", text,
		                 min, max);
	return 0;
}
