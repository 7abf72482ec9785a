#include "dashboard.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

#define BACKDROP LCD_RGB(8, 12, 24)
#define CARD LCD_RGB(24, 32, 52)
#define TRACK LCD_RGB(48, 60, 88)
#define BRIGHT LCD_RGB(240, 244, 255)
#define MUTED LCD_RGB(144, 160, 190)
#define CYAN LCD_RGB(56, 208, 248)
#define GREEN LCD_RGB(80, 224, 144)
#define VIOLET LCD_RGB(176, 140, 255)
#define AMBER LCD_RGB(255, 184, 64)
#define PINK LCD_RGB(255, 112, 152)

#define GAP 6
#define PADDING 8
#define HEADER_HEIGHT 30
#define GAUGE_HEIGHT 56
#define GAUGE_RADIUS 21
#define GRAPH_STEP 4 /* pixels from one reading to the next */

struct amount {
	char text[16];
};

static struct lcd_text_style open_style(const char *name, int size)
{
	struct lcd_text_style style = { .size = sizeof(style), .flags = LCD_TEXT_ELLIPSIS };

	if (lcd_font_open(name, size, &style.font) < 0)
		style.scale = size / 11;
	return style;
}

void dashboard_init(struct dashboard *dashboard, const char *title)
{
	dashboard->title = title;
	dashboard->small = open_style("sans", 11);
	dashboard->medium = open_style("sans:bold", 15);
	dashboard->large = open_style("sans:bold", 24);
}

void dashboard_finish(struct dashboard *dashboard)
{
	lcd_font_close(dashboard->small.font);
	lcd_font_close(dashboard->medium.font);
	lcd_font_close(dashboard->large.font);
}

/* Prints on a baseline, which lets fonts of any size share a line. */
__attribute__((format(printf, 6, 7))) static void print(struct lcd_canvas *canvas,
                                                        struct lcd_text_style style,
                                                        enum lcd_align side, int baseline,
                                                        uint16_t color, const char *format, ...)
{
	int ascent = lcd_font_get_ascent(style.font) * (style.scale ? style.scale : 1);
	const int places[] = {
		[LCD_ALIGN_CENTER] = canvas->width / 2, [LCD_ALIGN_RIGHT] = canvas->width
	};
	va_list arguments;
	char text[128];

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	style.color = color;
	style.align = side;
	lcd_draw_text(canvas, places[side], baseline - ascent, text, &style, NULL);
}

static struct amount in_units(double bytes)
{
	static const char *const units[] = { "B", "kB", "MB", "GB", "TB" };
	struct amount amount;
	int unit = 0;

	for (; bytes >= 999.5 && unit < 4; unit++)
		bytes /= 1000;
	snprintf(amount.text, sizeof(amount.text), "%.*f %s", unit > 0 && bytes < 10, bytes,
	         units[unit]);
	return amount;
}

static struct lcd_shape_style smooth(uint16_t color, int line_width, unsigned int flags)
{
	return (struct lcd_shape_style){ .size = sizeof(struct lcd_shape_style),
		                         .line_width = line_width,
		                         .flags = flags | LCD_SHAPE_SMOOTH,
		                         .color = color };
}

/* Returns the card's inside, so that its content has its own coordinates and cannot spill. */
static struct lcd_canvas draw_card(struct lcd_canvas *canvas, struct lcd_rect rect)
{
	struct lcd_shape_style style = smooth(CARD, 0, LCD_SHAPE_FILL);

	lcd_paint_rect(canvas, rect, 7, &style, NULL);
	return lcd_subcanvas(canvas,
	                     (struct lcd_rect){ rect.x + PADDING, rect.y + GAP,
	                                        rect.width - 2 * PADDING, rect.height - 2 * GAP });
}

static struct lcd_canvas below(const struct lcd_canvas *canvas, int y)
{
	return lcd_subcanvas(canvas, (struct lcd_rect){ 0, y, canvas->width, canvas->height });
}

/* Plots as many of the newest readings as there is room for, with `full` at the top. */
static void draw_graph(struct lcd_canvas *graph, const struct history *history, double full,
                       struct lcd_shape_style style)
{
	int count = graph->width / GRAPH_STEP < HISTORY ? graph->width / GRAPH_STEP : HISTORY;

	lcd_paint_graph(graph, (struct lcd_rect){ 0, 0, graph->width, graph->height },
	                history->values + HISTORY - count, count, 0, full, &style, NULL);
}

static void draw_header(const struct dashboard *dashboard, struct lcd_canvas *canvas)
{
	struct lcd_canvas header =
		lcd_subcanvas(canvas, (struct lcd_rect){ PADDING, 0, canvas->width - 2 * PADDING,
	                                                 HEADER_HEIGHT });
	struct lcd_canvas title =
		lcd_subcanvas(&header, (struct lcd_rect){ 0, 0, header.width - 80, HEADER_HEIGHT });
	time_t now = time(NULL);
	char clock[16];

	strftime(clock, sizeof(clock), "%T", localtime(&now));
	print(&title, dashboard->medium, LCD_ALIGN_LEFT, 21, BRIGHT, "%s", dashboard->title);
	print(&header, dashboard->medium, LCD_ALIGN_RIGHT, 21, MUTED, "%s", clock);
}

