/*
 * Finds a panel's family. One family's commands can reach another's one-time-programmable
 * registers, so nothing but questions is sent until the chip has shown its kind.
 */
#include "dcs/dcs.h"
#include "family.h"
#include "index/registers.h"
#include "log.h"

static bool found_index_chip(struct panel *panel)
{
	struct identity *identity = &panel->identity;

	index_ask_stranger(panel, identity);

	/* An ID that is not listed proves less than a DCS chip's status does. */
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
		dcs_ask_stranger(panel, &panel->identity);
	} else {
		/* An HX8347-A keeps its ID elsewhere, and must not be taken for its namesakes. */
		dcs_family.identify(panel, &panel->identity);
	}
}

/* A chip that wants a start byte ignores DCS questions, and the reverse. */
static void identify_serial(struct panel *panel)
{
	panel_reset(panel);
	bus_limit_clock(panel->bus, SETUP_SPI_HZ);
	if (panel->family == &dcs_family || dcs_gives_status(panel)) {
		panel->family = &dcs_family;
		dcs_ask_stranger(panel, &panel->identity);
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
