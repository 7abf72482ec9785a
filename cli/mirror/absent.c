/* ili-cli mirror in a build without libdrm and pixman. */
#include "cli.h"

static int refuse(struct cli *cli, UNUSED int argc, UNUSED char **argv)
{
	return cli_fail(cli, "this build has no mirror; install libdrm-dev and libpixman-1-dev, "
	                     "and build with -Dmirror=enabled");
}

const struct command mirror_commands[] = {
	{ .name = "mirror",
	  .arguments = "",
	  .summary = "Not in this build",
	  .help = "It needs libdrm and pixman.\n",
	  .run = refuse },
	{ 0 },
};
