/* The doctor's tests of a panel's commands and settings, whatever its family. */
#include "dcs/dcs.h"
#include "diag_family.h"
#include "index/registers.h"

const uint8_t panel_diag_nop = DCS_NOP;
const uint64_t panel_diag_recovery_ns = RECOVERY_NS;

/* On a wide bus, only pixels need the upper lines of most chips. */
const uint8_t panel_diag_questions[PANEL_DIAG_QUESTIONS] = { DCS_GET_POWER_MODE,
	                                                     DCS_READ_MEMORY_START,
	                                                     REGISTER_MEMORY };

static void question_unknown_chip(struct panel *panel, struct panel_answers *answers)
{
	bool named_as_dcs =
		!panel->settings->controller || panel->settings->controller->family == FAMILY_DCS;
	uint8_t idle_level;

	if (index_diag_question_unknown_chip(panel, answers))
		return;
	if (panel->identity.answered && panel->family != &dcs_family &&
	    panel->wiring->width % 8 == 0) {
		answers->symptom = SYMPTOM_STRANGE_ID;
		answers->conclusive = true;
		return;
	}
	if (!dcs_diag_meets_silence(panel, &idle_level) || panel->identity.answered) {
		dcs_diag_question(panel, answers);
		return;
	}
	answers->symptom = SYMPTOM_SILENT;
	answers->idles_high = idle_level == 0xFF;

	/*
	 * On SPI, a chip with index registers ignores these reads, so its silence proves nothing.
	 */
	answers->conclusive = named_as_dcs || panel->wiring->type == BUS_8080;
}

static void question(struct panel *panel, struct panel_answers *answers)
{
	if (!panel->identity.name)
		question_unknown_chip(panel, answers);
	else if (panel->family != &dcs_family)
		index_diag_question(panel, answers);
	else if (!panel->identity.refusal)
		dcs_diag_question(panel, answers);
}

int panel_diag_question(struct host *host, const struct bus_settings *wiring,
                        const struct panel_settings *settings, struct panel_answers *answers,
                        struct error *error)
{
	const struct controller *named = settings->controller;
	struct bus_counters counters = { 0 };
	CLEANUP(panel_close) struct panel *panel = NULL;
	int r = panel_connect(host, wiring, settings, &counters, &panel, error);

	*answers = (struct panel_answers){ .symptom = SYMPTOM_NONE };
	if (r < 0)
		return r;
	answers->bus = bus_get_status(panel->bus);
	answers->readable = bus_max_read(panel->bus) > 0;
	if (!answers->readable)
		return 0;
	r = panel_identify(panel, error);
	if (r < 0)
		return r;
	answers->identity = panel->identity;

	/* Some chips cannot answer on this bus, so silence is what a sound one of them gives. */
	if (!panel->identity.answered && named &&
	    family_of(named)->framing(named, wiring).write_only)
		answers->readable = false;
	else
		question(panel, answers);
	return panel_flush(panel, error);
}

void panel_diag_forget_window(struct panel *panel)
{
	panel->window = WINDOW_UNKNOWN;
}

void panel_diag_apply_clocks(struct panel *panel)
{
	bus_set_timing(panel->bus, panel->controller->timing);
}

int panel_diag_use_registers(struct panel *panel, struct error *error)
{
	return bus_use_registers(panel->bus, true, error);
}

static bool keeps_through_reset(struct panel *panel, uint8_t address, uint16_t value)
{
	uint16_t before;

	panel->family->write_status(panel, address, value);
	before = panel->family->read_status(panel, address);
	panel_reset(panel);
	return panel->family->read_status(panel, address) == before;
}

/* Two values are tried, since one of them may happen to be what a reset leaves. */
bool panel_diag_survives_reset(struct panel *panel)
{
	const struct status_register *table = panel->family->status;

	for (int i = 0; table[i].name; i++) {
		uint8_t address = table[i].address;
		uint16_t value = panel->family->expected_status(panel, address);
		bool survives;

		if (table[i].trial_shows || !(panel->trusted_registers >> i & 1))
			continue;
		survives = keeps_through_reset(panel, address, value ^ table[i].trial_bits) &&
		           keeps_through_reset(panel, address, value);
		panel_configure(panel);
		return survives;
	}
	return false;
}
