#include "fallback.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>

#include "build.h"
#include "instance.h"

/* In the command line, with its NULL, beside two for each --set. */
#define MOST_FIXED_WORDS 9

bool fallback_config_of_socket(const char *socket_path, char config_path[PATH_MAX])
{
	struct instance instance;

	if (!instance_of_socket(socket_path, &instance) || !*instance.name)
		return false;
	snprintf(config_path, PATH_MAX, "/etc/tftd/%s.conf", instance.name);
	return true;
}

void fallback_find_tftd(char path[PATH_MAX])
{
	static const char *const neighbours[] = { "tftd", "../daemon/tftd" };
	AUTO_FREE char *self = realpath("/proc/self/exe", NULL);
	const char *folder = self ? dirname(self) : TFTD_BINDIR;

	for (size_t i = 0; i < ARRAY_SIZE(neighbours); i++) {
		snprintf(path, PATH_MAX, "%s/%s", folder, neighbours[i]);
		if (access(path, X_OK) == 0)
			return;
	}
	snprintf(path, PATH_MAX, "%s/tftd", TFTD_BINDIR);
}

/* Returns the descriptor that its output comes from. */
static int spawn(const char *const *words, pid_t *child)
{
	posix_spawn_file_actions_t actions;
	int ends[2];
	int r;

	if (pipe2(ends, O_CLOEXEC) < 0)
		return -errno;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	r = posix_spawn(child, words[0], &actions, NULL, (char *const *)words, environ);
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	if (r == 0)
		return ends[0];
	close(ends[0]);
	return -r;
}

static int take_findings(int fd, struct findings *findings)
{
	AUTO_FCLOSE FILE *output = fdopen(fd, "r");
	AUTO_FREE char *line = NULL;
	size_t capacity = 0;
	int faults = 0;

	if (!output)
		close(fd);
	while (output && getline(&line, &capacity, output) > 0) {
		char *text = line;
		const char *level = strsep(&text, " ");

		if (!text)
			continue;
		text += strspn(text, " ");
		text[strcspn(text, "\n")] = '\0';
		faults += strcmp(level, "fault") == 0;
		if (finding_is_fact(level) || !findings_mention(findings, text))
			findings_add(findings, level, "%s", text);
	}
	return faults;
}

static int run(const char *const *words, struct findings *findings)
{
	pid_t child = 0;
	int fd = spawn(words, &child);
	int status = 0;
	int faults;

	if (fd < 0) {
		findings_add(findings, "fault", "cannot run %s to test the panel: %s; install tftd",
		             words[0], strerror(-fd));
		return 1;
	}
	faults = take_findings(fd, findings);
	TEMP_FAILURE_RETRY(waitpid(child, &status, 0));
	if (WIFEXITED(status) && WEXITSTATUS(status) == (faults ? EXIT_FAILURE : EXIT_SUCCESS))
		return faults;
	findings_add(findings, "fault", "'%s --doctor' did not finish its tests", words[0]);
	return faults + 1;
}

int fallback_diagnose(const struct fallback *fallback, struct findings *findings)
{
	AUTO_FREE const char **words =
		calloc(MOST_FIXED_WORDS + 2 * fallback->assignments.count, sizeof(*words));
	const char *config_path = fallback->config_path;
	char instance_config[PATH_MAX];
	char tftd[PATH_MAX];
	const char **next = words;

	if (!words) {
		findings->incomplete = true;
		return 0;
	}
	fallback_find_tftd(tftd);
	if (!config_path && fallback_config_of_socket(fallback->socket_path, instance_config))
		config_path = instance_config;

	*next++ = tftd;
	*next++ = "--doctor";
	*next++ = "--socket";
	*next++ = fallback->socket_path;
	if (fallback->find_speed)
		*next++ = "--find-speed";
	if (fallback->report)
		*next++ = "--report";
	if (config_path) {
		*next++ = "--config";
		*next++ = config_path;
	}
	for (int i = 0; i < fallback->assignments.count; i++) {
		*next++ = "--set";
		*next++ = fallback->assignments.values[i];
	}
	return run(words, findings);
}
