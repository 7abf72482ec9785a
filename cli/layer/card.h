/* The look of a notice: a rounded card with an icon, a title and wrapped text. */
#pragma once

#include <stdbool.h>

#include "lcd.h"

/* The colour of what lies outside the card's corners, and of nothing else in it. */
#define CARD_COLOR_KEY 0xF81F

struct notice {
	const char *text;
	const char *title, *icon; /* NULL for none */
	bool has_color;
	uint16_t color;
};

struct card {
	struct lcd_canvas canvas;
	bool is_cut;      /* the text does not fit the screen, even in the smallest letters */
	uint32_t missing; /* a character that the font lacks, or 0 */
};

/* Draws a card for a screen of that many pixels. Fails as liblcd does, or with -ENOMEM. */
int card_init(struct card *card, const struct notice *notice, int screen_width, int screen_height,
              bool round);
void card_finish(struct card *card);
