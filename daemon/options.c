#include "options.h"

#include <getopt.h>

#include "log.h"
#include "protocol.h"
#include "simulator.h"

void options_print_help(void)
{
	fputs("Usage: tftd [--config FILE] [--socket PATH] [--set SECTION.KEY=VALUE]... [--check]\n"
	      "       tftd [--config FILE] [--set SECTION.KEY=VALUE]... --doctor [--find-speed] [--report]\n"
	      "Drive an ILI9341-class TFT, for ili-cli and liblcd to draw on.\n"
	      "\n"
	      "  --config FILE   the configuration (default " CONFIG_PATH ")\n"
	      "  --socket PATH   where clients connect (default " PROTOCOL_SOCKET ")\n"
	      "  --set S.K=V     override one setting; may be repeated\n"
	      "  --check         check the configuration without touching hardware\n"
	      "  --show-init     as --check, and print the commands that are read from panel.init\n"
	      "  --doctor        test the wiring and the panel as 'ili-cli doctor' does, and exit\n"
	      "  --find-speed    with --doctor: also search for the fastest reliable clock\n"
	      "  --report        with --doctor: also measure the frame rate, for a bug report\n"
	      "  --debug         log each decision, and a line for each update\n"
	      "  --trace         also log all on the bus but the pixels\n"
	      "  --help, --version\n"
	      "\n"
	      "With nothing configured, tftd runs a simulated panel. See tftd.conf(5) for the keys.\n"
	      "\n"
	      "Examples:\n"
	      "  tftd --socket /tmp/tftd.sock\n"
	      "  tftd --set bus.type=spi --set bus.dc=24 --set bus.reset=25 --set panel.rotation=90\n",
	      stdout);
}

int options_init(struct options *options, int argc, char **argv, struct error *error)
{
	enum {
		CONFIG = 'c',
		SOCKET = 's',
		SET = 'S',
		CHECK = 'k',
		SHOW_INIT = 'i',
		DOCTOR = 'd',
		FIND_SPEED = 'f',
		REPORT = 'r',
		DEBUG = 'D',
		TRACE = 'T',
		HELP = 'h',
		VERSION = 'V'
	};
	static const struct option known[] = {
		{ "config", required_argument, NULL, CONFIG },
		{ "socket", required_argument, NULL, SOCKET },
		{ "set", required_argument, NULL, SET },
		{ "check", no_argument, NULL, CHECK },
		{ "show-init", no_argument, NULL, SHOW_INIT },
		{ "doctor", no_argument, NULL, DOCTOR },
		{ "find-speed", no_argument, NULL, FIND_SPEED },
		{ "report", no_argument, NULL, REPORT },
		{ "debug", no_argument, NULL, DEBUG },
		{ "trace", no_argument, NULL, TRACE },
		{ "help", no_argument, NULL, HELP },
		{ "version", no_argument, NULL, VERSION },
		{ 0 },
	};

	*options = (struct options){ .socket_path = PROTOCOL_SOCKET,
		                     .assignments = calloc(argc, sizeof(char *)) };
	if (!options->assignments)
		return error_no_memory(error);

	for (int word = optind, found; (found = getopt_long(argc, argv, "+:h", known, NULL)) != -1;
	     word = optind) {
		switch (found) {
		case CONFIG:
			options->config_path = optarg;
			break;
		case SOCKET:
			options->socket_path = optarg;
			break;
		case SET:
			options->assignments[options->assignment_count++] = optarg;
			break;
		case CHECK:
		case SHOW_INIT:
		case DOCTOR:
			if (options->action == (found == DOCTOR ? ACTION_CHECK : ACTION_DOCTOR))
				return error_set(error, -EINVAL,
				                 "give --check or --doctor, not both");
			options->action = found == DOCTOR ? ACTION_DOCTOR : ACTION_CHECK;
			options->show_init |= found == SHOW_INIT;
			break;
		case FIND_SPEED:
			options->find_speed = true;
			break;
		case REPORT:
			options->report = true;
			break;
		case DEBUG:
		case TRACE:
			options->debug = true;
			options->trace |= found == TRACE;
			break;
		case HELP:
		case VERSION:
			options->action = found == HELP ? ACTION_HELP : ACTION_VERSION;
			return 0;
		case ':':
			return error_set(error, -EINVAL, "%s needs a value", argv[word]);
		default:
			return error_set(error, -EINVAL, "unknown option \"%s\"", argv[word]);
		}
	}
	if (optind < argc)
		return error_set(error, -EINVAL, "unexpected argument \"%s\"", argv[optind]);
	if (options->find_speed && options->action != ACTION_DOCTOR)
		return error_set(error, -EINVAL, "--find-speed needs --doctor");
	if (options->report && options->action != ACTION_DOCTOR)
		return error_set(error, -EINVAL, "--report needs --doctor");
	return 0;
}

void options_finish(struct options *options)
{
	free(TAKE(options->assignments));
}

int options_load_config(const struct options *options, struct config *config, struct error *error)
{
	int r = config_add_file(config, options->config_path ?: CONFIG_PATH, error);

	if (r == -ENOENT && !options->config_path)
		r = 0;
	for (int i = 0; i < options->assignment_count && r == 0; i++)
		r = config_add_option(config, options->assignments[i], error);
	if (r == 0)
		r = config_resolve(config, error);
	for (int i = 0; i < config->warning_count; i++)
		log_warning("%s", config->warnings[i].message);
	return r < 0 ? r : simulator_check(config, error);
}
