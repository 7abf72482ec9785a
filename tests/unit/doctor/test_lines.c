/* Every fault on every line must be named, and no other line blamed. */
#include "checkup.h"
#include "panel/family.h"

static const char *const buses[] = {
	WIRING_8,
	WIRING_9,
	WIRING_16,
	WIRING_18,
	WIRING_9 " panel.depth=16",
	WIRING_18 " panel.depth=16",
	WIRING_9 " bus.interface=8080-II",
	WIRING_18 " bus.interface=8080-II",
};

/* One chip of each family with index registers, on each bus that it has. */
static const char *const index_modules[] = {
	WIRING_8 " sim.controller=ili9325",
	WIRING_16 " sim.controller=ili9325",
	WIRING_8 " sim.controller=hx8347g",
	WIRING_16 " sim.controller=hx8347g",
};

struct line {
	char signal[16];
	char name[40]; /* as the doctor must give it */
};

static struct line line_of(const char *signal, int gpio)
{
	struct line line;

	snprintf(line.signal, sizeof(line.signal), "%s", signal);
	snprintf(line.name, sizeof(line.name), "%s, GPIO %d", signal, gpio);
	return line;
}

/* Data lines first. Returns how many there are in all. */
static int list_lines(const char *settings, struct line lines[SIGNAL_COUNT], int *width)
{
	static const char *const names[] = { "DC", "WR", "RD", "CS", "RESET" };
	struct rig rig;
	const struct bus_settings *bus = &rig.config.module.bus;
	int count = 0;

	rig_expect_success(&rig, rig_configure(&rig, "%s", settings));
	for (; count < bus->width; count++) {
		char signal[16];

		snprintf(signal, sizeof(signal), "D%d", count);
		lines[count] = line_of(signal, bus->data[count]);
	}
	*width = count;

	const int pins[] = { bus->dc, bus->wr, bus->rd, bus->cs, bus->reset };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (pins[i] != GPIO_NONE)
			lines[count++] = line_of(names[i], pins[i]);
	rig_finish(&rig);
	return count;
}

/* The one fault names just so many lines. */
static void expect_blamed(const struct checkup *checkup, int count)
{
	for (const char *rest = checkup->faults; (rest = strstr(rest, "GPIO ")); rest++)
		count--;
	checkup_expect(checkup, count == 0, "no other line");
}

/* A panel that is always selected can hold its own RD low through a bridge to a data line. */
static bool latches_low(const struct checkup *checkup, const struct line *line, bool to_data)
{
	return to_data && strcmp(line->signal, "RD") == 0 &&
	       checkup->request.module->bus.cs == GPIO_NONE &&
	       !strstr(checkup->faults, "are bridged");
}

static void check_shorts(const char *settings)
{
	struct line lines[SIGNAL_COUNT];
	struct checkup checkup;
	int width, count = list_lines(settings, lines, &width);

	for (int i = 0; i < count; i++) {
		for (int high = 0; high < 2; high++) {
			checkup_init(&checkup, "%s", settings);
			checkup_inject(&checkup, "stuck-%s %s", high ? "high" : "low",
			               lines[i].signal);
			checkup_run(&checkup);
			expect_fault(&checkup, "%s is stuck %s:", lines[i].name,
			             high ? "high" : "low");
			checkup_finish(&checkup);
		}
		for (int j = 0; j < i; j++) {
			checkup_init(&checkup, "%s", settings);
			checkup_inject(&checkup, "bridge %s %s", lines[i].signal, lines[j].signal);
			checkup_run(&checkup);
			if (latches_low(&checkup, &lines[i], j < width)) {
				expect_fault(&checkup, "%s is stuck low", lines[i].name);
			} else {
				expect_fault(&checkup, "%s and %s are bridged:", lines[j].name,
				             lines[i].name);
				expect_blamed(&checkup, 2);
			}
			checkup_finish(&checkup);
		}
	}
}

TEST(names_each_stuck_line_and_each_bridged_pair)
{
	for (size_t i = 0; i < ARRAY_SIZE(buses); i++)
		check_shorts(buses[i]);
	for (size_t i = 0; i < ARRAY_SIZE(index_modules); i++)
		check_shorts(index_modules[i]);
	check_shorts("sim.bus=spi bus.cs=8");
	check_shorts("sim.bus=spi3 bus.cs=8");
	check_shorts("sim.bus=waveshare panel.controller=ili9486");
}

TEST(names_shorts_without_readback_or_chip_select)
{
	check_shorts(WIRING_8 " bus.rd=none panel.controller=ili9341");
	check_shorts(WIRING_8 " bus.cs=none");
	check_shorts(WIRING_8 " bus.cs=none sim.controller=ili9325");
	check_shorts(WIRING_8 " bus.rd=none bus.cs=none bus.reset=none panel.controller=ili9341");
}

