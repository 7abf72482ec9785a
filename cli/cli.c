#include "cli.h"

#include <stdarg.h>

#include "protocol.h"
#include "utf8.h"

void cli_warn(const struct cli *cli, const char *format, ...)
{
	char line[UTF8_LINE_MAX];
	va_list arguments;

	va_start(arguments, format);
	utf8_format_line(line, format, arguments);
	va_end(arguments);
	fprintf(stderr, "ili-cli: %s%s\n", cli->context ? cli->context : "", line);
}

void cli_point_to_help(const struct cli *cli)
{
	if (cli->command)
		fprintf(stderr, "Try 'ili-cli %s --help'.\n", cli->command->name);
	else
		fputs("Try 'ili-cli --help'.\n", stderr);
}

const char *cli_socket_path(const struct cli *cli)
{
	const char *path = cli->socket_path ?: getenv("TFTD_SOCKET");

	return path && *path ? path : PROTOCOL_SOCKET;
}

int cli_connect(struct cli *cli)
{
	if (!cli->lcd && lcd_open(cli->socket_path, &cli->lcd) < 0)
		return cli_fail_lcd(cli);
	return EXIT_SUCCESS;
}

int cli_connect_to_layer(struct cli *cli, const struct lcd_layer *layer)
{
	lcd_close(TAKE(cli->lcd));
	return lcd_open_layer(cli->socket_path, layer, &cli->lcd) < 0 ? cli_fail_lcd(cli)
	                                                              : EXIT_SUCCESS;
}

int cli_show(struct cli *cli, const struct lcd_rect *area)
{
	if (lcd_present(cli->lcd, area, area ? 1 : 0) < 0 || lcd_sync(cli->lcd) < 0)
		return cli_fail_lcd(cli);
	return EXIT_SUCCESS;
}
