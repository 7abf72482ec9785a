#include "instance.h"

#include <stdio.h>
#include <string.h>

#include "protocol.h"
#include "str.h"

#define SOCKET_FOLDER "/run/tftd/"
#define SOCKET_SUFFIX ".sock"

bool instance_of_socket(const char *path, struct instance *instance)
{
	const char *name = after_prefix(path, SOCKET_FOLDER);
	const char *suffix = name ? strrchr(name, '.') : NULL;

	*instance = (struct instance){ .unit = "tftd" };
	if (strcmp(path, PROTOCOL_SOCKET) == 0)
		return true;
	if (!suffix || suffix == name || strcmp(suffix, SOCKET_SUFFIX) != 0 || strchr(name, '/'))
		return false;
	snprintf(instance->name, sizeof(instance->name), "%.*s", (int)(suffix - name), name);
	snprintf(instance->unit, sizeof(instance->unit), "tftd@%.*s", (int)(suffix - name), name);
	return true;
}
