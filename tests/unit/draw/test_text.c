/* Layout and painting in the built-in font. Installed fonts are tested end to end. */
#include <errno.h>

#include "guarded.h"

#define STYLE(...)                                                                                 \
	(&(struct lcd_text_style){ sizeof(struct lcd_text_style), .color = INK, __VA_ARGS__ })

static void assert_reads(struct guarded_canvas *target, const char *text)
{
	struct guarded_canvas expected;

	assert_int_equal(lcd_draw_text(guarded_init(&expected), 0, 0, text, NULL, NULL), 0);
	assert_canvases_equal(target, &expected);
}

static void assert_wraps_as(const char *text, int columns, enum lcd_align align, const char *lines)
{
	struct lcd_rect box = { 0, 0, columns * 6, GUARDED_HEIGHT };
	struct guarded_canvas target;

	assert_int_equal(
		lcd_draw_text_box(guarded_init(&target), box, text, STYLE(.align = align), NULL),
		0);
	assert_reads(&target, lines);
}

static void assert_measures(const char *text, int wrap_width, int width, int height)
{
	int size[2];

	assert_int_equal(lcd_measure_text(text, NULL, wrap_width, &size[0], &size[1]), 0);
	assert_int_equal(size[0], width);
	assert_int_equal(size[1], height);
}

TEST(a_letter_is_drawn_at_each_scale_from_any_corner)
{
	static const char *const letter[] = { "#####.", "#.....", "#.....", "####..",
		                              "#.....", "#.....", "#.....", "......" };

	for (int scale = 1; scale <= 6; scale++) {
		struct lcd_rect cell = { 7 - 2 * scale, 5 - scale, 6 * scale, 8 * scale };
		struct lcd_rect drawn;
		struct guarded_canvas target;

		assert_int_equal(lcd_draw_text(guarded_init(&target), cell.x, cell.y, "F",
		                               STYLE(.scale = scale, .background = 7,
		                                     .flags = scale % 2 ? LCD_TEXT_BACKGROUND : 0),
		                               &drawn),
		                 0);
		assert_drawn_within(&target, drawn);
		for (int y = 0; y < GUARDED_HEIGHT; y++) {
			for (int x = 0; x < GUARDED_WIDTH; x++) {
				uint16_t expected = rect_holds(cell, x, y) && scale % 2 ? 7 : PAPER;

				if (rect_holds(cell, x, y) &&
				    letter[(y - cell.y) / scale][(x - cell.x) / scale] == '#')
					expected = INK;
				assert_int_equal(*pixel_at(&target, x, y), expected);
			}
		}
	}
}

TEST(each_ascii_character_is_distinct_and_5x7)
{
	static struct guarded_canvas targets[0x80];

	/* 0x7F has no picture, so it stands for the replacement mark. */
	for (int character = ' '; character < 0x80; character++) {
		struct guarded_canvas *target = &targets[character];

		lcd_draw_cell(guarded_init(target), NULL, 0, 0, character, 1, INK, PAPER);
		assert_drawn_within(target, (struct lcd_rect){ 0, 0, 5, 7 });
		for (int other = ' '; other < character; other++)
			assert_memory_not_equal(target->memory, targets[other].memory,
			                        sizeof(target->memory));
	}
}

TEST(a_wide_cell_is_painted_whole)
{
	struct guarded_canvas cell;
	struct guarded_canvas text;

	assert_rect_equal(lcd_draw_cell(guarded_init(&cell), NULL, 2, 3, 'x', 2, INK, 7), 2, 3, 12,
	                  8);
	lcd_fill_rect(guarded_init(&text), (struct lcd_rect){ 2, 3, 12, 8 }, 7);
	lcd_draw_text(&text.canvas, 5, 3, "x", NULL, NULL);
	assert_canvases_equal(&cell, &text);
}

TEST(broken_and_missing_characters_show_a_mark)
{
	assert_wraps_as("a\xFF"
	                "b\xE4\xB8"
	                "c",
	                8, LCD_ALIGN_LEFT, "a\uFFFDb\uFFFDc");
	assert_wraps_as("中\x1B", 8, LCD_ALIGN_LEFT, "\uFFFD\uFFFD");
	assert_wraps_as("\uFEFFa\r\nb\uFE0F", 8, LCD_ALIGN_LEFT, "a\nb");
}

