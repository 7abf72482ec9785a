/* ili-cli doctor: asks the daemon to test its panel, or has that done without one. */
#include <errno.h>

#include "arguments.h"
#include "fallback.h"
#include "host.h"
#include "instance.h"

static int ask_daemon(struct cli *cli, const struct fallback *fallback, struct findings *findings)
{
	struct lcd_report report = { 0 };
	unsigned int flags = (fallback->find_speed ? LCD_DIAGNOSE_FIND_SPEED : 0) |
	                     (fallback->report ? LCD_DIAGNOSE_REPORT : 0);
	int r = lcd_open(cli->socket_path, &cli->lcd);

	if (r == 0)
		r = lcd_diagnose(cli->lcd, flags, &report);
	if (r < 0)
		return r;

	findings_add(findings, "ok", "tftd is running at %s", fallback->socket_path);
	if (fallback->config_path || fallback->assignments.count)
		findings_add(
			findings, "note",
			"--config and --set were not used, as a running tftd tests the settings that it started with; stop it to try others");
	for (size_t i = 0; i < report.count; i++)
		findings_add(findings, report.fields[i].name, "%s", report.fields[i].value);
	return 0;
}

/* Under socket activation, a daemon that fails as it starts may hang up before it can say why. */
static bool is_daemon_down(int status)
{
	return status == -ENOENT || status == -ECONNREFUSED || status == -EHOSTDOWN ||
	       status == -ECONNRESET;
}

static void diagnose(struct cli *cli, const struct fallback *fallback, struct findings *findings)
{
	int r = ask_daemon(cli, fallback, findings);
	struct instance instance;

	if (r == 0)
		return;
	findings_add(findings, "fault", "%s", lcd_last_error());
	if (!is_daemon_down(r) || fallback_diagnose(fallback, findings) > 0)
		return;
	instance_of_socket(fallback->socket_path, &instance);
	if (r == -EHOSTDOWN || r == -ECONNRESET)
		findings_add(
			findings, "note",
			"outside the service nothing is wrong, so look at what differs there: its user, its sandbox and its options; see 'systemctl cat %s'",
			instance.unit);
}

static int run_doctor(struct cli *cli, int argc, char **argv)
{
	struct fallback fallback = { .socket_path = cli_socket_path(cli) };
	struct findings findings = { 0 };
	const char *root = "";
	bool json = false;
	const struct argument arguments[] = {
		{ .name = "--find-speed", .flag = &fallback.find_speed },
		{ .name = "--report", .flag = &fallback.report },
		{ .name = "--json", .flag = &json },
		{ .name = "--root", .value = &root },
		{ .name = "--config", .value = &fallback.config_path },
		{ .name = "--set", .list = &fallback.assignments },
		{ 0 },
	};
	int status = arguments_parse(cli, argc, argv, arguments);

	if (status)
		return status;

	if (*root && access(root, X_OK) < 0)
		return cli_fail(cli, "cannot find %s: %m", root);
	if (fallback.report)
		host_describe(&findings);
	diagnose(cli, &fallback, &findings);
	if (fallback.report || !findings.faults)
		host_check_modules(&findings);
	host_check_files(root, &fallback, &findings);
	if (!findings.incomplete)
		findings_print(&findings, json);
	findings_finish(&findings);
	if (findings.incomplete)
		return cli_fail(cli, "out of memory");
	return findings.faults ? EXIT_FAILURE : EXIT_SUCCESS;
}

const struct command doctor_commands[] = {
	{
		.name = "doctor",
		.arguments = "[OPTION]...",
		.summary = "Find out why the panel does not work",
		.help = "Checks the configuration, the devices, each wire, the ID and the clock, with patterns that\n"
			"it reads back. The screen is blank meanwhile, and then gets its picture back. Each finding\n"
			"is ok, a note or a fault; with a fault, the exit status is 1. It also names overlays that use\n"
			"the board's pins, and what earlier drivers have left behind.\n"
			"\n"
			"If tftd is not running or cannot start, 'tftd --doctor' runs the tests. That opens\n"
			"the devices as you, so it may need sudo.\n"
			"\nOptions:\n"
			"  --find-speed    also search for the fastest reliable clock, and print the setting\n"
			"  --report        also measure the frame rate, and print what a bug report needs\n"
			"  --json          print {\"faults\": N, \"findings\": [{\"level\": ..., \"text\": ...}]}\n"
			"  --config FILE   without a daemon: the configuration to try\n"
			"  --set SETTING   without a daemon: override one SECTION.KEY=VALUE; may be repeated\n"
			"  --root PATH     look for overlays and earlier drivers in the system in this folder\n"
			"\nExamples:\n"
			"  ili-cli doctor\n"
			"  ili-cli doctor --find-speed\n"
			"  ili-cli doctor --report >report.txt\n"
			"  sudo ili-cli doctor --set bus.type=spi --set bus.dc=24 --set bus.reset=25\n",
		.run = run_doctor,
	},
	{ 0 },
};
