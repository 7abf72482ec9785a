/* The configuration's values, defaults and errors. */
#include "doctor/doctor.h"
#include "rig.h"
#include "simulator.h"

static struct config config;
static struct error error;

static int load(const char *text)
{
	config_finish(&config);
	config = (struct config){ 0 };
	return config_add_text(&config, "my.conf", text, strlen(text), &error)
	               ?: config_resolve(&config, &error) ?: simulator_check(&config, &error);
}

static void load_well(const char *text)
{
	if (load(text) < 0)
		fail_msg("%s: %s", text, error.message);
}

static int finish(UNUSED void **state)
{
	config_finish(&config);
	return 0;
}

TEST(nothing_configured_is_the_simulator_on_the_default_wiring)
{
	static const int data[] = { 5, 6, 12, 13, 16, 19, 20, 21 };
	const struct bus_settings *bus = &config.module.bus;

	load_well("");
	assert_true(config.simulated);
	assert_null(config.module.panel.controller);

	load_well("[bus]\ntype = 8080");
	assert_false(config.simulated);
	assert_int_equal(bus->width, 8);
	assert_memory_equal(bus->data, data, sizeof(data));
	assert_memory_equal(((int[]){ bus->wr, bus->dc, bus->rd, bus->cs, bus->reset }),
	                    ((int[]){ 23, 24, 22, 27, 25 }), 5 * sizeof(int));
	assert_int_equal(config.module.backlight.pin, GPIO_NONE);
}

TEST(no_unnamed_pin_joins_a_wiring_of_the_users)
{
	const struct bus_settings *bus = &config.module.bus;

	load_well(
		"[bus]\ntype=8080\ndata=0,1,2,3,4,5,6,7\nwr=8\ndc=9\n[panel]\ncontroller=ili9341");
	assert_int_equal(bus->rd, GPIO_NONE);
	assert_int_equal(bus->cs, GPIO_NONE);
	assert_int_equal(bus->reset, GPIO_NONE);
	load_well("[bus]\ntype=spi\ndc=24");
	assert_int_equal(bus->cs, GPIO_NONE);
	assert_int_equal(bus->reset, GPIO_NONE);
}

static void check_spellings(const char *start, const char *const *spellings, const int *value,
                            int expected)
{
	for (; *spellings; spellings++) {
		char text[256];

		snprintf(text, sizeof(text), "%s%s\n", start, *spellings);
		load_well(text);
		if (*value != expected)
			fail_msg("%s gives %d", text, *value);
	}
}

#define SPELLINGS(...) ((const char *const[]){ __VA_ARGS__, NULL })

TEST(values_may_be_written_as_people_do)
{
	const struct module *module = &config.module;

	check_spellings("[bus]\ndc = ",
	                SPELLINGS("17", "017", "GPIO17", "gpio 17", "BCM17", "GPIO_17", "\"17\"",
	                          "'GPIO17'", "17 # pin 11", "17; DC", "17#DC",
	                          "\"17\"# it's \"RS\"", "17 // RS", "\u201C17\u201D"),
	                &module->bus.dc, 17);
	check_spellings("[bus]\nspeed_hz = ",
	                SPELLINGS("32000000", "32MHz", "32 mhz", "32M", "32000kHz", "32e6",
	                          "32_000_000", "32,000,000", "32.000.000", "32 000 000", "32.0MHz",
	                          "32000000 Hz"),
	                &module->bus.speed_hz, 32000000);
	check_spellings("[bus]\nspeed_hz = ", SPELLINGS("62.5MHz"), &module->bus.speed_hz,
	                62500000);
	check_spellings("[bus]\nwrite_ns = ", SPELLINGS("100", "100ns", "0.1 us"),
	                &module->bus.write_ns, 100);
	check_spellings("[panel]\nrotation = ", SPELLINGS("90", "90\u00B0", "90 degrees"),
	                &module->panel.rotation, 90);
	check_spellings(
		"[panel]\nsize = ", SPELLINGS("240x200", "240 X 200", "240\u00D7200", "240*200"),
		&module->panel.size.height, 200);
	check_spellings("[panel]\nsize=240x240\noffset = ", SPELLINGS("0,80", "0, 80", "0x80"),
	                &module->panel.offset.height, 80);
	check_spellings("[bus]\ndata = ",
	                SPELLINGS("0,1,2,3,4,5,6,17", "0 1 2 3 4 5 6 17",
	                          "0, 1, 2, 3, 4, 5, 6, 17,", "[0,1,2,3,4,5,6,17]",
	                          "GPIO0, GPIO 1, 2, 3, 4, 5, 6, GPIO 17",
	                          "\"0\",\"1\",\"2\",\"3\",\"4\",\"5\",\"6\",\"17\"",
	                          "0,1,2,3,4,5,6,17;D0 first", "0,1,2,3,\n       4,5,6,17"),
	                &module->bus.data[7], 17);
	check_spellings("",
	                SPELLINGS("[PANEL]\nRotation=180",
	                          "  [ panel ] ; glass\n\t rotation\t:\t180  ",
	                          "[panel]\nmirror=no\n    rotation=180",
	                          "[panel]\nrotation=180\nrotation=180"),
	                &module->panel.rotation, 180);
}

