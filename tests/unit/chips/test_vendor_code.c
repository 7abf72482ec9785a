/* Init files that are a vendor's code. The inputs are written here, in the vendors' styles. */
#include <string.h>

#include "chips/init/init_file.h"
#include "unit.h"

struct example {
	const char *text;
	const char *expected;
};

static struct error warning, error;

/* Gives the sequence as "11; 120 ms; B1 00 1B", or else the error. */
static const char *read_for(const char *chip, const char *text, FILE *notes)
{
	static char listing[1024];
	struct init_file file = {
		.name = "init", .data = text, .size = strlen(text), .notes = notes
	};
	struct sequence sequence;
	struct step step;
	char *end = listing;

	warning = (struct error){ "" };
	if (chip)
		assert_int_equal(controller_find(chip, &file.controller, NULL), 0);
	if (init_file_parse(file, &sequence, &warning, &error) < 0)
		return error.message;
	for (struct sequence rest = sequence; sequence_next(&rest, &step);) {
		end = stpcpy(end, end > listing ? "; " : "");
		if (step_is_delay(step)) {
			end += sprintf(end, "%d ms", step.parameters[0]);
			continue;
		}
		end += sprintf(end, "%02X", step.command);
		for (int i = 0; i < step.count; i++)
			end += sprintf(end, " %02X", step.parameters[i]);
	}
	sequence_finish(&sequence);
	return listing;
}

static void expect_all(const char *const *texts, size_t count, const char *expected)
{
	for (size_t i = 0; i < count; i++)
		if (strcmp(read_for(NULL, texts[i], NULL), expected) != 0)
			fail_msg("%s\ngives %s", texts[i], read_for(NULL, texts[i], NULL));
}

static void expect_each(const struct example *examples, size_t count, bool is_whole)
{
	for (size_t i = 0; i < count; i++) {
		const char *got = read_for(NULL, examples[i].text, NULL);

		if (strncmp(got, examples[i].expected, strlen(examples[i].expected) + is_whole) !=
		    0)
			fail_msg("%s\ngives %s", examples[i].text, got);
	}
}

TEST(calls_are_known_by_their_usual_names)
{
	static const char *const texts[] = {
		"LCD_WriteCommand(0x11); Delay_ms(120);\n"
		"LCD_WriteCommand(0xB1); LCD_WriteData(0x00); LCD_WriteData(0x1B);",
		"LCD_WR_REG(0X11);HAL_Delay (120);LCD_WR_REG(0xb1);LCD_WR_DATA8(0);LCD_WR_DATA8(27);",
		"writecommand(TFT_SLPOUT); delay(120); writecommand(0xB1); writedata(0); writedata(0x1B);",
		"Lcd_WriteIndex(0x11); DEV_Delay_ms(120); WriteComm(0xB1); LCD_WriteData_Word(0x001B);",
		"Lcd_Write_Com(0x11); usleep(120 * 1000); LCD_2IN_SendCommand(0xB1);\n"
		"LCD_2IN_SendData_8Bit(0x00); LCD_2IN_WriteData_Byte(0x1Bu);",
		"write_reg(0x11); usleep_range(120000, 130000); write_reg(0xB1, 0x00, 0x1B);",
		"mipi_dbi_command(dbi, MIPI_DCS_EXIT_SLEEP_MODE); msleep(120);\n"
		"ret = mipi_dbi_command(&priv->dbi, 0xB1, 0x00, 0x1B);\nif (ret < 0) return ret;",
		"tft.sendCommand(0x11, NULL, 0); delayMicroseconds(119500);\n"
		"{ uint8_t data[] = { 0x00, 0x1B }; tft.sendCommand(0xB1, data, sizeof(data)); }",
		"ESP_ERROR_CHECK(esp_lcd_panel_io_tx_param(io, 0x11, NULL, 0));\n"
		"vTaskDelay(pdMS_TO_TICKS(120));\n"
		"esp_lcd_panel_io_tx_param(io, 0xB1, (uint8_t[]){ 0, 0x1B }, 2);",
		"tft.writeCommand(B00010001); delay(120); tft.writeCommand(0xB1);\n"
		"static const uint8_t rate[] = { 0x00, 0x1B };\n"
		"for (int i = 0; i < sizeof(rate); i++) tft.spiWrite(rate[i]);",
		"def init():\n  cmd(0x11)\n  time.sleep(0.12)\n  for c, values in [(0xB1, [0, 27])]:\n"
		"    cmd(c)\n    for value in values: data(value)\n",
		"command(0x11)\ndelay(120)\ncommand(0xB1)\ndata(0x00)\ndata(0x1B)\n",
		"        self.command(0x11)  # wake\n        time.sleep(0.12)\n"
		"        self.command(0xB1);\n        self.data([0x00, 0x1B])\n",
		"self.write_cmd(0x11)\nutime.sleep_ms(240 // 2)\nself._write(0xB1, b'\\x00\\x1b')",
		"self.write(0x11, None)\nsleep(120 / 1000)\nself.command(0xB1, 0, 0x1B)",
	};

	expect_all(texts, ARRAY_SIZE(texts), "11; 120 ms; B1 00 1B");
}

