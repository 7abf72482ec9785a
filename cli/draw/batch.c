/* ili-cli batch: drawing commands, shown a whole frame at a time or not at all. */
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <string.h>

#include "arguments.h"
#include "decoder.h"
#include "input.h"
#include "live.h"
#include "textfile.h"
#include "transaction.h"
#include "words.h"

#define OPERATIONS_MAX 200000 /* enough to set each pixel of a 320x480 screen */
#define READ_SIZE 16384

/* ---- One frame ---- */

struct frame {
	struct operation *operations;
	size_t count, capacity;
};

static void frame_finish(struct frame *frame)
{
	for (size_t i = 0; i < frame->count; i++)
		operation_finish(&frame->operations[i]);
	free(frame->operations);
}

/* Lines pasted from a shell script work as they are. Returns how many words to skip. */
static int count_prefix(const struct words *words)
{
	return words->count > 1 && strcasecmp(words->list[0], "ili-cli") == 0;
}

static bool is_present(const struct words *words)
{
	int skip = count_prefix(words);

	return words->count == skip + 1 && strcasecmp(words->list[skip], "present") == 0;
}

static int add_command(const struct cli *cli, struct frame *frame, struct words *words)
{
	int skip = count_prefix(words);

	if (is_present(words))
		return EXIT_SUCCESS;
	if (frame->count == OPERATIONS_MAX)
		return cli_fail(cli, "a frame holds at most %d commands", OPERATIONS_MAX);
	if (frame->count == frame->capacity) {
		size_t capacity = MAX(2 * frame->capacity, 64);
		struct operation *larger =
			reallocarray(frame->operations, capacity, sizeof(*larger));

		if (!larger)
			return cli_fail(cli, "out of memory");
		frame->operations = larger;
		frame->capacity = capacity;
	}
	frame->operations[frame->count] = (struct operation){ 0 };
	return operation_parse(cli, words->count - skip, words->list + skip, words->line,
	                       &frame->operations[frame->count++]);
}

/* Parses and shows a script that starts on that line of the input. Returns an exit status. */
static int show_script(struct cli *cli, struct draw_transaction *transaction, char *script,
                       int first_line)
{
	__attribute__((cleanup(frame_finish))) struct frame frame = { 0 };
	struct cli on_line = *cli;
	struct splitter splitter;
	char context[32];
	int status = EXIT_SUCCESS;

	on_line.context = context;
	splitter_init(&splitter, script);
	splitter.line = first_line;
	while (status == EXIT_SUCCESS) {
		struct words words;
		struct error error;
		int r = splitter_next(&splitter, &words, &error);

		snprintf(context, sizeof(context), "line %d: ", words.line);
		if (r < 0)
			return cli_usage(&on_line, "%s", error.message);
		if (words.count == 0)
			return transaction_run(cli, transaction, frame.operations, frame.count);
		status = add_command(&on_line, &frame, &words);
	}
	return status;
}

/* ---- --follow ---- */

/*
 * Gathers lines up to the next `present`. That line is recognised by itself, before the frame is
 * parsed, so that a quote which is never closed spoils only its own frame.
 */
struct follower {
	struct cli *cli;
	struct draw_transaction *transaction;
	struct decoder decoder;
	char *script;      /* the frame so far, in room for INPUT_MAX bytes and a NUL */
	size_t size;       /* of the frame so far */
	size_t line_start; /* where in it the unfinished line starts */
	int first_line;    /* the frame's place in the input */
	int line;          /* the unfinished line's */
	bool is_spoilt;    /* an error has been reported, and the frame will be dropped */
	bool has_commands; /* the frame holds more than blanks and comments */
	int status;
};

static void spoil_frame(struct follower *follower, const char *reason)
{
	if (!follower->is_spoilt)
		follower->status = cli_fail(follower->cli, "line %d: %s", follower->line, reason);
	follower->is_spoilt = true;
	follower->size = follower->line_start = 0;
}

static void end_frame(struct follower *follower)
{
	textfile_normalize(follower->script, follower->line_start, NULL);
	if (!follower->is_spoilt && show_script(follower->cli, follower->transaction,
	                                        follower->script, follower->first_line))
		follower->status = EXIT_FAILURE;
	follower->size = 0;
	follower->first_line = follower->line;
	follower->is_spoilt = follower->has_commands = false;
}

