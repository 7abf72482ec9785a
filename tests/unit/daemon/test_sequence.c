/* Init files, in the forms of panel-mipi-dbi and fbtft. */
#include "chips/init/init_file.h"
#include "rig.h"

#define HEADER "MIPI DBI\0\0\0\0\0\0\0\1"
#define FILE_OF(text) text, sizeof(text) - 1

struct file {
	const char *data;
	size_t size;
	const char *message;
};

static struct error warning, error;

static int parse(struct file file, const char *chip, struct sequence *sequence)
{
	struct init_file init = { "init", file.data, file.size };

	warning = (struct error){ "" };
	if (chip)
		assert_int_equal(controller_find(chip, &init.controller, NULL), 0);
	return init_file_parse(init, sequence, &warning, &error);
}

static void expect_records(struct file file, const char *chip, const uint8_t *records, size_t size)
{
	struct sequence sequence = { 0 };

	if (parse(file, chip, &sequence) < 0)
		fail_msg("%s: %s", file.data, error.message);
	assert_int_equal(sequence.size, size);
	assert_memory_equal(sequence.records, records, size);
	sequence_finish(&sequence);
}

TEST(every_form_gives_the_same_records)
{
	static const uint8_t records[] = { 0x11, 0, 0x00, 1, 120, 0xB1, 2, 0x00, 0x1B };
	static const struct file files[] = {
		{ FILE_OF(HEADER "\x11\0\0\1\x78\xB1\2\0\x1B") },
		{ FILE_OF("command 0x11\ndelay 120\ncommand 0xB1 0x00 0x1B\n") },
		{ FILE_OF("# wake\n\n  COMMAND 17 # out\n\tDelay 0o170\ncommand 0b10110001 0 27") },
		{ FILE_OF("\xEF\xBB\xBF"
		          "command 0X11\r\ndelay \"120\"\r\ncommand 0xb1, 0x0, 0x1b\r\n") },
		{ FILE_OF("# 70 Hz \xB1 1\rcommand 0x11\rdelay 120\rcommand 0xB1 00 0x1B\r") },
		{ FILE_OF("command 0x11 // wake\ndelay 120ms\n/* 70\nHz */ command 0xB1 0 0x1B") },
		{ FILE_OF("command 0x11\ndelay 120 MS # init = <0x1000029>\ncommand 0xB1 0 0x1B") },

		{ FILE_OF("-1,0x11,-2,120,-1,0xB1,0x00,0x1B,-3\n") },
		{ FILE_OF(
			"options fbtft_device name=flexfb gpios=reset:27,dc:25 speed=16777233\n"
			"options flexfb width=320 init=-1,0x11,-2,120,\\\n-1,0xb1,0,27,-3 bgr=1\n") },
		{ FILE_OF("sudo modprobe flexfb init=\"-1,0x11,-2,120,-1,0xB1,0,27,-3\"") },
		{ FILE_OF("#include <linux/init.h>\nstatic const s16 default_init_sequence[] = {\n"
		          "\t-1, MIPI_DCS_EXIT_SLEEP_MODE,\n\t-2, 120, /* -3 */\n"
		          "\t-1, 0xB1, 0x00, 0x1B, // rate\n\t-3\n};\n") },
		{ FILE_OF("0x1000011 0x2000078 0x10000b1 00 0x1b") },
		{ FILE_OF("init = <0x1000011>, <0x2000078>,\n<0x10000B1 0x00 0x1B>;") },
		{ FILE_OF(
			"/dts-v1/;\n/ { tft@0 {\n#size-cells = <0>;\nspi-max-frequency = <16777233>;\n"
			"init = <0x1000011\n0x2000078 /* ms */\n0x10000b1 0 0x1b>;\nfps = <30>; }; };") },
		{ FILE_OF("\1\0\0\x11\2\0\0\x78\1\0\0\xB1\0\0\0\0\0\0\0\x1B") },
		{ FILE_OF(
			"write_reg(par, 0x11);\nmdelay(120);\nwrite_reg(par, 0xB1, 0x00, 0x1B);") },
		{ FILE_OF(
			"static int init_display(struct fbtft_par *par)\n{\n"
			"\tpar->fbtftops.reset(par);\n\twrite_reg(par, MIPI_DCS_EXIT_SLEEP_MODE);\n"
			"\tmsleep(120);\n\twrite_reg(par, 0xB1,\n\t\t0x00, 0x1B);\n\treturn 0;\n}\n"
			"static void set_addr_win(int xs)\n{\n\twrite_reg(par, 0x2A, xs >> 8);\n}\n") },
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		expect_records(files[i], NULL, records, sizeof(records));
}

TEST(a_long_delay_of_fbtft_is_kept_whole)
{
	static const uint8_t records[] = { DELAY(255), DELAY(245) };

	expect_records((struct file){ FILE_OF("-2,500,-3") }, NULL, records, sizeof(records));
}

TEST(index_registers_take_one_value_each)
{
	static const uint8_t records[] = { 0x00, 2, 0x00, 0x01, DELAY(50), 0x07, 2, 0x01, 0x33 };
	static const struct file files[] = {
		{ FILE_OF("-1,0x00,0x0001,-2,50,-1,0x07,0x0133,-3") },
		{ FILE_OF("init = <0x1000000 1 0x2000032 0x1000007 0x0133>;") },
		{ FILE_OF(
			"write_reg(par, 0x0000, 0x0001); mdelay(50); write_reg(par, 0x0007, 0x133);") },
		{ FILE_OF("command 0 1\ndelay 50\ncommand 0x07 0x01 0x33") },
	};
	const struct file dcs = { FILE_OF("command 0xCF 0x00 0xC1 0x30") };
	struct sequence sequence;

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		expect_records(files[i], "ili9325", records, sizeof(records));
	assert_int_equal(parse(dcs, "ili9325", &sequence), -EINVAL);
	assert_says(error, "init:1: register 0xCF is given 3 values");
	assert_int_equal(parse(dcs, "hx8347d", &sequence), -EINVAL);
	assert_says(error, "each register of the HX8347D takes one");
}

TEST(hexadecimal_without_0x_gets_a_warning)
{
	static const struct file files[] = {
		{ FILE_OF("command 11\ncommand 36 48"), "init:1: 11 has no 0x" },
		{ FILE_OF("command 0x11\ncommand 0x36 48"), "init:2: 48 has no 0x" },
		{ FILE_OF("-1,11,-3"), "sent as 0x0B; if it is hexadecimal, write 0x11" },
		{ FILE_OF("command 0x2A 0 0 0 239\ndelay 50"), "" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		struct sequence sequence = { 0 };

		assert_int_equal(parse(files[i], NULL, &sequence), 0);
		assert_says(warning, files[i].message);
		assert_int_equal(!*warning.message, !*files[i].message);
		sequence_finish(&sequence);
	}
}

TEST(a_malformed_file_is_refused_with_its_line_or_offset)
{
	static const struct file files[] = {
		{ FILE_OF(""), "init holds no commands" },
		{ FILE_OF("command 0x11\nwait 5"),
		  "init:2: a line starts with \"command\" or \"delay\", not \"wait\"" },
		{ FILE_OF("\n\ncommand"), "init:3: \"command\" needs the command's number" },
		{ FILE_OF("command 0x11 0x100"), "init:1: 0x100 is not from 0 to 255" },
		{ FILE_OF("delay 300"), "init:1: 300 is not from 0 to 255" },
		{ FILE_OF("delay 1 2"), "init:1: \"delay\" takes one number" },
		{ FILE_OF("command B1"), "init:1: \"B1\" is not a number" },
		{ FILE_OF("command 0x36 048"), "init:1: \"048\" is ambiguous" },
		{ FILE_OF("MIPI DBI\0\0"), "init: offset 8: the header must be" },
		{ FILE_OF("MIPI DBI\0\0\0\0\0\0\0\2"), "init: offset 15: version 2 is not known" },
		{ FILE_OF(HEADER "\x11\0\xB1\2\0"),
		  "init: offset 18: the file ends inside the record of command 0xB1" },
		{ FILE_OF(HEADER "\x11"), "init: offset 16: the file ends inside" },
		{ FILE_OF("command 11h"), "write hexadecimal as 0x11" },
		{ FILE_OF("command 0x11 ; wake"), "a comment starts with # or //" },
		{ FILE_OF("delay 1s"), "init:1: \"delay\" takes one number, of milliseconds" },
		{ FILE_OF("-1,0x11,\n-2,120\n"), "init:2: the sequence does not end with -3" },
		{ FILE_OF("-1,0x11,-1"), "does not end with -3" },
		{ FILE_OF("-2,5,0x11,-3"), "the value 0x11 follows no command" },
		{ FILE_OF("-1,0x11,-2,70000,-3"), "more than a minute" },
		{ FILE_OF("-1,0x07,0x0133,-3"),
		  "such as the ILI9325, name it in panel.controller" },
		{ FILE_OF("-1,\nPWCTR1,0x21,-3"),
		  "init:2: \"PWCTR1\" is not a number; put in the value" },
		{ FILE_OF("init = <0x1000011 0x3000001>;"), "0x3000001 is not a command" },
		{ FILE_OF("\1\0\0\x11\xFF\0\0\0"), "init: offset 4: 0xFF000000 is not a command" },
		{ FILE_OF("write_reg(par, 0x11);\nif (par->bgr)\nwrite_reg(par, 0x21);"),
		  "init:2: tftd cannot follow \"if\"" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		struct sequence sequence = { 0 };

		assert_int_equal(parse(files[i], NULL, &sequence), -EINVAL);
		assert_says(error, files[i].message);
	}
}

/* Written for another driver, it resets, skips the pauses, and sets a rotation and a depth of its
 * own. */
TEST(a_users_sequence_is_sent_and_the_picture_is_still_exact)
{
	static const char text[] =
		"command 0x01\ncommand 0x11\ncommand 0x36 0x60\ncommand 0x3A 0x66\n"
		"command 0x21\ncommand 0x29\n";
	struct rig rig;

	assert_int_equal(rig_configure(&rig, "panel.size=24x32 sim.invert=yes sim.color_order=rgb"),
	                 0);
	assert_int_equal(parse((struct file){ FILE_OF(text) }, NULL, &rig.config.module.panel.init),
	                 0);
	assert_int_equal(rig_open(&rig), 0);
	rig_check_round_trip(&rig, true);
	rig_finish(&rig);
}

static void start_with(struct rig *rig, const char *chip, const char *settings, const char *text)
{
	rig_expect_success(rig, rig_configure(rig, "panel.size=24x32 panel.controller=%s %s",
	                                      chip ?: "auto", settings));
	assert_int_equal(
		parse((struct file){ text, strlen(text) }, chip, &rig->config.module.panel.init),
		0);
	rig_expect_success(rig, rig_open(rig));
}

TEST(mirrors_and_scrolling_in_a_file_do_not_move_the_picture)
{
	static const char *const cases[][2] = {
		{ "ili9341", "-1,0xB6,0x0A,0xA2,-1,0x36,0x08,-3" },
		{ "ili9341", "-1,0xB6,0x0A,0xC2,-3" },
		{ "ili9486", "-1,0xB6,0x00,0x62,0x3B,-3" },
		{ "st7796s", "-1,0xB6,0x80,0x22,0x3B,-3" },
		{ "hx8357d", "-1,0xB6,0x25,0x60,-3" }, /* VCOM on this chip */
		{ "gc9a01", "-1,0xB6,0x00,0x00,-3" },
		{ "r61581", "-1,0xB0,0,-1,0xC0,0x13,0x3B,-3" },
		{ "st7789v", "-1,0x37,0x00,80,-3" },
		{ "ili9325", "-1,0x10,0x1690,-1,0x01,0,-1,0x60,0x2700,-1,0x03,0x1038,-3" },
		{ "hx8347g", "-1,0x19,1,-1,0x1F,0xD4,-1,0x36,0,-3" },
		{ "st7781", "-1,0x10,0x1790,-3" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		bool is_clone = strcmp(cases[i][0], "st7781") == 0;
		struct rig rig;

		start_with(&rig, cases[i][0], is_clone ? "sim.variant=7783" : "", cases[i][1]);
		for (int rotation = 0; rotation < 360; rotation += 90) {
			rig_turn(&rig, rotation);
			rig_check_round_trip(&rig, true);
		}
		rig_finish(&rig);
	}
}

/* The simulator counts a write to one-time-programmable memory as a violation. */
TEST(a_file_goes_only_to_the_family_that_it_is_for)
{
	static const char *const cases[][3] = {
		{ NULL, "sim.controller=hx8347g", "command 0x3A 0x55" },
		{ "ili9341", "sim.controller=ssd1289", "command 0x28 0 6\ncommand 0x29 0 1" },
		{ "ili9325", "sim.controller=ssd1289", "command 0x29 0x002A" },
		{ "ili9325", "sim.controller=lgdp4535", "command 0x10 0" },
		{ "ili9325", "sim.variant=7783", "command 0x10 0" },
		{ "ili9325", "sim.controller=ili9341", "command 0xD0 0x0742" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig rig;

		start_with(&rig, cases[i][0], cases[i][1], cases[i][2]);
		assert_false(rig_facts(&rig).runs_init_file);
		rig_check_round_trip(&rig, true);
		rig_finish(&rig);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_form_gives_the_same_records),
		cmocka_unit_test(a_long_delay_of_fbtft_is_kept_whole),
		cmocka_unit_test(index_registers_take_one_value_each),
		cmocka_unit_test(hexadecimal_without_0x_gets_a_warning),
		cmocka_unit_test(a_malformed_file_is_refused_with_its_line_or_offset),
		cmocka_unit_test(a_users_sequence_is_sent_and_the_picture_is_still_exact),
		cmocka_unit_test(mirrors_and_scrolling_in_a_file_do_not_move_the_picture),
		cmocka_unit_test(a_file_goes_only_to_the_family_that_it_is_for),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
