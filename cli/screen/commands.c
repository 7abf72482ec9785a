/* ili-cli screen: hands over to tftd-screen, whose main.c tells the rest. */
#include <libgen.h>
#include <limits.h>

#include "arguments.h"
#include "protocol.h"
#include "screen/helper.h"

/* In a build folder the helper lies below ili-cli. */
static const char *find_helper(char beside[PATH_MAX])
{
	AUTO_FREE char *self = realpath("/proc/self/exe", NULL);

	if (!self)
		return SCREEN_HELPER;
	snprintf(beside, PATH_MAX, "%s/screen/tftd-screen", dirname(self));
	return access(beside, X_OK) == 0 ? beside : SCREEN_HELPER;
}

static int run_screen(struct cli *cli, int argc, char **argv)
{
	const char *socket_path = cli->socket_path ? cli->socket_path : getenv("TFTD_SOCKET");
	bool console = false;
	const struct argument table[] = { { .name = "--console", .flag = &console }, { 0 } };
	char beside[PATH_MAX];
	const char *helper = find_helper(beside);

	if (arguments_parse(cli, argc, argv, table) != EXIT_SUCCESS)
		return EXIT_USAGE;
	if (!HAVE_SCREEN)
		return cli_fail(
			cli, "this build has no screen; install libseccomp-dev and build it again");
	execl(helper, helper, socket_path && *socket_path ? socket_path : PROTOCOL_SOCKET,
	      console ? "--console" : NULL, NULL);
	return cli_fail(cli, "cannot run %s (%m); install tftd again", helper);
}

const struct command screen_commands[] = {
	{
		.name = "screen",
		.arguments = "[--console]",
		.summary = "Make the panel a screen for the console, desktops and other programs",
		.help = "The panel is /dev/fbN and /dev/dri/cardN until the command is stopped. That needs root\n"
			"and the kernel modules vhci-hcd and gud. To have it from every boot, with the console:\n"
			"  sudo systemctl enable --now tftd-screen\n"
			"\n"
			"Options:\n"
			"  --console    move the text console to the panel, even if a monitor has it;\n"
			"               without this it is kept off the panel, even if there is no monitor\n"
			"\n"
			"Examples:\n"
			"  sudo ili-cli screen --console\n",
		.run = run_screen,
	},
	{ 0 },
};