TEST(tables_are_known_by_their_layout)
{
	static const char *const texts[] = {
		"static const uint8_t PROGMEM generic[] = { // a total comes first\n"
		"  3,\n  ST77XX_SLPOUT, ST_CMD_DELAY,\n    150,\n  0xB1, 2,\n    0x00, 27,\n"
		"  ST77XX_DISPON, 0 };",
		"static const uint8_t initcmd[] PROGMEM = {\n"
		"  ILI9341_SLPOUT, 0x80,\n  0xB1, 2, 0x00, 0x1B,\n  0x29, 0,\n  0x00\n};",
		"const uint8_t initd[] = {\n0x11, 0x80 + 150 / 5,\n0xB1, 2,\n0, 0x1B,\n0x29, 0,\n0 };",
		"static constexpr uint8_t list0[] = {\n"
		"0x11, 0 + CMD_INIT_DELAY, 150,\n0xB1, 2, 0, 0x1B,\n0x29, 0,\n0xFF, 0xFF };\n"
		"#define CMD_INIT_DELAY 0x80",
		"_INIT_SEQUENCE = (\n    b\"\\x11\\x80\\x96\"  # wake\n"
		"    b\"\\xb1\\x02\\x00\\x1b\"\n    b\")\\x00\"\n)\n",
		"#define TFTLCD_DELAY8 0x7F\nconst uint8_t regValues[] = {\n"
		"0x11, 0,\nTFTLCD_DELAY8, 150,\n0xB1, 2, 0x00, 0x1B,\n0x29, 0 };",
		"0x11, 0x80,\n0xB1, 2, 0x00, 0x1B,\n0x29, 0,\n0x00\n};",
		"struct Panel : public Base {\nconst uint8_t *getInitCommands(int n) const override {\n"
		"static constexpr uint8_t list0[] = {\nCMD_SLPOUT, CMD_INIT_DELAY, 150,\n"
		"0xB1, 2, 0, 0x1B,\n0x29, 0,\n0xFF, 0xFF };\nreturn n ? nullptr : list0; } };",
		"u8 initd[] = {\n0x11,\n0x80 + 30,\n0xB1,\n2,\n0,\n0x1B,\n0x29,\n0,\n0,\n};",
		"{ 0x11, 0x80, 150, 0xB1, 2, 0x00, 0x1B, 0x29, 0 }",
		"static const uint8_t init_operations[] = { BEGIN_WRITE, WRITE_COMMAND_8, 0x11,\n"
		"END_WRITE, DELAY, 150, WRITE_COMMAND_8, 0xB1, WRITE_BYTES, 2, 0, 0x1B,\n"
		"WRITE_COMMAND_8, 0x29 };",
		"static const lcd_init_cmd_t vendor_init[] = {\n"
		"{ 0x11, (uint8_t[]){ 0x00 }, 0, 150 },\n{ 0xB1, (uint8_t[]){ 0, 0x1B }, 2, 0 },\n"
		"{ 0x29, NULL, 0, 0 } };",
		"class Panel(Display):\n    \"\"\"It's a panel (\"\"\"\n    _INIT = (\n"
		"        (0x11, None, 150),\n        (0xB1, b\"\\x00\\x1b\"),\n        (0x29, b\"\"),\n    )\n",
	};

	expect_all(texts, ARRAY_SIZE(texts), "11; 150 ms; B1 00 1B; 29");
}

