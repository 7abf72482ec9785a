/* The settings found so far, and what they say of the chip. */
#include <string.h>

#include "adjust.h"

int adjust_resolve(struct adjust *adjust)
{
	struct draft *draft = &adjust->draft;
	int r = draft_resolve(draft, "", adjust->config, &adjust->error);

	/* tftd refuses a write-only panel whose chip is not named, but the questions find that. */
	if (r < 0 && strcasecmp(entries_value(adjust->config->entries, "panel.controller", "auto"),
	                        "auto") == 0) {
		draft_set(draft, "panel.controller", UNKNOWN_CHIP);
		r = draft_resolve(draft, "", adjust->config, &adjust->error);
	}
	return r;
}

const struct controller *adjust_chip(const struct adjust *adjust)
{
	return adjust->config->module.panel.controller ?: adjust->read_chip;
}

bool adjust_is_described(const struct adjust *adjust)
{
	const struct panel_settings *panel = &adjust->config->module.panel;

	return panel->controller && (adjust_knows_chip(adjust) || panel->memory.width);
}

bool adjust_knows_chip(const struct adjust *adjust)
{
	return adjust_chip(adjust) && !adjust_chip(adjust)->is_generic;
}

void adjust_drop_board(struct adjust *adjust)
{
	struct draft *draft = &adjust->draft;
	CLEANUP(entries_destroy) struct entry *settings = draft_settings(draft);

	board_file_destroy(TAKE(draft->board));
	entries_destroy(TAKE(draft->entries));
	for (const struct entry *entry = settings; entry; entry = entry->next)
		if (!entry_describes_board(entry))
			draft_override(draft, entry);
}

void adjust_start_over(struct adjust *adjust, const char *chip)
{
	static const char *const keys[] = { "panel.init",   "panel.size",   "panel.offset",
		                            "panel.memory", "panel.invert", "panel.color_order",
		                            "panel.mirror", "panel.depth",  "panel.start_only" };
	struct draft *draft = &adjust->draft;

	adjust_drop_board(adjust);
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		draft_unset(draft, keys[i]);
	draft_set(draft, "panel.controller", "%s", chip);
	adjust->ignores_color_order = false;
}
