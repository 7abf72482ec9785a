/* Each operation as calls to liblcd. */
#include "canvas.h"
#include "lcd.h"
#include "operation.h"
#include "transaction.h"

static struct lcd_rect area_or_screen(const struct draw_transaction *transaction,
                                      const struct operation *operation)
{
	if (operation->has_area)
		return operation->area;
	return canvas_bounds(&transaction->canvas);
}

int perform_fill(struct draw_transaction *transaction, const struct operation *operation,
                 struct lcd_rect *drawn)
{
	*drawn = lcd_fill_rect(&transaction->canvas, area_or_screen(transaction, operation),
	                       operation->shape.color);
	return 0;
}

int perform_pixel(struct draw_transaction *transaction, const struct operation *operation,
                  struct lcd_rect *drawn)
{
	struct lcd_point at = operation->points[0];

	*drawn = lcd_draw_pixel(&transaction->canvas, at.x, at.y, operation->shape.color);
	return 0;
}

int perform_line(struct draw_transaction *transaction, const struct operation *operation,
                 struct lcd_rect *drawn)
{
	return lcd_paint_line(&transaction->canvas, operation->points[0], operation->points[1],
	                      &operation->shape, drawn);
}

int perform_rect(struct draw_transaction *transaction, const struct operation *operation,
                 struct lcd_rect *drawn)
{
	return lcd_paint_rect(&transaction->canvas, operation->area, operation->radius,
	                      &operation->shape, drawn);
}

int perform_circle(struct draw_transaction *transaction, const struct operation *operation,
                   struct lcd_rect *drawn)
{
	return lcd_paint_circle(&transaction->canvas, operation->points[0], operation->radius,
	                        &operation->shape, drawn);
}

int perform_triangle(struct draw_transaction *transaction, const struct operation *operation,
                     struct lcd_rect *drawn)
{
	return lcd_paint_triangle(&transaction->canvas, operation->points, &operation->shape,
	                          drawn);
}

int perform_arc(struct draw_transaction *transaction, const struct operation *operation,
                struct lcd_rect *drawn)
{
	return lcd_paint_arc(&transaction->canvas, operation->points[0], operation->radius,
	                     operation->from, operation->to, &operation->shape, drawn);
}

int perform_graph(struct draw_transaction *transaction, const struct operation *operation,
                  struct lcd_rect *drawn)
{
	return lcd_paint_graph(&transaction->canvas, operation->area, operation->values,
	                       operation->value_count, operation->from, operation->to,
	                       &operation->shape, drawn);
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
	                    by.y, operation->shape.color);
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
