#include "input.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decoder.h"
#include "error.h"
#include "file.h"
#include "macros.h"
#include "textfile.h"

/* No font has a glyph for it, and unlike a NUL it does not hide the rest. */
#define DELETE '\177'
#define USUAL_CONTROLS "\a\b\t\n\v\f\r\016\017\032\033"

/* Returns whether there are controls that neither a text file nor a terminal has a use for. */
static bool mark_stray_controls(char *text, size_t length)
{
	bool found = false;

	for (size_t i = 0; i < length; i++) {
		if ((uint8_t)text[i] >= ' ' || (text[i] && strchr(USUAL_CONTROLS, text[i])))
			continue;
		text[i] = DELETE;
		found = true;
	}
	return found;
}

int input_read(const struct cli *cli, const char *path, enum input_kind kind, char **text)
{
	bool from_stdin = strcmp(path, "-") == 0;
	const char *name = from_stdin ? "standard input" : path;
	struct decoder decoder = { 0 };
	AUTO_FREE char *decoded = NULL;
	AUTO_FREE char *data = NULL;
	struct error error;
	size_t size;
	int r;

	if (from_stdin && file_read_fd(STDIN_FILENO, INPUT_MAX, &data, &size, &error) < 0)
		return cli_fail(cli, "%s: %s", name, error.message);
	if (!from_stdin && file_read(path, INPUT_MAX, &data, &size, &error) < 0)
		return cli_fail(cli, "%s", error.message);

	decoded = malloc(DECODER_OUTPUT_MAX(size));
	r = decoded ? decoder_feed(&decoder, data, size, true, decoded, &size) : -ENOMEM;
	if (r < 0)
		return cli_fail(cli, "%s: cannot decode it: %s", name, strerror(-r));
	/* The kernel ends some of its strings so, as in /proc/device-tree/model. */
	if (kind == INPUT_TEXT && size > 0 && decoded[size - 1] == '\0')
		size--;
	if (kind == INPUT_TEXT && mark_stray_controls(decoded, size))
		error_format(&decoder.warning, "holds control characters, so it is not text or has "
		                               "another encoding; convert it to UTF-8");
	if (textfile_normalize(decoded, size, &error) < 0)
		return cli_fail(cli, "%s: %s", name, error.message);

	if (decoder.warning.message[0])
		cli_warn(cli, "%s: %s", name, decoder.warning.message);
	*text = TAKE(decoded);
	return EXIT_SUCCESS;
}
