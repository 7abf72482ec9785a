/* Sets the panel up at a slow pace, writes patterns, and explains those that come back wrong. */
#include "pattern.h"

static bool comes_back(struct exam *exam, enum corner corner)
{
	struct pattern pattern;

	pattern_write(&pattern, exam, corner);
	return pattern_read(&pattern, exam) == 0;
}

/* Returns true if nothing is wrong but that this chip's memory cannot be read. */
static bool explain_wrong_pixels(struct exam *exam)
{
	struct suspects suspects;
	bool gives_pixels;

	if (exam->floating) {
		explain_open_lines(exam);
		return false;
	}
	gives_pixels = panel_exam_find_defects(exam->panel, &suspects);
	if (explain_suspects(exam, &suspects))
		return false;
	if (!gives_pixels) {
		exam_note(
			exam,
			"no readback of pixels: the panel gives its registers but not its memory, as some clones do; so no pattern can be checked, and 'ili-cli read' will not work");
		return true;
	}
	if (panel_exam_try_rgb666(exam->panel) && comes_back(exam, CORNER_FIRST))
		exam_fault(
			exam,
			"patterns come back wrong in RGB565 but right in RGB666; set panel.depth = 18");
	else
		exam_fault(
			exam,
			"patterns come back wrong even at a slow pace, and no single wire explains it; check the supply and ground, %s, and try another panel.controller",
			exam->wiring.type == BUS_8080
				? "that bus.data and bus.interface match the module's IM straps"
				: "that no other chip drives MISO");
	return false;
}

static bool reaches_last_corner(struct exam *exam, struct size glass)
{
	if (comes_back(exam, CORNER_LAST))
		return true;
	if (exam_bus_works(exam))
		exam_fault(
			exam,
			"wrong controller or size: a pattern comes back from one corner of the %dx%d screen but not from the opposite one, so the chip has less memory than that; check panel.controller, panel.size and panel.offset",
			glass.width, glass.height);
	return false;
}

static bool has_hidden_swap(struct exam *exam)
{
	struct suspects suspects;

	if (exam->floating)
		return false;
	panel_exam_find_hidden_swaps(exam->panel, &suspects);
	return explain_suspects(exam, &suspects);
}

/* A panel can work with RESET floating, until noise resets it. */
static void test_reset(struct exam *exam)
{
	if (exam->wiring.reset != GPIO_NONE && panel_exam_survives_reset(exam->panel))
		exam_fault(
			exam,
			"%s is open: a pulse on it does not reset the panel; check that wire, or set bus.reset = none if the module has no such pin",
			exam_name(exam, SIGNAL_BIT(SIGNAL_RESET)).text);
}

/* Only after a pulse on RESET is the panel sure to have answered in RGB666, on all of its lines. */
static void judge_spare_lines(struct exam *exam)
{
	if (exam->wiring.reset == GPIO_NONE)
		exam_note(exam, "%s may be open, but at this depth the picture does not need it",
		          exam_name(exam, exam->floating).text);
	else
		explain_open_lines(exam);
}

/* The panel is set up as the chip that it says it is, whatever the configuration says. */
static int open_panel(struct exam *exam, struct error *error)
{
	const struct controller *found = exam->answers.identity.controller;
	struct panel_settings *settings = &exam->settings;

	if (found && settings->controller && !controller_is_like(settings->controller, found))
		*settings = (struct panel_settings){ .controller = found };
	return panel_open(exam->request->host, &exam->wiring, settings, &exam->counters,
	                  &exam->panel, error);
}

static bool examine_write_only(struct exam *exam)
{
	struct error error;

	if (!exam_succeeded(exam, open_panel(exam, &error), &error))
		return false;
	exam_note(
		exam,
		"no readback: %s. So a missing panel, a broken wire or a wrong controller cannot be seen from here; if the screen stays white, check the supply, each wire, and that the chip is an %s",
		panel_explain_silence(exam->panel), panel_get_facts(exam->panel).controller->name);
	return true;
}

static bool examine_readable(struct exam *exam)
{
	struct error error;
	struct size glass;
	int r = open_panel(exam, &error);
	bool exact = r == 0 && comes_back(exam, CORNER_FIRST);

	if (r == 0 && !exam_bus_works(exam))
		return false;

	/* Garbled commands are blamed before the ID is judged, for they garble that too. */
	if (!exact && explain_answers(exam))
		return false;
	if (!exam_succeeded(exam, r, &error) || !judge_identity(exam))
		return false;
	if (!exact)
		return explain_wrong_pixels(exam);
	glass = panel_get_facts(exam->panel).glass;
	if (!reaches_last_corner(exam, glass) || has_hidden_swap(exam))
		return false;

	exam_ok(exam, "patterns come back exactly from two opposite corners of the %dx%d screen",
	        glass.width, glass.height);
	if (exam->floating)
		judge_spare_lines(exam);
	test_reset(exam);
	return true;
}

bool examine_pixels(struct exam *exam)
{
	return exam->answers.readable ? examine_readable(exam) : examine_write_only(exam);
}
