#include "requests.h"

#include "describe.h"
#include "hello.h"
#include "input.h"
#include "layers.h"
#include "lighting.h"
#include "simulate.h"
#include "touch_mapping.h"

static int serve_present(struct call *call)
{
	struct server *server = call->server;
	const struct canvas *canvas = canvas_of_client(server, call->client);

	if (canvas->surface != call->surface)
		return error_set(&call->error, -ESTALE,
		                 "this canvas has been replaced; say hello again for the new one");
	shared_canvas_prune(&server->shared);
	screen_present(&server->screen, canvas, call->body->rects, call->count);
	server->presents++;
	layers_note_present(server, call->layer);
	return 0;
}

static int serve_sync(struct call *call)
{
	return call_defer(call, task_create(sizeof(struct task), JOB_WAIT, NULL));
}

static int serve_rotate(struct call *call)
{
	struct server *server = call->server;
	struct output_state state = screen_get_state(&server->screen);
	int degrees = call->body->value;

	if (degrees < 0 || degrees > 270 || degrees % 90)
		return error_set(&call->error, -EINVAL,
		                 "a rotation is 0, 90, 180 or 270 degrees, not %d", degrees);
	if (degrees != state.rotation) {
		state.rotation = degrees;
		screen_set_state(&server->screen, state);
		input_follow_screen(server);
		reply_event_to_all(server, &(struct wire_event){ .type = WIRE_EVENT_GEOMETRY });
	}
	return serve_sync(call);
}

#define ONE(type) .item_size = sizeof(type), .least_items = 1, .most_items = 1
#define UP_TO(most, type) .item_size = sizeof(type), .most_items = (most)
#define NOTHING .item_size = 1
/* Later clients may send more. */
#define BYTES_FROM(least) .item_size = 1, .least_items = (least), .most_items = SIZE_MAX

static const struct request_kind {
	request_handler *serve;
	size_t item_size, least_items, most_items;
	bool uses_canvas; /* its coordinates mean nothing once the canvas has another size */
	bool uses_layer;
	bool reports;
} kinds[] = {
	[REQUEST_HELLO] = { .serve = serve_hello, BYTES_FROM(HELLO_LEAST_SIZE) },
	[REQUEST_PRESENT] = { .serve = serve_present,
	                      UP_TO(PROTOCOL_MAX_RECTS, struct wire_rect),
	                      .uses_canvas = true },
	[REQUEST_SYNC] = { .serve = serve_sync, NOTHING },
	[REQUEST_READ_PIXELS] = { .serve = serve_read_pixels,
	                          ONE(struct wire_rect),
	                          .uses_canvas = true },
	[REQUEST_COPY_PICTURE] = { .serve = serve_copy_picture,
	                           ONE(struct wire_rect),
	                           .uses_canvas = true },
	[REQUEST_INFO] = { .serve = serve_info, NOTHING, .reports = true },
	[REQUEST_STATS] = { .serve = serve_stats, NOTHING, .reports = true },
	[REQUEST_READ_ID] = { .serve = serve_read_id, NOTHING, .reports = true },
	[REQUEST_ROTATE] = { .serve = serve_rotate, ONE(int32_t) },
	[REQUEST_POWER] = { .serve = serve_power, ONE(int32_t) },
	[REQUEST_BACKLIGHT] = { .serve = serve_backlight, ONE(int32_t) },
	[REQUEST_DIAGNOSE] = { .serve = serve_diagnose, ONE(int32_t), .reports = true },
	[REQUEST_CALIBRATE] = { .serve = serve_calibrate,
	                        UP_TO(PROTOCOL_MAX_SAMPLES, struct wire_sample),
	                        .uses_canvas = true,
	                        .reports = true },
	[REQUEST_GET_LAYER] = { .serve = serve_get_layer, NOTHING, .uses_layer = true },
	[REQUEST_SET_LAYER] = { .serve = serve_set_layer,
	                        ONE(struct wire_layer),
	                        .uses_layer = true },
	[REQUEST_REMOVE_LAYER] = { .serve = serve_remove_layer, NOTHING, .uses_layer = true },
	[REQUEST_LIST_LAYERS] = { .serve = serve_list_layers, NOTHING, .reports = true },
	[REQUEST_MAP_TOUCH] = { .serve = serve_map_touch,
	                        ONE(struct wire_mapping),
	                        .uses_canvas = true },
	[REQUEST_SIMULATE_TOUCH] = { .serve = serve_simulate_touch, ONE(struct wire_event) },
	[REQUEST_SIMULATE_BUTTON] = { .serve = serve_simulate_button,
	                              ONE(struct wire_button_event) },
};