TEST(a_name_keeps_its_case_and_its_odd_characters)
{
	load_well("[touch]\ncalibration = /tmp/My#1;2 file # where\n");
	assert_string_equal(config.touch.calibration, "/tmp/My#1;2 file");
	load_well("[touch]\ncalibration = \"/tmp/a #b\" # where\n");
	assert_string_equal(config.touch.calibration, "/tmp/a #b");
}

TEST(errors_name_the_line_and_the_cause)
{
	static const char *const cases[][2] = {
		{ "[panel]\n\nrotaton = 90",
		  "my.conf:3: unknown key \"rotaton\" in [panel], which takes board, controller, rotation," },
		{ "[panel]\ndc = 24",
		  "my.conf:2: unknown key \"dc\" in [panel]; it belongs in [bus]" },
		{ "[pannel]\nrotation = 90", "my.conf:2: unknown section [pannel]" },
		{ "rotation = 90", "my.conf:1: \"rotation\" must stand below a section's name" },
		{ "[panel]\nrotation 90", "my.conf:2: this is not a [section], a key = value" },
		{ "[panel\nrotation = 90", "my.conf:1: this is not a [section]" },
		{ "[bus] type = spi\ndc = 24", "my.conf:1: a section's name stands alone" },
		{ "[bus]\nchip = x\nwr = 61", "my.conf:2: the simulated Pi cannot be wired so" },
		{ "[panel]\nrotation = 45",
		  "my.conf:2: panel.rotation: \"45\" is not 0, 90, 180 or 270" },
		{ "[panel]\nrotation =", "my.conf:2: panel.rotation: \"\" is not" },
		{ "[panel]\nrotation = 90\nrotation = 0",
		  "my.conf:3: panel.rotation is set twice, to \"0\" here and to \"90\" at my.conf:2" },
		{ "[panel]\nmirror = maybe",
		  "my.conf:2: panel.mirror: \"maybe\" is not yes or no" },
		{ "[panel]\ncontroller = ili9999",
		  "my.conf:2: panel.controller: \"ili9999\" is not auto, ili9341," },
		{ "[panel]\nsize = 240", "my.conf:2: panel.size: \"240\" is not two numbers" },
		{ "[panel]\ncontroller=ili9341\nsize = 320x240",
		  "my.conf:3: a glass of 320x240 at 0,0 does not fit" },
		{ "[panel]\ncontroller=ili9488\ndepth=16\n[bus]\ntype=spi\ndc=24",
		  "my.conf:3: the ILI9488 cannot take RGB565" },
		{ "[panel]\ninit = /no/such/file", "my.conf:2: panel.init: " },
		{ "[bus]\ntype = i2c",
		  "my.conf:2: bus.type: \"i2c\" is not sim, 8080, spi, spi3 or waveshare" },
		{ "[bus]\ntype = spi", "my.conf:2: bus.dc is missing" },
		{ "[bus]\ntype = 8080\ndata = 0,1,2,3,4,5,6,7\ndc = 9",
		  "my.conf:2: bus.wr is missing" },
		{ "[bus]\ndata = 1,2,3",
		  "my.conf:2: bus.data: the bus has 8, 9, 16 or 18 data lines, not 3" },
		{ "[bus]\ndata = 1,2,3,4,5,6,7,1", "my.conf:2: bus.data: GPIO 1 is listed twice" },
		{ "[bus]\ndc = 4\nwr = 4",
		  "my.conf:3: bus.wr: GPIO 4 is already used by bus.dc (my.conf:2)" },
		{ "[bus]\nwr = 4\ndc = 4",
		  "my.conf:3: bus.dc: GPIO 4 is already used by bus.wr (my.conf:2)" },
		{ "[backlight]\npin = 12",
		  "my.conf:2: backlight.pin: GPIO 12 is already used by bus.data (in the default wiring)" },
		{ "[bus]\ndc = 37", "my.conf:2: bus.dc: GPIO 37 is out of range" },
		{ "[bus]\ndc = -1", "my.conf:2: bus.dc: GPIO -1 is out of range" },
		{ "[bus]\ndc = pin 18", "my.conf:2: bus.dc: \"pin 18\" is ambiguous" },
		{ "[bus]\ntype = spi\ndc = 11", "my.conf:3: bus.dc: GPIO 11 is SPI0's SCLK" },
		{ "[bus]\nspeed_hz = 32",
		  "my.conf:2: bus.speed_hz: 32 is ambiguous, as a bare number is in Hz; write 32MHz" },
		{ "[bus]\nspeed_hz = 32.000",
		  "my.conf:2: bus.speed_hz: the point in \"32.000\" is ambiguous" },
		{ "[bus]\nspeed_hz = 62,5MHz",
		  "my.conf:2: bus.speed_hz: the comma in \"62,5MHz\" is ambiguous" },
		{ "[bus]\nspeed_hz = 32 knots",
		  "my.conf:2: bus.speed_hz: \"32 knots\" is not a number of Hz" },
		{ "[bus]\nwrite_ns = 1.000",
		  "my.conf:2: bus.write_ns: the point in \"1.000\" is ambiguous" },
		{ "[bus]\ntype=spi\ndc=24\ndevice=/dev/spidev0.1\n[touch]\ntype=xpt2046",
		  "my.conf:6: the panel and the touch chip are both on" },
		{ "[bus]\ntype=spi\ndc=24\nread=no",
		  "my.conf:4: panel.controller is auto, but no ID can be read, as bus.read is no; name the controller" },
		{ "[bus]\ntype=spi\ndc=9", "no ID can be read, as MISO's pin has another use" },
		{ "[bus]\ntype=waveshare\ndc=24",
		  "my.conf:2: panel.controller is auto, but no ID" },
		{ "[bus]\ntype=8080\nrd=none", "no ID can be read, as bus.rd is not wired" },
		{ "[backlight]\npwm_chip=Auto",
		  "my.conf:2: backlight.pwm_chip: auto finds the PWM of a GPIO" },
		{ "[sim]\nboard = pi9", "my.conf:2: sim.board: " },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		if (load(cases[i][0]) == 0)
			fail_msg("%s was accepted", cases[i][0]);
		assert_says(error, cases[i][1]);
	}
}

