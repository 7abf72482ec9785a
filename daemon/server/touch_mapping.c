#include "touch_mapping.h"

#include "rect.h"

/* Narrows a span of the source as the span that shows it was narrowed by the screen's edges. */
static void crop_span(int32_t *start, int32_t *length, int cut_before, int kept, int shown)
{
	int64_t first = (int64_t)*length * cut_before / shown;
	int64_t end = DIV_ROUND_UP((int64_t)*length * (cut_before + kept), shown);

	*start += (int32_t)first;
	*length = (int32_t)(end - first);
}

/* Returns false if none of the picture is on the screen. */
static bool place_on_screen(const struct server *server, struct touch_mapping *placed)
{
	const struct wire_mapping *mapping = &server->mapping;
	const struct layer *layer = layer_of_client(server, server->mapper);
	const struct surface *base = &server->screen.base;
	struct wire_rect shown = mapping->shown, seen;

	if (server->mapper->flags & HELLO_LAYER) {
		if (!layer || (layer->record->settings.flags & WIRE_LAYER_HIDDEN))
			return false;
		shown = rect_move(shown, layer->record->settings.box.x,
		                  layer->record->settings.box.y);
	}
	seen = rect_clip(shown, base->width, base->height);
	if (rect_is_empty(seen))
		return false;
	*placed = (struct touch_mapping){ .shown = seen,
		                          .source = mapping->source,
		                          .source_width = mapping->source_width,
		                          .source_height = mapping->source_height };
	crop_span(&placed->source.x, &placed->source.width, seen.x - shown.x, seen.width,
	          shown.width);
	crop_span(&placed->source.y, &placed->source.height, seen.y - shown.y, seen.height,
	          shown.height);
	return true;
}

void touch_mapping_update(struct server *server)
{
	struct touch_mapping placed;
	bool mapped = server->mapper && place_on_screen(server, &placed);

	if (!server->touch || server->stopping)
		return;
	touch_set_mapping(server->touch, mapped ? &placed : NULL, NULL);
	touch_hold_axes(server->touch, server->mapper != NULL);
}

void touch_mapping_forget(struct server *server, const struct client *client)
{
	if (server->mapper != client)
		return;
	server->mapper = NULL;
	touch_mapping_update(server);
}

int serve_map_touch(struct call *call)
{
	const struct wire_mapping *mapping = &call->body->mapping;
	const struct wire_rect *shown = &mapping->shown, *source = &mapping->source;

	if (rect_is_empty(*shown)) {
		touch_mapping_forget(call->server, call->client);
		return 0;
	}
	if (!rect_is_inside(*shown, call->surface->width, call->surface->height))
		return error_set(&call->error, -EINVAL,
		                 "the picture's box %d,%d,%d,%d is not within the canvas of %dx%d",
		                 shown->x, shown->y, shown->width, shown->height,
		                 call->surface->width, call->surface->height);
	if (mapping->source_width <= 0 || mapping->source_height <= 0 ||
	    !rect_is_inside(*source, mapping->source_width, mapping->source_height))
		return error_set(&call->error, -EINVAL,
		                 "the source's box %d,%d,%d,%d is not within its screen of %dx%d",
		                 source->x, source->y, source->width, source->height,
		                 mapping->source_width, mapping->source_height);
	call->server->mapper = call->client;
	call->server->mapping = *mapping;
	touch_mapping_update(call->server);
	return 0;
}
