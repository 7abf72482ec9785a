/* The 8080 bus through each Pi's GPIO registers, against a model of the register block. */
#include "panel/family.h"
#include "rig.h"

#define SMALL "panel.size=48x64"

static const char *const hosts[] = { "pi1", "pi2", "pi3", "pi4", "pi5" };

static bool uses_registers(const struct rig *rig)
{
	return panel_get_facts(rig->display->panel).bus.uses_registers;
}

TEST(auto_paces_each_pi_to_the_controller)
{
	for (size_t i = 0; i < ARRAY_SIZE(hosts); i++) {
		struct rig rig;

		rig_start(&rig, SMALL " sim.board=%s", hosts[i]);
		assert_true(uses_registers(&rig));
		for (int rotation = 0; rotation < 360; rotation += 90) {
			rig_turn(&rig, rotation);
			rig_check_round_trip(&rig, true);
		}
		assert_in_range(sim_get_counters(rig.sim).shortest_write_cycle_ps, 66000, 76000);
		assert_int_equal(rig.counters.drawing.gpio_ioctls, 0);
		rig_finish(&rig);
	}
}

TEST(every_controller_and_width_keeps_its_timing)
{
	static const char *const data[] = {
		"13,2,21,7,0,16,9,4",
		"13,2,21,7,0,16,9,4,26,1,20,11,5,15,3,12",
		"13,2,21,7,0,16,9,4,26",
		"13,2,21,7,0,16,9,4,26,1,20,11,5,15,3,12,6,19",
	};

	for (size_t host = 0; host < ARRAY_SIZE(hosts); host++) {
		for (size_t chip = host % 2; controller_at(chip); chip += 2) {
			bool is_dcs = controller_at(chip)->family == FAMILY_DCS;
			struct rig rig;

			rig_start(
				&rig,
				"panel.size=24x24 sim.board=%s sim.controller=%s bus.rd=22 bus.cs=27 bus.data=%s panel.depth=%d",
				hosts[host], controller_at(chip)->key,
				data[is_dcs ? (host + chip) % ARRAY_SIZE(data) : host % 2],
				chip % 2 || !is_dcs ? 16 : 18);
			assert_true(uses_registers(&rig));
			rig_check_round_trip(&rig, true);
			rig_finish(&rig);
		}
	}
}

TEST(pacing_holds_when_the_cpu_clock_rises_later)
{
	for (size_t i = 0; i < ARRAY_SIZE(hosts); i++) {
		struct rig rig;

		rig_start(&rig, SMALL " sim.board=%s sim.cpu=40", hosts[i]);
		rig_command(&rig, "cpu 100");
		rig_check_round_trip(&rig, true);
		assert_in_range(sim_get_counters(rig.sim).shortest_write_cycle_ps, 66000, 76000);
		rig_finish(&rig);
	}
}

TEST(pacing_follows_an_overclocked_host)
{
	struct rig rig;

	rig_start(&rig, SMALL " sim.board=pi4 sim.cpu=140");
	rig_check_round_trip(&rig, true);
	assert_in_range(sim_get_counters(rig.sim).shortest_write_cycle_ps, 66000, 76000);
	rig_finish(&rig);
}

/* The stores for a run of pixels alone. Unpaced, they break the panel's timing, so none is
 * attached. */
static uint64_t count_unpaced_stores(const char *host, const uint8_t *bytes, size_t size)
{
	struct bus_counters counters = { 0 };
	struct bus *bus = NULL;
	uint64_t stores;
	struct rig rig;

	assert_int_equal(
		rig_configure(&rig, "sim.board=%s bus.gpio=mmap bus.write_ns=0 sim.fault=no-panel",
	                      host),
		0);
	rig_power(&rig);
	assert_int_equal(bus_open(rig.host, &rig.config.module.bus, &counters, &bus, NULL), 0);
	bus_pixels(bus, bytes, 2);

	counters.register_stores = 0;
	stores = sim_get_counters(rig.sim).register_stores;
	bus_pixels(bus, bytes, size);
	stores = sim_get_counters(rig.sim).register_stores - stores;
	assert_int_equal(counters.register_stores, stores);
	bus_close(bus);
	rig_finish(&rig);
	return stores;
}

TEST(an_unpaced_byte_takes_three_stores_at_most_and_a_repeat_only_the_strobe)
{
	uint8_t bytes[1000];

	for (size_t i = 0; i < ARRAY_SIZE(hosts); i++) {
		bool toggles = strcmp(hosts[i], "pi5") == 0;

		for (size_t j = 0; j < sizeof(bytes); j++)
			bytes[j] = j % 2 ? 0x55 : 0xAA;
		assert_int_equal(count_unpaced_stores(hosts[i], bytes, sizeof(bytes)),
		                 (toggles ? 2 : 3) * sizeof(bytes));
		memset(bytes, 0xC3, sizeof(bytes));
		assert_int_equal(count_unpaced_stores(hosts[i], bytes, sizeof(bytes)),
		                 2 * sizeof(bytes));
	}
}

