/* A config.txt: finds the overlays of its display and touch chip, and hands them on. */
#include <fnmatch.h>
#include <string.h>

#include "importer.h"

static const struct board_file *find_board(const struct board_file *boards, const char *overlay)
{
	while (boards && !board_file_has_overlay(boards, overlay))
		boards = boards->next;
	return boards;
}

bool overlay_is_display(const char *name, const struct board_file *boards)
{
	return find_board(boards, name) ||
	       fnmatch("@(fbtft|mipi-dbi-spi|drm-st7789v*|hy28[ab]*|mhs[0-9]*|*pitft*|piscreen*|"
	               "waveshare[0-9]*)",
	               name, FNM_EXTMATCH) == 0;
}

int import_count_displays(const struct boot_config *config, const struct board_file *boards)
{
	struct overlay overlay = { 0 };
	int count = 0;

	while (overlay_next(config, &overlay))
		count += overlay_is_display(overlay.name, boards);
	return count;
}

/* ---- What is not carried over ---- */

static bool is_cut(const struct overlay *overlay, const struct directive *line)
{
	return line->is_cut && (line == overlay->directive || directive_is(line, "dtparam"));
}

static void note_leftovers(struct draft *draft, const struct overlay *overlay)
{
	AUTO_FREE char *names = NULL;

	for (int i = 0; i < overlay->count; i++)
		if (!overlay->parameters[i].is_taken)
			list_append(&names, overlay->parameters[i].name);
	if (names)
		draft_note(draft, "Not carried over from %s: %s.", overlay->name, names);

	for (const struct directive *line = overlay->directive; line < overlay->end; line++) {
		AUTO_FREE char *cut = is_cut(overlay, line) ? directive_explain_cut(line) : NULL;

		if (cut)
			draft_note(draft, "%s.", cut);
		if (line == overlay->directive && !line->is_certain)
			draft_note(
				draft,
				"%s:%d is carried over, though its [filter] may not be for this Pi.",
				line->file->path, line->number);
		if (line->is_certain < overlay->directive->is_certain &&
		    directive_is(line, "dtparam"))
			draft_note(
				draft,
				"%s:%d is not carried over, as its [filter] may not be for this Pi.",
				line->file->path, line->number);
	}
}

/* Whether these reached the panel depends on fbcp, of which config.txt says nothing. */
static void note_monitor_rotation(struct draft *draft, const struct boot_config *config)
{
	static const char *const keys[] = { "display_rotate", "display_hdmi_rotate" };

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		const char *value = boot_config_value(config, keys[i]);

		if (value && strtol(value, NULL, 0) != 0)
			draft_note(
				draft,
				"%s=%s is not carried over, as it turns the monitor's picture. If fbcp copied that, turn the panel's with --set panel.rotation=DEGREES.",
				keys[i], value);
	}
}

/* What is missing from an overlay is most likely what the firmware has cut off its line. */
static int blame_cut(struct import *import, const struct overlay *overlay, int r)
{
	for (const struct directive *line = overlay->directive; line < overlay->end; line++) {
		AUTO_FREE char *cut = is_cut(overlay, line) ? directive_explain_cut(line) : NULL;

		if (cut && strstr(import->error->message, "no default"))
			return error_set(import->error, r, "%s", cut);
		if (cut)
			return error_wrap(import->error, r, "%s. Without it: ", cut);
	}
	return r;
}

/* ---- The overlays ---- */

/* The last that surely applies, or else the last that may. Returns false if there is none. */
static bool choose_overlay(const struct import *import, const struct boot_config *config,
                           bool is_for_touch, struct overlay *chosen)
{
	struct overlay overlay = { 0 };

	chosen->directive = NULL;
	while (overlay_next(config, &overlay)) {
		const struct overlay *loser = &overlay;
		bool wins = !chosen->directive ||
		            overlay.directive->is_certain >= chosen->directive->is_certain;

		if (is_for_touch ? !overlay_touch_type(overlay.name)
		                 : !overlay_is_display(overlay.name, *import->boards))
			continue;
		if (wins)
			loser = chosen;
		if (loser->directive)
			draft_note(import->draft,
			           "%s:%d: %s is not carried over, as setup takes one %s.",
			           loser->directive->file->path, loser->directive->number,
			           loser->name, is_for_touch ? "touch chip" : "display");
		if (wins)
			*chosen = overlay;
	}
	return chosen->directive != NULL;
}

static int import_display(struct import *import, struct overlay *overlay)
{
	const struct board_file *board = find_board(*import->boards, overlay->name);

	if (board)
		return import_board_overlay(import, overlay, board);
	if (strcmp(overlay->name, "fbtft") == 0)
		return import_fbtft_overlay(import, overlay);
	if (strcmp(overlay->name, "mipi-dbi-spi") == 0)
		return import_mipi_dbi_overlay(import, overlay);
	return error_set(
		import->error, -ENOTSUP,
		"%s:%d: no board has the overlay \"%s\"; look for yours in 'ili-cli boards', or describe it as tftd.conf(5) says",
		overlay->directive->file->path, overlay->directive->number, overlay->name);
}

static int import_overlays(struct import *import, struct boot_config *config)
{
	struct overlay overlay;
	int r = 0;

	/* On a second run, the lines are those that the first has turned off. */
	if (import_count_displays(config, *import->boards) == 0) {
		for (struct boot_file *file = config->files; file; file = file->next)
			boot_file_undo(file);
		r = boot_config_scan(config, import->error);
	}
	if (r < 0)
		return r;
	if (!choose_overlay(import, config, false, &overlay))
		return error_set(
			import->error, -ENOENT,
			"%s has no dtoverlay line of an SPI display that this Pi would load, and no line for fbtft_device or fbcp-ili9341; name your board instead, from 'ili-cli boards'",
			config->files->path);
	r = import_display(import, &overlay);
	if (r < 0)
		return blame_cut(import, &overlay, r);
	note_leftovers(import->draft, &overlay);

	if (choose_overlay(import, config, true, &overlay)) {
		r = import_touch_overlay(import, &overlay);
		note_leftovers(import->draft, &overlay);
	}
	note_monitor_rotation(import->draft, config);
	return r;
}

int import_config_txt(struct import *import)
{
	const struct old_setup *setup = &import->setup;
	struct boot_config config = { .model = setup->model, .follows_includes = setup->path };
	int r = boot_config_parse(&config, setup->name, setup->data, setup->size, import->error);

	if (r == 0)
		r = import_overlays(import, &config);
	boot_config_finish(&config);
	return r;
}
