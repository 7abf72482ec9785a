/*
 * A small menu for a HAT with buttons: events in, a list out. The chosen item's name is printed,
 * so a script can act on it.
 *
 *	cc menu.c $(pkg-config --cflags --libs liblcd) -o menu
 *	./menu Play Pause Next 'Shut down' | while read -r choice; do ...; done
 */
#include <errno.h>
#include <lcd.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BACKGROUND LCD_RGB(16, 24, 40)
#define INK LCD_RGB(255, 255, 255)
#define FAINT_INK LCD_RGB(144, 160, 184)
#define SELECTED LCD_RGB(32, 96, 255)
#define CHOSEN LCD_RGB(0, 160, 64)

enum action {
	UP,
	DOWN,
	CHOOSE,
	ACTIONS
};

/* The first row whose buttons for down and choose are both on the board is used. */
static const char *const layouts[][ACTIONS] = {
	{ "up", "down", "press" }, /* a stick */
	{ "a", "b", "x" },
	{ "key1", "key2", "key3" },
};

struct menu {
	char buttons[ACTIONS][LCD_BUTTON_NAME_MAX + 1];
	const char *const *items;
	int count, selected;
	bool choosing; /* the button that chooses is down */
};

static bool is_listed(const char *list, const char *name)
{
	for (; *list; list += strspn(list, ", ")) {
		size_t length = strcspn(list, ",");

		if (length == strlen(name) && strncmp(list, name, length) == 0)
			return true;
		list += length;
	}
	return false;
}

/* names is the daemon's list, such as "a, b, x, y". */
static void assign_buttons(struct menu *menu, const char *names)
{
	char(*buttons)[LCD_BUTTON_NAME_MAX + 1] = menu->buttons;

	for (size_t i = 0; i < sizeof(layouts) / sizeof(layouts[0]); i++) {
		if (!is_listed(names, layouts[i][DOWN]) || !is_listed(names, layouts[i][CHOOSE]))
			continue;
		for (int action = 0; action < ACTIONS; action++)
			snprintf(buttons[action], sizeof(buttons[action]), "%s",
			         layouts[i][action]);
		return;
	}

	/* With only two buttons there is no way up, but going down wraps round. */
	if (sscanf(names, "%23[^,], %23[^,], %23[^,]", buttons[UP], buttons[DOWN],
	           buttons[CHOOSE]) < ACTIONS) {
		*buttons[UP] = '\0';
		sscanf(names, "%23[^,], %23[^,]", buttons[DOWN], buttons[CHOOSE]);
	}
}

static void draw(struct lcd_canvas *canvas, const struct menu *menu)
{
	int scale = canvas->width >= 200 && canvas->height >= 200 ? 3
	            : canvas->width >= 120                        ? 2
	                                                          : 1;
	int row_height = 14 * scale;
	int footer = canvas->height - 12;
	int rows = footer / row_height;
	int first = menu->selected < rows ? 0 : menu->selected - rows + 1;
	struct lcd_text_style style = { .size = sizeof(style), .color = INK, .scale = scale };
	char help[128];

	lcd_fill(canvas, BACKGROUND);
	for (int i = first; i < menu->count && i < first + rows; i++) {
		struct lcd_rect row = { 4, (i - first) * row_height + 4, canvas->width - 8,
			                row_height - 4 };

		if (i == menu->selected)
			lcd_fill_rounded_rect(canvas, row, 6, menu->choosing ? CHOSEN : SELECTED);
		lcd_draw_text(canvas, row.x + 3 * scale, row.y + (row.height - 7 * scale) / 2,
		              menu->items[i], &style, NULL);
	}

	style = (struct lcd_text_style){ .size = sizeof(style),
		                         .color = FAINT_INK,
		                         .align = LCD_ALIGN_CENTER };
	snprintf(help, sizeof(help), "%s: next  %s: choose", menu->buttons[DOWN],
	         menu->buttons[CHOOSE]);
	lcd_draw_text(canvas, canvas->width / 2, footer + 2, help, &style, NULL);
}

static void on_event(const struct lcd_event *event, void *data)
{
	struct menu *menu = data;
	bool down = event->type == LCD_EVENT_BUTTON_DOWN;

	if (!down && event->type != LCD_EVENT_BUTTON_UP)
		return;
	if (down && strcmp(event->button, menu->buttons[UP]) == 0)
		menu->selected = (menu->selected + menu->count - 1) % menu->count;
	if (down && strcmp(event->button, menu->buttons[DOWN]) == 0)
		menu->selected = (menu->selected + 1) % menu->count;
	if (strcmp(event->button, menu->buttons[CHOOSE]) == 0) {
		menu->choosing = down;
		if (down)
			puts(menu->items[menu->selected]);
		fflush(stdout);
	}
}

/* Drawing everything is cheap: tftd sends the panel only what has changed. */
static int run(struct lcd *lcd, struct menu *menu)
{
	struct pollfd events = { .events = POLLIN };
	int r = lcd_subscribe(lcd, LCD_SUBSCRIBE_BUTTONS);

	if (r == 0)
		r = lcd_get_event_fd(lcd, &events.fd);
	while (r == 0) {
		draw(lcd_get_canvas(lcd), menu);
		r = lcd_present(lcd, NULL, 0);

		/* -ESTALE is a rotation, whose event is on its way. */
		if (r < 0 && r != -ESTALE)
			break;
		poll(&events, 1, -1);
		r = lcd_dispatch(lcd, on_event, menu);
	}
	return r;
}

int main(int argc, char **argv)
{
	static const char *const usual[] = { "Play", "Pause", "Next", "Settings", "About" };
	struct menu menu = { .items = usual, .count = sizeof(usual) / sizeof(usual[0]) };
	struct lcd_report info;
	struct lcd *lcd = NULL;
	int r = lcd_open(NULL, &lcd);

	if (argc > 1)
		menu = (struct menu){ .items = (const char *const *)argv + 1, .count = argc - 1 };
	if (r == 0)
		r = lcd_get_info(lcd, &info);
	if (r == 0 && !lcd_report_get(&info, "buttons")) {
		fputs("menu: there are no buttons; name them under [buttons] in tftd.conf\n",
		      stderr);
	} else {
		if (r == 0) {
			assign_buttons(&menu, lcd_report_get(&info, "buttons"));
			run(lcd, &menu);
		}
		fprintf(stderr, "menu: %s\n", lcd_last_error());
	}
	lcd_close(lcd);
	return EXIT_FAILURE;
}
