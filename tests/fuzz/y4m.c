/* A Y4M header is refused with a reason, or gives a frame size that converting stays within. */
#include "frames/y4m.h"
#include "fuzz.h"

#define MOST_PIXELS 4096

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AUTO_FREE char *line = strndup((const char *)data, size);
	AUTO_FREE uint8_t *frame = NULL;
	AUTO_FREE uint32_t *row = NULL;
	struct error error = { "" };
	struct y4m y4m;

	REQUIRE(line);
	if (y4m_parse_header(line, &y4m, &error) < 0) {
		REQUIRE(*error.message);
		return 0;
	}
	if (y4m.width * y4m.height > MOST_PIXELS)
		return 0;
	frame = calloc(y4m_frame_size(&y4m), 1);
	row = calloc(y4m.width, sizeof(*row));
	REQUIRE(frame && row);
	for (int y = 0; y < y4m.height; y++)
		y4m_convert_row(&y4m, frame, y, row);
	return 0;
}
