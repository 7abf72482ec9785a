/*
 * Whatever comes over USB/IP, the display draws only on its screen and sets only what can be set.
 */
#include <sys/socket.h>

#include "fuzz.h"
#include "screen/gud.h"

enum {
	WIDTH = 12,
	HEIGHT = 8,
	INPUT_MAX = 4096
};

static const struct gud_size panel = { WIDTH, HEIGHT };
static struct gud_size mode;

static void probed(UNUSED void *data)
{
}

static struct gud_size get_size(UNUSED void *data)
{
	return panel;
}

static void set_mode(UNUSED void *data, struct gud_size size)
{
	REQUIRE(size.width > 0 && size.height > 0);
	REQUIRE((size_t)size.width * size.height <= gud_max_pixels(panel));
	mode = size;
}

static uint16_t *get_buffer(void *data, struct lcd_rect area)
{
	return area.width == mode.width ? (uint16_t *)data + area.y * mode.width : NULL;
}

static void draw(void *data, struct lcd_rect area, const uint16_t *pixels)
{
	REQUIRE(area.x >= 0 && area.width > 0 && area.width <= mode.width - area.x);
	REQUIRE(area.y >= 0 && area.height > 0 && area.height <= mode.height - area.y);
	memmove(data, pixels, sizeof(*pixels) * area.width * area.height);
}

static void set_power(UNUSED void *data, UNUSED bool on)
{
}

static void set_brightness(UNUSED void *data, int percent)
{
	REQUIRE(percent >= 0 && percent <= 100);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static uint16_t screen[GUD_SCALE_MAX * WIDTH * GUD_SCALE_MAX * HEIGHT];
	const struct gud_display display = {
		.name = "tftd",
		.size = panel,
		.brightness = 50,
		.data = screen,
		.probed = probed,
		.get_size = get_size,
		.set_mode = set_mode,
		.get_buffer = get_buffer,
		.draw = draw,
		.set_power = set_power,
		.set_brightness = set_brightness,
	};
	int ends[2];
	int r;

	mode = panel;
	/* The replies to that much fit in the socket, unread. */
	size = MIN(size, INPUT_MAX);
	REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
	REQUIRE(write(ends[0], data, size) == (ssize_t)size);
	shutdown(ends[0], SHUT_WR);
	r = gud_serve(ends[1], &display, &(struct error){ 0 });
	REQUIRE(r == 0 || r == -EPROTO);
	close(ends[0]);
	close(ends[1]);
	return 0;
}
