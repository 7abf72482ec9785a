/* Descriptors that systemd keeps for the daemon: its socket, and the files that outlive a crash. */
#pragma once

#include "io/fd_store.h"

#define STORED_PICTURE "picture"
#define STORED_CANVAS "canvas"
#define STORED_LAYERS "layers"

/* Each is -1 if it was not passed, or has been taken. */
struct passed_fds {
	int socket, picture, canvas, layers;
};

#define PASSED_FDS_NONE ((struct passed_fds){ -1, -1, -1, -1 })

/* Input devices go to input_device_inherit(). */
void passed_fds_init(struct passed_fds *passed);
void passed_fds_finish(struct passed_fds *passed);
