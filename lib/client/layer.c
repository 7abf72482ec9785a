/* Layers, between liblcd's form and the wire's. */
#include <string.h>

#include "call.h"
#include "draw/options.h"
#include "last_error.h"

_Static_assert(LCD_LAYER_HIDDEN == WIRE_LAYER_HIDDEN &&
                       LCD_LAYER_COLOR_KEY == WIRE_LAYER_COLOR_KEY &&
                       LCD_LAYER_TOUCH == WIRE_LAYER_TOUCH &&
                       LCD_LAYER_DISMISS == WIRE_LAYER_DISMISS &&
                       LCD_LAYER_NOTICE == WIRE_LAYER_NOTICE,
               "flags pass to the wire unchanged");
_Static_assert(LCD_LAYER_NAME_MAX == PROTOCOL_NAME_SIZE - 1, "a name fits the wire");

#define FIRST_SIZE SIZE_THROUGH(struct lcd_layer, reserved)

int layer_to_wire(const struct lcd_layer *given, bool with_name, struct wire_layer *wire)
{
	struct lcd_layer layer;
	const char *name;
	int r = options_copy(&layer, sizeof(layer), given, FIRST_SIZE, "lcd_layer");

	if (r < 0)
		return r;
	if (layer.reserved[0] || layer.reserved[1] || layer.reserved[2])
		return error_set(last_error(), -ENOTSUP,
		                 "this lcd_layer sets members that need a newer liblcd");
	name = with_name && layer.name ? layer.name : "";
	if (strlen(name) > LCD_LAYER_NAME_MAX)
		return error_set(last_error(), -ENAMETOOLONG,
		                 "a layer's name has %d characters at most: %s", LCD_LAYER_NAME_MAX,
		                 name);
	*wire = (struct wire_layer){
		.box = rect_to_wire(layer.box),
		.z = layer.z,
		.transparency = layer.transparency,
		.lifetime_ms = layer.lifetime_ms,
		.flags = layer.flags,
		.color_key = layer.color_key,
	};
	memcpy(wire->name, name, strlen(name));
	return 0;
}

static int call_on_layer(struct lcd *lcd, enum request_type type, const struct wire_layer *body)
{
	int r;

	if (lcd->target == TARGET_SCREEN)
		return error_set(last_error(), -ENOENT,
		                 "this handle draws on the screen itself, and has no layer");
	r = call_daemon(lcd, type, body, body ? sizeof(*body) : 0);
	if (r == 0 && lcd->received.body_size >= sizeof(struct wire_layer))
		call_note_layer(lcd, &lcd->received.reply.body.layer);
	return r;
}

int lcd_get_layer(struct lcd *lcd, struct lcd_layer *layer)
{
	const struct wire_layer *wire = &lcd->layer;
	size_t size = layer->size;
	int r;

	if (size < FIRST_SIZE)
		return error_set(last_error(), -EINVAL,
		                 "set lcd_layer.size to sizeof(struct lcd_layer), not %zu", size);
	r = call_on_layer(lcd, REQUEST_GET_LAYER, NULL);
	if (r < 0)
		return r;
	*layer = (struct lcd_layer){
		.size = size,
		.name = *wire->name ? wire->name : NULL,
		.box = { wire->box.x, wire->box.y, wire->box.width, wire->box.height },
		.z = wire->z,
		.transparency = wire->transparency,
		.lifetime_ms = wire->lifetime_ms,
		.flags = wire->flags,
		.color_key = (uint16_t)wire->color_key,
	};
	return 0;
}

int lcd_set_layer(struct lcd *lcd, const struct lcd_layer *layer)
{
	struct wire_layer wire;
	int r = layer_to_wire(layer, false, &wire);

	if (r == 0)
		r = call_on_layer(lcd, REQUEST_SET_LAYER, &wire);
	if (r == 0)
		mapping_acknowledge(&lcd->mapping);
	return r;
}

int lcd_remove_layer(struct lcd *lcd)
{
	return call_on_layer(lcd, REQUEST_REMOVE_LAYER, NULL);
}
