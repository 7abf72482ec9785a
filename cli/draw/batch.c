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
struct frame_reader {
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

static void spoil_frame(struct frame_reader *reader, const char *reason)
{
	if (!reader->is_spoilt)
		reader->status = cli_fail(reader->cli, "line %d: %s", reader->line, reason);
	reader->is_spoilt = true;
	reader->size = reader->line_start = 0;
}

static void end_frame(struct frame_reader *reader)
{
	textfile_normalize(reader->script, reader->line_start, NULL);
	if (!reader->is_spoilt &&
	    show_script(reader->cli, reader->transaction, reader->script, reader->first_line))
		reader->status = EXIT_FAILURE;
	reader->size = 0;
	reader->first_line = reader->line;
	reader->is_spoilt = reader->has_commands = false;
}

static void end_line(struct frame_reader *reader)
{
	char start[80]; /* of the line, for the splitter to overwrite */
	struct splitter splitter;
	struct words words;

	snprintf(start, sizeof(start), "%.*s", (int)(reader->size - reader->line_start),
	         reader->script + reader->line_start);
	splitter_init(&splitter, start);
	reader->line += reader->line < INT_MAX / 2;
	if (splitter_next(&splitter, &words, NULL) == 0 && is_present(&words))
		end_frame(reader);
	else
		reader->has_commands |= words.count > 0;
	reader->line_start = reader->size;
}

/* Takes what one read gave. A size of 0 is the end of the input. */
static int take_input(struct frame_reader *reader, const char *data, size_t size)
{
	char text[DECODER_OUTPUT_MAX(READ_SIZE)];
	bool had_warned = reader->decoder.warning.message[0];
	size_t length;
	int r = decoder_feed(&reader->decoder, data, size, size == 0, text, &length);

	if (r < 0)
		return cli_fail(reader->cli, "cannot decode the input: %s", strerror(-r));
	if (!had_warned && reader->decoder.warning.message[0])
		cli_warn(reader->cli, "%s", reader->decoder.warning.message);
	for (size_t i = 0; i < length; i++) {
		if (text[i] == '\0')
			spoil_frame(reader, "it holds a NUL, so it is not text");
		if (reader->size == INPUT_MAX)
			spoil_frame(reader,
			            "the frame is longer than 16 MiB; end each with 'present'");
		reader->script[reader->size++] = text[i];
		if (text[i] == '\n')
			end_line(reader);
	}
	return EXIT_SUCCESS;
}

static int follow(struct cli *cli, struct draw_transaction *transaction, const char *path)
{
	AUTO_FREE char *script = malloc(INPUT_MAX + 1); /* only what is used takes memory */
	struct frame_reader reader = {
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
		if (take_input(&reader, data, size) != EXIT_SUCCESS)
			return EXIT_FAILURE;
	}
	end_line(&reader);
	if (reader.has_commands)
		cli_warn(cli, "line %d: no 'present' ends this frame, so it was not shown",
		         reader.first_line);
	return wait_for_panel(cli) ?: reader.status;
}

int run_batch(struct cli *cli, int argc, char **argv)
{
	const char *path = "-";
	bool follows = false;
	const struct argument table[] = { { .name = "[FILE]", .value = &path },
		                          { .name = "--follow", .flag = &follows },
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
