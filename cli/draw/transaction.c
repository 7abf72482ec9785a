#include "transaction.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "canvas.h"
#include "error.h"
#include "file.h"
#include "macros.h"
#include "operation.h"
#include "protocol.h"

/* A pipe can be read only once, and a batch may have to be drawn twice. */
static int hold_piped_picture(struct operation *operation, struct error *error)
{
	struct stat file;

	if (operation->perform != perform_image || operation->picture ||
	    stat(operation->subject, &file) < 0 || !S_ISFIFO(file.st_mode))
		return 0;
	return file_read(operation->subject, PIPED_PICTURE_MAX, &operation->picture,
	                 &operation->picture_size, error);
}

static int perform_all(const struct cli *cli, struct draw_transaction *transaction,
                       struct operation *operations, size_t count, struct lcd_rect *damage)
{
	for (size_t i = 0; i < count; i++) {
		struct operation *operation = &operations[i];
		struct error error;

		if (hold_piped_picture(operation, &error) < 0)
			return cli_fail(cli, "line %d: %s", operation->line, error.message);
		if (operation->perform(transaction, operation, &damage[i]) == 0)
			continue;
		if (operation->picture)
			return cli_fail(cli, "line %d: %s: %s", operation->line, operation->subject,
			                lcd_last_error());
		if (operation->line)
			return cli_fail(cli, "line %d: %s", operation->line, lcd_last_error());
		return cli_fail_lcd(cli);
	}
	return EXIT_SUCCESS;
}

static struct lcd_canvas copy_canvas(const struct lcd_canvas *canvas, uint16_t *pixels)
{
	struct lcd_canvas copy = { .pixels = pixels,
		                   .width = canvas->width,
		                   .height = canvas->height,
		                   .stride = canvas->width };

	lcd_blit(&copy, 0, 0, canvas, canvas_bounds(&copy));
	return copy;
}

static bool differ_in(const struct lcd_canvas *one, const struct lcd_canvas *other,
                      const struct lcd_rect *areas, size_t count)
{
	for (const struct lcd_rect *area = areas; area < areas + count; area++)
		for (ptrdiff_t y = area->y; y < area->y + area->height; y++)
			if (memcmp(one->pixels + y * one->stride + area->x,
			           other->pixels + y * other->stride + area->x,
			           area->width * sizeof(uint16_t)) != 0)
				return true;
	return false;
}

/* One operation draws all or nothing by itself. Several are tried on a copy of the canvas. */
static int draw(const struct cli *cli, struct draw_transaction *transaction,
                struct operation *operations, size_t count, struct lcd_rect *damage)
{
	struct lcd_canvas *canvas = lcd_get_canvas(cli->lcd);
	size_t size = (size_t)canvas->width * canvas->height;
	AUTO_FREE uint16_t *pixels = NULL;
	struct lcd_canvas before;
	struct lcd_canvas after;

	transaction->canvas = *canvas;
	if (count <= 1)
		return perform_all(cli, transaction, operations, count, damage);

	pixels = reallocarray(NULL, 2 * size, sizeof(*pixels));
	if (!pixels)
		return cli_fail(cli, "out of memory");
	before = copy_canvas(canvas, pixels);
	transaction->canvas = after = copy_canvas(&before, pixels + size);
	if (perform_all(cli, transaction, operations, count, damage) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	transaction->canvas = *canvas;

	/* If another client drew in the damage meanwhile, copying it back would undo that. */
	if (differ_in(canvas, &before, damage, count))
		return perform_all(cli, transaction, operations, count, damage);
	for (size_t i = 0; i < count; i++)
		lcd_blit(canvas, damage[i].x, damage[i].y, &after, damage[i]);
	return EXIT_SUCCESS;
}

/* A frame must fit one request, so the rectangles beyond its limit are merged into one. */
static int present(struct lcd *lcd, struct lcd_rect *damage, size_t count)
{
	for (; count > PROTOCOL_MAX_RECTS; count--)
		damage[count - 2] = lcd_unite_rects(damage[count - 2], damage[count - 1]);
	return lcd_present(lcd, damage, count);
}

int transaction_run(struct cli *cli, struct draw_transaction *transaction,
                    struct operation *operations, size_t count)
{
	AUTO_FREE struct lcd_rect *damage = calloc(count + 1, sizeof(*damage));
	int r;

	if (!damage)
		return cli_fail(cli, "out of memory");
	if (cli_connect(cli) != EXIT_SUCCESS)
		return EXIT_FAILURE;
	transaction->missing = 0;

	for (size_t i = 0; i < count; i++)
		if (operations[i].perform == perform_testcard)
			transaction->is_round = canvas_is_round(cli->lcd);

	/* A large photo takes long enough for the screen to be rotated meanwhile. */
	do {
		if (draw(cli, transaction, operations, count, damage) != EXIT_SUCCESS)
			return EXIT_FAILURE;
		if (!transaction->has_warned_of_unseen)
			transaction->has_warned_of_unseen = warn_of_unseen(
				cli, &transaction->canvas, operations, damage, count);
		r = present(cli->lcd, damage, count);
	} while (r == -ESTALE);
	if (transaction->missing && !transaction->has_warned_of_missing) {
		warn_of_missing(cli, transaction->lacking->line, transaction->lacking->font_name,
		                transaction->missing);
		transaction->has_warned_of_missing = true;
	}
	return r < 0 ? cli_fail_lcd(cli) : EXIT_SUCCESS;
}

int wait_for_panel(struct cli *cli)
{
	return lcd_sync(cli->lcd) < 0 ? cli_fail_lcd(cli) : EXIT_SUCCESS;
}
