/* The GPIO register blocks and their clocks. */
#include "host.h"

enum {
	BCM_FSEL0 = 0x00,
	BCM_SET0 = 0x1C,
	BCM_CLR0 = 0x28,
	BCM_LEV0 = 0x34,
	RP1_OUT = 0x10000,
	RP1_IN = 0x10008,
	RP1_OUT_XOR = 0x11000,
	RP1_OUT_SET = 0x12000,
	RP1_OUT_CLR = 0x13000,
	RP1_PAD_0 = 0x20004,
};

static void store(uint32_t offset, uint32_t value)
{
	sim_register_store(sim, offset, value);
	sim_advance(sim, 100);
}

static void plug_host(const char *settings)
{
	plug_8080(8, settings);
	drive(0xFF, 0xFF, US);
}

TEST(bcm_registers_set_clear_and_read_pins)
{
	plug_host("board=pi4");
	store(BCM_CLR0, WR | DC | 0xC9);
	store(BCM_SET0, WR);
	store(BCM_CLR0, WR | 0xFF);
	store(BCM_SET0, DC | 0x48);
	store(BCM_SET0, WR);
	assert_int_equal(sim_register_load(sim, BCM_LEV0) & 0xFF, 0x48);
	assert_int_equal(sim_get_counters(sim).register_stores, 5);
	EXPECT(0x0B, 0x48);
}

TEST(rp1_registers_have_aliases)
{
	plug_host("board=pi5");
	store(RP1_OUT_CLR, WR | DC | 0xC9);
	store(RP1_OUT_SET, WR);
	store(RP1_OUT_XOR, WR | DC | (0x36 ^ 0x48));
	store(RP1_OUT_XOR, WR);
	assert_int_equal(sim_register_load(sim, RP1_IN) & 0xFF, 0x48);
	EXPECT(0x0B, 0x48);
}

static uint64_t thousand_stores_ns(uint32_t offset)
{
	uint64_t start = sim_now_ns(sim);

	for (int i = 0; i < 1000; i++)
		sim_register_store(sim, offset, 0);
	return sim_now_ns(sim) - start;
}

TEST(stores_take_each_hosts_time_and_slow_with_the_cpu)
{
	static const struct {
		const char *settings, *label;
		uint32_t offset, store_ps;
	} hosts[] = {
		{ "board=pi1", "pinctrl-bcm2835", BCM_SET0, 22000 },
		{ "board=pi2", "pinctrl-bcm2835", BCM_SET0, 12000 },
		{ "board=pi3", "pinctrl-bcm2835", BCM_SET0, 7600 },
		{ "board=pi4", "pinctrl-bcm2711", BCM_SET0, 3800 },
		{ "board=pi5", "pinctrl-rp1", RP1_OUT_SET, 25000 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(hosts); i++) {
		plug_host(hosts[i].settings);
		assert_string_equal(sim_chip_label(sim), hosts[i].label);
		assert_int_equal(thousand_stores_ns(hosts[i].offset), hosts[i].store_ps);
		act("cpu 50");
		assert_int_equal(thousand_stores_ns(hosts[i].offset), 2 * hosts[i].store_ps);
		act("cpu 200");
		assert_int_equal(thousand_stores_ns(hosts[i].offset), hosts[i].store_ps / 2);
	}
}

TEST(an_unpaced_loop_is_too_fast)
{
	plug_host("board=pi5");
	for (int i = 0; i < 4; i++)
		sim_register_store(sim, RP1_OUT_XOR, WR);
	expect_violation("the write cycle was 50 ns");
	plug_host("board=pi4");
	sim_register_store(sim, BCM_CLR0, WR);
	sim_register_store(sim, BCM_SET0, WR);
	expect_violation("WR's low time was 3.8 ns");
}

TEST(other_pins_and_registers_are_not_the_hosts)
{
	plug_host("board=pi3");
	store(BCM_SET0, PIN(14));
	expect_violation("reached GPIO 14");
	store(BCM_FSEL0, 0);
	expect_violation("the register at 0x0, which is the kernel's");

	plug_host("board=pi5");
	store(RP1_OUT, sim_register_load(sim, RP1_OUT) | PIN(14));
	expect_violation("reached GPIO 14");
	store(RP1_PAD_0, 0);
	expect_violation("the register at 0x20004");

	plug_host("board=generic");
	store(BCM_SET0, 0);
	expect_violation("this board has no register");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SIM_TEST(bcm_registers_set_clear_and_read_pins),
		SIM_TEST(rp1_registers_have_aliases),
		SIM_TEST(stores_take_each_hosts_time_and_slow_with_the_cpu),
		SIM_TEST(an_unpaced_loop_is_too_fast),
		SIM_TEST(other_pins_and_registers_are_not_the_hosts),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
