#include "config.h"

#include <string.h>

const struct entry *config_find(const struct config *config, const char *name)
{
	return entries_find(config->entries, name);
}

int config_add_file(struct config *config, const char *path, struct error *error)
{
	const char *slash = strrchr(path, '/');

	snprintf(config->folder, sizeof(config->folder), "%.*s",
	         slash ? (int)(slash + 1 - path) : 0, path);
	return entries_add_file(&config->entries, path, error);
}

int config_add_text(struct config *config, const char *name, const char *data, size_t size,
                    struct error *error)
{
	return entries_add_text(&config->entries, name, data, size, error);
}

int config_add_option(struct config *config, const char *assignment, struct error *error)
{
	return entries_add_option(&config->entries, assignment, error);
}

void config_finish(struct config *config)
{
	entries_destroy(TAKE(config->entries));
	sequence_finish(&config->module.panel.init);
}

const char *config_origin(const struct config *config, const char *name)
{
	const struct entry *entry = config_find(config, name) ?: config_find(config, "bus.type");

	return entry ? entry->origin : "the default wiring";
}

struct error *config_new_warning(struct config *config)
{
	if (config->warning_count == CONFIG_MAX_WARNINGS)
		return NULL;
	return &config->warnings[config->warning_count++];
}
