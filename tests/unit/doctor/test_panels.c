/* Healthy panels, and those that are missing, mute or not what the configuration says. */
#include "checkup.h"
#include "io/service.h"
#include "panel/family.h"

static const char *const readable_buses[] = {
	WIRING_8,
	WIRING_9,
	WIRING_16,
	WIRING_18,
	WIRING_9 " bus.interface=8080-II",
	WIRING_18 " bus.interface=8080-II",
	WIRING_8 " bus.cs=none bus.reset=none",
	WIRING_8 " sim.board=pi5",
	"sim.bus=spi",
	"sim.bus=spi bus.cs=8 bus.reset=none",
	"sim.bus=spi bus.mode=3",
	"sim.bus=spi3",
	"sim.bus=spi3 bus.reset=none backlight.pin=none",
};

static const char *const main_buses[] = { WIRING_8, "sim.bus=spi", "sim.bus=spi3" };

static void check_healthy(const char *bus, const char *key, const struct controller *chip,
                          int rotation)
{
	struct checkup checkup;

	checkup_init(&checkup, "%s %s=%s panel.rotation=%d", bus, key, chip->key, rotation);
	checkup_run(&checkup);
	expect_healthy(&checkup);
	checkup_expect(&checkup, strstr(checkup.all, chip->name), "its name");
	checkup_expect(&checkup, strstr(checkup.all, "ok: patterns"), "patterns");
	checkup_finish(&checkup);
}

TEST(finds_no_fault_in_any_healthy_panel)
{
	const struct controller *chip;
	int turns = 0;

	for (size_t i = 0; i < ARRAY_SIZE(readable_buses); i++) {
		FOR_EACH_CHIP(chip)
		{
			if (!chip_answers_on(chip, readable_buses[i]))
				continue;
			check_healthy(readable_buses[i], "sim.controller", chip, ++turns % 4 * 90);
			check_healthy(readable_buses[i],
			              controller_has_rgb666(chip)
			                      ? "panel.depth=18 panel.controller"
			                      : "panel.controller",
			              chip, (turns + 1) % 4 * 90);
		}
	}
}

TEST(finds_no_fault_in_the_clones_and_quirks_of_shields)
{
	static const char *const modules[] = {
		"sim.variant=9331",
		"sim.variant=6809",
		"sim.variant=0001",
		"sim.variant=9226",
		"sim.variant=9595",
		"sim.variant=9329",
		"sim.variant=3229",
		"sim.variant=e300",
		"sim.variant=1520",
		"sim.variant=no-id",
		"sim.variant=no-id sim.film=yes",
		"sim.variant=no-id sim.idle_bus=hold",
		"sim.variant=no-id sim.idle_bus=noise",
		"sim.variant=no-id sim.idle_bus=10",
		"sim.variant=no-id sim.idle_bus=75",
		"sim.controller=ili9325 sim.variant=write-only-registers",
		"sim.controller=ili9325 sim.variant=first-read-garbled,wide-windows",
		"sim.controller=ili9328 sim.variant=read-swapped,read-one-dummy",
		"sim.controller=hx8347g sim.variant=read-2,read-in-place",
		"sim.controller=hx8347d sim.variant=write-only-registers",
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(modules); i++) {
		struct checkup checkup;

		checkup_init(&checkup, "%s %s", i % 2 ? WIRING_16 : WIRING_8, modules[i / 2]);
		checkup_run(&checkup);
		expect_healthy(&checkup);
		checkup_finish(&checkup);
	}
}

TEST(finds_no_fault_in_small_glasses_and_clones)
{
	static const char *const modules[] = {
		"panel.controller=st7789v panel.size=135x240 panel.offset=52,40",
		"panel.controller=st7735 panel.size=80x160 panel.offset=26,1 panel.mirror=yes",
		"panel.size=8x8",
		"panel.controller=ili9341-low-voltage sim.controller=ili9341",
		"sim.variant=9340",
		"sim.variant=9487",
		"sim.variant=rm68140",
		"sim.variant=read-2,dummy-9",
		"sim.reset_pull_up=no",
	};

	for (size_t bus = 0; bus < ARRAY_SIZE(main_buses); bus++) {
		for (size_t i = 0; i < ARRAY_SIZE(modules); i++) {
			struct checkup checkup;

			checkup_init(&checkup, "%s %s", main_buses[bus], modules[i]);
			checkup_run(&checkup);
			expect_healthy(&checkup);
			checkup_finish(&checkup);
		}
	}
}

