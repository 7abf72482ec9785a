#include "screen/pacer.h"
#include "unit.h"

TEST(a_frame_ends_when_one_of_its_pixels_is_repainted)
{
	struct pacer pacer = { 0 };

	assert_true(pacer_add(&pacer, (struct lcd_rect){ 0, 0, 8, 8 }));
	assert_false(pacer_add(&pacer, (struct lcd_rect){ 16, 16, 8, 8 }));
	assert_false(pacer_add(&pacer, (struct lcd_rect){ 8, 0, 8, 16 }));
	assert_true(pacer_add(&pacer, (struct lcd_rect){ 7, 7, 1, 1 }));
	assert_false(pacer_add(&pacer, (struct lcd_rect){ 16, 16, 8, 8 }));
}

TEST(a_long_run_of_new_pixels_is_cut_into_frames)
{
	struct pacer pacer = { 0 };
	int frames = 0;

	for (int x = 0; x < 3 * PACER_AREAS_MAX; x++)
		frames += pacer_add(&pacer, (struct lcd_rect){ x, 0, 1, 1 });
	assert_int_equal(frames, 3);
}

TEST(frames_are_a_period_apart_and_a_pause_earns_no_burst)
{
	struct pacer pacer = { 0 };

	assert_int_equal(pacer_schedule(&pacer, 1000000000), 1000000000);
	assert_int_equal(pacer_schedule(&pacer, 1001000000), 1016666667);
	assert_int_equal(pacer_schedule(&pacer, 1019000000), 1033333334);
	assert_int_equal(pacer_schedule(&pacer, 2000000000), 2000000000);
	assert_int_equal(pacer_schedule(&pacer, 2000000001), 2016666667);
}

TEST(only_the_first_row_of_text_after_a_pause_gathers)
{
	const struct lcd_rect row = { 0, 0, 320, 16 }, screen = { 0, 0, 320, 240 };
	struct pacer pacer = { 0 };
	int gathered = 0;

	assert_true(pacer_should_gather(&pacer, row, 1000000000));
	for (int64_t flip = 1; flip <= 25; flip++)
		gathered += pacer_should_gather(&pacer, row, 1000000000 + flip * 40000000);
	assert_int_equal(gathered, 0);
	assert_true(pacer_should_gather(&pacer, row, 2100000000));
	assert_false(pacer_should_gather(&pacer, screen, 3000000000));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_frame_ends_when_one_of_its_pixels_is_repainted),
		cmocka_unit_test(a_long_run_of_new_pixels_is_cut_into_frames),
		cmocka_unit_test(frames_are_a_period_apart_and_a_pause_earns_no_burst),
		cmocka_unit_test(only_the_first_row_of_text_after_a_pause_gathers),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
