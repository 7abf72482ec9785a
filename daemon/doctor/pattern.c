#include <string.h>

#include "diag.h"

/* Alternates noise with the hardest cases: all lines, or every other line, changing at once. */
static void fill(struct pattern *pattern, uint32_t seed)
{
	static const uint16_t extremes[] = { 0x0000, 0x00FF, 0xAAAA, 0xAA55 };
	const int run = 4;

	diag_fill_with_noise(pattern->sent, pattern->count, seed);
	for (int i = 0; i < pattern->count; i++) {
		uint16_t extreme = extremes[i / (2 * run) % ARRAY_SIZE(extremes)];

		if (i / run % 2)
			pattern->sent[i] = i % 2 ? ~extreme : extreme;
	}
}

void pattern_write(struct pattern *pattern, struct diag *diag, enum corner corner)
{
	struct panel *panel = diag->panel;
	struct panel_screen screen = panel_get_screen(panel);
	int width = MIN(PATTERN_SIDE, screen.width);
	int height = MIN(PATTERN_SIDE, screen.height);
	int x = corner == CORNER_LAST ? screen.width - width : 0;
	int y = corner == CORNER_LAST ? screen.height - height : 0;

	pattern->window = (struct window){ x, x + width - 1, y, y + height - 1 };
	pattern->count = width * height;
	fill(pattern, ++diag->patterns);
	panel_diag_forget_window(panel);
	panel_write(panel,
	            (struct burst){ .window = pattern->window, .pixel_count = pattern->count },
	            pattern->sent, width);
	panel_flush(panel, NULL);
}

int pattern_read(struct pattern *pattern, struct diag *diag)
{
	int wrong = 0;

	memset(pattern->received, 0, sizeof(pattern->received));
	panel_diag_forget_window(diag->panel);
	if (panel_read(diag->panel, pattern->window, pattern->received, NULL) < 0)
		return pattern->count;
	for (int i = 0; i < pattern->count; i++)
		wrong += pattern->received[i] != pattern->sent[i];
	return wrong;
}