TEST(lines_wrap_between_words)
{
	assert_wraps_as("one two three", 7, LCD_ALIGN_LEFT, "one two\nthree");
	assert_wraps_as("one   two", 4, LCD_ALIGN_LEFT, "one\ntwo");
	assert_wraps_as("a abcdefghij", 4, LCD_ALIGN_LEFT, "a\nabcd\nefgh\nij");
	assert_wraps_as("well-known", 8, LCD_ALIGN_LEFT, "well-\nknown");
	assert_wraps_as("at -12", 5, LCD_ALIGN_LEFT, "at\n-12");
	assert_wraps_as("abcd \n\n  e", 4, LCD_ALIGN_LEFT, "abcd\n\n  e");
	assert_wraps_as("a\u00A0b c\u00A0d", 5, LCD_ALIGN_LEFT, "a b\nc d");
}

TEST(chinese_wraps_anywhere_but_before_a_full_stop)
{
	assert_wraps_as("a 一二三", 4, LCD_ALIGN_LEFT, "a 一二\n三");
	assert_wraps_as("一二三。", 3, LCD_ALIGN_LEFT, "一二\n三。");
	assert_wraps_as("一二《三", 3, LCD_ALIGN_LEFT, "一二\n《三");
}

TEST(lines_align_in_a_box_and_on_a_point)
{
	struct guarded_canvas target;

	assert_wraps_as("ab cdef", 6, LCD_ALIGN_CENTER, "  ab\n cdef");
	assert_wraps_as("ab cdef", 6, LCD_ALIGN_RIGHT, "    ab\n  cdef");
	lcd_draw_text(guarded_init(&target), 18, 0, "ab\r\ncdef", STYLE(.align = LCD_ALIGN_CENTER),
	              NULL);
	assert_reads(&target, "  ab\n cdef");
	lcd_draw_text(guarded_init(&target), 18, 0, "abc de",
	              STYLE(.align = LCD_ALIGN_RIGHT, .flags = LCD_TEXT_WRAP), NULL);
	assert_reads(&target, "abc\n de");
}

TEST(text_is_measured)
{
	assert_measures("", 0, 0, 0);
	assert_measures("Hello", 0, 30, 8);
	assert_measures("Hello\n", 0, 30, 8);
	assert_measures("a\n\nbcd ", 0, 24, 24);
	assert_measures("one two three", 45, 42, 16);
	assert_measures("abc", 1, 6, 24);
	assert_measures("a\tb", 0, 54, 8);
}

TEST(text_anywhere_stays_in_its_box)
{
	uint32_t seed = 1;

	for (int round = 0; round < 2000; round++) {
		struct lcd_rect box = random_rect(&seed);
		const struct lcd_text_style *style =
			STYLE(.scale = round % 7 ? round % 4 : LCD_TEXT_SCALE_MAX,
		              .align = round % 3, .flags = round / 4 % 4);
		const char *text = "Some\ttext\nto wrap";
		struct lcd_cursor *cursor;
		struct lcd_rect drawn;
		struct guarded_canvas target;

		assert_int_equal(
			lcd_draw_text(guarded_init(&target), box.x, box.y, text, style, &drawn), 0);
		assert_drawn_within(&target, drawn);

		assert_int_equal(lcd_draw_text_box(guarded_init(&target), box, text, style, &drawn),
		                 0);
		assert_drawn_within(&target, drawn);
		assert_drawn_within(&target, lcd_clip_rect(&target.canvas, box));

		assert_int_equal(lcd_cursor_create(guarded_init(&target), box, style, &cursor), 0);
		lcd_cursor_move(cursor, (struct lcd_point){ box.height, box.width });
		assert_int_equal(lcd_cursor_printf(cursor, "%s", text), 0);
		assert_drawn_within(&target, lcd_cursor_take_damage(cursor));
		assert_drawn_within(&target, lcd_clip_rect(&target.canvas, box));
		lcd_cursor_destroy(cursor);
	}
}

