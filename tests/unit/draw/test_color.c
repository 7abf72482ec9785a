#include <errno.h>

#include "guarded.h"

TEST(every_form_of_colour_is_read)
{
	static const struct {
		const char *text;
		uint16_t color;
	} cases[] = {
		{ "red", 0xF800 },    { "Lime", 0x07E0 },  { "green", 0x0400 },
		{ "NAVY", 0x0010 },   { "white", 0xFFFF }, { "#ff8000", 0xFC00 },
		{ "#F80", 0xFC40 },   { "#000", 0 },       { "#123456", 0x11AA },
		{ "0xF800", 0xF800 }, { "0X1f", 0x001F },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		uint16_t color = 1;

		assert_int_equal(lcd_parse_color(cases[i].text, &color), 0);
		assert_int_equal(color, cases[i].color);
	}
}

TEST(other_text_is_refused)
{
	static const char *const cases[] = { "",     "#",       "#12",      "#1234",  "#12345g",
		                             "0x",   "0x10000", "0x0000FF", "0x-1",   "#+12",
		                             "red ", "63488",   "#0x1",     "reddish" };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		uint16_t color = 1;

		assert_int_equal(lcd_parse_color(cases[i], &color), -EINVAL);
		assert_int_equal(color, 1);
		assert_non_null(strstr(lcd_last_error(), "#rrggbb"));
	}
}

TEST(every_colour_survives_a_trip_through_rgb888)
{
	assert_int_equal(lcd_color_to_rgb(0xFFFF), 0xFFFFFF);
	assert_int_equal(lcd_color_to_rgb(0x8410), 0x848284);
	for (uint32_t color = 0; color <= UINT16_MAX; color++) {
		uint32_t rgb = lcd_color_to_rgb(color);

		assert_int_equal(LCD_RGB(rgb >> 16, rgb >> 8, rgb), color);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_form_of_colour_is_read),
		cmocka_unit_test(other_text_is_refused),
		cmocka_unit_test(every_colour_survives_a_trip_through_rgb888),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
