#include "mapping.h"

#include "rect.h"

int mapping_check(const struct touch_mapping *mapping, struct touch_screen screen,
                  struct error *error)
{
	const struct wire_rect *shown = &mapping->shown;
	const struct wire_rect *source = &mapping->source;

	if (!rect_is_inside(*shown, screen.width, screen.height))
		return error_set(error, -EINVAL,
		                 "the picture's box %d,%d,%d,%d is not within the %dx%d panel",
		                 shown->x, shown->y, shown->width, shown->height, screen.width,
		                 screen.height);
	if (mapping->source_width <= 0 || mapping->source_height <= 0 ||
	    !rect_is_inside(*source, mapping->source_width, mapping->source_height))
		return error_set(error, -EINVAL,
		                 "the source's box %d,%d,%d,%d is not within its %dx%d screen",
		                 source->x, source->y, source->width, source->height,
		                 mapping->source_width, mapping->source_height);
	return 0;
}

struct touch_mapping mapping_identity(struct touch_screen screen)
{
	struct wire_rect whole = { 0, 0, screen.width, screen.height };

	return (struct touch_mapping){ .shown = whole,
		                       .source = whole,
		                       .source_width = screen.width,
		                       .source_height = screen.height };
}

bool mapping_covers(const struct touch_mapping *mapping, struct touch_position at)
{
	const struct wire_rect *shown = &mapping->shown;

	return at.x >= shown->x && at.x < shown->x + shown->width && at.y >= shown->y &&
	       at.y < shown->y + shown->height;
}

/* How far through a span the middle of a pixel lies, from 0 to 1. */
static double share_of(int pixel, int start, int length)
{
	return (CLAMP(pixel - start, 0, length - 1) + 0.5) / length;
}

struct touch_position mapping_apply(const struct touch_mapping *mapping, struct touch_screen axes,
                                    struct touch_position at)
{
	const struct wire_rect *shown = &mapping->shown;
	const struct wire_rect *source = &mapping->source;
	double x = source->x + share_of(at.x, shown->x, shown->width) * source->width;
	double y = source->y + share_of(at.y, shown->y, shown->height) * source->height;

	return (struct touch_position){ (int)(x / mapping->source_width * axes.width),
		                        (int)(y / mapping->source_height * axes.height) };
}
