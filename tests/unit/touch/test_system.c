/*
 * Which touches reach the system's touchscreen, and where. These functions stand in for uinput.c.
 */
#include <stdatomic.h>

#include "io/gpio.h"
#include "io/i2c.h"
#include "touch/uinput.h"
#include "unit.h"

#define PATIENCE_US 60000000
#define LIFTED (-1)

static atomic_int finger; /* x << 16 | y, or LIFTED */

static struct {
	sd_event *loop;
	struct touch *touch;
	bool claiming;
	int events, frames, devices;
	struct wire_event event;
	struct contact system;
} rig;

int uinput_create(UNUSED const char *path, UNUSED int width, UNUSED int height, UNUSED int points,
                  struct uinput **uinput, UNUSED struct error *error)
{
	rig.devices++;
	*uinput = (struct uinput *)&rig;
	return 0;
}

bool uinput_is_inherited(UNUSED int width, UNUSED int height, UNUSED int points)
{
	return false;
}

void uinput_destroy(UNUSED struct uinput *uinput, UNUSED bool keep)
{
}

const char *uinput_node(UNUSED const struct uinput *uinput)
{
	return NULL;
}

void uinput_send(UNUSED struct uinput *uinput, const struct contacts *contacts)
{
	rig.system = contacts->points[0];
	rig.frames++;
}

/* An FT6336. */
static int transfer(UNUSED struct i2c_device *device, UNUSED int address, const uint8_t *out,
                    UNUSED size_t out_size, uint8_t *in, UNUSED size_t in_size)
{
	int place = finger;

	in[0] = out[0] == 0xA3 ? 0x64 : place != LIFTED;
	for (int i = 0; i < 4 && out[0] != 0xA3; i++)
		in[1 + i] = place >> (24 - 8 * i);
	return 0;
}

static void close_i2c(UNUSED struct i2c_device *device)
{
}

static int open_i2c(UNUSED struct host *host, UNUSED const char *path, struct i2c_device **device,
                    UNUSED struct error *error)
{
	static const struct i2c_ops ops = { transfer, close_i2c };
	static struct i2c_device bus = { &ops };

	*device = &bus;
	return 0;
}

static void on_touch(const struct wire_event *event, UNUSED void *data)
{
	if (rig.claiming && event->type == WIRE_EVENT_TOUCH_DOWN)
		touch_claim(rig.touch, event->point);
	rig.event = *event;
	rig.events++;
}

static int start(UNUSED void **state)
{
	static const struct host_ops ops = { .open_i2c = open_i2c };
	static const struct touch_settings settings = {
		.type = TOUCH_FT6336, .irq = GPIO_NONE, .reset = GPIO_NONE, .uinput = true
	};
	static struct host host = { &ops };

	finger = LIFTED;
	if (sd_event_new(&rig.loop) < 0)
		return -1;
	return touch_create(rig.loop, &host, "auto", &settings, (struct touch_screen){ 240, 320 },
	                    on_touch, NULL, &rig.touch);
}

static int stop(UNUSED void **state)
{
	touch_destroy(rig.touch);
	sd_event_unref(rig.loop);
	return 0;
}

/* Returns how many frames the system got for it. */
static int move_finger(int place)
{
	rig.events = rig.frames = 0;
	finger = place;
	while (!rig.events)
		assert_true(sd_event_run(rig.loop, PATIENCE_US) > 0);
	return rig.frames;
}

static void assert_press(int x, int y, int system_x, int system_y)
{
	assert_int_equal(move_finger(x << 16 | y), 1);
	assert_int_equal(rig.event.x, x);
	assert_int_equal(rig.event.y, y);
	assert_true(rig.system.down);
	assert_int_equal(rig.system.x, system_x);
	assert_int_equal(rig.system.y, system_y);
}

static void assert_lift(void)
{
	assert_int_equal(move_finger(LIFTED), 1);
	assert_false(rig.system.down);
}

TEST(a_claimed_drag_reaches_only_the_handler_and_the_next_touch_is_free)
{
	rig.claiming = true;
	assert_int_equal(move_finger(10 << 16 | 20), 0);
	rig.claiming = false;
	assert_int_equal(move_finger(200 << 16 | 300), 0);
	assert_int_equal(move_finger(LIFTED), 0);
	assert_press(239, 319, 239, 319);
	assert_press(0, 0, 0, 0);
	assert_lift();
}

