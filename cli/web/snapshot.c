#include "snapshot.h"

#include <errno.h>
#include <string.h>

#include "macros.h"

static bool has_value(const struct lcd_report *info, const char *name, const char *value)
{
	return strcmp(lcd_report_get(info, name) ?: "", value) == 0;
}

static const char *json_boolean(bool value)
{
	return value ? "true" : "false";
}

static int take(struct snapshot *snapshot, struct lcd *lcd)
{
	struct lcd_report info;
	struct lcd_rect all = { 0 };
	int r = lcd_get_info(lcd, &info);

	if (r < 0)
		return r;
	all.width = lcd_get_canvas(lcd)->width;
	all.height = lcd_get_canvas(lcd)->height;

	/* The buttons' names have nothing that JSON would need escaped. */
	snprintf(
		snapshot->state, sizeof(snapshot->state),
		"{\"width\":%d,\"height\":%d,\"round\":%s,\"dark\":%s,\"simulated\":%s,\"touch\":%s,\"buttons\":\"%s\"}",
		all.width, all.height, json_boolean(has_value(&info, "shape", "round")),
		json_boolean(has_value(&info, "dark", "yes")),
		json_boolean(has_value(&info, "simulated", "yes")),
		json_boolean(!has_value(&info, "touch", "none")),
		lcd_report_get(&info, "buttons") ?: "");

	free(snapshot->pixels);
	snapshot->size = sizeof(uint16_t) * all.width * all.height;
	snapshot->pixels = calloc(1, snapshot->size);
	if (!snapshot->pixels)
		return -ENOMEM;
	return has_value(&info, "dark", "yes") ? 0 : lcd_copy_picture(lcd, all, snapshot->pixels);
}

int snapshot_update(struct snapshot *snapshot, struct lcd *lcd)
{
	struct snapshot next = { .serial = snapshot->serial + 1 };
	int r;

	do
		r = take(&next, lcd);
	while (r == -ESTALE); /* the screen was rotated at that very moment */

	if (r < 0 || (strcmp(next.state, snapshot->state) == 0 &&
	              memcmp(next.pixels, snapshot->pixels, next.size) == 0)) {
		snapshot_finish(&next);
		return r;
	}
	snapshot_finish(snapshot);
	*snapshot = next;
	return 0;
}

void snapshot_finish(struct snapshot *snapshot)
{
	free(TAKE(snapshot->pixels));
}