TEST(no_other_pin_is_changed)
{
	const uint64_t others = 1 << 2 | 1 << 4 | 1 << 7 | 1 << 14 | 1 << 17 | 1 << 26;
	const uint64_t levels = 1 << 2 | 1 << 14 | 1 << 26;

	for (size_t i = 0; i < ARRAY_SIZE(hosts); i++) {
		struct rig rig;

		rig_start(&rig, SMALL " sim.board=%s", hosts[i]);
		sim_gpio_drive(rig.sim, others, levels);
		rig_check_round_trip(&rig, true);
		assert_int_equal(sim_gpio_sample(rig.sim) & others, levels);
		rig_finish(&rig);
	}
}

TEST(auto_stays_with_libgpiod_and_says_why)
{
	static const struct {
		const char *settings, *reason;
		bool readback;
	} cases[] = {
		{ "sim.board=generic", "does not know the registers", true },
		{ "sim.board=pi4 panel.controller=ili9341 bus.rd=none", "without readback", false },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig rig;

		rig_start(&rig, SMALL " %s", cases[i].settings);
		assert_false(uses_registers(&rig));
		assert_says(rig_facts(&rig).register_refusal, cases[i].reason);
		rig_check_round_trip(&rig, cases[i].readback);
		rig_finish(&rig);
	}
}

TEST(long_wires_get_a_slower_cycle_with_a_margin)
{
	static const char *const chips[] = { "ili9341", "ili9325", "hx8347g" };
	static const char *const faults[] = { "min-write-ns 120", "min-write-ns 250",
		                              "long-wires 120", "long-wires 250" };

	for (size_t i = 0; i < ARRAY_SIZE(chips) * ARRAY_SIZE(faults); i++) {
		const char *fault = faults[i % ARRAY_SIZE(faults)];
		long least_ns = strtol(strchr(fault, ' '), NULL, 10);
		char option[64];
		struct rig rig;

		assert_int_equal(rig_configure(&rig, SMALL " sim.board=pi4 sim.controller=%s",
		                               chips[i / ARRAY_SIZE(faults)]),
		                 0);
		snprintf(option, sizeof(option), "sim.fault=%s", fault);
		assert_int_equal(config_add_option(&rig.config, option, NULL), 0);
		assert_int_equal(rig_open(&rig), 0);
		assert_true(uses_registers(&rig));
		assert_in_range(rig_facts(&rig).bus.write_cycle_ps, 1200 * least_ns,
		                2500 * least_ns);
		rig_check_round_trip(&rig, true);
		rig_finish(&rig);
	}
}

TEST(an_idle_bus_drives_no_current_through_a_touch_panel)
{
	static const char *const models[] = { "generic", "pi4", "pi5" };
	const uint64_t lines = 0xFF | 0x3 << 23 | 1 << 22 | 1 << 27;

	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		struct rig rig;

		rig_start(
			&rig,
			SMALL
			" sim.board=%s sim.film=yes bus.data=0,1,2,3,4,5,6,7 bus.wr=23 bus.dc=24 bus.rd=22 bus.cs=27",
			models[i]);
		rig_show(&rig);
		assert_int_equal(sim_gpio_sample(rig.sim) & lines, lines);
		rig.pixels[0] = 0x100;
		rig_show(&rig);
		assert_int_equal(sim_gpio_sample(rig.sim) & lines, lines);
		rig_check_readback(&rig, (struct window){ 0, 1, 0, 1 });
		assert_int_equal(sim_gpio_sample(rig.sim) & lines, lines);
		rig.scene.power = false;
		rig_show(&rig);
		assert_int_equal(sim_gpio_sample(rig.sim) & lines, lines);
		rig_finish(&rig);
	}
}

TEST(wires_too_slow_for_the_registers_fail_the_self_test)
{
	struct rig rig;

	assert_int_equal(rig_configure(&rig, SMALL " sim.board=pi4"), 0);
	assert_int_equal(config_add_option(&rig.config, "sim.fault=min-write-ns 400", NULL), 0);
	assert_int_equal(rig_open(&rig), 0);
	assert_false(uses_registers(&rig));
	assert_says(rig_facts(&rig).register_refusal, "self-test failed");
	rig_check_round_trip(&rig, true);
	rig_finish(&rig);
}

TEST(mmap_is_an_error_on_an_unknown_chip)
{
	struct rig rig;

	assert_int_equal(rig_configure(&rig, "bus.gpio=mmap sim.board=generic"), 0);
	assert_int_equal(rig_open(&rig), -ENODEV);
	assert_says(rig.error, "set bus.gpio = libgpiod");
	rig_finish(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(auto_paces_each_pi_to_the_controller),
		cmocka_unit_test(every_controller_and_width_keeps_its_timing),
		cmocka_unit_test(pacing_holds_when_the_cpu_clock_rises_later),
		cmocka_unit_test(pacing_follows_an_overclocked_host),
		cmocka_unit_test(
			an_unpaced_byte_takes_three_stores_at_most_and_a_repeat_only_the_strobe),
		cmocka_unit_test(no_other_pin_is_changed),
		cmocka_unit_test(auto_stays_with_libgpiod_and_says_why),
		cmocka_unit_test(long_wires_get_a_slower_cycle_with_a_margin),
		cmocka_unit_test(an_idle_bus_drives_no_current_through_a_touch_panel),
		cmocka_unit_test(wires_too_slow_for_the_registers_fail_the_self_test),
		cmocka_unit_test(mmap_is_an_error_on_an_unknown_chip),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