TEST(a_cursor_continues_wraps_and_scrolls)
{
	struct lcd_cursor *cursor;
	struct guarded_canvas target;

	assert_int_equal(lcd_cursor_create(guarded_init(&target), (struct lcd_rect){ 0, 0, 24, 24 },
	                                   STYLE(.background = PAPER, .flags = LCD_TEXT_BACKGROUND),
	                                   &cursor),
	                 0);
	lcd_cursor_printf(cursor, "%d", 12);
	assert_rect_equal(lcd_cursor_take_damage(cursor), 0, 0, 12, 8);
	assert_rect_equal(lcd_cursor_take_damage(cursor), 0);
	assert_int_equal(lcd_cursor_get_position(cursor).x, 12);

	lcd_cursor_printf(cursor, "%s\nabcd\n", "345");
	assert_reads(&target, "1234\n5\nabcd");
	lcd_cursor_printf(cursor, "xyz\rX\b\bYZ");
	assert_reads(&target, "5\nabcd\nYZz");
	assert_rect_equal(lcd_cursor_take_damage(cursor), 0, 0, 24, 24);
	lcd_cursor_printf(cursor, "\n\u2028q");
	assert_reads(&target, "YZz\n\nq");

	lcd_cursor_printf(cursor, "\fa");
	lcd_cursor_move(cursor, (struct lcd_point){ 12, 8 });
	lcd_cursor_printf(cursor, "b");
	assert_reads(&target, "a\n  b");
	lcd_cursor_destroy(cursor);
}

TEST(a_cursor_orders_its_text_and_keeps_a_colour_between_calls)
{
	const struct lcd_text_style *style = STYLE(.flags = LCD_TEXT_ESCAPES);
	struct lcd_cursor *cursor;
	struct guarded_canvas expected;
	struct guarded_canvas target;
	struct lcd_text_style unifont = *style;

	if (lcd_font_open("16", 0, &unifont.font) == 0)
		style = &unifont;
	assert_int_equal(lcd_cursor_create(guarded_init(&target), whole_canvas, style, &cursor), 0);
	lcd_cursor_printf(cursor, "\033[31m");
	lcd_cursor_printf(cursor, "%s\n%s", "אב 1", "سلام");
	lcd_draw_text(guarded_init(&expected), 0, 0, "\033[31mאב 1\nسلام", style, NULL);
	assert_canvases_equal(&target, &expected);
	lcd_cursor_destroy(cursor);
	lcd_font_close(unifont.font);
}

TEST(a_paragraph_of_any_length_wraps_alike)
{
	enum {
		WORDS = 3000
	};
	static char text[WORDS * 4 + 1];

	for (size_t i = 0; i < WORDS; i++)
		memcpy(text + 4 * i, "abc ", 5);
	assert_measures(text, 11 * 6, 11 * 6, WORDS / 3 * 8);
	assert_measures(text, 0, WORDS * 4 * 6, 8);
}

TEST(a_style_from_a_newer_header_works_until_it_asks_for_more)
{
	struct {
		struct lcd_text_style style;
		int added;
	} newer;
	struct guarded_canvas target;

	memset(&newer, 0, sizeof(newer));
	newer.style.color = INK;
	assert_int_equal(lcd_draw_text(guarded_init(&target), 0, 0, "a", &newer.style, NULL),
	                 -EINVAL);
	assert_non_null(strstr(lcd_last_error(), "sizeof(struct lcd_text_style)"));

	newer.style.size = sizeof(newer);
	assert_int_equal(lcd_draw_text(&target.canvas, 0, 0, "b", &newer.style, NULL), 0);
	newer.added = 1;
	assert_int_equal(lcd_draw_text(&target.canvas, 0, 0, "c", &newer.style, NULL), -ENOTSUP);
	assert_int_equal(lcd_draw_text(&target.canvas, 0, 0, "d", STYLE(.scale = -1), NULL),
	                 -EINVAL);
	assert_int_equal(lcd_draw_text(&target.canvas, 0, 0, "e", STYLE(.flags = 64), NULL),
	                 -EINVAL);
	assert_reads(&target, "b");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_letter_is_drawn_at_each_scale_from_any_corner),
		cmocka_unit_test(each_ascii_character_is_distinct_and_5x7),
		cmocka_unit_test(a_wide_cell_is_painted_whole),
		cmocka_unit_test(broken_and_missing_characters_show_a_mark),
		cmocka_unit_test(lines_wrap_between_words),
		cmocka_unit_test(chinese_wraps_anywhere_but_before_a_full_stop),
		cmocka_unit_test(lines_align_in_a_box_and_on_a_point),
		cmocka_unit_test(text_is_measured),
		cmocka_unit_test(text_anywhere_stays_in_its_box),
		cmocka_unit_test(a_cursor_continues_wraps_and_scrolls),
		cmocka_unit_test(a_cursor_orders_its_text_and_keeps_a_colour_between_calls),
		cmocka_unit_test(a_paragraph_of_any_length_wraps_alike),
		cmocka_unit_test(a_style_from_a_newer_header_works_until_it_asks_for_more),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
