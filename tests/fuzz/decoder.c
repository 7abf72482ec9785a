/* Any bytes become UTF-8, whether they come at once or in pieces. */
#include "decoder.h"
#include "fuzz.h"

static size_t decode(const char *data, size_t size, size_t piece_size, char *text)
{
	struct decoder decoder = { 0 };
	size_t total = 0;
	size_t piece;

	do {
		size_t length;

		piece = MIN(size, piece_size);
		REQUIRE(decoder_feed(&decoder, data, piece, piece == 0, text + total, &length) ==
		        0);
		REQUIRE(length <= DECODER_OUTPUT_MAX(piece) && utf8_is_valid(text + total, length));
		total += length;
		data += piece;
		size -= piece;
	} while (piece > 0);
	return total;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *bytes = (const char *)data;
	AUTO_FREE char *whole = malloc(DECODER_OUTPUT_MAX(size));
	AUTO_FREE char *pieced = malloc(DECODER_OUTPUT_MAX(size));
	size_t whole_length = decode(bytes, size, size, whole);
	size_t pieced_length = decode(bytes, size, 1 + size % 7, pieced);

	if (utf8_is_valid(bytes, size) && !memchr(bytes, '\0', size))
		REQUIRE(whole_length == pieced_length && memcmp(whole, pieced, whole_length) == 0);
	return 0;
}
