/* Raw frames, and so the placing and dithering that all pictures share. */
#include <errno.h>
#include <math.h>

#include "guarded.h"

#define OPTIONS(...) (&(struct lcd_image_options){ sizeof(struct lcd_image_options), __VA_ARGS__ })

static struct lcd_rect draw(struct guarded_canvas *target, struct lcd_rect area,
                            struct lcd_frame frame, const struct lcd_image_options *options)
{
	struct lcd_rect drawn;

	assert_int_equal(lcd_draw_frame(guarded_init(target), area, &frame, options, &drawn), 0);
	assert_drawn_within(target, drawn);
	return drawn;
}

static struct lcd_frame white_frame(int width, int height)
{
	static uint8_t white[100 * 100 * 3];

	memset(white, 0xFF, sizeof(white));
	return (struct lcd_frame){ white, LCD_FORMAT_RGB24, width, height };
}

TEST(each_format_lands_exactly_with_or_without_dithering)
{
	static uint8_t data[4][GUARDED_HEIGHT][GUARDED_WIDTH * 4 + 1];
	struct guarded_canvas expected;
	uint32_t seed = 1;

	guarded_init(&expected);
	for (int y = 0; y < GUARDED_HEIGHT; y++) {
		random_pixels(&seed, pixel_at(&expected, 0, y), GUARDED_WIDTH);
		for (int x = 0; x < GUARDED_WIDTH; x++) {
			uint16_t color = *pixel_at(&expected, x, y);
			uint32_t rgb = lcd_color_to_rgb(color);
			uint8_t rgba[] = { rgb >> 16, rgb >> 8, rgb, 0xFF };

			memcpy(&data[LCD_FORMAT_RGB565LE][y][x * 2],
			       (uint8_t[]){ color, color >> 8 }, 2);
			memcpy(&data[LCD_FORMAT_RGB24][y][x * 3], rgba, 3);
			memcpy(&data[LCD_FORMAT_BGRX32][y][x * 4],
			       (uint8_t[]){ rgb, rgb >> 8, rgb >> 16, x }, 4);
			memcpy(&data[LCD_FORMAT_RGBA32][y][x * 4], rgba, 4);
		}
	}
	for (int i = 0; i < 8; i++) {
		struct lcd_frame frame = { data[i / 2], i / 2, GUARDED_WIDTH, GUARDED_HEIGHT,
			                   sizeof(data[0][0]) };
		struct guarded_canvas target;

		draw(&target, whole_canvas, frame, OPTIONS(.flags = i % 2 ? LCD_IMAGE_DITHER : 0));
		assert_canvases_equal(&target, &expected);
	}
}

TEST(each_fit_places_the_picture)
{
	struct lcd_rect area = { 4, 2, 40, 20 };
	struct guarded_canvas target;

	assert_rect_equal(draw(&target, area, white_frame(10, 10), NULL), 14, 2, 20, 20);
	assert_rect_equal(draw(&target, area, white_frame(100, 1), NULL), 4, 11, 40, 1);
	assert_rect_equal(draw(&target, area, white_frame(10, 10), OPTIONS(LCD_FIT_COVER)), 4, 2,
	                  40, 20);
	assert_rect_equal(draw(&target, area, white_frame(1, 99), OPTIONS(LCD_FIT_STRETCH)), 4, 2,
	                  40, 20);
	assert_rect_equal(draw(&target, area, white_frame(10, 90), OPTIONS(LCD_FIT_NONE)), 19, 2,
	                  10, 20);
}

TEST(transparency_shows_the_canvas_or_the_background)
{
	static const uint8_t pixels[] = { 255, 0, 0, 0, 255, 255, 255, 128 };
	struct lcd_frame frame = { pixels, LCD_FORMAT_RGBA32, 2, 1 };
	struct lcd_rect area = { 0, 0, 2, 2 };
	struct guarded_canvas target;

	draw(&target, area, frame, OPTIONS(.flags = LCD_IMAGE_LETTERBOX));
	assert_int_equal(*pixel_at(&target, 0, 0), PAPER);
	assert_int_equal(*pixel_at(&target, 0, 1), PAPER);

	draw(&target, area, frame, OPTIONS(.flags = LCD_IMAGE_BACKGROUND, .background = 0x001F));
	assert_int_equal(*pixel_at(&target, 0, 0), 0x001F);
	assert_int_equal(*pixel_at(&target, 1, 0), LCD_RGB(128, 128, 255));

	draw(&target, area, white_frame(2, 1), OPTIONS(.flags = LCD_IMAGE_LETTERBOX));
	assert_int_equal(*pixel_at(&target, 0, 1), 0);
}

