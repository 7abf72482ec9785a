/* Making and ending a handle. */
#include <string.h>

#include "call.h"
#include "last_error.h"
#include "number.h"

int lcd_open_layer(const char *socket_path, const struct lcd_layer *layer, struct lcd **lcd)
{
	struct lcd *opened = malloc(sizeof(*opened));
	int r = 0;

	*lcd = NULL;
	if (!opened)
		return error_no_memory(last_error());
	if (!socket_path)
		socket_path = secure_getenv("TFTD_SOCKET");
	*opened = (struct lcd){
		.socket_path = strdup(socket_path && *socket_path ? socket_path : PROTOCOL_SOCKET),
		.fd = -1,
		.pid = getpid(),
		.target = layer ? TARGET_LAYER : TARGET_SCREEN,
		.received.fd = -1,
		.hello_flags = HELLO_OWN_CANVAS | (layer ? HELLO_LAYER : 0),
		.layer_noted_ms = monotonic_ms(),
		.events = { .poll_fd = -1, .socket_fd = -1, .retry_fd = -1 },
	};

	if (!opened->socket_path)
		r = error_no_memory(last_error());
	if (r == 0 && layer)
		r = layer_to_wire(layer, true, &opened->layer);
	if (r == 0)
		r = call_connect(opened);
	if (r < 0) {
		lcd_close(opened);
		return r;
	}
	*lcd = opened;
	return 0;
}

int lcd_open(const char *socket_path, struct lcd **lcd)
{
	const char *given = secure_getenv("TFTD_LAYER");
	struct lcd_layer layer = { .size = sizeof(layer) };
	int box[4];

	*lcd = NULL;
	if (!given || !*given)
		return lcd_open_layer(socket_path, NULL, lcd);
	if (!strchr(given, ','))
		layer.name = given;
	else if (number_parse_list(given, ",", box, ARRAY_SIZE(box)) == 0)
		layer.box = (struct lcd_rect){ box[0], box[1], box[2], box[3] };
	else
		return error_set(last_error(), -EINVAL,
		                 "a layer is given by its name or as X,Y,W,H, not as \"%s\"",
		                 given);
	return lcd_open_layer(socket_path, &layer, lcd);
}

void lcd_close(struct lcd *lcd)
{
	if (!lcd)
		return;
	events_finish(lcd);
	mapping_finish(&lcd->mapping);
	call_hang_up(lcd);
	received_release(&lcd->received);
	free(lcd->fields);
	free(lcd->field_text);
	free(lcd->socket_path);
	free(lcd);
}
