/* The two touch chips, byte by byte. */

#include "host.h"

enum {
	READ_X = 0xD0,
	READ_Y = 0x90,
	READ_Z1 = 0xB0,
	READ_Z2 = 0xC0,
	STAY_ON = 0x01,
};

#define assert_near(value, expected) assert_in_range(value, (expected)-6, (expected) + 6)

static void plug_touch(const char *settings)
{
	plug_spi(settings);
	sim_spi_select(sim, SIM_SPI_PANEL, false);
}

static void exchange(const uint8_t *out, uint8_t *in, size_t size)
{
	sim_spi_select(sim, SIM_SPI_TOUCH, true);
	sim_spi_transfer(sim, out, in, size, 2 * MHZ);
	sim_spi_select(sim, SIM_SPI_TOUCH, false);
}

static int result_at(const uint8_t *bytes)
{
	return (bytes[0] << 8 | bytes[1]) >> 3;
}

static int convert(uint8_t control)
{
	uint8_t out[3] = { control }, in[3];

	exchange(out, in, sizeof(out));
	return result_at(in + 1);
}

static bool is_interrupting(void)
{
	return !(sim_gpio_sample(sim) & IRQ);
}

static void count_fall(bool rose, void *falls)
{
	*(int *)falls += !rose;
}

TEST(the_xpt2046_measures_the_position_with_overlapping_commands)
{
	const uint8_t out[5] = { READ_X, 0, READ_Y };
	uint8_t in[5];

	plug_touch("touch=xpt2046");
	act("press 0,319");
	exchange(out, in, sizeof(out));
	assert_near(result_at(in + 1), 210);
	assert_near(result_at(in + 3), 3910);
}

static int touch_ohms(void)
{
	int x = convert(READ_X), z1 = convert(READ_Z1), z2 = convert(READ_Z2);

	return (int)(400.0 * x / 4096 * ((double)z2 / z1 - 1));
}

TEST(a_firmer_touch_has_less_resistance)
{
	plug_touch("touch=xpt2046");
	assert_int_equal(convert(READ_Z1), 0);
	act("press 120,160 pressure=100");
	assert_in_range(touch_ohms(), 195, 205);
	act("press 120,160 pressure=20");
	assert_in_range(touch_ohms(), 980, 1020);
}

TEST(resistive_readings_are_noisy_with_rare_spikes)
{
	int spikes = 0, exact = 0;

	plug_touch("touch=xpt2046");
	act("press 239,0");
	for (int i = 0; i < 410; i++) {
		int error = abs(convert(READ_X) - 3880);

		spikes += error > 6;
		exact += error == 0;
	}
	assert_int_equal(spikes, 10);
	assert_in_range(exact, 1, 100);
}

TEST(penirq_needs_the_converter_off_and_glitches_during_conversions)
{
	static int falls;

	plug_touch("touch=xpt2046");
	sim_on_edge(sim, __builtin_ctzll(IRQ), count_fall, &falls);
	convert(READ_X);
	assert_int_equal(falls, 1);
	assert_false(is_interrupting());
	act("press 1,1");
	assert_int_equal(falls, 2);
	assert_true(is_interrupting());
	convert(READ_X | STAY_ON);
	assert_false(is_interrupting());
}

TEST(an_ili9488_on_miso_drowns_the_touch_chip)
{
	plug_touch("touch=xpt2046 controller=ili9488");
	assert_int_equal(convert(READ_Z2), 0);
	plug_touch("touch=xpt2046 controller=ili9488 miso=no");
	assert_int_equal(convert(READ_Z2), 4095);
}

static void expect_registers(uint8_t first, const uint32_t *values, size_t count)
{
	uint8_t in[16];

	assert_int_equal(sim_i2c_transfer(sim, 0x38, &first, 1, in, count), 0);
	for (size_t i = 0; i < count; i++)
		assert_int_equal(in[i], values[i]);
}

TEST(the_ft6336_reports_two_fingers_going_down_held_and_up)
{
	plug_touch("touch=ft6336");
	expect_registers(0xA3, WORDS(0x64));
	expect_registers(0xA8, WORDS(0x11));
	act("press 10,300");
	assert_true(is_interrupting());
	expect_registers(0x02, WORDS(1, 0x00, 10, 0x01, 44));
	act("press 10,300 200,5 pressure=9");
	expect_registers(0x02, WORDS(2, 0x80, 10, 0x01, 44, 9, 0, 0x00, 200, 0x10, 5));
	act("release");
	assert_false(is_interrupting());
	expect_registers(0x02, WORDS(0, 0x40, 10));
	assert_int_equal(sim_i2c_transfer(sim, 0x39, NULL, 0, NULL, 0), -ENXIO);
}

TEST(the_sensor_can_be_mounted_other_ways)
{
	plug_touch("touch=ft6336");
	act("press 10,100");
	act("touch-wiring flip-x");
	expect_registers(0x04, WORDS(229, 0, 100));
	act("touch-wiring swap flip-y");
	expect_registers(0x04, WORDS(219, 0, 10));
	act("touch-wiring skew");
	expect_registers(0x04, WORDS(15, 0, 95));
}

TEST(an_unplugged_touch_chip_is_silent)
{
	plug_touch("touch=ft6336 fault=no-touch");
	act("press 1,1");
	assert_false(is_interrupting());
	assert_int_equal(sim_i2c_transfer(sim, 0x38, NULL, 0, NULL, 0), -ENXIO);
	plug_touch("touch=xpt2046 fault=no-touch");
	assert_int_equal(convert(READ_Z2), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SIM_TEST(the_xpt2046_measures_the_position_with_overlapping_commands),
		SIM_TEST(a_firmer_touch_has_less_resistance),
		SIM_TEST(resistive_readings_are_noisy_with_rare_spikes),
		SIM_TEST(penirq_needs_the_converter_off_and_glitches_during_conversions),
		SIM_TEST(an_ili9488_on_miso_drowns_the_touch_chip),
		SIM_TEST(the_ft6336_reports_two_fingers_going_down_held_and_up),
		SIM_TEST(the_sensor_can_be_mounted_other_ways),
		SIM_TEST(an_unplugged_touch_chip_is_silent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
