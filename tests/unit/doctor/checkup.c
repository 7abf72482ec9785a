#include "checkup.h"

#include "chips/layout.h"
#include "panel/index/registers.h"

#define FORMAT_INTO(text, format)                                                                  \
	do {                                                                                       \
		va_list arguments;                                                                 \
		va_start(arguments, format);                                                       \
		vsnprintf(text, sizeof(text), format, arguments);                                  \
		va_end(arguments);                                                                 \
	} while (0)

#define APPEND(text, ...) snprintf((text) + strlen(text), sizeof(text) - strlen(text), __VA_ARGS__)

bool chip_answers_on(const struct controller *chip, const char *settings)
{
	const struct bus_settings *wiring;
	struct rig rig;
	bool answers;

	rig_expect_success(&rig, rig_configure(&rig, "%s", settings));
	wiring = &rig.config.module.bus;
	answers = layout_check_bus(chip, wiring, NULL) == 0;

	/* On SPI, a chip with index registers gives its ID only after a start byte. */
	if (wiring->type != BUS_8080 && chip->family != FAMILY_DCS)
		answers &= chip->map && chip->map->spi_start_byte;
	rig_finish(&rig);
	return answers;
}

void checkup_power(struct checkup *checkup, int configured)
{
	rig_expect_success(&checkup->rig, configured);
	rig_power(&checkup->rig);
	checkup->request =
		(struct doctor_request){ checkup->rig.host, &checkup->rig.config.module };
	*checkup->fault = '\0';
}

void checkup_finish(struct checkup *checkup)
{
	rig_finish(&checkup->rig);
}

void checkup_inject(struct checkup *checkup, const char *format, ...)
{
	char line[128];

	FORMAT_INTO(checkup->fault, format);
	snprintf(line, sizeof(line), "fault %s", checkup->fault);
	rig_command(&checkup->rig, line);
}

static void sort_findings(struct checkup *checkup)
{
	const char *name, *value;

	checkup->fault_count = 0;
	*checkup->faults = *checkup->notes = *checkup->all = '\0';
	for (size_t position = 0; report_next(&checkup->report, &position, &name, &value);) {
		APPEND(checkup->all, "%s: %s\n", name, value);
		if (strcmp(name, "note") == 0)
			APPEND(checkup->notes, "%s\n", value);
		if (strcmp(name, "fault") == 0) {
			APPEND(checkup->faults, "%s\n", value);
			checkup->fault_count++;
		}
	}
}

void checkup_run(struct checkup *checkup)
{
	checkup->report.size = 0;
	doctor_diagnose(&checkup->request, &checkup->report);
	sort_findings(checkup);
}

void checkup_run_behind_buffer(struct checkup *checkup)
{
	struct diag diag;

	checkup->report.size = 0;
	diag_init(&diag, &checkup->request, &checkup->report);
	if (diagnose_contact(&diag))
		diagnose_pixels(&diag);
	diag_finish(&diag);
	sort_findings(checkup);
}

void checkup_expect(const struct checkup *checkup, bool condition, const char *what)
{
	if (condition)
		return;
	fputs(checkup->all, stderr);
	fail_msg("%s (%s): expected %s", checkup->rig.settings, checkup->fault, what);
}

void expect_healthy(const struct checkup *checkup)
{
	checkup_expect(checkup, checkup->fault_count == 0, "no fault");
	expect_note(checkup, "readback cannot see the colour order");
}

void expect_fault(const struct checkup *checkup, const char *format, ...)
{
	char text[256];

	FORMAT_INTO(text, format);
	checkup_expect(checkup, checkup->fault_count == 1 && strstr(checkup->faults, text), text);
}

void expect_note(const struct checkup *checkup, const char *format, ...)
{
	char text[256];

	FORMAT_INTO(text, format);
	checkup_expect(checkup, strstr(checkup->notes, text), text);
}
