/* Clocks that are too fast, and the search for the fastest that is not. */
#include "checkup.h"

/* The value after "set KEY = ", with its unit. */
static void take_advice(const struct checkup *checkup, const char *key, char value[32])
{
	char lead[64];
	const char *found;

	snprintf(lead, sizeof(lead), "set %s = ", key);
	found = strstr(checkup->all, lead);
	checkup_expect(checkup, found, lead);
	found = found ? found + strlen(lead) : "";
	snprintf(value, 32, "%.*s", (int)strcspn(found, "\n"), found);
}

/* Takes the advice as a user would. Leaves the checkup with the new settings. */
static void follow_advice(struct checkup *checkup, const char *key)
{
	char settings[sizeof(checkup->rig.settings)];
	char fault[sizeof(checkup->fault)];
	char value[32];

	take_advice(checkup, key, value);
	memcpy(settings, checkup->rig.settings, sizeof(settings));
	memcpy(fault, checkup->fault, sizeof(fault));
	checkup_finish(checkup);

	checkup_init(checkup, "%s %s=%s", settings, key, value);
	checkup_inject(checkup, "%s", *fault ? fault : "none");
	checkup_run(checkup);
	expect_healthy(checkup);
}

TEST(slows_an_spi_clock_that_is_too_fast)
{
	static const int limits[] = { 900000, 3000000, 5000000, 16000000, 31000000 };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(limits); i++) {
		struct checkup checkup;
		int limit = limits[i / 2];

		checkup_init(&checkup, "sim.bus=%s", i % 2 ? "spi" : "spi3");
		checkup_inject(&checkup, "max-hz %d", limit);
		checkup_run(&checkup);
		assert_non_null(strstr(checkup.faults, "the SPI clock is too fast"));
		assert_int_equal(checkup.fault_count, limit < 4000000 ? 2 : 1);
		follow_advice(&checkup, "bus.speed_hz");
		assert_in_range(checkup.request.module->bus.speed_hz, limit * 0.68, limit * 0.8);
		checkup_finish(&checkup);
	}
}

TEST(tells_the_read_clock_from_the_write_clock)
{
	struct checkup checkup;

	checkup_init(&checkup, "sim.bus=spi bus.speed_hz=8MHz bus.read_speed_hz=20MHz");
	checkup_inject(&checkup, "max-hz 10000000");
	checkup_run(&checkup);
	expect_fault(&checkup, "the read clock is too fast: patterns come back wrong at 20MHz");
	follow_advice(&checkup, "bus.read_speed_hz");
	checkup_finish(&checkup);
}