TEST(dithering_keeps_the_mean_of_every_grey)
{
	for (int grey = 0; grey <= UINT8_MAX; grey++) {
		uint8_t pixel[] = { grey, grey, grey };
		struct lcd_frame frame = { pixel, LCD_FORMAT_RGB24, 1, 1 };
		double sums[3] = { 0 };
		struct guarded_canvas target;

		draw(&target, (struct lcd_rect){ 0, 0, 8, 8 }, frame,
		     OPTIONS(.flags = LCD_IMAGE_DITHER));
		for (int i = 0; i < 64 * 3; i++)
			sums[i / 64] += lcd_color_to_rgb(*pixel_at(&target, i % 8, i / 8 % 8)) >>
			                        (i / 64 * 8) &
			                0xFF;
		for (int channel = 0; channel < 3; channel++)
			assert_true(fabs(sums[channel] / 64 - grey) < 0.15);
	}
}

TEST(any_area_is_filled_evenly_and_not_overstepped)
{
	uint32_t seed = 2;

	for (int round = 0; round < 3000; round++) {
		struct lcd_rect area = random_rect(&seed);
		struct lcd_frame frame = white_frame(1 + round % 37, 1 + random_below(&seed, 50));
		unsigned int flags = round % 3 ? 0 : LCD_IMAGE_PIXELATED;
		struct guarded_canvas target;
		struct guarded_canvas expected;
		struct lcd_rect drawn = draw(&target, area, frame, OPTIONS(round % 4, flags));

		lcd_fill_rect(guarded_init(&expected), drawn, INK);
		assert_canvases_equal(&target, &expected);
		assert_drawn_within(&target, lcd_clip_rect(&target.canvas, area));
	}
}

TEST(a_frame_that_makes_no_sense_is_refused)
{
	static const struct lcd_frame frames[] = {
		{ "", LCD_FORMAT_RGB24, 0, 1 },
		{ "", LCD_FORMAT_RGB24, 2, 1, 5 },
		{ "", LCD_FORMAT_RGBA32 + 1, 1, 1 },
	};
	struct lcd_frame vast = { "", LCD_FORMAT_RGB24, 20000, 20000 };
	struct guarded_canvas target;

	guarded_init(&target);
	for (size_t i = 0; i < ARRAY_SIZE(frames); i++)
		assert_int_equal(
			lcd_draw_frame(&target.canvas, whole_canvas, &frames[i], NULL, NULL),
			-EINVAL);
	assert_int_equal(lcd_draw_frame(&target.canvas, whole_canvas, &vast, NULL, NULL), -EFBIG);
	assert_drawn_within(&target, (struct lcd_rect){ 0 });
}

TEST(a_bmp_in_memory_is_drawn_whole_or_not_at_all)
{
	static const uint8_t file[] = {
		'B', 'M', 32, 0, 0, 0,   0, 0, 0, 0, 26, 0, 0, 0, /* file header */
		12,  0,   0,  0, 2, 0,   1, 0, 1, 0, 24, 0,       /* 2x1, 24 bits */
		255, 0,   0,  0, 0, 255,                          /* blue, red */
	};
	struct lcd_rect area = { 0, 0, 2, 1 };
	struct guarded_canvas target;

	guarded_init(&target);
	for (size_t size = 2; size < sizeof(file); size++)
		assert_int_equal(lcd_draw_image(&target.canvas, area, file, size,
		                                OPTIONS(.flags = LCD_IMAGE_BACKGROUND), NULL),
		                 -EBADMSG);
	assert_drawn_within(&target, (struct lcd_rect){ 0 });

	assert_int_equal(lcd_draw_image(&target.canvas, area, file, sizeof(file), NULL, NULL), 0);
	assert_int_equal(*pixel_at(&target, 0, 0), 0x001F);
	assert_int_equal(*pixel_at(&target, 1, 0), 0xF800);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_format_lands_exactly_with_or_without_dithering),
		cmocka_unit_test(each_fit_places_the_picture),
		cmocka_unit_test(transparency_shows_the_canvas_or_the_background),
		cmocka_unit_test(dithering_keeps_the_mean_of_every_grey),
		cmocka_unit_test(any_area_is_filled_evenly_and_not_overstepped),
		cmocka_unit_test(a_frame_that_makes_no_sense_is_refused),
		cmocka_unit_test(a_bmp_in_memory_is_drawn_whole_or_not_at_all),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
