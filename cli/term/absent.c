/* ili-cli term in a build without libvterm. */
#include "cli.h"

static int refuse(struct cli *cli, UNUSED int argc, UNUSED char **argv)
{
	return cli_fail(cli, "this build has no terminal; install libvterm-dev, "
	                     "and build with -Dterminal=enabled");
}

const struct command term_commands[] = {
	{ .name = "term",
	  .arguments = "",
	  .summary = "Not in this build",
	  .help = "It needs libvterm.\n",
	  .run = refuse },
	{ 0 },
};
