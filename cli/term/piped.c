#include "piped.h"

#include <assert.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define HANG_UP_WAIT_MS 500

/* Whether the input is a document, which comes all at once, and not a program's live output. */
static bool comes_at_once(size_t first_size)
{
	struct pollfd writer = { .fd = STDIN_FILENO };
	struct stat file;

	if (first_size == PIPED_READ_SIZE ||
	    (fstat(STDIN_FILENO, &file) == 0 && S_ISREG(file.st_mode)))
		return true;
	return poll(&writer, 1, HANG_UP_WAIT_MS) > 0;
}

/* A progress meter also has "\r" and no "\n", but it means each line to replace the last. */
static bool has_old_mac_lines(const char *text, size_t length, size_t first_size)
{
	return text[0] != '\r' && memchr(text, '\r', length - 1) && !memchr(text, '\n', length) &&
	       !memchr(text, '\033', length) && comes_at_once(first_size);
}

int piped_show(struct piped *piped, const struct cli *cli, struct emulator *emulator,
               const char *data, size_t size)
{
	char text[DECODER_OUTPUT_MAX(PIPED_READ_SIZE)];
	size_t length;
	int r;

	assert(size <= PIPED_READ_SIZE);
	r = decoder_feed(&piped->decoder, data, size, size == 0, text, &length);
	if (r < 0)
		return cli_fail(cli, "standard input: cannot decode it: %s", strerror(-r));
	if (piped->decoder.warning.message[0] && !piped->has_warned) {
		cli_warn(cli, "standard input: %s", piped->decoder.warning.message);
		piped->has_warned = true;
	}
	if (length == 0)
		return EXIT_SUCCESS;

	if (!piped->has_started)
		piped->returns_end_lines = has_old_mac_lines(text, length, size);
	else if (memchr(text, '\n', length))
		piped->returns_end_lines = false;
	piped->has_started = true;
	for (size_t i = 0; piped->returns_end_lines && i < length; i++)
		if (text[i] == '\r')
			text[i] = '\n';
	emulator_write(emulator, text, length);
	return EXIT_SUCCESS;
}
