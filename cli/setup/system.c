#include "system.h"

#include <dirent.h>
#include <fcntl.h>
#include <libgen.h>
#include <spawn.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "textfile.h"
#include "utf8.h"

#define MOST_COPIES 100

void exit_with(const char *message)
{
	char line[UTF8_LINE_MAX];

	utf8_escape(message, line, sizeof(line));
	fprintf(stderr, "ili-cli: %s\n", line);
	exit(EXIT_FAILURE);
}

void *or_exit(void *allocated)
{
	if (!allocated)
		exit_with("out of memory");
	return allocated;
}

char *text_format_list(const char *format, va_list arguments)
{
	char *text;

	return or_exit(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *text_format(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	text = text_format_list(format, arguments);
	va_end(arguments);
	return text;
}

void text_remove_words(char *text, const char *words)
{
	while (*(words += strspn(words, " "))) {
		AUTO_FREE char *spaced = text_format(" %.*s", (int)strcspn(words, " "), words);
		char *found = strstr(text, spaced);
		const char *rest = found ? found + strlen(spaced) : NULL;

		if (found && strchr(" \t\r\n", *rest))
			memmove(found, rest, strlen(rest) + 1);
		words += strcspn(words, " ");
	}
}

void say(const char *format, ...)
{
	char line[UTF8_LINE_MAX];
	va_list arguments;

	va_start(arguments, format);
	utf8_format_line(line, format, arguments);
	va_end(arguments);
	puts(line);
	fflush(stdout);
}

bool user_agrees(const char *question)
{
	AUTO_FREE char *line = NULL;
	size_t capacity = 0;
	const char *answer;
	bool has_answer;

	printf("%s [y/N] ", question);
	fflush(stdout);
	has_answer = getline(&line, &capacity, stdin) > 0;
	if (!has_answer || !isatty(STDIN_FILENO))
		putchar('\n');
	answer = has_answer ? textfile_trim(line) : "";
	return strcasecmp(answer, "y") == 0 || strcasecmp(answer, "yes") == 0;
}

/* ---- Files ---- */

bool folder_is_empty(const char *path)
{
	DIR *folder = opendir(path);
	int count = 0;

	if (!folder)
		return errno == ENOENT;
	for (const struct dirent *file; (file = readdir(folder));)
		count += file->d_name[0] != '.';
	closedir(folder);
	return count == 0;
}

bool file_holds(const char *path, const char *data, size_t size)
{
	AUTO_FREE char *present = NULL;
	size_t present_size;

	return file_read(path, size, &present, &present_size, NULL) == 0 && present_size == size &&
	       memcmp(present, data, size) == 0;
}

static char *name_copy(const char *path, const char *suffix, int number)
{
	return number == 1 ? text_format("%s.%s", path, suffix)
	                   : text_format("%s.%s.%d", path, suffix, number);
}

int file_keep_copy(const char *path, const char *suffix, const char *data, size_t size, char **copy,
                   struct error *error)
{
	for (int number = 1; number <= MOST_COPIES; number++) {
		AUTO_FREE char *name = name_copy(path, suffix, number);
		struct stat status;
		int r = 0;

		if (lstat(name, &status) < 0)
			r = file_replace(name, data, size, error);
		else if (!file_holds(name, data, size))
			continue;
		if (r == 0)
			*copy = TAKE(name);
		return r;
	}
	return error_set(error, -EEXIST, "there are %d copies called %s.%s; remove some",
	                 MOST_COPIES, path, suffix);
}

void file_drop_copies(const char *path, const char *suffix, const char *data, size_t size)
{
	for (int number = 1; number <= MOST_COPIES; number++) {
		AUTO_FREE char *name = name_copy(path, suffix, number);

		if (file_holds(name, data, size))
			unlink(name);
	}
}

/* ---- Programs ---- */

int program_run(const char *const *words, enum program_output output, struct error *error)
{
	posix_spawn_file_actions_t actions;
	int status = 0;
	pid_t child;
	int r;

	fflush(stdout);
	posix_spawn_file_actions_init(&actions);
	if (output != OUTPUT_INTERACTIVE)
		posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	if (output == OUTPUT_ERRORS_ONLY || output == OUTPUT_HIDDEN)
		posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	if (output == OUTPUT_HIDDEN)
		posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
	r = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (r != 0)
		return error_set(error, -r, "cannot run %s: %s", words[0], strerror(r));

	TEMP_FAILURE_RETRY(waitpid(child, &status, 0));
	if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS)
		return 0;
	return error_set(error, -EPROTO, "%s failed", basename((char *)words[0]));
}
