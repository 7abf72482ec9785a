/*
 * The display as the kernel sees it. A test queues requests on a socket, lets the display answer
 * them all, and reads the replies. The numbers are those of the protocols, not the code's names.
 */
#include <endian.h>
#include <string.h>
#include <sys/socket.h>

#include "screen/gud.h"
#include "unit.h"

enum {
	WIDTH = 48,
	HEIGHT = 32,
	STALL = -32
};
enum {
	STANDARD_IN = 0x80,
	VENDOR_IN = 0xC1,
	VENDOR_OUT = 0x41
};

static struct {
	int host, device;
	uint32_t sent, heard;
	uint8_t answer[512];
	struct gud_display display;
	uint16_t screen[HEIGHT][WIDTH];
	struct gud_size size, mode;
	int draws, power, brightness, brightness_changes;
} rig;

static void probed(UNUSED void *data)
{
}

static struct gud_size get_size(UNUSED void *data)
{
	return rig.size;
}

static void set_mode(UNUSED void *data, struct gud_size mode)
{
	rig.mode = mode;
}

static uint16_t *get_buffer(UNUSED void *data, UNUSED struct lcd_rect area)
{
	return NULL;
}

static void draw(UNUSED void *data, struct lcd_rect area, const uint16_t *pixels)
{
	for (int y = 0; y < area.height; y++)
		memcpy(&rig.screen[area.y + y][area.x], pixels + y * area.width, 2 * area.width);
	rig.draws++;
}

static void set_power(UNUSED void *data, bool on)
{
	rig.power = on;
}

static void set_brightness(UNUSED void *data, int percent)
{
	rig.brightness = percent;
	rig.brightness_changes++;
}

static int set_up(UNUSED void **state)
{
	int ends[2];

	memset(&rig, 0, sizeof(rig));
	rig.size = (struct gud_size){ WIDTH, HEIGHT };
	rig.display = (struct gud_display){
		.name = "tftd-side",
		.size = rig.size,
		.brightness = 80,
		.probed = probed,
		.get_size = get_size,
		.set_mode = set_mode,
		.get_buffer = get_buffer,
		.draw = draw,
		.set_power = set_power,
		.set_brightness = set_brightness,
	};
	assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
	rig.host = ends[0];
	rig.device = ends[1];
	return 0;
}

static int tear_down(UNUSED void **state)
{
	return close(rig.host) | close(rig.device);
}

static void send_header(uint32_t command, int type, int request, int value, uint32_t endpoint,
                        uint32_t length)
{
	uint32_t header[12] = { htobe32(command),   htobe32(++rig.sent), 0,
		                htobe32(type >> 7), htobe32(endpoint),   0,
		                htobe32(length) };

	header[10] = htole32(type | request << 8 | value << 16);
	assert_int_equal(write(rig.host, header, sizeof(header)), sizeof(header));
}

static void get(int type, int request, int value, uint32_t length)
{
	send_header(1, type, request, value, 0, length);
}

static void set(int request, const void *data, size_t size)
{
	send_header(1, VENDOR_OUT, request, 0, 0, size);
	assert_int_equal(write(rig.host, data, size), size);
}

static void announce(uint32_t x, uint32_t y, uint32_t width, uint32_t height, uint32_t length)
{
	set(0x60, (uint32_t[7]){ x, y, width, height, length }, 25);
}

static void send_pixels(const uint16_t *pixels, size_t size)
{
	send_header(1, 0, 0, 0, 1, size);
	assert_int_equal(write(rig.host, pixels, size), size);
}

static void check_state(int width, int format, int brightness)
{
	uint8_t state[36] = {
		[4] = width, [12] = HEIGHT, [24] = format, [26] = 12, [28] = brightness
	};

	set(0x61, state, sizeof(state));
}

static int serve(void)
{
	shutdown(rig.host, SHUT_WR);
	return gud_serve(rig.device, &rig.display, NULL);
}

/* Gives the next reply's length, or its status if that is not 0. */
static int next_reply(uint32_t command)
{
	uint32_t header[12];

	assert_int_equal(recv(rig.host, header, sizeof(header), MSG_DONTWAIT), sizeof(header));
	assert_int_equal(be32toh(header[0]), command);
	assert_int_equal(be32toh(header[1]), ++rig.heard);
	return (int32_t)be32toh(header[5] ? header[5] : header[6]);
}

