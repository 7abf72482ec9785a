/* systemd's fd store, which keeps descriptors open across a restart of the service. */
#pragma once

/* Asks systemd to pass this to the next run, in place of any other of that name. */
void fd_store_put(const char *name, int fd);
void fd_store_remove(const char *name);
