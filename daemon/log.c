#include "log.h"

#include <stdarg.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>

#include "utf8.h"

static int level = LOG_INFO;

void log_set_level(int priority)
{
	level = priority;
}

bool log_debugging(void)
{
	return level >= LOG_DEBUG;
}

bool log_tracing(void)
{
	return level >= LOG_TRACE;
}

/* The variable is inherited, so it counts only if it names the stream we really have. */
static bool writes_to_journal(void)
{
	const char *journal = getenv("JOURNAL_STREAM");
	struct stat stream;
	char identity[48];

	if (!journal || fstat(STDERR_FILENO, &stream) < 0)
		return false;
	snprintf(identity, sizeof(identity), "%llu:%llu", (unsigned long long)stream.st_dev,
	         (unsigned long long)stream.st_ino);
	return strcmp(journal, identity) == 0;
}

void log_message(int priority, const char *format, ...)
{
	char line[UTF8_LINE_MAX];
	va_list arguments;

	if (priority > level)
		return;
	va_start(arguments, format);
	utf8_format_line(line, format, arguments);
	va_end(arguments);

	if (writes_to_journal())
		fprintf(stderr, "<%d>%s\n", priority, line);
	else
		fprintf(stderr, "tftd: %s\n", line);
}
