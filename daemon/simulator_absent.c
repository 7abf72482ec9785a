/* Stands for simulator.c in a build with -Dsimulator=false. */
#include "simulator.h"

#include <errno.h>

int simulator_check(const struct config *config, struct error *error)
{
	const struct entry *entry = config_find(config, "bus.type");

	if (!config->simulated)
		return 0;
	return error_set(
		error, -EOPNOTSUPP,
		"%s: this tftd was built without the simulator; set bus.type to your panel's bus, or build with -Dsimulator=true",
		entry ? entry->origin : "bus.type is not set");
}

int config_create_host(const struct config *config, struct host **host, struct error *error)
{
	if (config->simulated)
		return simulator_check(config, error);
	return host_create_linux(host) < 0 ? error_no_memory(error) : 0;
}