static int next_answer(void)
{
	int length = next_reply(3);

	if (length > 0)
		assert_int_equal(read(rig.host, rig.answer, length), length);
	return length;
}

TEST(it_is_the_device_that_gud_binds_to)
{
	get(STANDARD_IN, 6, 0x100, 64);
	get(STANDARD_IN, 6, 0x200, 9);
	get(STANDARD_IN, 6, 0x200, 255);
	get(STANDARD_IN, 6, 0x302, 255);
	get(STANDARD_IN, 6, 0x600, 10);
	assert_int_equal(serve(), 0);

	assert_int_equal(next_answer(), 18);
	assert_memory_equal(rig.answer + 8, "\x50\x1D\x4D\x61", 4);
	assert_int_equal(next_answer(), 9);
	assert_int_equal(next_answer(), 25);
	assert_int_equal(rig.answer[2], 25);
	assert_memory_equal(rig.answer + 18, "\x07\x05\x01\x02\x00\x02", 6);
	assert_int_equal(next_answer(), 20);
	assert_memory_equal(rig.answer, "\x14\x03t\0f\0t\0d\0-\0s\0i\0d\0e", 20);
	assert_int_equal(next_answer(), STALL);
}

TEST(it_has_three_modes_and_a_valid_edid)
{
	uint8_t sum = 0;

	get(VENDOR_IN, 0x01, 0, 512);
	get(VENDOR_IN, 0x55, 0, 3072);
	get(VENDOR_IN, 0x56, 0, 2048);
	assert_int_equal(serve(), 0);

	assert_int_equal(next_answer(), 30);
	assert_memory_equal(
		rig.answer + 10,
		((uint32_t[]){ 8 * WIDTH * HEIGHT, HEIGHT, 2 * WIDTH, HEIGHT, 2 * WIDTH }), 20);
	assert_int_equal(next_answer(), 3 * 24);
	assert_true(rig.answer[4] == 48 && rig.answer[12] == 32);
	assert_true(rig.answer[24 + 4] == 72 && rig.answer[24 + 12] == 48);
	assert_true(rig.answer[48 + 4] == 96 && rig.answer[48 + 12] == 64);
	assert_int_equal(next_answer(), 128);
	for (int i = 0; i < 128; i++)
		sum += rig.answer[i];
	assert_int_equal(sum, 0);
	assert_true(rig.answer[56] == WIDTH && rig.answer[59] == HEIGHT);
	assert_memory_equal(rig.answer + 75, "\xFC\0tftd-side\n   ", 15);
}

TEST(pixels_go_where_they_were_announced)
{
	static const uint16_t pixels[] = { 1, 2, 3, 4, 5, 6 };

	announce(WIDTH - 3, HEIGHT - 2, 3, 2, sizeof(pixels));
	send_pixels(pixels, sizeof(pixels));
	send_pixels(pixels, sizeof(pixels));
	assert_int_equal(serve(), 0);

	assert_int_equal(next_reply(3), 25);
	assert_int_equal(next_reply(3), sizeof(pixels));
	assert_int_equal(next_reply(3), STALL);
	assert_int_equal(rig.draws, 1);
	assert_memory_equal(&rig.screen[HEIGHT - 2][WIDTH - 3], pixels, 6);
	assert_memory_equal(&rig.screen[HEIGHT - 1][WIDTH - 3], pixels + 3, 6);
}

TEST(a_bad_rectangle_is_refused_and_the_display_carries_on)
{
	static const uint32_t bad[][5] = {
		{ WIDTH, 0, 1, 1, 2 },      { 0, HEIGHT, 1, 1, 2 },
		{ 0, 0, 0, 1, 0 },          { 0xFFFFFFFF, 0, 1, 1, 2 },
		{ 0, 0, 0x80000001, 1, 2 }, { 0x7FFFFFFF, 0, 0x7FFFFFFF, 1, 2 },
		{ 0, 0, 2, 2, 2 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		announce(0, 0, 1, 1, 2);
		announce(bad[i][0], bad[i][1], bad[i][2], bad[i][3], bad[i][4]);
		get(VENDOR_IN, 0x00, 0, 1);
		send_pixels(&(uint16_t){ 7 }, 2);
	}
	assert_int_equal(serve(), 0);

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		assert_int_equal(next_reply(3), 25);
		assert_int_equal(next_reply(3), STALL);
		assert_int_equal(next_answer(), 1);
		assert_int_equal(rig.answer[0], 4); /* an invalid parameter */
		assert_int_equal(next_reply(3), STALL);
	}
	assert_int_equal(rig.draws, 0);
}