TEST(whole_files_are_followed_from_their_init_function)
{
	static const char *const texts[] = {
		"#include \"lcd.h\"\n#ifndef LCD_H\n#define LCD_H\n#define RATE (0x1A + 1)\n#endif\n"
		"enum { FRAME_RATE = 0xB1, };\nstatic void LCD_WR_REG(uint8_t reg);\n"
		"static void LCD_WR_REG(uint8_t reg) { LCD_DC_0; SPI_WriteByte(reg); }\n"
		"static void LCD_Reset(void) { LCD_RST_0; Delay_ms(100); LCD_RST_1; }\n"
		"static void set_rate(uint8_t rate) { LCD_WR_REG(FRAME_RATE); LCD_WR_DATA(rate); }\n"
		"static void LCD_InitReg(void)\n{\n\tset_rate(RATE);\n}\n"
		"void LCD_Sleep(void) { LCD_WR_REG(0x10); }\n"
		"void LCD_Init(void)\n{\n\tint i;\n\tLCD_GPIO_Init();\n\tLCD_Reset();\n\tLCD_CS_0;\n"
		"\tfor (i = 0; i < 8; i++) pinMode(i, OUTPUT);\n\tLCD_InitReg();\n"
		"\t{ LCD_WR_REG(0x21); }\n\tlcd.width = 240;\n\tLCD_LED = 1;\n\tLCD_WR_REG(0x29);\n"
		"\tLCD_Clear(WHITE);\n}\n",

		"import time\nFRAME_RATE = const(0xB1)\n\nclass Panel:\n"
		"    def __init__(self, port, invert=True):\n        self._spi = spidev.SpiDev(port)\n"
		"        self._invert = invert\n        self._init()\n\n"
		"    def command(self, byte):\n        self.send(byte, False)\n\n"
		"    def _init(self):\n        '''Starts it.'''\n        self.reset()\n"
		"        self.command(FRAME_RATE)\n        self.data(0x1B)\n"
		"        self.command(0x2A)\n        self.data(self.left >> 8)\n        self.data(0)\n"
		"        if not self._invert:\n            self.command(0x20)\n"
		"        else:\n            self.command(0x21)\n        self.command(0x29)\n\n"
		"if __name__ == '__main__':\n    Panel(0).command(0x28)\n",

		"static const uint8_t initcmd[] = {\n0xB1, 1, 0x1B,\n0x21, 0,\n0x00 };\n"
		"class Panel : public Base {\npublic:\n  void sendCommand(uint8_t c);\n};\n"
		"void Panel::begin(uint32_t hz) {\n  initSPI(hz);\n"
		"  if (_rst < 0) { sendCommand(0x01); delay(150); }\n"
		"  const uint8_t *at = initcmd;\n"
		"  while ((c = pgm_read_byte(at++)) > 0) { sendCommand(c, at, n); }\n"
		"  sendCommand(0x29);\n}\n",

		"const uint8_t part1[] = { 1,\n0xB1, 1, 0x1B }, other[] = { 1,\n0x20, 0 },\n"
		"part2[] = { 2,\n0x21, 0,\n0x29, 0 };\ndisplayInit(part1);\ndisplayInit(part2);\n",

		"_INIT = b'\\xb1\\x01\\x1b'\nclass Panel(BusDisplay):\n"
		"    def __init__(self, bus, *, invert: bool = True, **more):\n        init = _INIT\n"
		"        if invert: init += b'\\x21\\x00'\n        init += b'\\x29\\x00'\n"
		"        super().__init__(bus, init, **more)\n",
	};

	expect_all(texts, ARRAY_SIZE(texts), "B1 1B; 21; 29");
}

