/*
 * Finger painting: touch events in, small rectangles out. Pick a colour in the bar at the top; its
 * last button wipes the page.
 *
 *	cc paint.c $(pkg-config --cflags --libs liblcd) -o paint
 */
#include <errno.h>
#include <lcd.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define PAPER LCD_RGB(255, 255, 255)
#define BAR LCD_RGB(64, 64, 64)
#define FINGERS 2

static const uint16_t inks[] = {
	LCD_RGB(0, 0, 0),    LCD_RGB(224, 32, 32), LCD_RGB(255, 192, 0),
	LCD_RGB(0, 160, 64), LCD_RGB(32, 96, 255), PAPER,
};

#define INKS ((int)(sizeof(inks) / sizeof(inks[0])))
#define BUTTONS (INKS + 1)

struct painting {
	struct lcd_canvas *canvas;
	struct lcd_rect damage; /* drawn, and not yet presented */
	int ink;
	struct stroke {
		bool begun;
		int x, y; /* on the page */
	} strokes[FINGERS];
};

static int bar_height(const struct lcd_canvas *canvas)
{
	return canvas->height / 8;
}

static void add_damage(struct painting *painting, struct lcd_rect area)
{
	painting->damage = lcd_unite_rects(painting->damage, area);
}

static void draw_bar(struct painting *painting)
{
	struct lcd_canvas *canvas = painting->canvas;
	int height = bar_height(canvas);
	int width = canvas->width / BUTTONS;

	add_damage(painting,
	           lcd_fill_rect(canvas, (struct lcd_rect){ 0, 0, canvas->width, height }, BAR));
	for (int i = 0; i < BUTTONS; i++) {
		int left = i * canvas->width / BUTTONS;
		struct lcd_rect frame = { left + 1, 1, width - 2, height - 2 };
		struct lcd_rect face = { left + 4, 4, width - 8, height - 8 };
		int x = left + width / 2;
		int y = height / 2;
		int arm = height / 5;

		if (i == painting->ink)
			lcd_draw_rounded_rect(canvas, frame, 6, 2, PAPER);
		if (i < INKS) {
			lcd_fill_rounded_rect(canvas, face, 3, inks[i]);
		} else {
			lcd_draw_line(canvas, x - arm, y - arm, x + arm, y + arm, 3, PAPER);
			lcd_draw_line(canvas, x - arm, y + arm, x + arm, y - arm, 3, PAPER);
		}
	}
}

static void start_over(struct painting *painting)
{
	add_damage(painting, lcd_fill(painting->canvas, PAPER));
	draw_bar(painting);
}

static void press_button(struct painting *painting, int button)
{
	if (button < INKS) {
		painting->ink = button;
		draw_bar(painting);
	} else {
		start_over(painting);
	}
}

/* Drawing on a part of the canvas keeps the strokes out of the bar. */
static void extend_stroke(struct painting *painting, struct stroke *stroke,
                          const struct lcd_event *event)
{
	struct lcd_canvas *canvas = painting->canvas;
	int top = bar_height(canvas);
	struct lcd_canvas page =
		lcd_subcanvas(canvas, (struct lcd_rect){ 0, top, canvas->width, canvas->height });
	struct stroke next = { .begun = true, .x = event->x, .y = event->y - top };
	struct stroke from = stroke->begun ? *stroke : next;
	struct lcd_rect drawn = lcd_draw_line(&page, from.x, from.y, next.x, next.y,
	                                      3 + event->pressure / 64, inks[painting->ink]);

	drawn.y += top;
	add_damage(painting, drawn);
	*stroke = next;
}

static void on_event(const struct lcd_event *event, void *data)
{
	struct painting *painting = data;
	struct stroke *stroke = &painting->strokes[event->point % FINGERS];

	switch (event->type) {
	case LCD_EVENT_GEOMETRY:
		start_over(painting);
		break;
	case LCD_EVENT_TOUCH_DOWN:
		stroke->begun = false;
		if (event->y < bar_height(painting->canvas))
			press_button(painting, event->x * BUTTONS / painting->canvas->width);
		else
			extend_stroke(painting, stroke, event);
		break;
	case LCD_EVENT_TOUCH_MOVE:
		if (stroke->begun)
			extend_stroke(painting, stroke, event);
		break;
	default:
		break;
	}
}

static int paint(struct lcd *lcd)
{
	struct painting painting = { .canvas = lcd_get_canvas(lcd) };
	struct pollfd events = { .events = POLLIN };
	int r = lcd_get_event_fd(lcd, &events.fd);

	start_over(&painting);
	while (r == 0) {
		if (painting.damage.width > 0)
			r = lcd_present(lcd, &painting.damage, 1);
		painting.damage = (struct lcd_rect){ 0 };

		/* -ESTALE is a rotation, whose event is on its way. */
		if (r < 0 && r != -ESTALE)
			break;
		poll(&events, 1, -1);
		r = lcd_dispatch(lcd, on_event, &painting);
	}
	return r;
}

static bool has_touch(struct lcd *lcd)
{
	struct lcd_report info;

	return lcd_get_info(lcd, &info) == 0 && lcd_report_get(&info, "touch_state");
}

int main(void)
{
	struct lcd *lcd = NULL;
	int r = lcd_open(NULL, &lcd);

	if (r == 0 && !has_touch(lcd))
		fputs("paint: no touch screen is configured; set touch.type in tftd.conf\n",
		      stderr);
	else if (r < 0 || paint(lcd) < 0)
		fprintf(stderr, "paint: %s\n", lcd_last_error());
	lcd_close(lcd);
	return EXIT_FAILURE;
}
