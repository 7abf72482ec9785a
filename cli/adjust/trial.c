/* The private tftd that shows each pattern, and the services that make way for it. */
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "adjust.h"
#include "doctor/fallback.h"
#include "instance.h"
#include "protocol.h"

#define CONFIG_NAME "tftd.conf"
#define LOG_NAME "log"
#define LOG_MAX 65536
#define START_POLL_US 2000

/* ---- The services ---- */

/*
 * The suffixes of tftd's units, in the order of starting. The screen and the mirror go on running,
 * and wait for tftd: unplugging the screen could hang a program that has mapped it.
 */
static const char *const units[] = { ".socket", ".service" };

static int run_systemctl(const struct adjust *adjust, const char *verb, size_t unit,
                         enum program_output output)
{
	AUTO_FREE char *name = NULL;
	struct instance instance;

	if (!instance_of_socket(adjust->cli->socket_path ?: PROTOCOL_SOCKET, &instance))
		return -ENOENT;
	name = text_format("%s%s", instance.unit, units[unit]);
	return program_run((const char *[]){ "systemctl", "--quiet", verb, name, NULL }, output,
	                   NULL);
}

static int pause_services(struct adjust *adjust)
{
	unsigned int *paused = &adjust->trial.paused_units;

	/* All are looked at first, because stopping one unit may stop another. */
	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (run_systemctl(adjust, "is-active", i, OUTPUT_HIDDEN) == 0)
			*paused |= 1U << i;
	if (*paused)
		say("The tftd service is paused until you have finished.");
	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (*paused & 1U << i && run_systemctl(adjust, "stop", i, OUTPUT_HIDDEN) < 0)
			return error_set(&adjust->error, -EPERM,
			                 "cannot stop the tftd service; run this with sudo");
	return 0;
}

static void resume_services(struct adjust *adjust)
{
	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (adjust->trial.paused_units & 1U << i)
			run_systemctl(adjust, "start", i, OUTPUT_ERRORS_ONLY);
}

/* ---- The daemon ---- */

static char *path_of(const struct trial *trial, const char *name)
{
	return text_format("%s/%s", trial->folder, name);
}

static void stop_daemon(struct trial *trial)
{
	lcd_close(TAKE(trial->lcd));
	free(TAKE(trial->arguments));
	if (trial->daemon > 0) {
		kill(trial->daemon, SIGTERM);
		TEMP_FAILURE_RETRY(waitpid(trial->daemon, NULL, 0));
	}
	trial->daemon = 0;
	unlink(trial->socket_path);
}

static bool daemon_has_ended(struct trial *trial)
{
	if (trial->daemon > 0 && waitpid(trial->daemon, NULL, WNOHANG) != 0)
		trial->daemon = 0;
	return trial->daemon == 0;
}

static int give_up_waiting(UNUSED enum lcd_wait what, UNUSED int milliseconds, void *data)
{
	struct adjust *adjust = data;

	return daemon_has_ended(&adjust->trial);
}

int trial_init(struct adjust *adjust)
{
	struct trial *trial = &adjust->trial;
	AUTO_FREE char *folder = text_format("%s/tftd-adjust.XXXXXX", getenv("TMPDIR") ?: P_tmpdir);

	if (!mkdtemp(folder))
		return error_set(&adjust->error, negative_errno(), "cannot make %s: %m", folder);
	trial->folder = TAKE(folder);
	trial->socket_path = path_of(trial, "tftd.sock");
	lcd_set_wait_handler(give_up_waiting, adjust);
	return adjust->simulated_module ? 0 : pause_services(adjust);
}

void trial_finish(struct adjust *adjust)
{
	struct trial *trial = &adjust->trial;
	AUTO_FREE char *log = trial->folder ? path_of(trial, LOG_NAME) : NULL;
	AUTO_FREE char *config = trial->folder ? path_of(trial, CONFIG_NAME) : NULL;

	if (!trial->folder)
		return;
	stop_daemon(trial);
	lcd_set_wait_handler(NULL, NULL);
	unlink(log);
	unlink(config);
	rmdir(trial->folder);
	free(TAKE(trial->folder));
	free(TAKE(trial->socket_path));
	resume_services(adjust);
}

/* tftd's arguments, one to a line. */
static char *list_arguments(const struct adjust *adjust, const char *const *overrides)
{
	/* A trial must not change the picture by itself, or affect the rest of the system. */
	static const char *const quiet[] = {
		"panel.sync=off",           "panel.scroll=no",          "panel.motion=exact",
		"panel.check_seconds=0",    "panel.refresh_seconds=0",  "panel.on_exit=keep",
		"backlight.brightness=100", "backlight.idle_seconds=0", "touch.uinput=no",
	};
	const char *init = entries_value(adjust->draft.entries, "panel.init", NULL);
	char *text = NULL;
	size_t size;
	FILE *out = or_exit(open_memstream(&text, &size));

	fprintf(out, "--config=%s/" CONFIG_NAME "\n", adjust->trial.folder);
	fprintf(out, "--socket=%s\n", adjust->trial.socket_path);
	if (init) /* It is relative to the working folder, not to the trial's. */
		fprintf(out, "--set=panel.init=%s\n", init);
	for (const struct entry *entry = adjust->simulated_module; entry; entry = entry->next)
		if (!entries_find(adjust->draft.entries, entry->name))
			fprintf(out, "--set=%s=%s\n", entry->name, entry->value);
	for (size_t i = 0; i < ARRAY_SIZE(quiet); i++)
		fprintf(out, "--set=%s\n", quiet[i]);
	for (; *overrides; overrides++)
		fprintf(out, "--set=%s\n", *overrides);
	return or_exit(fclose(out) == 0 ? text : NULL);
}

