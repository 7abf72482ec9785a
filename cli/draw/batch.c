/* ili-cli batch: a script of drawing commands, shown as one frame or not at all. */
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "arguments.h"
#include "error.h"
#include "input.h"
#include "macros.h"
#include "operation.h"
#include "transaction.h"
#include "words.h"

#define OPERATIONS_MAX 200000 /* enough to set each pixel of a 320x480 screen */

struct batch {
	struct operation *operations;
	size_t count, capacity;
};

static int add_command(const struct cli *cli, struct batch *batch, struct words *words)
{
	/* Lines pasted from a shell script work as they are. */
	int skip = words->count > 1 && strcasecmp(words->list[0], "ili-cli") == 0;

	if (batch->count == OPERATIONS_MAX)
		return cli_fail(cli, "a batch holds at most %d commands", OPERATIONS_MAX);
	if (batch->count == batch->capacity) {
		size_t capacity = MAX(2 * batch->capacity, 64);
		struct operation *larger =
			reallocarray(batch->operations, capacity, sizeof(*larger));

		if (!larger)
			return cli_fail(cli, "out of memory");
		batch->operations = larger;
		batch->capacity = capacity;
	}
	batch->operations[batch->count] = (struct operation){ 0 };
	return operation_parse(cli, words->count - skip, words->list + skip, words->line,
	                       &batch->operations[batch->count++]);
}

static int parse_script(const struct cli *cli, char *script, struct batch *batch)
{
	struct cli on_line = *cli;
	struct splitter splitter;
	char context[32];
	int status = EXIT_SUCCESS;

	on_line.context = context;
	splitter_init(&splitter, script);
	while (status == EXIT_SUCCESS) {
		struct words words;
		struct error error;
		int r = splitter_next(&splitter, &words, &error);

		snprintf(context, sizeof(context), "line %d: ", words.line);
		if (r < 0)
			return cli_usage(&on_line, "%s", error.message);
		if (words.count == 0)
			break;
		status = add_command(&on_line, batch, &words);
	}
	return status;
}

int run_batch(struct cli *cli, int argc, char **argv)
{
	const char *path = "-";
	const struct argument table[] = { { "[FILE]", &path }, { 0 } };
	AUTO_FREE char *script = NULL;
	struct batch batch = { 0 };
	int status = arguments_parse(cli, argc, argv, table);

	if (status == EXIT_SUCCESS)
		status = input_read(cli, path, INPUT_SCRIPT, &script);
	if (status == EXIT_SUCCESS)
		status = parse_script(cli, script, &batch);
	if (status == EXIT_SUCCESS)
		status = transaction_run(cli, batch.operations, batch.count);
	for (size_t i = 0; i < batch.count; i++)
		free(batch.operations[i].picture);
	free(batch.operations);
	return status;
}
