/* The device nodes and sysfs files of the machine. Calls return a negative errno on failure. */
#pragma once

#include <stdbool.h>
#include <sys/stat.h>

/* True also for those that this machine lacks, so that no test can reach a real host's pins. */
bool path_is_mocked(const char *path);

int path_open(const char *path, int flags);
int path_stat(const char *path, struct stat *status);
int path_access(const char *path);
int path_resolve(const char *path, const char **resolved);
