/* Sets the panel up at a slow clock, writes patterns, and explains those that come back wrong. */
#include "diag.h"

static bool comes_back(struct diag *diag, enum corner corner)
{
	struct pattern pattern;

	pattern_write(&pattern, diag, corner);
	return pattern_read(&pattern, diag) == 0;
}

/* Returns true if nothing is wrong but that this chip's memory cannot be read. */
static bool explain_wrong_pixels(struct diag *diag)
{
	struct suspects suspects;
	bool gives_pixels;

	if (diag->floating) {
		explain_open_lines(diag);
		return false;
	}
	gives_pixels = panel_diag_find_defects(diag->panel, &suspects);
	if (explain_suspects(diag, &suspects))
		return false;
	if (!gives_pixels) {
		diag_note(
			diag,
			"no readback of pixels: the panel gives its registers but not its memory, as some clones do; so no pattern can be checked, and 'ili-cli read' will not work");
		return true;
	}
	if (panel_diag_try_rgb666(diag->panel) && comes_back(diag, CORNER_FIRST))
		diag_fault(
			diag,
			"patterns come back wrong in RGB565 but right in RGB666; set panel.depth = 18");
	else
		diag_fault(
			diag,
			"patterns come back wrong even at a slow pace, and no single wire explains it; check the supply and ground, %s, and try another panel.controller",
			diag->wiring.type == BUS_8080
				? "that bus.data and bus.interface match the module's IM straps"
				: "that no other chip drives MISO");
	return false;
}

static bool reaches_last_corner(struct diag *diag, struct size glass)
{
	if (comes_back(diag, CORNER_LAST))
		return true;
	if (diag_bus_works(diag))
		diag_fault(
			diag,
			"wrong controller or size: a pattern comes back from one corner of the %dx%d screen but not from the opposite one, so the chip has less memory than that; check panel.controller, panel.size and panel.offset",
			glass.width, glass.height);
	return false;
}

static bool has_hidden_swap(struct diag *diag)
{
	struct suspects suspects;

	if (diag->floating)
		return false;
	panel_diag_find_hidden_swaps(diag->panel, &suspects);
	return explain_suspects(diag, &suspects);
}

/* A panel can work with RESET floating, until noise resets it. */
static void test_reset(struct diag *diag)
{
	if (diag->wiring.reset != GPIO_NONE && panel_diag_survives_reset(diag->panel))
		diag_fault(
			diag,
			"%s is open: a pulse on it does not reset the panel; check that wire, or set bus.reset = none if the module has no such pin",
			diag_name(diag, SIGNAL_BIT(SIGNAL_RESET)).text);
}

/* Only after a pulse on RESET is the panel sure to have answered in RGB666, on all of its lines. */
static void judge_spare_lines(struct diag *diag)
{
	if (diag->wiring.reset == GPIO_NONE)
		diag_note(diag, "%s may be open, but at this depth the picture does not need it",
		          diag_name(diag, diag->floating).text);
	else
		explain_open_lines(diag);
}

/* The panel is set up as the chip that it says it is, whatever the configuration says. */
static int open_panel(struct diag *diag, struct error *error)
{
	const struct controller *found = diag->answers.identity.controller;
	struct panel_settings *settings = &diag->settings;

	if (found && settings->controller && !controller_covers(settings->controller, found))
		*settings = (struct panel_settings){ .controller = found };
	return panel_open(diag->request->host, &diag->wiring, settings, &diag->counters,
	                  &diag->panel, error);
}

static bool diagnose_write_only(struct diag *diag)
{
	struct error error;

	if (!diag_succeeded(diag, open_panel(diag, &error), &error))
		return false;
	diag_note(
		diag,
		"no readback: %s. So a missing panel, a broken wire or a wrong controller cannot be seen from here; if the screen stays white, check the supply, each wire, and that the chip is an %s",
		panel_explain_silence(diag->panel), panel_get_facts(diag->panel).controller->name);
	return true;
}

static bool diagnose_readable(struct diag *diag)
{
	struct error error;
	struct size glass;
	int r = open_panel(diag, &error);
	bool exact = r == 0 && comes_back(diag, CORNER_FIRST);

	if (r == 0 && !diag_bus_works(diag))
		return false;

	/* Garbled commands are blamed before the ID is judged, for they garble that too. */
	if (!exact && explain_answers(diag))
		return false;
	if (!diag_succeeded(diag, r, &error) || !judge_identity(diag))
		return false;
	if (!exact)
		return explain_wrong_pixels(diag);
	glass = panel_get_facts(diag->panel).glass;
	if (!reaches_last_corner(diag, glass) || has_hidden_swap(diag))
		return false;

	diag_ok(diag, "patterns come back exactly from two opposite corners of the %dx%d screen",
	        glass.width, glass.height);
	if (diag->floating)
		judge_spare_lines(diag);
	test_reset(diag);
	return true;
}

bool diagnose_pixels(struct diag *diag)
{
	return diag->answers.readable ? diagnose_readable(diag) : diagnose_write_only(diag);
}
