/* The drivers against bytes that real chips send and the simulated ones do not. */
#include <string.h>

#include "io/i2c.h"
#include "io/spi.h"
#include "touch/chip.h"
#include "unit.h"

static uint8_t registers[256];
static uint8_t miso;
static int answering_address;

static int transfer_i2c(UNUSED struct i2c_device *device, int address, const uint8_t *out,
                        size_t out_size, uint8_t *in, size_t in_size)
{
	if (address != answering_address)
		return -ENXIO;

	/* A GT911's registers that matter here differ in their low byte. */
	if (address == 0x14) {
		out++;
		out_size--;
	}
	memcpy(registers + out[0], out + 1, out_size - 1);
	if (in_size)
		memcpy(in, registers + out[0], in_size);
	return 0;
}

static void close_i2c(UNUSED struct i2c_device *device)
{
}

static int open_i2c(UNUSED struct host *host, UNUSED const char *path, struct i2c_device **device,
                    UNUSED struct error *error)
{
	static const struct i2c_ops ops = { transfer_i2c, close_i2c };
	static struct i2c_device bus = { &ops };

	*device = &bus;
	return 0;
}

static int transfer_spi(UNUSED struct spi_device *device, const struct spi_part *parts,
                        UNUSED size_t count, UNUSED uint32_t hz)
{
	memset(parts->in, miso, parts->size);
	return 0;
}

static void close_spi(UNUSED struct spi_device *device)
{
}

static int open_spi(UNUSED struct host *host, UNUSED struct spi_target target,
                    UNUSED bool own_select, struct spi_device **device, UNUSED struct error *error)
{
	static const struct spi_ops ops = { transfer_spi, close_spi };
	static struct spi_device bus = { &ops };

	*device = &bus;
	return 0;
}

DEFINE_CLEANUP(struct touch_chip *, touch_chip_destroy)

static struct touch_chip *open_chip(enum touch_type type, int threshold, int expected)
{
	static const struct host_ops ops = { .open_spi = open_spi, .open_i2c = open_i2c };
	static struct host host = { &ops, .spi_lock = PTHREAD_MUTEX_INITIALIZER };
	static struct touch_settings settings;
	const struct touch_driver *driver = touch_driver_of(type);
	struct touch_chip *chip = calloc(1, driver->size);

	settings.threshold = threshold;
	*chip = (struct touch_chip){ driver, &settings };
	assert_int_equal(driver->init(chip, &host, NULL), expected);
	return chip;
}

static const struct contact *read_points(struct touch_chip *chip, const char bytes[13])
{
	memcpy(registers + 2, bytes, 13);
	assert_int_equal(chip->driver->read(chip, NULL), 0);
	return chip->contacts.points;
}

static int be_an_ft6236(UNUSED void **state)
{
	memset(registers, 0, sizeof(registers));
	registers[0xA3] = 0x36;
	answering_address = 0x38;
	return 0;
}

static struct touch_chip *open_gt911(const char *id, int expected)
{
	memset(registers, 0, sizeof(registers));
	memcpy(registers + 0x40, id, strlen(id) + 1);
	registers[0x4E] = 0x81;
	answering_address = 0x14;
	return open_chip(TOUCH_GT911, 0, expected);
}

/* Each digit is the ID of a finger, whose X is ten times that. */
static const struct contact *read_fingers(struct touch_chip *chip, const char *ids)
{
	registers[0x4E] = 0x80 | strlen(ids);
	for (size_t i = 0; ids[i]; i++) {
		registers[0x4F + 8 * i] = ids[i] - '0';
		registers[0x50 + 8 * i] = 10 * (ids[i] - '0');
	}
	assert_int_equal(chip->driver->read(chip, NULL), 0);
	assert_int_equal(registers[0x4E], 0);
	return chip->contacts.points;
}

TEST(the_second_finger_keeps_its_number_in_either_set_of_registers)
{
	CLEANUP(touch_chip_destroy) struct touch_chip *chip = open_chip(TOUCH_FT6336, 0, 0);
	const char *const layouts[] = {
		"\x01\x81\x02\x11\x03\x00\x00\xFF\xFF\xFF\xFF\xFF\xFF", /* moved up */
		"\x01\x40\x10\x00\x20\x00\x00\x81\x02\x11\x03\x00\x00", /* behind the lifted one */
		"\x01\x81\x02\x11\x03\x00\x00\x80\x10\x00\x20\x00\x00", /* before a stale one */
	};

	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++) {
		const struct contact *points = read_points(chip, layouts[i]);

		assert_false(points[0].down);
		assert_true(points[1].down);
		assert_int_equal(points[1].x, 0x102);
		assert_int_equal(points[1].y, 0x103);
		assert_int_equal(points[1].pressure, 128);
	}
}