TEST(a_simulated_finger_reaches_only_the_handler_and_cannot_move_a_real_one)
{
	rig.events = rig.frames = 0;
	assert_int_equal(touch_simulate(rig.touch, 0, true, 30, 40, NULL), 0);
	assert_int_equal(touch_simulate(rig.touch, 0, true, INT_MAX, INT_MIN, NULL), 0);
	assert_int_equal(rig.event.x, 239);
	assert_int_equal(rig.event.y, 0);
	assert_int_equal(touch_simulate(rig.touch, 0, false, 0, 0, NULL), 0);
	assert_int_equal(rig.events, 3);
	assert_int_equal(rig.frames, 0);
	assert_int_equal(touch_simulate(rig.touch, 2, true, 0, 0, NULL), -EINVAL);

	assert_press(7, 9, 7, 9);
	assert_int_equal(touch_simulate(rig.touch, 0, true, 30, 40, NULL), 0);
	assert_int_equal(rig.frames, 1);
	assert_lift();
}

TEST(bars_take_no_touch_and_stop_a_drag)
{
	const struct touch_mapping boxed = { { 0, 80, 240, 160 }, { 0, 0, 720, 480 }, 720, 480 };

	assert_int_equal(touch_set_mapping(rig.touch, &boxed, NULL), 0);
	assert_int_equal(move_finger(100 << 16 | 79), 0);
	assert_int_equal(move_finger(100 << 16 | 160), 0);
	assert_int_equal(move_finger(LIFTED), 0);
	assert_press(100, 80, 100, 1);
	assert_press(120, 160, 120, 161);
	assert_press(120, 300, 120, 319);
	assert_lift();
}

TEST(a_crop_is_followed_until_it_is_cleared_or_the_screen_turns)
{
	const struct touch_mapping corner = {
		{ 0, 0, 240, 320 }, { 480, 640, 480, 640 }, 960, 1280
	};

	assert_int_equal(touch_set_mapping(rig.touch, &corner, NULL), 0);
	assert_press(0, 0, 120, 160);
	assert_press(239, 319, 239, 319);
	assert_int_equal(touch_set_mapping(rig.touch, NULL, NULL), 0);
	assert_press(7, 9, 7, 9);
	assert_lift();

	assert_int_equal(touch_set_mapping(rig.touch, &corner, NULL), 0);
	touch_set_screen(rig.touch, (struct touch_screen){ 240, 320, 180 });
	move_finger(5 << 16 | 5);
	assert_int_equal(rig.system.x, 234);
	assert_lift();
	touch_set_screen(rig.touch, (struct touch_screen){ 240, 320 });
}

TEST(held_axes_outlast_a_quarter_turn_until_they_are_let_go)
{
	const struct touch_screen upright = { .width = 240, .height = 320 };
	const struct touch_screen turned = { .width = 320, .height = 240, .rotation = 90 };
	const struct touch_mapping boxed = { .shown = { 70, 0, 180, 240 },
		                             .source = { 0, 0, 240, 320 },
		                             .source_width = 240,
		                             .source_height = 320 };

	rig.devices = 0;
	touch_hold_axes(rig.touch, true);
	touch_set_screen(rig.touch, turned);
	assert_int_equal(touch_set_mapping(rig.touch, &boxed, NULL), 0);
	move_finger(0 << 16 | 249); /* the picture's bottom right corner */
	assert_int_equal(rig.system.x, 239);
	assert_int_equal(rig.system.y, 319);
	assert_lift();
	assert_int_equal(rig.devices, 0);

	touch_hold_axes(rig.touch, false);
	assert_int_equal(rig.devices, 1);
	touch_set_screen(rig.touch, upright);
	assert_int_equal(rig.devices, 2);
}

TEST(a_mapping_that_is_nonsense_is_refused)
{
	const struct wire_rect whole = { 0, 0, 240, 320 };
	const struct touch_mapping mappings[] = {
		{ { 0, 0, 0, 320 }, whole, 240, 320 },
		{ { 1, 0, 240, 320 }, whole, 240, 320 },
		{ whole, { INT32_MAX, 0, INT32_MAX, 1 }, INT32_MAX, 1 },
		{ whole, { 1, 1, 1, 1 }, INT32_MIN, INT32_MIN },
		{ whole, whole, 0, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(mappings); i++)
		assert_int_equal(touch_set_mapping(rig.touch, &mappings[i], NULL), -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			a_claimed_drag_reaches_only_the_handler_and_the_next_touch_is_free),
		cmocka_unit_test(
			a_simulated_finger_reaches_only_the_handler_and_cannot_move_a_real_one),
		cmocka_unit_test(bars_take_no_touch_and_stop_a_drag),
		cmocka_unit_test(a_crop_is_followed_until_it_is_cleared_or_the_screen_turns),
		cmocka_unit_test(held_axes_outlast_a_quarter_turn_until_they_are_let_go),
		cmocka_unit_test(a_mapping_that_is_nonsense_is_refused),
	};

	return cmocka_run_group_tests(tests, start, stop);
}
