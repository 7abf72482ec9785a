#include "findings.h"

#include <limits.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>

#include "report.h"
#include "utf8.h"

#define INDENT 7
#define FACT_INDENT 22
#define NARROWEST_TEXT 20

void findings_add(struct findings *findings, const char *level, const char *format, ...)
{
	struct finding *list = reallocarray(findings->list, findings->count + 1, sizeof(*list));
	AUTO_FREE char *copy = strdup(level);
	va_list arguments;
	char *text;

	findings->list = list ?: findings->list;
	findings->faults += strcmp(level, "fault") == 0;
	va_start(arguments, format);
	if (list && copy && vasprintf(&text, format, arguments) >= 0)
		list[findings->count++] = (struct finding){ .level = TAKE(copy), .text = text };
	else
		findings->incomplete = true;
	va_end(arguments);
}

void findings_finish(struct findings *findings)
{
	for (size_t i = 0; i < findings->count; i++) {
		free(findings->list[i].level);
		free(findings->list[i].text);
	}
	free(TAKE(findings->list));
}

bool finding_is_fact(const char *level)
{
	return strcmp(level, "ok") != 0 && strcmp(level, "note") != 0 &&
	       strcmp(level, "fault") != 0;
}

bool findings_mention(const struct findings *findings, const char *text)
{
	for (size_t i = 0; i < findings->count; i++)
		if (strstr(findings->list[i].text, text))
			return true;
	return false;
}

static void print_json_facts(const struct findings *findings)
{
	int printed = 0;

	for (size_t i = 0; i < findings->count; i++) {
		if (!finding_is_fact(findings->list[i].level))
			continue;
		fputs(printed++ ? "," : ",\"report\":{", stdout);
		json_print_string(findings->list[i].level);
		putchar(':');
		json_print_string(findings->list[i].text);
	}
	if (printed)
		putchar('}');
}

static void print_json(const struct findings *findings)
{
	int printed = 0;

	printf("{\"faults\":%d,\"findings\":[", findings->faults);
	for (size_t i = 0; i < findings->count; i++) {
		if (finding_is_fact(findings->list[i].level))
			continue;
		printf("%s{\"level\":", printed++ ? "," : "");
		json_print_string(findings->list[i].level);
		fputs(",\"text\":", stdout);
		json_print_string(findings->list[i].text);
		putchar('}');
	}
	putchar(']');
	print_json_facts(findings);
	puts("}");
}

/* Only a terminal gets broken lines, so that grep finds a whole finding. */
static int text_width(void)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 || size.ws_col < INDENT + NARROWEST_TEXT)
		return INT_MAX;
	return size.ws_col - INDENT;
}

/* How much of text goes on one line. A word is never cut. */
static int line_length(const char *text, int width)
{
	int length = (int)strcspn(text, " ");

	while (text[length]) {
		int longer = length + 1 + (int)strcspn(text + length + 1, " ");

		if (longer > width)
			break;
		length = longer;
	}
	return length;
}

static void print_finding(const struct finding *finding, int width)
{
	const char *label = finding->level;
	char text[4096];

	utf8_escape(finding->text, text, sizeof(text));
	for (const char *rest = text; *rest; label = "") {
		int length = line_length(rest, width);

		printf("%-*s%.*s\n", INDENT, label, length, rest);
		rest += length + (rest[length] == ' ');
	}
}

/* Each stays on one line, to be pasted. */
static void print_facts(const struct findings *findings)
{
	bool any = false;

	for (size_t i = 0; i < findings->count; i++) {
		char text[4096];

		if (!finding_is_fact(findings->list[i].level))
			continue;
		utf8_escape(findings->list[i].text, text, sizeof(text));
		printf("%-*s %s\n", FACT_INDENT, findings->list[i].level, text);
		any = true;
	}
	if (any)
		putchar('\n');
}

void findings_print(const struct findings *findings, bool json)
{
	if (json) {
		print_json(findings);
		return;
	}
	print_facts(findings);
	for (size_t i = 0; i < findings->count; i++)
		if (!finding_is_fact(findings->list[i].level))
			print_finding(&findings->list[i], text_width());
	if (findings->faults)
		printf("\n%d fault%s found.\n", findings->faults, findings->faults > 1 ? "s" : "");
	else
		puts("\nNo fault found.");
}