static void draw_cpu(const struct dashboard *dashboard, const struct readings *readings,
                     struct lcd_canvas card)
{
	struct lcd_canvas graph = below(&card, 30);
	struct lcd_canvas value = lcd_subcanvas(&card, (struct lcd_rect){ 28, 0, 90, 30 });
	long minutes = (long)(readings->uptime / 60);

	print(&card, dashboard->small, LCD_ALIGN_LEFT, 21, MUTED, "CPU");
	print(&value, dashboard->large, LCD_ALIGN_LEFT, 21, CYAN, "%.0f%%",
	      100 * newest(&readings->cpu));
	if (readings->has_temperature)
		print(&card, dashboard->small, LCD_ALIGN_RIGHT, 10, BRIGHT, "%.0f°C  load %.2f",
		      readings->celsius, readings->load);
	else
		print(&card, dashboard->small, LCD_ALIGN_RIGHT, 10, BRIGHT, "load %.2f",
		      readings->load);
	print(&card, dashboard->small, LCD_ALIGN_RIGHT, 23, MUTED, "up %ldd %ldh %02ldm",
	      minutes / 60 / 24, minutes / 60 % 24, minutes % 60);

	for (int y = 0; y < graph.height; y += graph.height / 2 + 1)
		for (int x = 0; x < graph.width; x += 3)
			lcd_draw_pixel(&graph, x, y, TRACK);
	draw_graph(&graph, &readings->cpu, 1, smooth(CYAN, 2, LCD_SHAPE_FILL));
}

static void draw_gauge(const struct dashboard *dashboard, const char *name, struct usage usage,
                       uint16_t color, struct lcd_canvas card)
{
	double share = usage.total > 0 ? usage.used / usage.total : 0;
	struct lcd_point centre = { GAUGE_RADIUS, GAUGE_RADIUS + 2 };
	struct lcd_canvas dial =
		lcd_subcanvas(&card, (struct lcd_rect){ 0, 0, 2 * GAUGE_RADIUS + 1, card.height });
	struct lcd_canvas words = lcd_subcanvas(
		&card, (struct lcd_rect){ dial.width + GAP, 0, card.width, card.height });
	struct lcd_shape_style arc = smooth(TRACK, 5, LCD_SHAPE_ROUND_ENDS);

	lcd_paint_arc(&dial, centre, GAUGE_RADIUS, -135, 135, &arc, NULL);
	arc.color = color;
	lcd_paint_arc(&dial, centre, GAUGE_RADIUS, -135, -135 + 270 * share, &arc, NULL);
	print(&dial, dashboard->small, LCD_ALIGN_CENTER, 28, color, "%.0f%%", 100 * share);
	print(&words, dashboard->small, LCD_ALIGN_LEFT, 12, color, "%s", name);
	print(&words, dashboard->small, LCD_ALIGN_LEFT, 26, BRIGHT, "%s",
	      in_units(usage.used).text);
	print(&words, dashboard->small, LCD_ALIGN_LEFT, 40, MUTED, "/ %s",
	      in_units(usage.total).text);
}

static void draw_network(const struct dashboard *dashboard, const struct readings *readings,
                         struct lcd_canvas card)
{
	struct lcd_canvas graph = below(&card, 17);
	double full = 1000;

	for (int i = 0; i < HISTORY; i++) {
		if (readings->received.values[i] > full)
			full = readings->received.values[i];
		if (readings->sent.values[i] > full)
			full = readings->sent.values[i];
	}
	print(&card, dashboard->small, LCD_ALIGN_LEFT, 10, GREEN, "Received %s/s",
	      in_units(newest(&readings->received)).text);
	print(&card, dashboard->small, LCD_ALIGN_RIGHT, 10, PINK, "Sent %s/s",
	      in_units(newest(&readings->sent)).text);
	draw_graph(&graph, &readings->sent, full, smooth(PINK, 2, 0));
	draw_graph(&graph, &readings->received, full, smooth(GREEN, 2, LCD_SHAPE_FILL));
}

void dashboard_draw(const struct dashboard *dashboard, const struct readings *readings,
                    struct lcd_canvas *canvas)
{
	int width = canvas->width - 2 * GAP;
	int graphs_height = canvas->height - HEADER_HEIGHT - GAUGE_HEIGHT - 3 * GAP;
	struct lcd_rect cpu = { GAP, HEADER_HEIGHT, width, graphs_height * 5 / 8 };
	struct lcd_rect memory = { GAP, cpu.y + cpu.height + GAP, (width - GAP) / 2, GAUGE_HEIGHT };
	struct lcd_rect disk = { GAP + width - memory.width, memory.y, memory.width, GAUGE_HEIGHT };
	struct lcd_rect network = { GAP, disk.y + disk.height + GAP, width,
		                    graphs_height - cpu.height };

	lcd_fill(canvas, BACKDROP);
	draw_header(dashboard, canvas);
	draw_cpu(dashboard, readings, draw_card(canvas, cpu));
	draw_gauge(dashboard, "Memory", readings->memory, VIOLET, draw_card(canvas, memory));
	draw_gauge(dashboard, "Disk", readings->disk, AMBER, draw_card(canvas, disk));
	draw_network(dashboard, readings, draw_card(canvas, network));
}