static int check_envelope(const struct client *client, const struct request *request, size_t size,
                          struct error *error)
{
	if (size > sizeof(*request))
		return error_set(
			error, -EMSGSIZE,
			"a message of %zu bytes is beyond the limit of %zu, which holds %d rectangles",
			size, sizeof(*request), PROTOCOL_MAX_RECTS);
	if (size < REQUEST_HEADER_SIZE)
		return error_set(error, -EBADMSG,
		                 "a message of %zu bytes is shorter than its header", size);
	if (request->type != REQUEST_HELLO && !client->greeted)
		return error_set(error, -EBADMSG,
		                 "this is tftd's socket, and a connection must start with a hello");
	if (client->greeted && client->role == ROLE_LISTEN)
		return error_set(error, -EBADMSG,
		                 "a connection that listens for events takes no requests");
	if (request->type >= ARRAY_SIZE(kinds) || !kinds[request->type].serve)
		return error_set(
			error, -ENOSYS,
			"this tftd has no request %u; upgrade it, or restart it after an upgrade",
			request->type);
	return 0;
}

static int check_target(struct call *call, const struct request_kind *kind, uint32_t serial)
{
	const struct surface *surface = call->surface;

	if (!surface && (kind->uses_canvas || kind->uses_layer))
		return error_set(&call->error, -ENOENT, "the layer has been removed");
	if (kind->uses_layer && !call->layer)
		return error_set(&call->error, -ENOENT,
		                 "this connection is to the screen itself, and has no layer");
	if (kind->uses_canvas && serial != surface->serial)
		return error_set(&call->error, -ESTALE, "the %s and is now %dx%d; try again",
		                 call->layer ? "layer has been resized" : "screen has been rotated",
		                 surface->width, surface->height);
	return 0;
}

static int dispatch(struct call *call, const struct request *request, size_t size)
{
	const struct request_kind *kind;
	int r = check_envelope(call->client, request, size, &call->error);

	if (r < 0)
		return r;
	kind = &kinds[request->type];
	size -= REQUEST_HEADER_SIZE;
	call->count = size / kind->item_size;
	if (size % kind->item_size || call->count < kind->least_items ||
	    call->count > kind->most_items)
		return error_set(&call->error, -EBADMSG,
		                 "request %u cannot have a body of %zu bytes", request->type, size);
	r = check_target(call, kind, request->canvas_serial);
	if (r < 0)
		return r;
	if (kind->reports) {
		call->answer.report = calloc(1, sizeof(struct report));
		if (!call->answer.report)
			return error_no_memory(&call->error);
	}
	return kind->serve(call);
}

void request_serve(struct server *server, struct client *client, const struct request *request,
                   size_t size)
{
	struct call call = {
		.server = server, .client = client, .body = &request->body, .answer.fd = -1
	};
	int status;

	call.layer = layer_of_client(server, client);
	if (call.layer)
		call.surface = &call.layer->surface;
	else if (!(client->flags & HELLO_LAYER))
		call.surface = &server->screen.base;

	status = dispatch(&call, request, size);
	if (status == -EBADMSG || status == -EMSGSIZE || status == -EPROTONOSUPPORT)
		client_complain(client, call.error.message);
	if (!client->task)
		reply_answer(server, client, status, &call.answer, &call.error);
}