TEST(lengthens_a_write_cycle_that_is_too_short)
{
	static const struct {
		const char *settings;
		int least_ns;
	} cases[] = {
		{ "sim.board=pi4", 120 },
		{ "sim.board=pi3 bus.gpio=mmap", 300 },
		{ "sim.board=pi5 bus.gpio=mmap bus.write_ns=0", 200 },
		{ "sim.board=pi1 " WIRING_16, 500 },
		{ "bus.gpio=libgpiod", 2000 },
		{ "sim.board=pi4 sim.controller=ili9325 sim.variant=read-increments", 200 },
		{ "sim.board=pi4 sim.controller=hx8347g", 200 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct checkup checkup;

		checkup_init(&checkup, "%s", cases[i].settings);
		checkup_inject(&checkup, "min-write-ns %d", cases[i].least_ns);
		checkup_run(&checkup);
		expect_fault(&checkup, "the write cycle is too fast");
		follow_advice(&checkup, "bus.write_ns");
		assert_in_range(checkup.request.module->bus.write_ns, cases[i].least_ns,
		                cases[i].least_ns * 1.32);
		checkup_finish(&checkup);
	}
}

TEST(finds_a_faster_clock_than_the_one_in_force)
{
	struct checkup checkup;

	checkup_init(&checkup, "sim.bus=spi bus.speed_hz=10MHz");
	checkup_inject(&checkup, "max-hz 50000000");
	checkup_run(&checkup);
	assert_null(strstr(checkup.all, "set bus.speed_hz"));

	checkup.request.find_speed = true;
	checkup_run(&checkup);
	expect_healthy(&checkup);
	follow_advice(&checkup, "bus.speed_hz");
	assert_in_range(checkup.request.module->bus.speed_hz, 37000000, 40000000);
	checkup_finish(&checkup);
}

/* The simulator objects to anything faster than a chip is known to take. */
TEST(searches_no_further_than_each_controller_goes)
{
	const struct controller *controller;

	FOR_EACH_CHIP(controller)
	{
		struct checkup checkup;

		/* Reading pixel by pixel is slow, and these have the ILI9325's timing. */
		if (controller->map && strcmp(controller->key, "ili9325") != 0)
			continue;
		if (chip_answers_on(controller, "sim.bus=spi")) {
			checkup_init(&checkup, "sim.bus=spi sim.controller=%s", controller->key);
			checkup.request.find_speed = true;
			checkup_run(&checkup);
			follow_advice(&checkup, "bus.speed_hz");
			assert_true(checkup.request.module->bus.speed_hz >=
			            controller->timing.spi_hz);
			checkup_finish(&checkup);
		}

		checkup_init(&checkup, "sim.board=pi5 bus.write_ns=500 sim.controller=%s",
		             controller->key);
		checkup.request.find_speed = true;
		checkup_run(&checkup);
		expect_note(&checkup, "set bus.write_ns = %dns", controller->timing.write_cycle_ns);
		checkup_finish(&checkup);
	}
}

TEST(warns_of_a_clock_beyond_the_chip_even_if_it_passes)
{
	struct checkup checkup;

	checkup_init(&checkup, "sim.bus=spi bus.speed_hz=125MHz");
	checkup_run(&checkup);
	expect_note(&checkup, "bus.speed_hz is faster than 75MHz");
	rig_command(&checkup.rig, "clear-violations");
	checkup_finish(&checkup);
}

TEST(blames_no_clock_when_even_the_slowest_fails)
{
	struct checkup checkup;

	checkup_init(&checkup, "%s", "");
	checkup_inject(&checkup, "min-write-ns 100000");
	checkup_run(&checkup);
	expect_fault(&checkup, "wrong even at a slow pace, and no single wire explains it");
	checkup_finish(&checkup);
}

static int rise_to_the_top(struct host *host)
{
	assert_int_equal(sim_command(host_get_sim(host), "cpu 100", NULL), 0);
	return 100;
}

static int stay_low(UNUSED struct host *host)
{
	return 40;
}

/* The wires take 20 MHz, and the 32 MHz in force is 12.8 for as long as the CPU rests. */
static void run_at_rest(struct checkup *checkup, int (*governor)(struct host *host))
{
	static struct host_ops ops;

	checkup_init(checkup, "sim.bus=spi sim.board=pi4 sim.cpu=40");
	ops = *checkup->rig.host->ops;
	ops.raise_clock = governor;
	checkup->rig.host->ops = &ops;
	checkup_inject(checkup, "max-hz 20000000");
	checkup_run(checkup);
}

TEST(tests_the_clock_that_a_busy_pi_has)
{
	struct checkup checkup;

	run_at_rest(&checkup, rise_to_the_top);
	expect_fault(&checkup, "the SPI clock is too fast");
	checkup_finish(&checkup);

	run_at_rest(&checkup, stay_low);
	expect_healthy(&checkup);
	expect_note(&checkup, "the CPU stays at 40%% of its top speed");
	checkup_finish(&checkup);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(slows_an_spi_clock_that_is_too_fast),
		cmocka_unit_test(tells_the_read_clock_from_the_write_clock),
		cmocka_unit_test(lengthens_a_write_cycle_that_is_too_short),
		cmocka_unit_test(finds_a_faster_clock_than_the_one_in_force),
		cmocka_unit_test(searches_no_further_than_each_controller_goes),
		cmocka_unit_test(warns_of_a_clock_beyond_the_chip_even_if_it_passes),
		cmocka_unit_test(blames_no_clock_when_even_the_slowest_fails),
		cmocka_unit_test(tests_the_clock_that_a_busy_pi_has),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
