/* Presenting the canvas, and reading pixels back. */
#include "call.h"
#include "last_error.h"
#include "rect.h"

struct lcd_canvas *lcd_get_canvas(struct lcd *lcd)
{
	call_follow_fork(lcd);
	/* If the fetch fails, so will the next present, which can say why. */
	if (lcd->fd >= 0 && lcd->target != TARGET_REMOVED_LAYER &&
	    mapping_is_outdated(&lcd->mapping))
		call_fetch_canvas(lcd);
	mapping_acknowledge(&lcd->mapping);
	return &lcd->mapping.canvas;
}

static struct wire_rect clip(const struct lcd *lcd, struct lcd_rect rect)
{
	return rect_clip(rect_to_wire(rect), lcd->mapping.width, lcd->mapping.height);
}

/* Presents no more rectangles than one request holds. */
static int present_some(struct lcd *lcd, const struct lcd_rect *damage, size_t count)
{
	struct wire_rect rects[PROTOCOL_MAX_RECTS];

	for (size_t i = 0; i < count; i++)
		rects[i] = clip(lcd, damage[i]);
	return call_daemon(lcd, REQUEST_PRESENT, rects, count * sizeof(rects[0]));
}

int lcd_present(struct lcd *lcd, const struct lcd_rect *damage, size_t count)
{
	struct mapping *mapping = &lcd->mapping;
	struct lcd_rect all = { 0, 0, mapping->width, mapping->height };
	int r = 0;

	if (!damage) {
		damage = &all;
		count = 1;
	}
	for (size_t i = 0; i < count; i++)
		if (damage[i].width < 0 || damage[i].height < 0)
			return error_set(last_error(), -EINVAL,
			                 "rectangle %zu has the negative size %dx%d", i,
			                 damage[i].width, damage[i].height);

	/* Note the damage first: the request may be the one that finds a new daemon. */
	for (size_t i = 0; i < count; i++)
		mapping->presenting = rect_union(mapping->presenting, clip(lcd, damage[i]));
	mapping->presented = rect_union(mapping->presented, mapping->presenting);
	for (size_t done = 0; done < count && r == 0; done += PROTOCOL_MAX_RECTS)
		r = present_some(lcd, damage + done, MIN(count - done, PROTOCOL_MAX_RECTS));
	mapping->presenting = (struct wire_rect){ 0 };
	if (r == -ESTALE)
		mapping_acknowledge(mapping);
	return r;
}

int lcd_sync(struct lcd *lcd)
{
	return call_daemon(lcd, REQUEST_SYNC, NULL, 0);
}

static int fetch_pixels(struct lcd *lcd, enum request_type type, struct lcd_rect area,
                        uint16_t *pixels)
{
	struct wire_rect rect = rect_to_wire(area);
	int r = call_daemon(lcd, type, &rect, sizeof(rect));

	if (r == 0) {
		size_t size = sizeof(uint16_t) * area.width * area.height;

		if (pread(lcd->received.fd, pixels, size, 0) != (ssize_t)size)
			r = error_set(last_error(), -EPROTO, "tftd sent too few pixels");
	}
	received_release(&lcd->received);
	return r;
}

int lcd_read_pixels(struct lcd *lcd, struct lcd_rect area, uint16_t *pixels)
{
	return fetch_pixels(lcd, REQUEST_READ_PIXELS, area, pixels);
}

int lcd_copy_picture(struct lcd *lcd, struct lcd_rect area, uint16_t *pixels)
{
	return fetch_pixels(lcd, REQUEST_COPY_PICTURE, area, pixels);
}
