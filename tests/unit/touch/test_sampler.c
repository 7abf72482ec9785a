/* The touch screen on an I2C bus that hangs or stutters, which the simulator's never does. */
#include <semaphore.h>
#include <stdatomic.h>
#include <string.h>

#include "io/gpio.h"
#include "io/i2c.h"
#include "touch/touch.h"
#include "unit.h"

#define PATIENCE_US 60000000

static sem_t bus_freed;
static atomic_bool stuck;
static atomic_int readings;

/* An FT6336 whose finger moves a pixel at each reading. Two readings in every five fail. */
static int transfer(UNUSED struct i2c_device *device, UNUSED int address, const uint8_t *out,
                    UNUSED size_t out_size, uint8_t *in, size_t in_size)
{
	int reading;

	if (atomic_exchange(&stuck, false))
		sem_wait(&bus_freed);
	if (out[0] == 0xA3) {
		in[0] = 0x64;
		return 0;
	}
	reading = readings++;
	memset(in, 0, in_size);
	in[0] = 1;
	in[2] = reading % 200;
	return reading % 5 < 3 ? 0 : -ETIMEDOUT;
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

static void count_event(const struct wire_event *event, void *counts)
{
	((int *)counts)[event->type]++;
}

static void assert_state(const struct touch *touch, const char *expected)
{
	struct report report = { 0 };
	const char *name = "";
	const char *value = "";

	touch_describe(touch, &report);
	for (size_t position = 0; strcmp(name, "touch_state") != 0;)
		assert_true(report_next(&report, &position, &name, &value));
	assert_string_equal(value, expected);
}

TEST(a_stuck_bus_holds_nothing_up_and_a_stutter_lifts_no_finger)
{
	static const struct host_ops ops = { .open_i2c = open_i2c };
	static const struct touch_settings settings = {
		.type = TOUCH_FT6336, .device = "the bus", .irq = GPIO_NONE, .reset = GPIO_NONE
	};
	struct host host = { &ops };
	int counts[WIRE_EVENT_TOUCH_UP + 1] = { 0 };
	struct touch *touch = NULL;
	sd_event *loop = NULL;

	sem_init(&bus_freed, 0, 0);
	stuck = true;
	assert_true(sd_event_new(&loop) >= 0);
	assert_int_equal(touch_create(loop, &host, "auto", &settings,
	                              (struct touch_screen){ 240, 320 }, count_event, counts,
	                              &touch),
	                 0);
	assert_int_equal(sd_event_run(loop, 0), 0);
	assert_state(touch, "still waiting for the bus");

	sem_post(&bus_freed);
	while (counts[WIRE_EVENT_TOUCH_MOVE] < 10)
		assert_true(sd_event_run(loop, PATIENCE_US) > 0);
	assert_state(touch, "ok");
	assert_int_equal(counts[WIRE_EVENT_TOUCH_DOWN], 1);
	assert_int_equal(counts[WIRE_EVENT_TOUCH_UP], 0);

	touch_destroy(touch);
	sd_event_unref(loop);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_stuck_bus_holds_nothing_up_and_a_stutter_lifts_no_finger),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
