/* Sound wires that lead to the wrong pins, and a module that only looks faulty. */
#include "checkup.h"
#include "panel/family.h"

static bool names(const char *text, int line, const int *data)
{
	char name[32];

	snprintf(name, sizeof(name), "D%d, GPIO %d", line, data[line]);
	return strstr(text, name);
}

static void check_swap(const char *settings, const char *controller, int first, int second)
{
	struct checkup checkup;
	int *data = checkup.rig.config.module.bus.data;
	int gpio;

	checkup_init(&checkup, "%s sim.controller=%s", settings, controller);
	gpio = data[first];
	data[first] = data[second];
	data[second] = gpio;
	checkup_run(&checkup);

	/* A few swaps spell the ID of a chip that must not be written to. */
	if (strstr(checkup.faults, "tftd cannot drive it"))
		checkup_expect(&checkup,
		               names(checkup.notes, first, data) ||
		                       names(checkup.notes, second, data),
		               "a line");
	else
		expect_fault(&checkup, "D%d, GPIO %d and D%d, GPIO %d are swapped", first,
		             data[first], second, data[second]);
	rig_command(&checkup.rig, "clear-violations"); /* garbled commands break the rules */
	checkup_finish(&checkup);
}

TEST(names_each_swapped_pair)
{
	for (int second = 1; second < 8; second++) {
		for (int first = 0; first < second; first++) {
			check_swap(WIRING_8, "ili9341", first, second);
			check_swap(WIRING_8, "st7796s", first, second);
			check_swap(WIRING_16, "st7789v", first, second);
			check_swap(WIRING_16, "ili9341", first + 8, second + 8);
			check_swap(WIRING_16, "ili9486", first + 8, second + 8);

			/* Both of these read as red's top bit, so only one of them can be named. */
			if (first + 10 != 12 || second + 10 != 17)
				check_swap(WIRING_18, "ili9341", first + 10, second + 10);
		}
	}
}

TEST(names_each_swapped_pair_on_chips_with_index_registers)
{
	const struct controller *chip;

	FOR_EACH_CHIP(chip)
	{
		for (int second = 1; second < 16 && chip->family != FAMILY_DCS; second++) {
			for (int first = 0; first < second; first++) {
				if (second < 8)
					check_swap(WIRING_8, chip->key, first, second);

				/* Two lines in the middle of green leave no mark on an SSD1289. */
				if (first == second - 1 &&
				    !(first == 9 && strcmp(chip->key, "ssd1289") == 0))
					check_swap(WIRING_16, chip->key, first, second);
			}
		}
	}
}

TEST(notices_a_reversed_bus)
{
	const struct controller *chip;

	FOR_EACH_CHIP(chip)
	{
		struct checkup checkup;

		checkup_init(&checkup, WIRING_8 " sim.data=21,26,19,16,13,12,6,5 sim.controller=%s",
		             chip->key);
		checkup_run(&checkup);
		expect_fault(&checkup, "the data lines are in reverse order");
		rig_command(&checkup.rig, "clear-violations");
		checkup_finish(&checkup);
	}
}

TEST(notices_a_module_with_a_narrower_bus)
{
	struct checkup checkup;

	checkup_init(&checkup, WIRING_16 " sim.data=5,6,12,13,16,19,26,21");
	checkup_run(&checkup);
	expect_fault(&checkup, "D15, GPIO 20 are open");
	expect_note(&checkup, "strapped for a narrower bus");
	rig_command(&checkup.rig, "clear-violations");
	checkup_finish(&checkup);
}

TEST(takes_no_touch_panel_for_a_bridge_and_says_what_it_draws)
{
	static const struct {
		const char *plates, *lines;
	} shields[] = {
		{ "D0-DC,D1-CS", "D0, GPIO 5; D1, GPIO 6; DC, GPIO 24 and CS, GPIO 27" },
		{ "D6-WR,D7-DC", "D6, GPIO 26; D7, GPIO 21; DC, GPIO 24 and WR, GPIO 23" },
	};
	struct checkup checkup;

	for (size_t i = 0; i < 2 * ARRAY_SIZE(shields); i++) {
		checkup_init(&checkup, WIRING_8 " sim.film=%s sim.controller=%s",
		             shields[i / 2].plates, i % 2 ? "ili9341" : "ili9325");
		checkup_run(&checkup);
		expect_healthy(&checkup);
		expect_note(&checkup, "touch panel does: %s. Such a panel draws up to 11 mA",
		            shields[i / 2].lines);
		checkup_finish(&checkup);
	}
	checkup_init(&checkup, WIRING_8 " sim.film=yes sim.reset_pull_up=no");
	checkup_inject(&checkup, "no-readback");
	checkup_run(&checkup);
	expect_fault(&checkup, "a shield is connected, for its touch panel shows");
	checkup_finish(&checkup);

	checkup_init(&checkup, WIRING_8);
	checkup_run(&checkup);
	assert_null(strstr(checkup.all, "touch panel"));
	checkup_finish(&checkup);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(names_each_swapped_pair),
		cmocka_unit_test(names_each_swapped_pair_on_chips_with_index_registers),
		cmocka_unit_test(notices_a_reversed_bus),
		cmocka_unit_test(notices_a_module_with_a_narrower_bus),
		cmocka_unit_test(takes_no_touch_panel_for_a_bridge_and_says_what_it_draws),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
