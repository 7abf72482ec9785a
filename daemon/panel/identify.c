/*
 * Finds out which chip a panel has, and decides which row of the tables it is driven by.
 *
 * One family's commands can reach another's one-time-programmable registers. So until a chip has
 * shown its family, it is only read.
 */
#include "chips/tables.h"
#include "dcs/dcs.h"
#include "family.h"
#include "index/registers.h"
#include "log.h"

/* 54 80 66, the factory's answer to 04h, is all that some 320x480 chips will say. */
#define LARGE_PANEL_ID 0x8066

/* What an ILI9342C answers to 04h. So does a 240x320 clone. */
#define LANDSCAPE_ID 0xE300

/* ---- What the chip says ---- */

static bool found_index_chip(struct panel *panel)
{
	struct identity *identity = &panel->identity;

	index_identify_any_chip(panel, identity);

	/* An unknown ID may be noise, so a valid DCS status outweighs it. */
	if (identity->answered && !identity->name && dcs_gives_status(panel)) {
		identity->answered = false;
		identity->id = 0;
	}
	if (identity->answered)
		panel->family =
			identity->controller ? family_of(identity->controller) : &index_family;
	return identity->answered;
}

/* To a DCS chip, asking for register 0 is a NOP, so that comes first. */
static void identify_parallel(struct panel *panel)
{
	bool has_reset = panel->wiring->reset != GPIO_NONE;

	if (has_reset)
		panel_reset(panel);
	else
		bus_pause(panel->bus, RECOVERY_NS);
	if (found_index_chip(panel))
		return;
	if (panel->family == &dcs_family || dcs_gives_status(panel)) {
		panel->family = &dcs_family;
		if (!has_reset)
			panel_reset(panel);
		dcs_identify_after_reset(panel, &panel->identity);
	} else {
		/* An HX8347-A keeps its ID elsewhere, and must not be taken for its namesakes. */
		dcs_family.identify(panel, &panel->identity);
	}
}

/* A chip that wants a start byte ignores DCS reads, and a DCS chip ignores start bytes. */
static void identify_serial(struct panel *panel)
{
	panel_reset(panel);
	bus_limit_clock(panel->bus, SETUP_SPI_HZ);
	if (panel->family == &dcs_family || dcs_gives_status(panel)) {
		panel->family = &dcs_family;
		dcs_identify_after_reset(panel, &panel->identity);
	}
	if (!panel->identity.answered && panel->wiring->type == BUS_SPI &&
	    !panel_is_generic(panel) && !dcs_gives_status(panel))
		panel->start_byte = found_index_chip(panel);
	bus_limit_clock(panel->bus, 0);
}

int panel_identify(struct panel *panel, struct error *error)
{
	const struct identity *identity = &panel->identity;

	panel->identity = (struct identity){ .answered = false };
	if (bus_max_read(panel->bus) == 0)
		panel_reset(panel);
	else if (panel->wiring->type == BUS_8080)
		identify_parallel(panel);
	else
		identify_serial(panel);

	if (identity->answered)
		log_debug("panel: ID %04X, %s (%s)", identity->id, identity->name ?: "not known",
		          identity->raw);
	else
		log_debug("panel: no ID (%s)", *identity->raw ? identity->raw : "not asked");
	return panel_flush(panel, error);
}

/* ---- What it is driven as ---- */

/* Of the rows for unknown chips, the one with the smallest memory that holds the glass. */
static const struct controller *choose_unknown_chip(const struct panel *panel)
{
	struct glass glass;

	if (panel->identity.id == LARGE_PANEL_ID)
		return &unknown_chips[UNKNOWN_CHIP_320X480];
	for (int i = 0; i < UNKNOWN_CHIP_COUNT; i++)
		if (layout_glass(&unknown_chips[i], panel->settings, &glass, NULL) == 0)
			return &unknown_chips[i];
	return &unknown_chips[UNKNOWN_CHIP_240X320];
}