TEST(says_what_it_cannot_see_on_a_panel_that_works)
{
	static const struct {
		const char *settings, *note;
	} cases[] = {
		{ WIRING_8 " bus.rd=none panel.controller=ili9341", "no readback: without bus.rd" },
		{ WIRING_8 " bus.rd=none bus.cs=none panel.controller=st7796s", "cannot be seen" },
		{ "sim.bus=waveshare panel.controller=ili9486", "no readback: a Waveshare" },
		{ "sim.bus=waveshare panel.controller=ili9341", "clock of 20MHz cannot be tested" },
		{ "sim.bus=spi sim.miso=no bus.read=no bus.mode=3 panel.controller=st7789v",
		  "bus.read = no" },
		{ "sim.fault=no-readback bus.read=no panel.controller=ili9341", "bus.read = no" },
		{ "sim.variant=1602", "no readback of pixels" },
		{ "sim.variant=1602 sim.bus=spi", "no readback of pixels" },
		{ "sim.variant=id:ABCD", "ID ABCD is not known" },
		{ "sim.variant=id:0000 panel.controller=ili9341", "gives no ID" },
		{ "sim.variant=id:0000", "gives no ID, so it gets standard commands only" },
		{ WIRING_8 " bus.rd=none panel.controller=ili9325 sim.board=pi4",
		  "bus.gpio = mmap would give up to" },
		{ "sim.variant=0101", "0101 is the mark of a shield's touch panel" },
		{ "sim.controller=ili9325 sim.variant=id:ABCD panel.controller=ili9325",
		  "the ID ABCD is not known, so nothing confirms that it is an ILI9325" },
		{ "backlight.pin=none", "give the module's LED pin 3.3 V" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct checkup checkup;

		checkup_init(&checkup, "%s", cases[i].settings);
		checkup_run(&checkup);
		expect_healthy(&checkup);
		expect_note(&checkup, "%s", cases[i].note);
		checkup_finish(&checkup);
	}
}

TEST(tells_no_panel_from_no_readback)
{
	for (size_t bus = 0; bus < ARRAY_SIZE(main_buses); bus++) {
		struct checkup checkup;

		checkup_init(&checkup, "%s", main_buses[bus]);
		checkup_inject(&checkup, "no-readback");
		checkup_run(&checkup);
		expect_fault(&checkup, "no readback: a module is connected");
		expect_note(&checkup, "panel.controller names the chip");

		checkup_inject(&checkup, "no-panel");
		checkup_run(&checkup);
		expect_fault(&checkup, "no panel answers, and");

		checkup.request.answered_before = true;
		checkup_run(&checkup);
		expect_fault(&checkup, "though one did when tftd started");
		checkup_finish(&checkup);
	}
}

TEST(admits_when_it_cannot_tell_them_apart)
{
	static const char *const modules[] = {
		"sim.reset_pull_up=no", "bus.reset=none", "bus.reset=2 sim.board=pi4",
		"bus.reset=none sim.board=pi5 panel.controller=ili9341"
	};

	for (size_t i = 0; i < ARRAY_SIZE(modules); i++) {
		struct checkup checkup;

		checkup_init(&checkup, "sim.bus=spi sim.miso=no %s", modules[i]);
		checkup_run(&checkup);
		expect_fault(&checkup, "or else it cannot be read, which looks the same");
		expect_note(&checkup,
		            "If the card shows, only the way back is at fault: check MISO");
		checkup_finish(&checkup);
	}
}

static void check_misnamed(const char *bus, const struct controller *real,
                           const struct controller *named)
{
	struct checkup checkup;

	if (controller_is_like(real, named) || !chip_answers_on(named, bus))
		return;
	checkup_init(&checkup, "%s panel.controller=%s sim.controller=%s", bus, named->key,
	             real->key);
	checkup_run(&checkup);
	expect_fault(&checkup, "wrong controller: panel.controller is %s,", named->key);
	expect_fault(&checkup, "set panel.controller = %s,", real->key);
	checkup_finish(&checkup);
}

TEST(names_the_controller_that_is_really_there)
{
	const struct controller *real;
	const struct controller *named;

	for (size_t i = 0; i < ARRAY_SIZE(main_buses); i++) {
		FOR_EACH_CHIP(real)
		{
			if (!chip_answers_on(real, main_buses[i]))
				continue;
			FOR_EACH_CHIP(named)
			check_misnamed(main_buses[i], real, named);
		}
	}
}

/* No chip may be written to on a guess, which the simulator would count as a violation. */
TEST(takes_a_mute_shield_for_silent_whatever_its_lines_read)
{
	static const char *const buses[] = { "sim.film=yes", "sim.film=D6-WR,D7-DC",
		                             "sim.idle_bus=hold", "sim.idle_bus=noise",
		                             "sim.idle_bus=c0" };
	static const char *const chips[] = { "ili9341", "ssd1289", "hx8347g" };

	for (size_t i = 0; i < ARRAY_SIZE(buses) * ARRAY_SIZE(chips); i++) {
		struct checkup checkup;

		checkup_init(&checkup, WIRING_8 " %s sim.controller=%s",
		             buses[i / ARRAY_SIZE(chips)], chips[i % ARRAY_SIZE(chips)]);
		checkup_inject(&checkup, "no-readback");
		checkup_run(&checkup);
		expect_fault(&checkup, "no readback: a module is connected");
		checkup_run_behind_buffer(&checkup);
		expect_fault(&checkup, "no panel answers");
		checkup_finish(&checkup);
	}
}

TEST(asks_for_a_restart_after_the_panel_was_mistaken)
{
	struct checkup checkup;

	checkup_init(&checkup, "sim.controller=ili9488");
	checkup.request.driven_as = controller_at(0);
	checkup_run(&checkup);
	expect_fault(&checkup, "it is an ILI9488 (ID 9488); run 'sudo systemctl restart tftd'");

	service_identify(-1, "/run/tftd/side.sock");
	checkup_run(&checkup);
	expect_fault(&checkup, "run 'sudo systemctl restart tftd@side'");
	service_identify(-1, PROTOCOL_SOCKET);
	checkup_finish(&checkup);
}

TEST(explains_what_else_keeps_a_panel_from_working)
{
	static const struct {
		const char *settings, *fault;
	} cases[] = {
		{ "sim.variant=7793", "an ST7793 (ID 7793), which has a 240x400 glass" },
		{ "sim.variant=9327", "an ILI9327" },
		{ "sim.controller=ili9325 sim.variant=id:ABCD", "index registers and the ID ABCD" },
		{ "sim.controller=ili9341 sim.variant=id:ABCD panel.controller=ili9488",
		  "wrong controller or size" },
		{ "sim.variant=read-needs-666", "set panel.depth = 18" },
		{ "sim.controller=ili9488 sim.bus=spi panel.depth=16", "cannot take RGB565" },
		{ "sim.bus=waveshare", "no ID can be read" },
		{ "bus.gpio=mmap sim.board=generic", "set bus.gpio = libgpiod" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct checkup checkup;

		checkup_init(&checkup, "%s", cases[i].settings);
		checkup_run(&checkup);
		expect_fault(&checkup, "%s", cases[i].fault);
		rig_command(&checkup.rig, "clear-violations"); /* such as a window too large */
		checkup_finish(&checkup);
	}
}

TEST(blames_no_wire_for_a_failing_kernel)
{
	for (size_t bus = 0; bus < ARRAY_SIZE(readable_buses); bus++) {
		struct checkup checkup;

		checkup_init(&checkup, "%s", readable_buses[bus]);
		checkup_inject(&checkup, "io-error");
		checkup_run(&checkup);
		expect_fault(&checkup, "Input/output error");
		checkup_finish(&checkup);
	}
}

TEST(finds_no_fault_in_a_chip_that_cannot_answer_on_spi_with_a_dc_pin)
{
	static const char *const chips[] = { "ili9225", "hx8347d", "hx8347g", "ssd1289" };

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct checkup checkup;

		checkup_init(&checkup, "sim.bus=spi panel.controller=%s", chips[i]);
		checkup_run(&checkup);
		checkup_expect(&checkup, checkup.fault_count == 0, "no fault");
		expect_note(&checkup, "on SPI with a DC pin this chip is write-only");
		checkup_finish(&checkup);
	}
}

TEST(finds_no_fault_in_a_known_chip_that_is_driven_as_a_generic_one)
{
	struct checkup checkup;

	checkup_init(&checkup, "sim.bus=spi panel.controller=dcs sim.controller=st7789v");
	checkup_run(&checkup);
	expect_healthy(&checkup);
	checkup_finish(&checkup);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(finds_no_fault_in_any_healthy_panel),
		cmocka_unit_test(finds_no_fault_in_a_chip_that_cannot_answer_on_spi_with_a_dc_pin),
		cmocka_unit_test(finds_no_fault_in_a_known_chip_that_is_driven_as_a_generic_one),
		cmocka_unit_test(finds_no_fault_in_small_glasses_and_clones),
		cmocka_unit_test(finds_no_fault_in_the_clones_and_quirks_of_shields),
		cmocka_unit_test(takes_a_mute_shield_for_silent_whatever_its_lines_read),
		cmocka_unit_test(says_what_it_cannot_see_on_a_panel_that_works),
		cmocka_unit_test(tells_no_panel_from_no_readback),
		cmocka_unit_test(admits_when_it_cannot_tell_them_apart),
		cmocka_unit_test(names_the_controller_that_is_really_there),
		cmocka_unit_test(asks_for_a_restart_after_the_panel_was_mistaken),
		cmocka_unit_test(explains_what_else_keeps_a_panel_from_working),
		cmocka_unit_test(blames_no_wire_for_a_failing_kernel),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
