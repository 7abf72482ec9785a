#include "host.h"

#include <glob.h>
#include <string.h>
#include <sys/utsname.h>

#include "build.h"
#include "config/catalog.h"
#include "file.h"
#include "instance.h"
#include "screen/modules.h"
#include "setup/boot_plan.h"
#include "setup/clashes.h"
#include "setup/leftovers.h"
#include "setup/system.h"

#define FILE_LIMIT 65536
#define CPUFREQ "/sys/devices/system/cpu/cpu0/cpufreq/"

/* Adds what follows the prefix in a file, up to a quote or the end of the line. */
static bool add_from_file(struct findings *findings, const char *name, const char *path,
                          const char *prefix)
{
	AUTO_FREE char *text = NULL;
	const char *value;
	size_t size;

	if (file_read(path, FILE_LIMIT, &text, &size, NULL) < 0)
		return false;
	value = strstr(text, prefix);
	if (!value)
		return false;
	value += strlen(prefix);
	findings_add(findings, name, "%.*s", (int)strcspn(value, "\"\n"), value);
	return true;
}

void host_check_modules(struct findings *findings)
{
	glob_t devices = { 0 };
	struct error error;

	glob("/dev/fb[0-9-]*", 0, NULL, &devices);
	for (size_t i = 0; i < devices.gl_pathc; i++)
		if (screen_check_device_file(devices.gl_pathv[i], &error) < 0)
			findings_add(findings, "fault", "%s", error.message);
	globfree(&devices);

	if (screen_find_modules("", &error) < 0)
		findings_add(findings, "note", "%s", error.message);
	else
		findings_add(
			findings, "ok",
			"the kernel has the modules vhci-hcd and gud, which 'ili-cli screen' needs");
}

void host_describe(struct findings *findings)
{
	struct utsname kernel;

	findings_add(findings, "ili-cli", "%s, %zu-bit", TFTD_VERSION, 8 * sizeof(void *));
	if (!add_from_file(findings, "board", "/sys/firmware/devicetree/base/model", ""))
		findings_add(findings, "board", "no device tree, so no Raspberry Pi");
	add_from_file(findings, "system", "/etc/os-release", "PRETTY_NAME=\"");
	if (uname(&kernel) == 0)
		findings_add(findings, "kernel", "%s %s", kernel.release, kernel.machine);
	add_from_file(findings, "cpu_governor", CPUFREQ "scaling_governor", "");
	add_from_file(findings, "spidev_bufsiz", "/sys/module/spidev/parameters/bufsiz", "");
}

/* ---- Other uses of the pins, and earlier drivers ---- */

/*
 * Returns false if the settings have a mistake, which the daemon reports, or if they are not known
 * because the daemon is not one of the services.
 */
static bool find_wiring(const char *root, const struct fallback *fallback, struct wiring *wiring)
{
	CLEANUP(config_finish) struct config config = { .root = root };
	struct instance instance;
	bool is_service = instance_of_socket(fallback->socket_path, &instance);
	AUTO_FREE char *usual = text_format("%s" CONFIG_FOLDER "/%s.conf", root,
	                                    *instance.name ? instance.name : "tftd");
	int r;

	if (!is_service && !*root && !fallback->config_path && fallback->assignments.count == 0)
		return false;
	r = config_add_file(&config, fallback->config_path ?: usual, NULL);
	if (r == -ENOENT)
		r = 0;
	for (int i = 0; i < fallback->assignments.count && r == 0; i++)
		r = config_add_option(&config, fallback->assignments.values[i], NULL);
	if (r < 0 || config_resolve(&config, NULL) < 0)
		return false;
	wiring_of_config(&config, wiring);
	return !config.simulated;
}

static void check_overlays(const struct boot_config *boot, const struct wiring *wiring,
                           const struct board_file *boards, struct findings *findings)
{
	struct clash clashes[CLASHES_MAX];
	int count = clashes_find(boot, wiring, boards, clashes);
	struct overlay overlay = { 0 };

	for (int i = 0; i < count; i++) {
		AUTO_FREE char *text = clash_describe(&clashes[i]);
		AUTO_FREE char *advice = clash_advise(&clashes[i]);

		findings_add(findings, clashes[i].directive->is_certain ? "fault" : "note",
		             "%s; %s", text, advice);
	}
	while (overlay_next(boot, &overlay)) {
		const char *objection = boot_plan_objection(&overlay, wiring, boards);

		if (objection)
			findings_add(
				findings, "note",
				"%s:%d: dtoverlay=%s is in the way, as %s; take that line out, unless it is for another display",
				overlay.directive->file->path, overlay.directive->number,
				overlay.directive->value, objection);
	}
	for (size_t i = 0; i < boot->count; i++) {
		AUTO_FREE char *text = boot->directives[i].is_cut
		                               ? directive_explain_cut(&boot->directives[i])
		                               : NULL;

		if (text)
			findings_add(findings, "note", "%s", text);
	}
}

static void note_leftover(const char *message, void *findings)
{
	findings_add(findings, "note", "%s", message);
}

void host_check_files(const char *root, const struct fallback *fallback, struct findings *findings)
{
	CLEANUP(board_file_destroy) struct board_file *boards = NULL;
	struct boot_config boot = { .model = model_find(root) };
	AUTO_FREE char *path = NULL;
	struct wiring wiring;

	if (boot_config_locate(root, &path, NULL) == 0 && path &&
	    boot_config_load(&boot, path, NULL) == 0 && find_wiring(root, fallback, &wiring)) {
		boards = catalog_list(root, NULL, NULL);
		check_overlays(&boot, &wiring, boards, findings);
	}
	boot_config_finish(&boot);
	leftovers_find(root, note_leftover, findings);
}