static void end_line(struct follower *follower)
{
	char start[80]; /* of the line, for the splitter to overwrite */
	struct splitter splitter;
	struct words words;

	snprintf(start, sizeof(start), "%.*s", (int)(follower->size - follower->line_start),
	         follower->script + follower->line_start);
	splitter_init(&splitter, start);
	follower->line += follower->line < INT_MAX / 2;
	if (splitter_next(&splitter, &words, NULL) == 0 && is_present(&words))
		end_frame(follower);
	else
		follower->has_commands |= words.count > 0;
	follower->line_start = follower->size;
}

/* Takes what one read gave. A size of 0 is the end of the input. */
static int take_input(struct follower *follower, const char *data, size_t size)
{
	char text[DECODER_OUTPUT_MAX(READ_SIZE)];
	bool had_warned = follower->decoder.warning.message[0];
	size_t length;
	int r = decoder_feed(&follower->decoder, data, size, size == 0, text, &length);

	if (r < 0)
		return cli_fail(follower->cli, "cannot decode the input: %s", strerror(-r));
	if (!had_warned && follower->decoder.warning.message[0])
		cli_warn(follower->cli, "%s", follower->decoder.warning.message);
	for (size_t i = 0; i < length; i++) {
		if (text[i] == '\0')
			spoil_frame(follower, "it holds a NUL, so it is not text");
		if (follower->size == INPUT_MAX)
			spoil_frame(follower,
			            "the frame is longer than 16 MiB; end each with 'present'");
		follower->script[follower->size++] = text[i];
		if (text[i] == '\n')
			end_line(follower);
	}
	return EXIT_SUCCESS;
}

static int follow(struct cli *cli, struct draw_transaction *transaction, const char *path)
{
	AUTO_FREE char *script = malloc(INPUT_MAX + 1); /* only what is used takes memory */
	struct follower follower = {
		.cli = cli, .transaction = transaction, .script = script, .first_line = 1, .line = 1
	};
	struct pollfd fds[] = { { .fd = STDIN_FILENO, .events = POLLIN }, { .events = POLLIN } };
	AUTO_CLOSE int file = -1;
	ssize_t size = -1;

	if (!script)
		return cli_fail(cli, "out of memory");
	if (strcmp(path, "-") != 0 && (fds[0].fd = file = open(path, O_RDONLY | O_CLOEXEC)) < 0)
		return cli_fail(cli, "cannot read %s: %m", path);
	if (live_connect(cli, &fds[1].fd) != EXIT_SUCCESS)
		return EXIT_FAILURE;

	while (size != 0) {
		char data[READ_SIZE];
		bool redraw = false;

		/* Taking the events is what brings the picture back after a restart of tftd. */
		if (TEMP_FAILURE_RETRY(poll(fds, ARRAY_SIZE(fds), -1)) < 0)
			return cli_fail(cli, "cannot wait for input: %m");
		if (fds[1].revents && live_take_events(cli, &redraw) != EXIT_SUCCESS)
			return EXIT_FAILURE;
		if (!fds[0].revents)
			continue;
		size = TEMP_FAILURE_RETRY(read(fds[0].fd, data, sizeof(data)));
		if (size < 0)
			return cli_fail(cli, "cannot read the input: %m");
		if (take_input(&follower, data, size) != EXIT_SUCCESS)
			return EXIT_FAILURE;
	}
	end_line(&follower);
	if (follower.has_commands)
		cli_warn(cli, "line %d: no 'present' ends this frame, so it was not shown",
		         follower.first_line);
	return wait_for_panel(cli) ?: follower.status;
}

int run_batch(struct cli *cli, int argc, char **argv)
{
	const char *path = "-";
	bool follows = false;
	const struct argument table[] = { { "[FILE]", &path },
		                          { "--follow", .flag = &follows },
		                          { 0 } };
	AUTO_FINISH_TRANSACTION struct draw_transaction transaction = { 0 };
	AUTO_FREE char *script = NULL;
	int status = arguments_parse(cli, argc, argv, table);

	if (status == EXIT_SUCCESS && follows)
		return follow(cli, &transaction, path);
	if (status == EXIT_SUCCESS)
		status = input_read(cli, path, INPUT_SCRIPT, &script);
	if (status == EXIT_SUCCESS)
		status = show_script(cli, &transaction, script, 1);
	return status ?: wait_for_panel(cli);
}
