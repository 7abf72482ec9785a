/* Opens the devices, and finds out whether anything answers and what it is. */
#include <assert.h>

#include "backlight/backlight.h"
#include "diag.h"
#include "io/service.h"

static bool judge_known_chip(struct diag *diag)
{
	const struct identity *identity = &diag->answers.identity;
	const struct controller *configured = diag->request->module->panel.controller;
	const struct controller *driven_as = diag->request->driven_as;

	if (configured && !controller_covers(configured, identity->controller)) {
		diag_fault(
			diag,
			"wrong controller: panel.controller is %s, but the panel is an %s (ID %04X); set panel.controller = %s, or auto",
			configured->key, identity->name, identity->id, identity->controller->key);
		return false;
	}
	if (driven_as && !controller_covers(driven_as, identity->controller)) {
		diag_fault(
			diag,
			"wrong controller: tftd took the panel for an %s when it started, but it is an %s (ID %04X); run 'sudo systemctl restart %s'",
			driven_as->name, identity->name, identity->id, service_unit());
		return false;
	}
	diag_ok(diag, "the panel answers with ID %04X: it is an %s", identity->id, identity->name);
	return true;
}

bool judge_identity(struct diag *diag)
{
	const struct identity *identity = &diag->answers.identity;
	const struct controller *configured = diag->request->module->panel.controller;
	char what[80] = "the panel gives no ID";

	if (identity->controller)
		return judge_known_chip(diag);
	if (identity->id == IDENTITY_OF_TOUCH_PANEL)
		snprintf(what, sizeof(what),
		         "0101 is the mark of a shield's touch panel, and no chip's ID");
	else if (identity->answered)
		snprintf(what, sizeof(what), "the ID %04X is not known", identity->id);
	if (configured && configured->is_generic)
		diag_note(diag, "%s; it gets standard commands and panel.init only", what);
	else if (configured)
		diag_note(
			diag,
			"%s, so nothing confirms that it is an %s; if the picture is wrong, try another panel.controller",
			what, configured->name);
	else
		diag_note(
			diag,
			"%s, so it gets standard commands only; if the picture is pale or wrong, name its chip in panel.controller",
			what);
	return true;
}

static void explain_refusal(struct diag *diag)
{
	const struct identity *identity = &diag->answers.identity;
	const struct suspects *suspects = &diag->answers.suspects;

	diag_fault(diag,
	           "wrong controller: the panel is an %s (ID %04X), which %s; tftd cannot drive it",
	           identity->name, identity->id, identity->refusal);
	if (suspects->count > 0)
		diag_note(
			diag,
			"a chip that tftd does drive would give that ID through swapped or faulty wires, so first check %s",
			diag_name(diag, suspects_lines(suspects)).text);
}

/* Whether the panel answers soundly once bus.data makes up for lines that are out of order. */
static bool is_cured_by_undoing(struct diag *diag, struct defect disorder)
{
	struct bus_settings wiring = diag->wiring;
	struct panel_answers answers;

	assert(defect_reorders(disorder));
	for (int line = 0; line < wiring.width; line++)
		wiring.data[line] =
			diag->wiring.data[__builtin_ctz(defect_apply(disorder, SIGNAL_BIT(line)))];
	return panel_diag_question(diag->request->host, &wiring, &diag->settings, &answers, NULL) ==
	               0 &&
	       answers.symptom == SYMPTOM_NONE;
}

/* Tries to undo each suspected swap of lines, and drops those suspects that are not the cause. */
static bool find_disorder(struct diag *diag)
{
	struct suspects *suspects = &diag->answers.suspects;
	int kept = 0;

	for (int i = 0; i < suspects->count; i++) {
		struct defect defect = suspects->defects[i];

		if (!defect_reorders(defect)) {
			suspects->defects[kept++] = defect;
		} else if (is_cured_by_undoing(diag, defect)) {
			explain_defect(diag, defect);
			return true;
		}
	}
	suspects->count = kept;
	return false;
}

/* This puts the light out, so it waits until the bus has proved to be nobody else's. */
static int try_backlight(const struct doctor_request *request, struct error *error)
{
	struct backlight backlight;
	int r = backlight_init(&backlight, request->host, request->module->bus.chip,
	                       &request->module->backlight, error);

	backlight_finish(&backlight);
	return r;
}

bool diagnose_contact(struct diag *diag)
{
	struct panel_answers *answers = &diag->answers;
	struct error error;
	int r = panel_diag_question(diag->request->host, &diag->wiring, &diag->settings, answers,
	                            &error);

	if (r == 0)
		r = try_backlight(diag->request, &error);
	if (!diag_succeeded(diag, r, &error))
		return false;
	if (diag->wiring.type != BUS_8080)
		diag_ok(diag, "the SPI device opens (%s)", answers->bus.access);
	if (diag->floating && answers->conclusive) {
		explain_open_lines(diag);
		return false;
	}
	if (answers->identity.refusal) {
		explain_refusal(diag);
		return false;
	}
	if (find_disorder(diag))
		return false;

	/* A user who has named the chip may know of an ID that tftd does not. */
	if (answers->symptom == SYMPTOM_STRANGE_ID && answers->suspects.count == 0 &&
	    diag->settings.controller)
		return true;
	return !answers->conclusive || !explain_answers(diag);
}