TEST(registers_that_were_never_filled_are_no_touch)
{
	CLEANUP(touch_chip_destroy) struct touch_chip *chip = open_chip(TOUCH_FT6336, 0, 0);

	assert_false(read_points(chip, "\xFF\0\0\0\0\0\0\0\0\0\0\0\0")->down);
	assert_false(chip->active);
}

TEST(the_threshold_is_written_only_when_set_and_only_to_a_touch_chip)
{
	registers[0x80] = 22;
	touch_chip_destroy(open_chip(TOUCH_FT6336, 0, 0));
	assert_int_equal(registers[0x80], 22);
	touch_chip_destroy(open_chip(TOUCH_FT6336, 40, 0));
	assert_int_equal(registers[0x80], 40);

	registers[0xA3] = 0x99;
	touch_chip_destroy(open_chip(TOUCH_FT6336, 50, -ENODEV));
	assert_int_equal(registers[0x80], 40);
	registers[0xA8] = 0x11;
	touch_chip_destroy(open_chip(TOUCH_FT6336, 50, 0));
}

TEST(a_gt911s_third_finger_never_looks_like_a_jump_of_the_first)
{
	CLEANUP(touch_chip_destroy) struct touch_chip *chip = open_gt911("9271", 0);

	assert_int_equal(registers[0x4E], 0);
	assert_int_equal(read_fingers(chip, "347")[1].x, 40);
	assert_false(read_fingers(chip, "47")[0].down);
	assert_int_equal(chip->contacts.points[1].x, 40);
	assert_int_equal(read_fingers(chip, "47")[0].x, 70);
}

TEST(a_gt911s_finger_outlasts_a_late_report_or_a_wrong_one_but_not_a_silence)
{
	CLEANUP(touch_chip_destroy) struct touch_chip *chip = open_gt911("911", 0);
	const struct contact *finger = read_fingers(chip, "1");

	registers[0x4E] = 0x8F;
	assert_int_equal(chip->driver->read(chip, NULL), -EPROTO);
	for (int i = 0; i < 5; i++)
		assert_int_equal(chip->driver->read(chip, NULL), 0);
	assert_true(finger->down);
	for (int i = 0; i < 50; i++)
		assert_int_equal(chip->driver->read(chip, NULL), 0);
	assert_false(finger->down || chip->active);
}

TEST(another_chip_at_the_address_of_a_gt911_or_cst816_is_not_set_up)
{
	CLEANUP(touch_chip_destroy) struct touch_chip *chip = open_chip(TOUCH_CST816, 0, 0);

	touch_chip_destroy(open_gt911("abc", -ENODEV));
	assert_int_equal(registers[0x4E], 0x81);
	answering_address = 0x15;
	assert_int_equal(chip->driver->read(chip, NULL), -ENODEV);
	assert_int_equal(registers[0xFE], 0);
}

TEST(a_miso_that_is_held_high_is_no_press_in_the_corner)
{
	CLEANUP(touch_chip_destroy) struct touch_chip *chip = open_chip(TOUCH_XPT2046, 0, 0);
	struct error error;

	miso = 0xFF;
	assert_int_equal(chip->driver->read(chip, &error), -ENXIO);
	assert_non_null(strstr(error.message, "MISO stays high"));
}

TEST(a_chip_is_known_by_what_is_printed_on_it)
{
	const char *const names[][2] = {
		{ "ADS7846E", "xpt2046" },
		{ "hr2046", "xpt2046" },
		{ "FT6206", "ft6336" },
		{ "ft6336u", "ft6336" },
		{ "STMPE610QTR", "stmpe610" },
		{ "TSC2007IPW", "tsc2007" },
		{ "GT9271", "gt911" },
		{ "CST816T", "cst816" },
		{ "None", "none" },
	};
	enum touch_type type = TOUCH_NONE;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		assert_int_equal(touch_type_parse(names[i][0], &type, NULL), 0);
		assert_string_equal(touch_type_names[type], names[i][1]);
	}
	assert_int_equal(touch_type_parse("xpt20460", &type, NULL), -EINVAL);
	assert_int_equal(touch_type_parse("ads7843", &type, NULL), -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_second_finger_keeps_its_number_in_either_set_of_registers),
		cmocka_unit_test(registers_that_were_never_filled_are_no_touch),
		cmocka_unit_test(the_threshold_is_written_only_when_set_and_only_to_a_touch_chip),
		cmocka_unit_test(a_gt911s_third_finger_never_looks_like_a_jump_of_the_first),
		cmocka_unit_test(
			a_gt911s_finger_outlasts_a_late_report_or_a_wrong_one_but_not_a_silence),
		cmocka_unit_test(another_chip_at_the_address_of_a_gt911_or_cst816_is_not_set_up),
		cmocka_unit_test(a_miso_that_is_held_high_is_no_press_in_the_corner),
		cmocka_unit_test(a_chip_is_known_by_what_is_printed_on_it),
	};

	return cmocka_run_group_tests(tests, be_an_ft6236, NULL);
}
