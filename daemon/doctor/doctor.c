#include <string.h>

#include "backlight/backlight.h"
#include "build.h"
#include "diag.h"
#include "io/service.h"
#include "utf8.h"

/* Readback shows nothing of what lies between the controller's memory and the eye. */
static void note_blind_spots(struct diag *diag)
{
	diag_note(
		diag,
		"readback cannot see the colour order, inversion, a mirrored picture or the glass's size; if the picture looks wrong, run 'ili-cli testcard' and compare it with 'ili-cli testcard --help'");
	if (backlight_is_wired(&diag->request->module->backlight))
		diag_note(
			diag,
			"readback cannot see the backlight; if the screen is dark, check the wire to the module's LED pin, and try the other backlight.active_low");
	else
		diag_note(
			diag,
			"readback cannot see the backlight, and none is configured; if the screen is dark, give the module's LED pin 3.3 V, or name its GPIO in backlight.pin");
}

int doctor_diagnose(const struct doctor_request *request, struct report *report)
{
	struct diag diag;
	bool passed;

	diag_init(&diag, request, report);
	diagnose_pin_functions(&diag);
	passed = diagnose_wires(&diag) && diagnose_contact(&diag) && diagnose_pixels(&diag) &&
	         diagnose_clocks(&diag);
	if (request->measure)
		measure_panel(&diag, passed);
	if (passed)
		note_blind_spots(&diag);
	diag_finish(&diag);
	return diag.failure;
}

void doctor_describe_config(const struct config *config, struct report *report)
{
	const struct bus_settings *bus = &config->module.bus;
	char width[24] = "";

	if (bus->type == BUS_8080)
		snprintf(width, sizeof(width), "%d-bit ", bus->width);
	report_text(report, FINDING_OK, "the configuration is valid, for a panel on the %s%s bus",
	            width, bus_type_names[bus->type]);
	if (config->simulated)
		report_text(
			report, FINDING_NOTE,
			"the panel is simulated, so a real one gets no signal and stays white; to drive one, run 'sudo ili-cli setup', or set bus.type in %s",
			service_config_path());
	doctor_review_settings(config, report);
}

void doctor_list_settings(const struct config *config, struct report *report)
{
	report_text(report, "tftd", "%s", TFTD_VERSION);
	report_text(report, "service", "%s", service_unit());

	/* Values are cut short, so that they cannot crowd the findings out of the report. */
	for (const struct entry *entry = config->entries; entry; entry = entry->next)
		if (config_find(config, entry->name) == entry)
			report_text(report, entry->name, "%.120s", entry->value);
}

void doctor_describe_touch(const struct touch *touch, struct report *report)
{
	struct report facts = { .size = 0 };
	const char *chip = "";
	const char *note = NULL;
	const char *name, *value;

	touch_describe(touch, &facts);
	for (size_t position = 0; report_next(&facts, &position, &name, &value);) {
		if (strcmp(name, "touch") == 0)
			chip = value;
		else if (strcmp(name, "touch_note") == 0)
			note = value;
		else if (strcmp(name, "touch_state") == 0 && note)
			report_text(report, FINDING_NOTE, "touch (%s): %s", chip, note);
		else if (strcmp(name, "touch_state") == 0 && strcmp(value, "ok") == 0)
			report_text(report, FINDING_OK, "the touch chip (%s) answers", chip);
		else if (strcmp(name, "touch_state") == 0)
			report_text(report, FINDING_FAULT, "touch (%s): %s", chip, value);
	}
}

void doctor_describe_buttons(const struct buttons *buttons, struct report *report)
{
	struct report facts = { .size = 0 };
	const char *name, *value;

	buttons_describe(buttons, &facts);
	for (size_t position = 0; report_next(&facts, &position, &name, &value);)
		if (strcmp(name, "buttons_error") == 0 || strcmp(name, "keyboard_error") == 0)
			report_text(report, FINDING_FAULT, "buttons: %s", value);
}

int doctor_print(const struct report *report)
{
	const char *name, *value;
	int faults = 0;

	for (size_t position = 0; report_next(report, &position, &name, &value);) {
		char line[4096];

		utf8_escape(value, line, sizeof(line));
		printf("%-6s %s\n", name, line);
		faults += strcmp(name, FINDING_FAULT) == 0;
	}
	return faults;
}
