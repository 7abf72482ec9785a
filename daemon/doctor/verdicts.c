/* The verdicts that more than one stage can reach. */
#include "diag.h"

static struct phrase name_ways_in(const struct diag *diag)
{
	struct phrase gpios =
		diag_name(diag, SIGNAL_BIT(SIGNAL_DC) | SIGNAL_BIT(SIGNAL_WR) |
	                                SIGNAL_BIT(SIGNAL_CS) | SIGNAL_BIT(SIGNAL_RESET));
	struct phrase all;

	if (diag->wiring.type == BUS_8080)
		return gpios;
	snprintf(all.text, sizeof(all.text),
	         "SCLK; MOSI, which goes to the module's SDI or SDA%s%s%.200s",
	         diag->wiring.cs == GPIO_NONE ? "; CS" : "", *gpios.text ? "; " : "", gpios.text);
	return all;
}

static struct phrase name_way_back(const struct diag *diag)
{
	if (diag->wiring.type == BUS_8080)
		return diag_name(diag, SIGNAL_BIT(SIGNAL_RD));
	return (struct phrase){ "MISO, which comes from the module's SDO" };
}

/* A panel that cannot answer looks like a missing one, unless its resistors show on the lines. */
void explain_silence(struct diag *diag)
{
	if (diag->module_seen)
		diag_fault(
			diag,
			"no readback: a module is connected and powered, for it pulls RESET up, but it does not answer; whether it hears cannot be told from here");
	else if (diag->touch_panel_seen)
		diag_fault(
			diag,
			"no readback: a shield is connected, for its touch panel shows, but it does not answer; whether it has power and hears cannot be told from here");
	else if (diag->request->answered_before)
		diag_fault(
			diag,
			"no panel answers, though one did when tftd started; it has lost its supply, or a wire has come loose");
	else
		diag_fault(
			diag,
			"no panel answers, and there is no other sign of one; it is missing or has no supply, or else it cannot be read, which looks the same from here");

	if (diag->wiring.type == BUS_8080 && !diag->request->answered_before &&
	    !diag->touch_panel_seen)
		diag_note(
			diag,
			"bus.type is 8080, which is for a module with pins marked D0 to D7, WR and RD; if yours has SCK and SDI or MOSI, it is an SPI module: find it with 'ili-cli boards', and run 'sudo ili-cli setup' with its name");
	if (diag->wiring.type != BUS_8080 && diag->answers.idles_high)
		diag_note(
			diag,
			"MISO stays high, where a loose wire would read low on any Pi before the 5; look for a short to 3.3 V, or another chip that drives it");
	if (!diag->request->module->panel.controller && !diag->request->driven_as &&
	    !diag->touch_panel_seen)
		diag_note(
			diag,
			"with no sign of a panel, tftd starts only once panel.controller names the chip, such as ili9341");
	diag_note(
		diag,
		"run 'ili-cli testcard' to learn more. If the card shows, only the way back is at fault: check %s. Some modules cannot be read at all; for those, set bus.read = no",
		name_way_back(diag).text);
	diag_note(diag, "if the card does not show, check the supply, ground, and then %s",
	          name_ways_in(diag).text);
	if (diag->wiring.type == BUS_SPI && diag->wiring.mode == 0)
		diag_note(
			diag,
			"a module that has no CS pin needs bus.mode = 3, bus.read = no and bus.reset; an ILI9320, ILI9325 or ILI9328 needs bus.mode = 3 too");
}

void explain_open_lines(struct diag *diag)
{
	uint32_t wide_lines = gpio_mask(diag->wiring.width) & ~signals_of_commands(&diag->wiring);
	int count = __builtin_popcount(diag->floating);

	diag_fault(
		diag,
		"%s %s open: the panel drives the other data lines in a read, but not %s; look for a loose or broken wire, or a wrong number in bus.data",
		diag_name(diag, diag->floating).text, count > 1 ? "are" : "is",
		count > 1 ? "these" : "this one");
	if (count > 2 && !(diag->floating & ~wide_lines))
		diag_note(
			diag,
			"the module may be strapped for a narrower bus than the %d lines in bus.data; see its IM pins or solder jumpers",
			diag->wiring.width);
}

void explain_defect(struct diag *diag, struct defect defect)
{
	struct phrase name = diag_name(diag, defect.lines);

	switch (defect.kind) {
	case DEFECT_REVERSED:
		diag_fault(
			diag,
			"the data lines are in reverse order; bus.data lists D0 first, so turn the list round");
		break;
	case DEFECT_SWAPPED:
		diag_fault(diag,
		           "%s are swapped; exchange the two wires, or their places in bus.data",
		           name.text);
		break;
	case DEFECT_BRIDGED:
		diag_fault(
			diag,
			"%s are bridged, to judge by the panel's answers; the Pi's end shows no short, so look on the module, behind any level shifter",
			name.text);
		break;
	default:
		diag_fault(
			diag,
			"%s is stuck %s, to judge by the panel's answers; the Pi's end shows no short, so look for a break, or on the module behind any level shifter",
			name.text, defect.kind == DEFECT_STUCK_HIGH ? "high" : "low");
	}
}

bool explain_suspects(struct diag *diag, const struct suspects *suspects)
{
	if (suspects->count == 1)
		explain_defect(diag, suspects->defects[0]);
	else if (suspects->count > 1)
		diag_fault(
			diag,
			"the panel's answers are garbled in a way that points to %s, but more than one fault would do that; check for a break, a short and a wire on the wrong pin",
			diag_name(diag, suspects_lines(suspects)).text);
	return suspects->count > 0;
}

bool explain_answers(struct diag *diag)
{
	const struct panel_answers *answers = &diag->answers;
	struct phrase suspects = diag_name(diag, suspects_lines(&answers->suspects));

	if (answers->symptom == SYMPTOM_SILENT) {
		explain_silence(diag);
	} else if (answers->symptom == SYMPTOM_DEAF) {
		diag_fault(
			diag,
			"the panel drives the bus, but takes no command; check that these reach the right pins of the module: %s; failing that, check the order of the data lines%s%s",
			diag_name(diag, SIGNAL_BIT(SIGNAL_WR) | SIGNAL_BIT(SIGNAL_DC) |
		                                SIGNAL_BIT(SIGNAL_RESET))
				.text,
			*suspects.text ? ", and most of all " : "", suspects.text);
	} else if (explain_suspects(diag, &answers->suspects)) {
		return true;
	} else if (answers->symptom == SYMPTOM_STRANGE_ID) {
		diag_fault(
			diag,
			"the chip has index registers and the ID %04X, which tftd does not know and no single faulty wire explains; check the order of the data lines, and then send the output of 'ili-cli doctor --report' with a bug report",
			answers->identity.id);
	} else if (answers->symptom == SYMPTOM_NO_PARAMETERS && diag->wiring.dc != GPIO_NONE) {
		diag_fault(
			diag,
			"%s does not reach the panel, which obeys commands but gets none of their parameters; check that wire, whose pin on the module may be marked RS, A0 or CD",
			diag_name(diag, SIGNAL_BIT(SIGNAL_DC)).text);
	} else {
		return false;
	}
	return true;
}
