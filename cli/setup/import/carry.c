#include <string.h>

#include "importer.h"

#define SHIFT_REGISTER_HZ (32 * MHZ)

const char *import_setting(const struct import *import, const char *key, const char *fallback)
{
	const struct draft *draft = import->draft;

	return entries_value(draft->entries, key,
	                     draft->board ? entries_value(draft->board->entries, key, fallback)
	                                  : fallback);
}

void list_append(char **list, const char *name)
{
	AUTO_FREE char *earlier = *list;

	*list = text_format("%s%s%s", earlier ?: "", earlier ? ", " : "", name);
}

void carry_board(struct import *import, const struct board_file *board)
{
	struct board_file **link = import->boards;
	struct board_file *found;

	while (*link != board)
		link = &(*link)->next;
	found = *link;
	*link = TAKE(found->next);
	draft_adopt_board(import->draft, found);
}

void carry_settings(struct import *import, const char *settings)
{
	AUTO_FREE char *copy = or_exit(strdup(settings ?: ""));
	char *rest = copy;

	for (char *value; (value = strtok_r(rest, " ", &rest));) {
		const char *key = strsep(&value, "=");

		draft_set(import->draft, key, "%s", value);
	}
}

void carry_clock(struct import *import, int speed_hz)
{
	const struct controller *controller = NULL;
	int fastest_hz = SHIFT_REGISTER_HZ;

	if (strcasecmp(import_setting(import, "bus.type", ""), "waveshare") != 0 &&
	    controller_find(import_setting(import, "panel.controller", ""), &controller, NULL) == 0)
		fastest_hz = controller->fastest_spi_hz;
	if (speed_hz > fastest_hz)
		draft_note(
			import->draft,
			"The clock of %d Hz is not carried over, as such a module is reported to take %d MHz at most.",
			speed_hz, fastest_hz / MHZ);
	else if (speed_hz % MHZ == 0)
		draft_set(import->draft, "bus.speed_hz", "%dMHz", speed_hz / MHZ);
	else
		draft_set(import->draft, "bus.speed_hz", "%d", speed_hz);
}

void carry_spi_mode(struct import *import, bool has_polarity, bool has_phase)
{
	if (has_polarity)
		draft_set(import->draft, "bus.mode", "3");
	if (has_polarity != has_phase)
		draft_note(import->draft,
		           "SPI mode %d is carried over as mode %d, since tftd has only 0 and 3.",
		           has_polarity ? 2 : 1, has_polarity ? 3 : 0);
}

int carry_pin(struct import *import, struct overlay *overlay, const char *name, const char *key)
{
	int pin = GPIO_NONE;
	int r = overlay_number(overlay, name, 0, HIGHEST_GPIO, &pin, import->error);

	if (pin != GPIO_NONE)
		draft_set(import->draft, key, "%d", pin);
	return r;
}

int read_angle(struct import *import, struct overlay *overlay, int *angle)
{
	int r = overlay_number(overlay, "rotation", 0, 360, angle, import->error);

	if (r == 0)
		r = overlay_number(overlay, "rotate", 0, 360, angle, import->error);
	if (r == 0 && *angle % 90)
		return error_set(
			import->error, -EINVAL, "%s:%d: rotate=%d is not 0, 90, 180 or 270",
			overlay->directive->file->path, overlay->directive->number, *angle);
	return r;
}

/* "no" is written only where it must undo the board's "yes". */
static void carry_flag(struct import *import, const char *key, bool value)
{
	if (value || *import_setting(import, key, ""))
		draft_set(import->draft, key, value ? "yes" : "no");
}

void carry_touch_axes(struct import *import, struct touch_axes axes)
{
	long rotation = strtol(import_setting(import, "panel.rotation", "0"), NULL, 10);
	bool swaps = axes.swaps != (rotation % 180 != 0);

	carry_flag(import, "touch.swap_xy", swaps);
	carry_flag(import, "touch.flip_x",
	           (rotation == 90 || rotation == 180) !=
	                   (swaps ? axes.inverts_y : axes.inverts_x));
	carry_flag(import, "touch.flip_y",
	           (rotation == 180 || rotation == 270) !=
	                   (swaps ? axes.inverts_x : axes.inverts_y));
	draft_note(
		import->draft,
		"A touch calibration of X11's or libinput's is not carried over; if touches land wrongly, run 'ili-cli calibrate'.");
}