TEST(another_chip_has_pins_beyond_the_header)
{
	load_well("[bus]\ntype = spi\nchip = gpiochip1\ndc = 200");
	assert_int_equal(config.module.bus.dc, 200);
}

TEST(an_option_overrides_the_file)
{
	load_well("[panel]\nrotation = 90");
	assert_int_equal(config_add_option(&config, "panel.rotation=270", &error), 0);
	assert_int_equal(config_resolve(&config, &error), 0);
	assert_int_equal(config.module.panel.rotation, 270);

	assert_int_equal(config_add_option(&config, "rotation=90", &error), -EINVAL);
	assert_says(error, "write SECTION.KEY=VALUE");
	assert_int_equal(config_add_option(&config, "bus.wr=24", &error), 0);
	assert_int_equal(config_resolve(&config, &error), -EINVAL);
	assert_says(error, "--set: bus.wr: GPIO 24 is already used by bus.dc");
}

TEST(a_latin_1_comment_spoils_no_utf_8_value)
{
	load_well("# gepr\xFC"
	          "ft\n[bus]\nwrite_ns = 1\u00B5s\n");
	assert_int_equal(config.module.bus.write_ns, 1000);
}

TEST(the_simulator_takes_the_bus_that_it_overrides)
{
	static const struct {
		const char *text;
		enum bus_type bus;
	} cases[] = {
		{ .text = "[bus]\ntype=spi\ndc=24", .bus = BUS_SPI },
		{ .text = "[bus]\ntype=spi3\n[panel]\nboard=pirate-audio", .bus = BUS_SPI3 },
		{ .text = "[panel]\nboard=waveshare-3.5-a", .bus = BUS_WAVESHARE },
		{ .text = "[sim]\nbus=8080\n[bus]\ntype=spi\ndc=24", .bus = BUS_8080 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		CLEANUP(config_finish) struct config own = { 0 };

		assert_int_equal(config_add_text(&own, "my.conf", cases[i].text,
		                                 strlen(cases[i].text), NULL),
		                 0);
		assert_int_equal(config_add_option(&own, "bus.type=sim", NULL), 0);
		assert_int_equal(config_resolve(&own, NULL), 0);
		assert_true(own.simulated);
		assert_int_equal(own.module.bus.type, cases[i].bus);
	}
}

/* Does all that 'tftd --check' does. Returns 1 for a valid configuration and 0 for a refused one.
 */
static int judge(const char *bus, const char *controller, const char *touch, const char *more)
{
	struct report report = { .size = 0 };
	char text[256];

	snprintf(text, sizeof(text), "[bus]\ntype=%s\n[panel]\ncontroller=%s\n[touch]\ntype=%s\n%s",
	         bus, controller, touch, more);
	if (load(text) < 0) {
		assert_says(error, "my.conf:");
		return 0;
	}
	doctor_review_settings(&config, &report);
	return 1;
}

static const char *const buses[] = { "sim", "8080", "spi", "spi3", "waveshare" };

TEST(every_bus_controller_and_touch_chip_gets_a_verdict)
{
	for (size_t bus = 0; bus < ARRAY_SIZE(buses); bus++) {
		int valid = 0;

		for (size_t chip = 0; chip == 0 || controller_at(chip - 1); chip++) {
			const char *key = chip ? controller_at(chip - 1)->key : "auto";

			for (const char *const *touch = touch_type_names; *touch; touch++)
				valid += judge(buses[bus], key, *touch, "") +
				         judge(buses[bus], key, *touch, "[bus]\ndc=24");
		}
		assert_true(valid > 50);
	}
}

TEST(every_empty_value_gets_a_verdict)
{
	static const char *const sections[] = { "panel", "bus", "backlight", "touch" };
	int keys = 0;

	for (size_t i = 0; i < ARRAY_SIZE(sections); i++) {
		char text[ERROR_MAX];
		struct error list;

		/* The refusal of an unknown key lists the section's keys. */
		snprintf(text, sizeof(text), "[%s]\n? = 1", sections[i]);
		assert_true(load(text) < 0);
		list = error;
		for (char *rest = strstr(list.message, "takes ") + strlen("takes "), *key;
		     (key = strtok_r(rest, ", ", &rest)); keys++) {
			snprintf(text, sizeof(text), "[%s]\n%s=\n%s", sections[i], key,
			         strcmp(key, "dc") == 0 ? "" : "[bus]\ndc=24");
			for (size_t bus = 0; bus < ARRAY_SIZE(buses); bus++) {
				judge(buses[bus], "auto", "none", text);
				judge(buses[bus], "ili9325", "xpt2046", text);
				judge(buses[bus], "st7789v", "ft6336", text);
			}
		}
	}
	assert_true(keys > 50);
	load_well("[bus]\ntype=spi\ndc=24\ndevice=");
	assert_string_equal(config.module.bus.device, "/dev/spidev0.0");
}

TEST(any_value_that_is_written_reads_back_the_same)
{
	static const char *const pieces[] = {
		" ",  "\t", "\n",    "\r",   "#",      ";",      "\"",     "'",      "$",
		"$'", "\\", "\\x41", ",",    "=",      ":",      "[",      "]",      "//",
		"a",  "7",  "\x1A",  "\xFC", "\u00A0", "\u2019", "\u201C", "\uFEFF", "\u043A"
	};
	uint32_t seed = 18;

	for (int round = 0; round < 20000; round++) {
		CLEANUP(entries_destroy) struct entry *read_back = NULL;
		char value[64] = "";
		struct entry after = { .name = "panel.rotation", .value = "90" };
		struct entry entry = { .next = &after, .name = "panel.init", .value = value };
		AUTO_FREE char *text = NULL;
		size_t size;
		FILE *out = open_memstream(&text, &size);
		char *end = value;

		for (int count = random_below(&seed, 7); count > 0; count--)
			end = stpcpy(end, pieces[random_below(&seed, ARRAY_SIZE(pieces))]);
		entries_write(out, &entry, false);
		fclose(out);
		assert_int_equal(entries_add_text(&read_back, "my.conf", text, size, NULL), 0);
		assert_string_equal(read_back->value, value);
		assert_string_equal(read_back->next->value, after.value);
		assert_null(read_back->next->next);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(nothing_configured_is_the_simulator_on_the_default_wiring),
		cmocka_unit_test(no_unnamed_pin_joins_a_wiring_of_the_users),
		cmocka_unit_test(values_may_be_written_as_people_do),
		cmocka_unit_test(a_name_keeps_its_case_and_its_odd_characters),
		cmocka_unit_test(errors_name_the_line_and_the_cause),
		cmocka_unit_test(another_chip_has_pins_beyond_the_header),
		cmocka_unit_test(an_option_overrides_the_file),
		cmocka_unit_test(a_latin_1_comment_spoils_no_utf_8_value),
		cmocka_unit_test(the_simulator_takes_the_bus_that_it_overrides),
		cmocka_unit_test(every_bus_controller_and_touch_chip_gets_a_verdict),
		cmocka_unit_test(every_empty_value_gets_a_verdict),
		cmocka_unit_test(any_value_that_is_written_reads_back_the_same),
	};

	return cmocka_run_group_tests(tests, NULL, finish);
}