/* The far end of a cut wire keeps its last level, which depends on when it was cut. */
static void check_open_line(const char *settings, const char *controller, const struct line *line,
                            bool in_use)
{
	struct checkup checkup;

	checkup_init(&checkup, "%s sim.controller=%s", settings, controller);
	if (in_use)
		sim_gpio_pull(checkup.rig.sim, ~0ULL, SIM_PULL_UP);
	checkup_inject(&checkup, "open %s", line->signal);
	checkup_run(&checkup);
	expect_fault(&checkup, "%s is open", line->name);
	expect_blamed(&checkup, 1);
	checkup_finish(&checkup);
}

TEST(names_each_open_data_line)
{
	const struct controller *chip;

	for (size_t i = 0; i < ARRAY_SIZE(buses); i++) {
		struct line lines[SIGNAL_COUNT];
		int width;

		list_lines(buses[i], lines, &width);
		for (int line = 0; line < width; line++) {
			check_open_line(buses[i], "ili9341", &lines[line], false);
			check_open_line(buses[i], "ili9341", &lines[line], true);
			check_open_line(buses[i], "ili9486", &lines[line], false);
			check_open_line(buses[i], "st7789v", &lines[line], true);
			FOR_EACH_CHIP(chip)
			if (chip->family != FAMILY_DCS && chip_answers_on(chip, buses[i]))
				check_open_line(buses[i], chip->key, &lines[line], line % 2);
		}
	}
}

TEST(only_suspects_a_spare_line_without_reset)
{
	struct checkup checkup;

	checkup_init(&checkup, WIRING_18 " bus.reset=none");
	checkup_inject(&checkup, "open D12");
	checkup_run(&checkup);
	expect_healthy(&checkup);
	expect_note(&checkup, "D12, GPIO 9 may be open");
	checkup_finish(&checkup);
}

TEST(names_a_stuck_backlight)
{
	struct checkup checkup;

	checkup_init(&checkup, WIRING_8 " backlight.pin=18");
	checkup_inject(&checkup, "stuck-low BACKLIGHT");
	checkup_run(&checkup);
	expect_fault(&checkup, "the backlight, GPIO 18 is stuck low");
	checkup_finish(&checkup);
}

TEST(names_several_faults_at_once)
{
	struct checkup checkup;

	checkup_init(&checkup, WIRING_8);
	checkup_inject(&checkup, "stuck-high D0");
	checkup_inject(&checkup, "bridge D2 D3");
	checkup_inject(&checkup, "bridge D3 D6");
	checkup_run(&checkup);
	assert_int_equal(checkup.fault_count, 2);
	assert_non_null(strstr(checkup.faults, "D0, GPIO 5 is stuck high"));
	assert_non_null(
		strstr(checkup.faults, "D2, GPIO 12; D3, GPIO 13 and D6, GPIO 26 are bridged"));

	checkup_inject(&checkup, "none");
	checkup_inject(&checkup, "open D1");
	checkup_inject(&checkup, "open D7");
	checkup_run(&checkup);
	expect_fault(&checkup, "D1, GPIO 6 and D7, GPIO 21 are open");
	checkup_finish(&checkup);
}

TEST(points_to_each_open_control_line)
{
	static const struct {
		const char *settings, *signal;
		bool high; /* at the far end */
		const char *fault, *mention;
	} cases[] = {
		{ WIRING_8, "DC", false, "DC, GPIO 24 does not reach the panel", "RS" },
		{ WIRING_8, "DC", true, "takes no command", "DC, GPIO 24" },
		{ WIRING_8, "WR", true, "takes no command", "WR, GPIO 23" },
		{ WIRING_16, "WR", true, "takes no command", "WR, GPIO 23" },
		{ WIRING_8, "RD", true, "no readback", "check RD, GPIO 22" },
		{ WIRING_8, "CS", true, "no readback", "CS, GPIO 27" },
		{ WIRING_8, "RESET", true, "RESET, GPIO 25 is open", "bus.reset = none" },
		{ "sim.bus=spi", "DC", false, "DC, GPIO 24 does not reach the panel", "RS" },
		{ "sim.bus=spi", "DC", true, "no readback", "DC, GPIO 24" },
		{ "sim.bus=spi", "RESET", true, "RESET, GPIO 25 is open", "bus.reset = none" },
		{ "sim.bus=spi3", "RESET", true, "RESET, GPIO 25 is open", "bus.reset = none" },
		{ "sim.bus=spi bus.cs=8", "CS", true, "no readback", "CS, GPIO 8" },
	};
	const struct controller *chip;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct checkup checkup;

		FOR_EACH_CHIP(chip)
		{
			/* A start byte does the work of DC. */
			if (!chip_answers_on(chip, cases[i].settings) ||
			    (chip->family != FAMILY_DCS && strstr(cases[i].settings, "spi") &&
			     strcmp(cases[i].signal, "DC") == 0))
				continue;
			checkup_init(&checkup, "%s sim.controller=%s", cases[i].settings,
			             chip->key);
			if (cases[i].high)
				sim_gpio_pull(checkup.rig.sim, ~0ULL, SIM_PULL_UP);
			checkup_inject(&checkup, "open %s", cases[i].signal);
			checkup_run(&checkup);
			expect_fault(&checkup, "%s", cases[i].fault);
			checkup_expect(&checkup, strstr(checkup.all, cases[i].mention),
			               cases[i].mention);
			checkup_finish(&checkup);
		}
	}
}

