#include "model.h"

#include <string.h>

#include "file.h"
#include "str.h"
#include "system.h"

#define MAKER "Raspberry Pi "
#define NAME_LIMIT 256

/* The first name that fits is taken, so "Zero 2" must come before "Zero". */
static const struct model models[] = {
	{ .name = "Zero 2", .filters = "[pi02][pi0w][pi0]", .core_mhz = 400 },
	{ .name = "Zero W", .filters = "[pi0w][pi0]", .core_mhz = 400 },
	{ .name = "Zero", .filters = "[pi0]", .core_mhz = 400 },
	{ .name = "Model", .filters = "[pi1]" },
	{ .name = "2 ", .filters = "[pi2]" },
	{ .name = "3 Model A Plus", .filters = "[pi3+][pi3]", .core_mhz = 400 },
	{ .name = "3 Model B Plus", .filters = "[pi3+][pi3]", .core_mhz = 400 },
	{ .name = "3 ", .filters = "[pi3]", .core_mhz = 400 },
	{ .name = "400", .filters = "[pi400][pi4]", .core_mhz = 500 },
	{ .name = "4 ", .filters = "[pi4]", .core_mhz = 500 },
	{ .name = "500", .filters = "[pi500][pi5]", .has_rp1 = true },
	{ .name = "5 ", .filters = "[pi5]", .has_rp1 = true },
	{ .name = "Compute Module 5", .filters = "[cm5][pi5]", .has_rp1 = true },
	{ .name = "Compute Module 4S", .filters = "[cm4s][pi4]", .core_mhz = 500 },
	{ .name = "Compute Module 4", .filters = "[cm4][pi4]", .core_mhz = 500 },
	{ .name = "Compute Module 3 Plus", .filters = "[cm3+][pi3+][pi3]", .core_mhz = 400 },
	{ .name = "Compute Module 3", .filters = "[cm3][pi3]", .core_mhz = 400 },
	{ .name = "Compute Module Rev", .filters = "[cm1][pi1]" },
};

const struct model *model_find(const char *root)
{
	AUTO_FREE char *path = text_format("%s/proc/device-tree/model", root);
	AUTO_FREE char *name = NULL;
	size_t size;

	if (file_read(path, NAME_LIMIT, &name, &size, NULL) < 0 || !starts_with(name, MAKER))
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (starts_with(name + strlen(MAKER), models[i].name))
			return &models[i];
	return NULL;
}
