/* Each operation as calls to liblcd. */
#include "lcd.h"
#include "operation.h"
#include "transaction.h"

static struct lcd_rect area_or_screen(const struct draw_transaction *transaction,
                                      const struct operation *operation)
{
	if (operation->has_area)
		return operation->area;
	return (struct lcd_rect){ 0, 0, transaction->canvas.width, transaction->canvas.height };
}

int perform_fill(struct draw_transaction *transaction, const struct operation *operation,
                 struct lcd_rect *drawn)
{
	*drawn = lcd_fill_rect(&transaction->canvas, area_or_screen(transaction, operation),
	                       operation->color);
	return 0;
}

int perform_pixel(struct draw_transaction *transaction, const struct operation *operation,
                  struct lcd_rect *drawn)
{
	struct lcd_point at = operation->points[0];

	*drawn = lcd_draw_pixel(&transaction->canvas, at.x, at.y, operation->color);
	return 0;
}

int perform_line(struct draw_transaction *transaction, const struct operation *operation,
                 struct lcd_rect *drawn)
{
	const struct lcd_point *ends = operation->points;

	*drawn = lcd_draw_line(&transaction->canvas, ends[0].x, ends[0].y, ends[1].x, ends[1].y,
	                       operation->line_width, operation->color);
	return 0;
}

int perform_rect(struct draw_transaction *transaction, const struct operation *operation,
                 struct lcd_rect *drawn)
{
	if (operation->filled)
		*drawn = lcd_fill_rounded_rect(&transaction->canvas, operation->area,
		                               operation->radius, operation->color);
	else
		*drawn = lcd_draw_rounded_rect(&transaction->canvas, operation->area,
		                               operation->radius, operation->line_width,
		                               operation->color);
	return 0;
}

int perform_circle(struct draw_transaction *transaction, const struct operation *operation,
                   struct lcd_rect *drawn)
{
	struct lcd_point centre = operation->points[0];

	if (operation->filled)
		*drawn = lcd_fill_circle(&transaction->canvas, centre.x, centre.y,
		                         operation->radius, operation->color);
	else
		*drawn =
			lcd_draw_circle(&transaction->canvas, centre.x, centre.y, operation->radius,
		                        operation->line_width, operation->color);
	return 0;
}

int perform_triangle(struct draw_transaction *transaction, const struct operation *operation,
                     struct lcd_rect *drawn)
{
	if (operation->filled)
		*drawn = lcd_fill_triangle(&transaction->canvas, operation->points,
		                           operation->color);
	else
		*drawn = lcd_draw_triangle(&transaction->canvas, operation->points,
		                           operation->line_width, operation->color);
	return 0;
}

int perform_blit(struct draw_transaction *transaction, const struct operation *operation,
                 struct lcd_rect *drawn)
{
	struct lcd_point to = operation->points[0];

	*drawn = lcd_blit(&transaction->canvas, to.x, to.y, &transaction->canvas, operation->area);
	return 0;
}

int perform_scroll(struct draw_transaction *transaction, const struct operation *operation,
                   struct lcd_rect *drawn)
{
	struct lcd_point by = operation->points[0];

	*drawn = lcd_scroll(&transaction->canvas, area_or_screen(transaction, operation), by.x,
	                    by.y, operation->color);
	return 0;
}

int perform_text(struct draw_transaction *transaction, const struct operation *operation,
                 struct lcd_rect *drawn)
{
	struct lcd_text_style style = operation->style;
	struct lcd_point at = operation->points[0];
	int r = transaction_get_font(transaction, operation->font_name, operation->font_size,
	                             &style.font);

	if (r < 0)
		return r;
	style.missing = &transaction->missing;
	if (!transaction->missing)
		transaction->lacking = operation;
	if (operation->has_area)
		return lcd_draw_text_box(&transaction->canvas, operation->area, operation->subject,
		                         &style, drawn);

	if (!operation->has_point && style.align != LCD_ALIGN_LEFT)
		at.x = transaction->canvas.width / (style.align == LCD_ALIGN_CENTER ? 2 : 1);
	return lcd_draw_text(&transaction->canvas, at.x, at.y, operation->subject, &style, drawn);
}

int perform_image(struct draw_transaction *transaction, const struct operation *operation,
                  struct lcd_rect *drawn)
{
	struct lcd_rect area = area_or_screen(transaction, operation);

	if (operation->picture)
		return lcd_draw_image(&transaction->canvas, area, operation->picture,
		                      operation->picture_size, &operation->image, drawn);
	return lcd_draw_image_file(&transaction->canvas, area, operation->subject,
	                           &operation->image, drawn);
}