TEST(brightness_follows_only_a_committed_change)
{
	check_state(WIDTH, 0x40, 80);
	set(0x62, "", 0);
	check_state(WIDTH, 0x40, 10);
	check_state(WIDTH, 0x40, 30);
	set(0x62, "", 0);
	check_state(WIDTH, 0x40, 101);
	check_state(2 * WIDTH + 1, 0x40, 40);
	check_state(WIDTH, 0x80, 50);
	set(0x62, "", 0);
	set(0x64, "\1", 1);
	assert_int_equal(serve(), 0);

	assert_int_equal(rig.brightness, 30);
	assert_int_equal(rig.brightness_changes, 1);
	assert_true(rig.power);
}

TEST(a_mode_counts_once_it_is_committed_and_only_within_the_limits)
{
	check_state(WIDTH + 2, 0x40, 80);
	announce(WIDTH + 1, 0, 1, 1, 2);
	set(0x62, "", 0);
	announce(WIDTH + 1, 0, 1, 1, 2);
	check_state(HEIGHT - 1, 0x40, 80);
	set(0x62, "", 0);
	assert_int_equal(serve(), 0);

	assert_int_equal(next_reply(3), 36);
	assert_int_equal(next_reply(3), STALL);
	assert_int_equal(next_reply(3), 0);
	assert_int_equal(next_reply(3), 25);
	assert_int_equal(next_reply(3), STALL);
	assert_int_equal(rig.mode.width, WIDTH + 2);
}

TEST(a_layer_that_outgrows_the_limits_keeps_its_first_modes)
{
	rig.size = (struct gud_size){ 2 * WIDTH, 2 * WIDTH };
	get(VENDOR_IN, 0x55, 0, 3072);
	assert_int_equal(serve(), 0);
	assert_int_equal(next_answer(), 3 * 24);
	assert_true(rig.answer[4] == WIDTH && rig.answer[12] == HEIGHT);
}

TEST(a_panel_without_a_backlight_offers_none)
{
	rig.display.brightness = GUD_NO_BACKLIGHT;
	get(VENDOR_IN, 0x51, 0, 320);
	assert_int_equal(serve(), 0);
	assert_int_equal(next_answer(), 0);
}

TEST(an_unlink_is_answered)
{
	send_header(2, 0, 0, 0, 0, 0);
	assert_int_equal(serve(), 0);
	assert_int_equal(next_reply(4), 0);
}

TEST(too_long_a_control_transfer_ends_the_connection)
{
	send_header(1, VENDOR_OUT, 0x61, 0, 0, 513);
	assert_int_equal(serve(), -EPROTO);
}

TEST(too_long_a_bulk_transfer_ends_the_connection)
{
	send_header(1, 0, 0, 0, 1, 8 * WIDTH * HEIGHT + 1);
	assert_int_equal(serve(), -EPROTO);
}

#define ON_RIG(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		ON_RIG(it_is_the_device_that_gud_binds_to),
		ON_RIG(it_has_three_modes_and_a_valid_edid),
		ON_RIG(pixels_go_where_they_were_announced),
		ON_RIG(a_bad_rectangle_is_refused_and_the_display_carries_on),
		ON_RIG(brightness_follows_only_a_committed_change),
		ON_RIG(a_mode_counts_once_it_is_committed_and_only_within_the_limits),
		ON_RIG(a_layer_that_outgrows_the_limits_keeps_its_first_modes),
		ON_RIG(a_panel_without_a_backlight_offers_none),
		ON_RIG(an_unlink_is_answered),
		ON_RIG(too_long_a_control_transfer_ends_the_connection),
		ON_RIG(too_long_a_bulk_transfer_ends_the_connection),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
