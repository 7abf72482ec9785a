#include "hello.h"

#include <string.h>

#include "input.h"
#include "layers.h"
#include "simulate.h"
#include "touch_mapping.h"

struct canvas *canvas_of_client(struct server *server, struct client *client)
{
	return client->flags & HELLO_OWN_CANVAS ? &client->canvas : &server->shared.canvas;
}

static int check_greeting(struct call *call)
{
	const struct wire_hello *hello = &call->body->hello;
	const struct client *client = call->client;

	if (hello->magic != PROTOCOL_MAGIC)
		return error_set(&call->error, -EBADMSG,
		                 "this is tftd's socket, and that was not its protocol");
	if (hello->version != PROTOCOL_VERSION)
		return error_set(
			&call->error, -EPROTONOSUPPORT,
			"the client speaks protocol version %u and tftd version %d; upgrade tftd, or restart it after an upgrade",
			hello->version, PROTOCOL_VERSION);
	if (hello->role > ROLE_LISTEN || (client->greeted && hello->role != client->role))
		return error_set(&call->error, -EBADMSG, "this connection cannot take role %u",
		                 hello->role);
	return 0;
}

static int read_options(struct call *call, struct hello_options *options)
{
	*options = (struct hello_options){ 0 };
	memcpy(options, &call->body->hello.options,
	       MIN(call->count - HELLO_LEAST_SIZE, sizeof(*options)));
	if (options->magic != PROTOCOL_OPTIONS_MAGIC)
		*options = (struct hello_options){ 0 };

	if (options->flags & ~HELLO_ALL_FLAGS)
		return error_set(
			&call->error, -EINVAL,
			"this tftd does not know the hello flags %#x; upgrade it, or restart it after an upgrade",
			options->flags & ~HELLO_ALL_FLAGS);
	if (!(options->flags & HELLO_LAYER))
		return 0;
	options->flags |= HELLO_OWN_CANVAS;
	return stack_check_name(options->layer.name, &call->error);
}

/* A canvas that is still good stays, with whatever is drawn on it, and no file is sent. */
static int give_own_canvas(struct call *call, bool resumed)
{
	struct screen *screen = &call->server->screen;
	struct canvas *canvas = &call->client->canvas;

	if (!call->surface)
		return error_set(&call->error, -ENOENT, "the layer has been removed");
	if (canvas->surface) {
		canvas_confirm(canvas);
	} else {
		call->answer.fd = canvas_renew(canvas, call->surface, screen->side, &call->error);
		if (call->answer.fd < 0)
			return call->answer.fd;
	}
	call->answer.body.welcome =
		(struct wire_welcome){ .store_id = stack_store_id(&screen->stack),
		                       .run = stack_run(&screen->stack),
		                       .resumed = resumed,
		                       .side = screen->side,
		                       .changed = call->surface->changed };
	if (call->layer)
		call->answer.body.welcome.layer = layer_get_settings(call->layer, monotonic_ns());
	call->answer.body_size = sizeof(struct wire_welcome);
	return 0;
}

static int give_canvas(struct call *call, uint32_t flags, bool resumed)
{
	if (flags & HELLO_OWN_CANVAS)
		return give_own_canvas(call, resumed);
	call->answer.fd =
		shared_canvas_open(&call->server->shared, &call->server->screen, &call->error);
	return MIN(call->answer.fd, 0);
}

static int welcome_drawer(struct call *call, const struct hello_options *options)
{
	struct server *server = call->server;
	bool resumed = options->store_id == stack_store_id(&server->screen.stack);
	bool made = false;
	int r;

	if (options->flags & HELLO_LAYER) {
		r = layers_open(call, options, &call->layer);
		if (r < 0)
			return r;
		made = r > 0;
		call->surface = &call->layer->surface;
	}
	r = give_canvas(call, options->flags, resumed && !made);
	if (r < 0 && made)
		layers_remove(server, call->layer);
	else if (r < 0 && call->layer)
		layers_release(server, call->layer->record->settings.id);
	if (r < 0)
		return r;

	/* A surface's record of changes starts with this run of tftd, or at its last resize. */
	if (resumed && !made &&
	    (options->run + 1 != stack_run(&server->screen.stack) || call->surface->serial > 1))
		call->answer.body.welcome.changed =
			(struct wire_rect){ 0, 0, call->surface->width, call->surface->height };

	call->client->layer_id = call->layer ? call->layer->record->settings.id : 0;
	server->shared.users += !(options->flags & HELLO_OWN_CANVAS);
	return 0;
}

int serve_hello(struct call *call)
{
	struct client *client = call->client;
	enum client_role role = call->body->hello.role;
	struct hello_options options;
	int r = check_greeting(call);

	if (r == 0 && role == ROLE_DRAW)
		r = call_check_may_get_file(call);
	if (r < 0)
		return r;
	if (client->greeted)
		return give_canvas(call, client->flags, true);
	r = read_options(call, &options);
	if (r == 0 && role == ROLE_DRAW)
		r = welcome_drawer(call, &options);
	if (r < 0)
		return r;

	/* After a restart, a listener may come before the connection that makes its layer again. */
	if (role == ROLE_LISTEN && (options.flags & HELLO_LAYER)) {
		client->layer_id = options.layer.id;
		memcpy(client->layer_name, options.layer.name, sizeof(client->layer_name));
	}
	client->greeted = true;
	client->role = role;
	client->flags = options.flags;
	if (role == ROLE_LISTEN && (options.flags & HELLO_BUTTONS))
		input_follow_listeners(call->server);
	return 0;
}

void hello_undo(struct server *server, struct client *client)
{
	reply_cancel_task(server, client);
	touch_mapping_forget(server, client);
	canvas_finish(&client->canvas);

	/* When the daemon stops, the clients' layers and canvases are kept for its next run. */
	if (server->stopping || !client->greeted)
		return;
	if (client->role == ROLE_LISTEN) {
		if (client->flags & HELLO_BUTTONS)
			input_follow_listeners(server);
		return;
	}
	simulate_release(server, client);
	server->shared.users -= !(client->flags & HELLO_OWN_CANVAS);
	shared_canvas_prune(&server->shared);
	layers_release(server, client->layer_id);
}
