/* A list of drawing operations that is shown as one frame, or not at all. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "cli.h"
#include "lcd.h"
#include "operation.h"

#define FONT_CACHE_SIZE 256

/* Start from zeros. It can be run many times, and keeps its fonts open meanwhile. */
struct draw_transaction {
	struct lcd_canvas canvas;
	bool is_round; /* it is asked only for a test card */

	/* Opening a font takes far longer than drawing with it. */
	struct cached_font {
		char *name;
		int size;
		struct lcd_font *font;
	} fonts[FONT_CACHE_SIZE];
	size_t font_count;
	unsigned int seed; /* for choosing a font to close */

	/* The first character that a font lacked, and the text that it was in. */
	uint32_t missing;
	const struct operation *lacking;

	/* A frame that is drawn again and again is warned of only once. */
	bool has_warned_of_missing, has_warned_of_unseen;
};

/* As lcd_font_open(), but the transaction owns the font, which lasts until the next call. */
int transaction_get_font(struct draw_transaction *transaction, const char *name, int size,
                         struct lcd_font **font);

/* Connects, performs the operations, and presents them as one frame. Returns an exit status. */
int transaction_run(struct cli *cli, struct draw_transaction *transaction,
                    struct operation *operations, size_t count);

/* Waits until what was presented is on the panel. Returns an exit status. */
int wait_for_panel(struct cli *cli);

void transaction_finish(struct draw_transaction *transaction);

#define AUTO_FINISH_TRANSACTION __attribute__((cleanup(transaction_finish)))
