#include "describe_panel.h"

void describe_panel_abilities(const struct panel_facts *facts, struct report *report)
{
	report_boolean(report, "invert", facts->invert);
	report_text(report, "color_order", "%s", facts->bgr ? "bgr" : "rgb");
	report_count(report, "depth", facts->format == PIXEL_RGB565 ? 16 : 18);
	report_boolean(report, "readback", facts->reads_pixels);
	report_boolean(report, "scroll", facts->scrolls);
	report_boolean(report, "start_only", facts->start_only);
}

void describe_panel_bus(const struct config *config, const struct panel_facts *facts,
                        struct report *report)
{
	const struct bus_settings *bus = &config->module.bus;

	report_text(report, "bus", "%s", config->simulated ? "sim" : bus_type_names[bus->type]);
	if (config->simulated)
		report_text(report, "simulated_bus", "%s", bus_type_names[bus->type]);
	report_text(report, "access", "%s", facts->bus.access);
	if (bus->type != BUS_8080) {
		report_count(report, "speed_hz", facts->bus.spi_hz);
		return;
	}
	report_count(report, "bus_width", bus->width);
	report_text(report, "gpio", "%s", facts->bus.uses_registers ? "mmap" : "libgpiod");
	if (facts->bus.uses_registers)
		report_decimal(report, "modelled_write_ns", facts->bus.write_cycle_ps / 1e3);
	else if (*facts->register_refusal.message && !config->simulated)
		report_text(report, "why_not_mmap", "%s", facts->register_refusal.message);
}

static bool warn_of_unknown_chip(const struct config *config, const struct panel_facts *facts,
                                 struct error *warning)
{
	const struct bus_settings *bus = &config->module.bus;
	const char *name = facts->controller->name;
	const char *commands = facts->standard_only ? ", with standard commands only" : "";
	bool is_named = config->module.panel.controller;

	if (facts->identity.id == IDENTITY_OF_TOUCH_PANEL)
		error_format(
			warning,
			"the panel reads as 0101, which is the mark of a shield's touch film and no chip's ID, so it is driven as an %s%s; if the picture is wrong, try another panel.controller",
			name, commands);
	else if (facts->identity.answered)
		error_format(
			warning,
			"the panel's ID %04X is not known, so it is driven as an %s%s; if the picture is wrong, try another panel.controller",
			facts->identity.id, name, commands);
	else if (facts->answers)
		error_format(
			warning,
			"the panel answers but gives no ID, so it is driven as an %s%s; if the picture is wrong, try another panel.controller",
			name, commands);
	else if (!is_named)
		error_format(
			warning,
			"the bus shows only the mark of a shield's touch film, which Arduino sketches print as ID 0101, so the panel is driven write-only as an %s%s; if the picture is wrong, set panel.controller",
			name, commands);
	else if (bus->read && bus->type != BUS_WAVESHARE &&
	         (facts->may_answer || bus->type == BUS_8080))
		error_format(
			warning,
			"no ID can be read, so the panel is driven write-only as an %s; if it stays white, run 'ili-cli doctor'",
			name);
	else
		return false;
	return true;
}

static const char *describe_outcome(const struct panel_facts *facts)
{
	if (facts->controller == facts->identity.controller)
		return "and is driven as that";
	return facts->runs_init_file ? "and panel.init may not suit it"
	                             : "so it gets standard commands only";
}

bool describe_panel_warning(const struct config *config, const struct panel_facts *facts,
                            struct error *warning)
{
	const struct identity *identity = &facts->identity;
	const struct controller *named = config->module.panel.controller;

	if (!identity->controller && facts->answers && facts->controller->is_generic)
		return false;
	if (!identity->controller)
		return warn_of_unknown_chip(config, facts, warning);
	if (named && !controller_covers(named, identity->controller))
		error_format(
			warning,
			"panel.controller is %s, but the panel says it is an %s (ID %04X), %s; try panel.controller = auto",
			named->key, identity->name, identity->id, describe_outcome(facts));
	else if (!facts->reads_pixels)
		error_format(
			warning,
			"the panel gives its ID, but not the pixels written to it; if the picture is wrong, run 'ili-cli doctor'");
	else
		return false;
	return true;
}
