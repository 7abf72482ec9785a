/* Finds chips in the tables, by name and by ID. */
#include "controller.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "index.h"
#include "str.h"
#include "tables.h"

#define NAME_MAX_LENGTH 32

/* Such as the VW of ST7789VW, or the V2 of ST7789V2. */
#define SUFFIX_MAX_LENGTH 3

static const struct controller *const main_tables[] = { dcs_chips, index_chips };
static const struct controller *const all_tables[] = { dcs_chips, index_chips, dcs_clones,
	                                               index_clones, dcs_other_tables };

const struct controller *controller_at(size_t index)
{
	for (size_t table = 0; table < ARRAY_SIZE(main_tables); table++)
		for (const struct controller *row = main_tables[table]; row->name; row++)
			if (index-- == 0)
				return row;
	return NULL;
}

struct search {
	char wanted[NAME_MAX_LENGTH];
	const struct controller *best;
	size_t best_length;
};

/* Leaves out what modules print in different ways: case, hyphens and spaces. */
static void simplify(const char *name, size_t length, char simple[NAME_MAX_LENGTH])
{
	size_t used = 0;

	for (size_t i = 0; i < length && used + 1 < NAME_MAX_LENGTH; i++)
		if (!strchr("-_ ", name[i]))
			simple[used++] = (char)tolower((unsigned char)name[i]);
	simple[used] = '\0';
}

static bool is_suffix(const char *text)
{
	size_t length = strlen(text);

	return length == 0 || (length <= SUFFIX_MAX_LENGTH && isalpha((unsigned char)text[0]) &&
	                       strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789") == length);
}

/* The longest name wins, so that an HX8357-B is not taken for an HX8357 with a suffix. */
static void consider(struct search *search, const struct controller *row, const char *names)
{
	while (names && *names) {
		size_t word = strcspn(names, " ");
		char name[NAME_MAX_LENGTH];
		size_t length;

		simplify(names, word, name);
		length = strlen(name);
		if (length > search->best_length && strncmp(search->wanted, name, length) == 0 &&
		    is_suffix(search->wanted + length)) {
			search->best = row;
			search->best_length = length;
		}
		names += word + strspn(names + word, " ");
	}
}

static int refuse_name(const char *name, struct error *error)
{
	char list[ERROR_MAX] = "auto";

	for (size_t i = 0; controller_at(i); i++)
		str_append(list, sizeof(list), ", ", "%s", controller_at(i)->key);
	return error_set(error, -EINVAL, "\"%s\" is not %s or dcs", name, list);
}

int controller_find(const char *name, const struct controller **controller, struct error *error)
{
	struct search search = { .best = NULL };

	simplify(name, strlen(name), search.wanted);
	for (size_t table = 0; table < ARRAY_SIZE(all_tables); table++) {
		for (const struct controller *row = all_tables[table]; row->name; row++) {
			consider(&search, row, row->name);
			consider(&search, row, row->aliases);
			for (int i = 0; i < CONTROLLER_MAX_IDS; i++)
				consider(&search, row, row->ids[i].name);
		}
	}
	if (!search.best)
		return refuse_name(name, error);
	if (!search.best->family)
		return error_set(error, -EINVAL, "tftd cannot drive the %s, which %s", name,
		                 search.best->refusal);
	*controller = search.best;
	return 0;
}

bool controller_is_like(const struct controller *first, const struct controller *second)
{
	return strcmp(first->key, second->key) == 0;
}

bool controller_covers(const struct controller *named, const struct controller *found)
{
	return named->is_generic ? found->family == FAMILY_DCS : controller_is_like(named, found);
}

/* The ILI932x's clock rests high. */
int controller_usual_spi_mode(const struct controller *controller)
{
	return controller->family == FAMILY_INDEX && controller->map->spi_start_byte ? 3 : 0;
}

bool controller_takes_start_byte(const struct controller *controller)
{
	return controller->family == FAMILY_HX8347 ||
	       (controller->family == FAMILY_INDEX && controller->map->spi_start_byte);
}

bool controller_has_memory(const struct controller *controller, struct size memory)
{
	for (int i = 0; i < CONTROLLER_MAX_MEMORIES; i++)
		if (controller->memories[i].width == memory.width &&
		    controller->memories[i].height == memory.height)
			return true;
	return false;
}
