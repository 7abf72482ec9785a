#include "fit.h"

#include "macros.h"

static struct lcd_rect centre_in(struct lcd_rect frame, int64_t width, int64_t height)
{
	struct lcd_point size = { (int)CLAMP(width, 1, frame.width),
		                  (int)CLAMP(height, 1, frame.height) };

	return (struct lcd_rect){ frame.x + (frame.width - size.x) / 2,
		                  frame.y + (frame.height - size.y) / 2, size.x, size.y };
}

/* The largest rectangle of those proportions in the middle of the frame. */
static struct lcd_rect largest_in(struct lcd_rect frame, int64_t width, int64_t height)
{
	return centre_in(frame, (frame.height * width + height / 2) / height,
	                 (frame.width * height + width / 2) / width);
}

struct fitting fit_picture(struct lcd_rect source, struct lcd_point shape, struct lcd_point screen,
                           enum lcd_fit fit)
{
	struct fitting fitting = { .source = source, .target = { 0, 0, screen.x, screen.y } };

	switch (fit) {
	case LCD_FIT_CONTAIN:
		fitting.target = largest_in(fitting.target, shape.x, shape.y);
		break;
	case LCD_FIT_COVER:
		/* These are the screen's proportions, counted in the source's pixels. */
		fitting.source = largest_in(source, (int64_t)screen.x * source.width * shape.y,
		                            (int64_t)screen.y * source.height * shape.x);
		break;
	case LCD_FIT_NONE:
		fitting.source = centre_in(source, screen.x, screen.y);
		fitting.target = centre_in(fitting.target, source.width, source.height);
		break;
	case LCD_FIT_STRETCH:
		break;
	}
	return fitting;
}
