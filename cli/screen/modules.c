#include "modules.h"

#include <limits.h>
#include <spawn.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <sys/wait.h>

#include "str.h"

static const struct module {
	const char *name;
	const char *sysfs_folder; /* exists once the driver runs, built in or not */
	const char *parameter;    /* or NULL */
} modules[] = {
	{ .name = "vhci-hcd", .sysfs_folder = VHCI_FOLDER },
	/* By default, Linux 6.1 completes a page flip without waiting for our answer. */
	{ .name = "gud", .sysfs_folder = "/sys/bus/usb/drivers/gud", .parameter = "async_flush=0" },
};

static bool is_loaded(const char *root, const struct module *module)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s%s", root, module->sysfs_folder);
	return access(path, F_OK) == 0;
}

/* A line of modules.dep reads "FOLDER/NAME.ko.xz: OTHERS", with or without folder and ".xz". */
static bool line_is_about(char *line, const char *name)
{
	const char *file;

	line[strcspn(line, ":")] = '\0';
	file = basename(line);
	return starts_with(file, name) && starts_with(file + strlen(name), ".ko");
}

static bool is_installed(const char *root, const struct module *module)
{
	AUTO_FCLOSE FILE *list = NULL;
	AUTO_FREE char *line = NULL;
	struct utsname kernel;
	char path[PATH_MAX];
	size_t capacity = 0;

	uname(&kernel);
	snprintf(path, sizeof(path), "%s/lib/modules/%s/modules.dep", root, kernel.release);
	list = fopen(path, "re");
	while (list && getline(&line, &capacity, list) > 0)
		if (line_is_about(line, module->name))
			return true;
	return false;
}

int screen_find_modules(const char *root, struct error *error)
{
	char missing[64] = "";

	for (size_t i = 0; i < ARRAY_SIZE(modules); i++) {
		if (!is_loaded(root, &modules[i]) && !is_installed(root, &modules[i]))
			str_append(missing, sizeof(missing), " and ", "the module %s",
			           modules[i].name);
	}
	if (!*missing)
		return 0;
	return error_set(
		error, -ENOENT,
		"'ili-cli screen' needs %s, which this kernel lacks; use 'ili-cli mirror' to show the console or a desktop",
		missing);
}

static void run_modprobe(const struct module *module)
{
	char *const arguments[] = { "modprobe", "--quiet", (char *)module->name,
		                    (char *)module->parameter, NULL };
	pid_t pid;

	if (posix_spawn(&pid, "/sbin/modprobe", NULL, NULL, arguments, environ) == 0)
		waitpid(pid, NULL, 0);
}

int screen_load_modules(struct error *error)
{
	int r = screen_find_modules("", error);

	for (size_t i = 0; i < ARRAY_SIZE(modules) && r == 0; i++) {
		const char *name = modules[i].name;

		if (!is_loaded("", &modules[i]))
			run_modprobe(&modules[i]);
		if (!is_loaded("", &modules[i]))
			r = error_set(
				error, -ENOENT,
				"the module %s did not load; 'sudo modprobe %s' says why, and 'ili-cli mirror' works without it",
				name, name);
	}
	return r;
}

int screen_check_device_file(const char *path, struct error *error)
{
	struct stat node;

	if (lstat(path, &node) < 0 || !S_ISREG(node.st_mode))
		return 0;
	return error_set(
		error, -EEXIST,
		"%s is a plain file, written before the screen existed, and blocks the device; run 'sudo rm %s' and start the screen again",
		path, path);
}
