#include "fd_store.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "log.h"

void fd_store_remove(const char *name)
{
	sd_notifyf(0, "FDSTOREREMOVE=1\nFDNAME=%s", name);
}

/* Each rotation can bring a new canvas, so only the first of a run of failures is logged. */
void fd_store_put(const char *name, int fd)
{
	static bool failing;
	char message[64];
	int r;

	fd_store_remove(name);
	snprintf(message, sizeof(message), "FDSTORE=1\nFDNAME=%s", name);
	r = sd_pid_notify_with_fds(0, 0, message, &fd, 1);
	if (r < 0 && !failing)
		log_warning(
			"systemd cannot be given the file \"%s\", so a restart may lose the picture: %s",
			name, strerror(-r));
	failing = r < 0;
}