TEST(only_the_branch_that_applies_is_sent)
{
	static const struct example examples[] = {
		{ "write_reg(0xC0, 0x23);\nusleep_range(50000, 60000);\n#if 0\nwrite_reg(0xC1, 0x12);\n"
		  "it's off\n#else\nwrite_reg(0xC5, 0x3E, 0x28);\n#endif\n",
		  "C0 23; 50 ms; C5 3E 28" },
		{ "#define TYPE 2\n#if TYPE == 1\ncmd(1);\n#elif defined(TYPE) && TYPE > 1\ncmd(2);\n"
		  "#else\ncmd(3);\n#endif",
		  "02" },
		{ "#undef IPS\n#ifdef IPS\ncmd(0x21);\n#else\ncmd(0x20);\n#endif", "20" },
		{ "cmd(0x29);\n#ifdef TFT_BL\ndigitalWrite(TFT_BL, HIGH);\n#endif", "29" },
		{ "#define TURN 1\ncmd(0x36);\nif (TURN == 0) data(0x00);\n"
		  "else if (TURN == 1) data(1 << 6 | BIT(5));\nelse data(0xC0);",
		  "36 60" },
		{ "# if it is dark, raise this\nwrite_reg(par, 0xC0, 0x23);", "C0 23" },
		{ "int init[] = {\n#if 0\n-1, 0x20,\n#else\n-1, 0x21,\n#endif\n-3 };", "21" },
		{ "void init(void) { cmd(0x11); return; cmd(0x29); }", "11" },
		{ "void set_direction(int d) { if (d) cmd(0x36, 0x68); else cmd(0x36, 8); }\n"
		  "void init(void) { set_direction(1); }",
		  "36 68" },
		{ "lcd_init_cmd_t cmds[] = { { 0x11, { 0 }, 0x80 }, { 0x3A, { 0x55 }, 1 },\n"
		  "{ 0, { 0 }, 0xFF } };",
		  "11; 100 ms; 3A 55" },
		{ "const uint8_t cmds[] = { 1,\n0x11, 0x80, 255 };", "11; 255 ms; 245 ms" },
	};

	expect_each(examples, ARRAY_SIZE(examples), true);
}