TEST(lists_the_lines_of_the_spi_controller_when_one_fails)
{
	static const char *const signals[] = { "MOSI", "MISO", "SCLK" };
	static const char *const faults[] = { "stuck-low", "stuck-high", "open" };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(signals) * ARRAY_SIZE(faults); i++) {
		const char *signal = signals[i / 2 % ARRAY_SIZE(signals)];
		struct checkup checkup;

		checkup_init(&checkup, "sim.bus=%s", i % 2 ? "spi" : "spi3");
		checkup_inject(&checkup, "%s %s", faults[i / 2 / ARRAY_SIZE(signals)], signal);
		checkup_run(&checkup);
		expect_fault(&checkup, "does not answer");
		expect_note(&checkup, "%s", signal);
		assert_int_equal(strstr(checkup.notes, "MISO stays high") != NULL,
		                 strcmp(checkup.fault, "stuck-high MISO") == 0);
		checkup_finish(&checkup);
	}
}

/* Where the answers fit several faults, the doctor may name fewer lines but never a wrong one. */
static void check_inference(const char *settings, const char *controller, const struct line *line,
                            const char *fault, const struct line *other)
{
	struct checkup checkup;
	const char *text;
	bool refused;
	int named;

	checkup_init(&checkup, "%s sim.controller=%s", settings, controller);
	checkup_inject(&checkup, "%s %s %s", fault, line->signal, other ? other->signal : "");
	checkup_run_behind_buffer(&checkup);

	/* A few faults spell the ID of a chip that must not be written to. */
	refused = strstr(checkup.faults, "tftd cannot drive it");
	text = refused ? checkup.notes : checkup.faults;
	named = !!strstr(text, line->name) + (other && strstr(text, other->name));
	checkup_expect(&checkup, checkup.fault_count == 1 && named > 0, "the line");
	if (!refused && !strstr(checkup.faults, "takes no command"))
		expect_blamed(&checkup, named);
	if (strstr(checkup.faults, "to judge by"))
		expect_fault(&checkup, "%s", other ? "bridged" : strchr(fault, '-') + 1);
	checkup_finish(&checkup);
}

TEST(infers_faults_that_the_host_cannot_see)
{
	static const char *const settings[] = { WIRING_8, WIRING_16, WIRING_9 " panel.depth=18",
		                                WIRING_18 " panel.depth=16 bus.interface=8080-II" };
	const struct controller *chip;

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		struct line lines[SIGNAL_COUNT];
		int width;

		list_lines(settings[i], lines, &width);
		for (int line = 0; line < width; line++) {
			FOR_EACH_CHIP(chip)
			{
				bool is_first_dcs_chip = chip == controller_at(0);

				if (!chip_answers_on(chip, settings[i]) ||
				    (width > 8 && chip->family == FAMILY_DCS && !is_first_dcs_chip))
					continue;
				check_inference(settings[i], chip->key, &lines[line], "stuck-low",
				                NULL);
				check_inference(settings[i], chip->key, &lines[line], "stuck-high",
				                NULL);
				if (chip->family == FAMILY_DCS && !is_first_dcs_chip)
					continue;
				for (int other = width == 8 ? 0 : MAX(line - 1, 0); other < line;
				     other++)
					check_inference(settings[i], chip->key, &lines[line],
					                "bridge", &lines[other]);
			}
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(names_each_stuck_line_and_each_bridged_pair),
		cmocka_unit_test(names_shorts_without_readback_or_chip_select),
		cmocka_unit_test(names_each_open_data_line),
		cmocka_unit_test(only_suspects_a_spare_line_without_reset),
		cmocka_unit_test(names_a_stuck_backlight),
		cmocka_unit_test(names_several_faults_at_once),
		cmocka_unit_test(points_to_each_open_control_line),
		cmocka_unit_test(lists_the_lines_of_the_spi_controller_when_one_fails),
		cmocka_unit_test(infers_faults_that_the_host_cannot_see),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
