/* Questions on the terminal, which a signal or the end of the input cancels. */
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>

#include "adjust.h"
#include "number.h"
#include "textfile.h"

#define ANSWER_MAX 80

static int signal_fd = -1;

void ask_hold_signals(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGQUIT);
	signal_fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (signal_fd >= 0)
		sigprocmask(SIG_BLOCK, &signals, NULL);
	signal(SIGPIPE, SIG_IGN);
}

static int cancel(struct adjust *adjust)
{
	putchar('\n');
	return error_set(&adjust->error, -ECANCELED, "stopped; nothing was changed");
}

int ask_check_signals(struct adjust *adjust)
{
	struct pollfd signals = { .fd = signal_fd, .events = POLLIN };

	return poll(&signals, 1, 0) > 0 ? cancel(adjust) : 0;
}

/* It reads a byte at a time, since poll() cannot see what waits in the buffer of a FILE. */
static int read_line(struct adjust *adjust, char line[ANSWER_MAX])
{
	struct pollfd sources[] = { { .fd = signal_fd, .events = POLLIN },
		                    { .fd = STDIN_FILENO, .events = POLLIN } };
	size_t length = 0;
	char byte = 0;

	while (byte != '\n') {
		if (TEMP_FAILURE_RETRY(poll(sources, ARRAY_SIZE(sources), -1)) < 0 ||
		    sources[0].revents || read(STDIN_FILENO, &byte, 1) != 1)
			return cancel(adjust);
		if (length < ANSWER_MAX - 1)
			line[length++] = byte;
	}
	line[length] = '\0';
	if (!isatty(STDIN_FILENO))
		putchar('\n');
	return 0;
}

static int read_number(struct adjust *adjust, int least, int most)
{
	for (;;) {
		char line[ANSWER_MAX];
		const char *answer;
		int number;
		int r;

		printf("Your answer (%d-%d, or q to quit): ", least, most);
		fflush(stdout);
		r = read_line(adjust, line);
		if (r < 0)
			return r;
		answer = textfile_trim(line);
		if (strcasecmp(answer, "q") == 0 || strcasecmp(answer, "quit") == 0)
			return cancel(adjust);
		if (number_parse(answer, least, most, &number) == 0)
			return number;
		say("Please type a number from %d to %d, and press Enter.", least, most);
	}
}

static void print_question(struct adjust *adjust, const char *question)
{
	bool is_bold = isatty(STDOUT_FILENO) && !getenv("NO_COLOR");

	printf("\n%sQuestion %d. %s%s\n", is_bold ? "\033[1m" : "", ++adjust->questions, question,
	       is_bold ? "\033[0m" : "");
}

int ask_choice(struct adjust *adjust, const char *question, const char *const *choices)
{
	int count = 0;
	int number;

	print_question(adjust, question);
	for (; choices[count]; count++)
		printf("%3d) %s\n", count + 1, choices[count]);
	number = read_number(adjust, 1, count);
	return number < 0 ? number : number - 1;
}

int ask_count(struct adjust *adjust, const char *question, int most)
{
	print_question(adjust, question);
	return read_number(adjust, 0, most);
}