TEST(what_might_matter_and_is_not_understood_is_refused_by_its_line)
{
	static const struct example examples[] = {
		{ "cmd(0x11);\nLCD_Magic(0x29);",
		  "init:2: tftd does not know what \"LCD_Magic\" does" },
		{ "void LCD_Init(void)\n{\nLCD_InitReg();\n}", "init:3: tftd does not know what" },
		{ "cmd(0xC0);\nSPI_WriteByte(0x23);", "init:2: tftd does not know what" },
		{ "cmd(0x11);\nLCD->REG = 0x29;", "init:2: tftd does not know what" },
		{ "cmd(0x11);\ni2c_write_reg(0x12, 1);", "init:2: tftd does not know what" },
		{ "cmd(0x11);\nok = ready && cmd(0x29);", "init:2: tftd does not know what" },
		{ "cmd(0x11);\nthen wait a little\n", "init:2: tftd does not know what" },
		{ "self.command(0x11)\nself.spi.write(b'\\x29')",
		  "init:2: tftd does not know what" },
		{ "cmd(0x11);\nwrite_reg(reg, 0x23);", "init:2: \"reg\" is not a number" },
		{ "cmd(0x11);\ncmd(ILI9341_PWCTR1);",
		  "init:2: \"ILI9341_PWCTR1\" is not a number" },
		{ "cmd(0xC0);\ndata(023);", "init:2: \"023\" is ambiguous" },
		{ "cmd(0xC0);\ndata(0x123);", "init:2: 0x123 is not from 0 to 255" },
		{ "int v = 1;\nif (x) v = 2;\ncmd(0xC0, v);", "init:3: \"v\" is not a number" },
		{ "u8 v[] = { 1, 2 };\nv[0] = 3;\ncmd(0xC0, v, 2);",
		  "init:3: \"v\" is not a number" },
		{ "u8 v[] = { 1, 2 };\ncmd(0xC0, v, 3);", "init:2: the length is given as 3" },
		{ "cmd(0x11);\ncmd(0xB1, 2, 0x00, 0x1B);", "init:2: 2 may be a count" },
		{ "cmd(0xB1); LCD_WR_DATA8(0);\nLCD_WR_DATA(1);", "init:2: beside LCD_WR_DATA8" },
		{ "cmd(0x11);\nvTaskDelay(12);", "init:2: the unit of this pause is not clear" },
		{ "cmd(0x11);\n#ifdef IPS\ncmd(0x21);\n#endif", "init:2: what is sent depends on" },
		{ "#if A\n#define V 1\n#endif\ncmd(0xC0, V);", "init:1: what is sent depends on" },
		{ "cmd(0xC0\n#if A\n, 1\n#endif\n);", "init:2: what is sent depends on" },
		{ "cmd(0x11);\n#if 0\ncmd(0x21);", "init:2: this #if has no #endif" },
		{ "cmd(0xE0);\nfor (i = 0; i < n; i++) data(0);",
		  "init:2: tftd cannot follow \"for\"" },
		{ "void init(void) { cmd(0x11);\nif (old) return;\ncmd(0x21); }",
		  "init:2: tftd cannot follow \"if\"" },
		{ "self.command(0x11)\nif False:\nself.command(0x21)",
		  "init:2: tftd does not know" },
		{ "void initA(void) { cmd(1); }\nvoid initB(void) { cmd(2); }",
		  "init:2: either this function, initB, or initA at line 1" },
		{ "void f(void) { cmd(1); f(); }\nf();", "init:1: the code is nested too deeply" },
		{ "u8 cmd1[] = { 1,\n0x11, 0 };\nu8 cmd2[] = { 1,\n0x29, 0 };",
		  "init:3: there are several tables" },
		{ "u8 cmds[] = {\n3,\n0x11, 0,\n0x29, 0 };",
		  "init:2: the table says that it has 3" },
		{ "u8 cmds[] = {\n0xC0, 1, 0x23, 0x00,\n0x01, 1, 0x00,\n0x29, 0 };",
		  "init:2: by the table's counts a command starts in the middle of this line" },
		{ "u8 cmds[] = {\n0x11, 0,\n0xB1, 2, 0x00,", "init:1: this \"{\" is not closed" },
		{ "u8 cmds[] = {\n{ 0x11, 0x00 }, { 0x29, 0x00 } };",
		  "init:2: tftd reads a table's row" },
	};

	expect_each(examples, ARRAY_SIZE(examples), false);
}

TEST(registers_of_16_bits_keep_their_values)
{
	assert_string_equal(
		read_for("ili9325",
	                 "LCD_WriteReg(0x0001, 0x0100); delay_ms(50);\n"
	                 "LCD_WR_REG(0x07); LCD_WR_DATA(0x0133); writeRegister16(3, 0x30);",
	                 NULL),
		"01 01 00; 50 ms; 07 01 33; 03 00 30");
}

TEST(what_is_skipped_is_named)
{
	AUTO_FREE char *notes = NULL;
	size_t size;
	FILE *out = open_memstream(&notes, &size);

	assert_string_equal(read_for(NULL, "LCD_Reset();\ncmd(0x11);\nLCD_direction(D);", out),
	                    "11");
	fclose(out);
	assert_string_equal(notes, "# Line 1: skipped LCD_Reset, which sends no command.\n");
	assert_non_null(strstr(warning.message, "init:3: LCD_direction is skipped"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(calls_are_known_by_their_usual_names),
		cmocka_unit_test(tables_are_known_by_their_layout),
		cmocka_unit_test(whole_files_are_followed_from_their_init_function),
		cmocka_unit_test(only_the_branch_that_applies_is_sent),
		cmocka_unit_test(what_might_matter_and_is_not_understood_is_refused_by_its_line),
		cmocka_unit_test(registers_of_16_bits_keep_their_values),
		cmocka_unit_test(what_is_skipped_is_named),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