/* It gets a session of its own, so that Ctrl-C reaches only us, and it never outlives us. */
static void become_daemon(const struct adjust *adjust, int log_fd)
{
	char *lines = adjust->trial.arguments;
	char **words = or_exit(calloc(strlen(lines) + 2, sizeof(*words)));
	char tftd[PATH_MAX];
	size_t count = 0;

	fallback_find_tftd(tftd);
	words[count++] = tftd;
	while (*lines)
		words[count++] = strsep(&lines, "\n");
	setsid();
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	dup2(log_fd, STDOUT_FILENO);
	dup2(log_fd, STDERR_FILENO);
	execv(tftd, words);
	fprintf(stderr, "cannot run %s: %m\n", tftd);
	_exit(EXIT_FAILURE);
}

/* The last line of its log says why a daemon has not started. */
static int explain_failure(struct adjust *adjust)
{
	AUTO_FREE char *path = path_of(&adjust->trial, LOG_NAME);
	AUTO_FREE char *log = NULL;
	const char *line;
	size_t size;

	stop_daemon(&adjust->trial);
	if (file_read(path, LOG_MAX, &log, &size, NULL) < 0 || size == 0)
		return error_set(&adjust->error, -EIO, "tftd has ended without a word");
	log[size - 1] = '\0';
	line = strrchr(log, '\n');
	return error_set(&adjust->error, -EIO, "%s", line ? line + 1 : log);
}

int trial_start(struct adjust *adjust, const char *const *overrides)
{
	struct trial *trial = &adjust->trial;
	AUTO_FREE char *arguments = list_arguments(adjust, overrides);
	AUTO_FREE char *text = draft_format(&adjust->draft, DRAFT_WHOLE);
	AUTO_FREE char *config = path_of(trial, CONFIG_NAME);
	AUTO_FREE char *log = path_of(trial, LOG_NAME);
	AUTO_CLOSE int log_fd = -1;
	int r = ask_check_signals(adjust);

	if (r < 0 || (trial->arguments && strcmp(arguments, trial->arguments) == 0 &&
	              file_holds(config, text, strlen(text))))
		return r;
	stop_daemon(trial);
	r = file_replace(config, text, strlen(text), &adjust->error);
	if (r < 0)
		return r;
	trial->arguments = TAKE(arguments);
	log_fd = open(log, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
	trial->daemon = log_fd < 0 ? -1 : fork();
	if (trial->daemon < 0)
		return error_set(&adjust->error, negative_errno(), "cannot start tftd: %m");
	if (trial->daemon == 0)
		become_daemon(adjust, log_fd);

	do {
		usleep(START_POLL_US);
		r = access(trial->socket_path, F_OK) < 0
		            ? -ENOENT
		            : lcd_open_layer(trial->socket_path, NULL, &trial->lcd);
	} while ((r == -ENOENT || r == -ECONNREFUSED) && !daemon_has_ended(trial));
	return r < 0 ? explain_failure(adjust) : 0;
}

static struct size largest_memory(const struct controller *chip)
{
	struct size largest = chip->memories[0];

	if (chip->is_generic)
		return (struct size){ CONTROLLER_MAX_SIDE, CONTROLLER_MAX_SIDE };
	for (size_t i = 1; i < ARRAY_SIZE(chip->memories); i++)
		if (chip->memories[i].width * chip->memories[i].height >
		    largest.width * largest.height)
			largest = chip->memories[i];
	return largest;
}

int trial_start_on_memory(struct adjust *adjust, int rotation)
{
	struct size whole = largest_memory(adjust_chip(adjust));
	AUTO_FREE char *memory = text_format("panel.memory=%dx%d", whole.width, whole.height);
	AUTO_FREE char *size = text_format("panel.size=%dx%d", whole.width, whole.height);
	AUTO_FREE char *turn = text_format("panel.rotation=%d", rotation);

	return TRIAL_START(adjust, memory, size, turn, "panel.offset=0,0", "panel.mirror=no",
	                   "panel.shape=rect");
}

/* ---- Drawing ---- */

static int show_area(struct adjust *adjust, const struct lcd_rect *area)
{
	int r = lcd_present(adjust->trial.lcd, area, area ? 1 : 0);

	if (r == 0)
		r = lcd_sync(adjust->trial.lcd);
	return r < 0 ? error_set(&adjust->error, r, "%s", lcd_last_error()) : 0;
}

int trial_show(struct adjust *adjust)
{
	return show_area(adjust, NULL);
}

int trial_fill(struct adjust *adjust, struct lcd_rect area, uint16_t color)
{
	area = lcd_fill_rect(lcd_get_canvas(adjust->trial.lcd), area, color);
	return show_area(adjust, &area);
}
