#include "passed_fds.h"

#include <string.h>
#include <systemd/sd-daemon.h>

#include "io/input_device.h"
#include "macros.h"

/* NULL for a file that a later version stored, before a downgrade. */
static int *slot_for(struct passed_fds *passed, const char *name, int fd)
{
	if (sd_is_socket(fd, AF_UNSPEC, 0, -1) > 0)
		return &passed->socket;
	if (strcmp(name, STORED_PICTURE) == 0)
		return &passed->picture;
	if (strcmp(name, STORED_LAYERS) == 0)
		return &passed->layers;
	return strcmp(name, STORED_CANVAS) == 0 ? &passed->canvas : NULL;
}

void passed_fds_init(struct passed_fds *passed)
{
	char **names = NULL;
	int count = sd_listen_fds_with_names(1, &names);

	*passed = PASSED_FDS_NONE;
	for (int i = 0; i < count; i++) {
		int fd = SD_LISTEN_FDS_START + i;
		int *slot = slot_for(passed, names[i], fd);

		if (slot && *slot < 0)
			*slot = fd;
		else if (!input_device_inherit(names[i], fd))
			close(fd);
		free(names[i]);
	}
	free(names);
}

void passed_fds_finish(struct passed_fds *passed)
{
	close_cleanup(&passed->socket);
	close_cleanup(&passed->picture);
	close_cleanup(&passed->canvas);
	close_cleanup(&passed->layers);
	*passed = PASSED_FDS_NONE;
}
