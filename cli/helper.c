#include "helper.h"

#include <libgen.h>
#include <limits.h>

int helper_run(const struct cli *cli, const char *folder, const char *name, const char *argument)
{
	AUTO_FREE char *self = realpath("/proc/self/exe", NULL);
	char path[PATH_MAX] = "";

	if (self)
		snprintf(path, sizeof(path), "%s/%s/%s", dirname(self), folder, name);
	if (access(path, X_OK) < 0)
		snprintf(path, sizeof(path), HELPER_FOLDER "/%s", name);
	execl(path, path, cli_socket_path(cli), argument, NULL);
	return cli_fail(cli, "cannot run %s (%m); install tftd again", path);
}