/*
 * Chooses between the chip that the configuration names and the one that the ID gives. A DCS chip's
 * ID can lie, so the name wins among DCS chips. In any other conflict the ID wins.
 */
static const struct controller *reconcile(const struct controller *named,
                                          const struct controller *found)
{
	if (controller_is_like(named, found))
		return named->ids[0].mask ? found : named;
	return named->family == FAMILY_DCS && found->family == FAMILY_DCS ? named : found;
}

/*
 * Whether an init that was written for the named chip is safe on the chosen one. DCS chips share
 * their commands, but the power registers of the others differ even among clones.
 */
static bool takes_commands_of(const struct controller *chosen, const struct controller *named)
{
	if (chosen->family == FAMILY_DCS)
		return !named || named->family == FAMILY_DCS;
	return named == chosen;
}

/* The user's init if it is safe, or else the chip's own. One chip's init never goes to another. */
static struct sequence choose_init(const struct panel *panel, const struct controller *chosen)
{
	const struct panel_settings *settings = panel->settings;
	const struct controller *found = panel->identity.controller;

	if (settings->init.size > 0 && takes_commands_of(chosen, settings->controller))
		return settings->init;
	if (settings->init.size > 0)
		log_warning(
			"panel.init is not sent, for the panel is an %s; if the file is for that chip, set panel.controller = %s",
			chosen->name, chosen->name);
	if (settings->findings.standard_only || (found && !controller_is_like(found, chosen)))
		return (struct sequence){ 0 };
	return chosen->init;
}

static int check_drivable(struct panel *panel, struct error *error)
{
	const struct identity *identity = &panel->identity;
	const struct controller *named = panel->settings->controller;

	if (identity->refusal)
		return error_set(error, -ENODEV,
		                 "the panel is an %s (ID %04X), which %s; tftd cannot drive it",
		                 identity->name, identity->id, identity->refusal);
	if (!named && !identity->answered && !dcs_shows_presence(panel))
		return error_set(
			error, -ENODEV,
			"panel.controller is auto, but no ID can be read: %s; or name the controller, such as controller = ili9341 under [panel]",
			panel_explain_silence(panel));
	if (!identity->controller && panel->family != &dcs_family &&
	    (!named || family_of(named) != panel->family))
		return error_set(
			error, -ENODEV,
			"the panel has index registers, and its ID %04X is not known; a bad data line can garble an ID, so run 'ili-cli doctor', or else name a like chip in panel.controller, such as ili9325",
			identity->id);
	return 0;
}

static const struct controller *choose_row(const struct panel *panel)
{
	const struct controller *named = panel->settings->controller;
	const struct controller *found = panel->identity.controller;

	if (found)
		return named ? reconcile(named, found) : found;
	return named && family_of(named) == panel->family ? named : choose_unknown_chip(panel);
}

int choose_controller(struct panel *panel, struct error *error)
{
	const struct controller *named = panel->settings->controller;
	const struct controller *chosen;
	int r = check_drivable(panel, error);

	if (r < 0)
		return r;
	chosen = choose_row(panel);

	/* The picture's size depends on the controller, so that cannot change while tftd runs. */
	if (named && panel->settings->findings.is_set) {
		if (!takes_commands_of(chosen, named) || !controller_is_like(named, chosen))
			return error_set(
				error, -ENODEV,
				"the panel was an %s and is now another chip; restart tftd",
				named->name);
		chosen = named;
	}
	panel->controller = chosen;
	panel->init = choose_init(panel, chosen);
	return 0;
}

/* Of the chips with rows of 320 pixels, only the ILI9342C has fewer than 480 of them. */
const struct controller *choose_by_memory(struct panel *panel)
{
	bool is_landscape = panel->identity.id == LANDSCAPE_ID;
	const struct controller *wide =
		&unknown_chips[is_landscape ? UNKNOWN_CHIP_320X240 : UNKNOWN_CHIP_320X480];

	return probe_row_length(panel, wide->memories[0].width) ? wide : panel->controller;
}
