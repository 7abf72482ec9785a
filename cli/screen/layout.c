#include "layout.h"

#include "scale/fit.h"
#include "scale/resample.h"

bool layout_update(struct layout *layout, const struct lcd_canvas *frame,
                   const struct lcd_canvas *canvas)
{
	struct gud_size mode = { frame->width, frame->height };
	struct gud_size room = { canvas->width, canvas->height };
	struct lcd_point source = { mode.width, mode.height };
	struct lcd_rect box;

	if (gud_same_size(mode, layout->mode) && gud_same_size(room, layout->canvas))
		return false;
	box = fit_picture((struct lcd_rect){ 0, 0, mode.width, mode.height }, source,
	                  (struct lcd_point){ room.width, room.height }, LCD_FIT_CONTAIN)
	              .target;
	resampler_destroy(layout->resampler);
	*layout = (struct layout){ .mode = mode, .canvas = room, .box = box };

	/* Without memory for a resampler, the picture is cropped. */
	if (box.width != mode.width || box.height != mode.height)
		layout->resampler = resampler_create(
			source, (struct lcd_point){ box.width, box.height }, RESAMPLE_SHARP);
	return true;
}

struct lcd_rect layout_draw(const struct layout *layout, const struct lcd_canvas *frame,
                            struct lcd_rect area, struct lcd_canvas *canvas)
{
	struct lcd_canvas box = canvas_part(canvas, layout->box);
	struct lcd_rect drawn = layout->resampler
	                                ? resample_canvas(layout->resampler, frame, area, &box)
	                                : lcd_blit(&box, area.x, area.y, frame, area);

	drawn.x += layout->box.x;
	drawn.y += layout->box.y;
	return drawn;
}
