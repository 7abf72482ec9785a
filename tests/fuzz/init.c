/* An init file is refused by name, or gives whole records that read the same in binary form. */
#include "chips/init/init_file.h"
#include "fuzz.h"

static void check_binary_form(struct sequence sequence)
{
	static const char header[16] = "MIPI DBI\0\0\0\0\0\0\0\1";
	size_t size = sizeof(header) + sequence.size;
	AUTO_FREE char *file = malloc(size);
	struct sequence again;

	memcpy(mempcpy(file, header, sizeof(header)), sequence.records, sequence.size);
	REQUIRE(init_file_parse((struct init_file){ "again", file, size }, &again, NULL, NULL) ==
	        0);
	REQUIRE(again.size == sequence.size);
	REQUIRE(memcmp(again.records, sequence.records, again.size) == 0);
	sequence_finish(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct init_file file = { "panel.txt", (const char *)data, size };
	struct sequence sequence;
	struct error error;

	if (init_file_parse(file, &sequence, NULL, &error) < 0) {
		REQUIRE(starts_with(error.message, "panel.txt"));
		return 0;
	}
	check_binary_form(sequence);
	sequence_finish(&sequence);
	return 0;
}
