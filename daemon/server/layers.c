#include "layers.h"

#include <sys/syscall.h>

#include "lighting.h"
#include "log.h"
#include "nearest.h"
#include "touch_mapping.h"

#define EXPIRY_ACCURACY_US 10000

static const struct wire_event geometry_event = { .type = WIRE_EVENT_GEOMETRY };

static void schedule_expiry(struct server *server)
{
	const struct stack *stack = &server->screen.stack;
	uint64_t next_us = UINT64_MAX;

	for (size_t i = 0; i < stack->count; i++)
		if (stack->layers[i]->record->deadline_ns)
			next_us = MIN(next_us, DIV_ROUND_UP(stack->layers[i]->record->deadline_ns,
			                                    NS_PER_US));
	sd_event_source_set_time(server->expiry, next_us);
	sd_event_source_set_enabled(server->expiry, SD_EVENT_ONESHOT);
}

static void follow_stack(struct server *server)
{
	screen_restack(&server->screen);
	schedule_expiry(server);
	touch_mapping_update(server);
}

/* A notice relights a screen that is dark from idleness, or nobody would see it. */
static void light_notice(struct server *server, const struct layer *layer)
{
	if ((layer->record->settings.flags & (WIRE_LAYER_NOTICE | WIRE_LAYER_HIDDEN)) ==
	    WIRE_LAYER_NOTICE)
		lighting_wake(server);
}

static sd_event_source **owner_watch(struct server *server, const struct layer *layer)
{
	return &server->owners[layer - server->screen.stack.slots];
}

static void unwatch_owner(struct server *server, const struct layer *layer)
{
	sd_event_source **watch = owner_watch(server, layer);

	*watch = sd_event_source_disable_unref(*watch);
}

/* ---- Going ---- */

void layers_remove(struct server *server, struct layer *layer)
{
	struct wire_layer removed = layer->record->settings;

	log_debug("layer %08x \"%s\" goes", removed.id, removed.name);
	unwatch_owner(server, layer);
	stack_remove(&server->screen.stack, layer);
	follow_stack(server);
	reply_event(server, &removed, &geometry_event);
}

void layers_release(struct server *server, uint32_t id)
{
	struct layer *layer = stack_find_id(&server->screen.stack, id);
	const struct client *client;

	if (!layer || !layer_is_owned(layer))
		return;
	TAILQ_FOREACH (client, &server->clients.list, link)
		if (client->role == ROLE_DRAW && client->layer_id == id)
			return;
	layers_remove(server, layer);
}

void layers_note_present(struct server *server, const struct layer *layer)
{
	struct layer *splash = stack_find_name(&server->screen.stack, PROTOCOL_SPLASH_LAYER);

	server->drawn |= !splash || layer != splash;
	if (splash && server->drawn)
		layers_remove(server, splash);
}

static void remove_expired(struct server *server)
{
	const struct stack *stack = &server->screen.stack;
	uint64_t now_ns = monotonic_ns();

	for (size_t i = stack->count; i-- > 0;) {
		uint64_t deadline_ns = stack->layers[i]->record->deadline_ns;

		if (deadline_ns && deadline_ns <= now_ns)
			layers_remove(server, stack->layers[i]);
	}
	schedule_expiry(server);
}

static int on_expiry(UNUSED sd_event_source *source, UNUSED uint64_t now_us, void *server)
{
	remove_expired(server);
	return 0;
}

/* ---- After a restart ---- */

static int on_owner_exit(sd_event_source *source, UNUSED int fd, UNUSED uint32_t events, void *data)
{
	struct server *server = data;

	for (size_t i = 0; i < PROTOCOL_MAX_LAYERS; i++)
		if (server->owners[i] == source)
			layers_remove(server, &server->screen.stack.slots[i]);
	return 0;
}

/* After a restart, an idle owner may not reconnect for long. Until then its process is watched. */
static bool watch_owner(struct server *server, const struct layer *layer)
{
	sd_event_source **watch = owner_watch(server, layer);
	AUTO_CLOSE int fd = (int)syscall(SYS_pidfd_open, layer->record->owner_pid, 0);

	if (fd < 0 || sd_event_add_io(server->loop, watch, fd, EPOLLIN, on_owner_exit, server) < 0)
		return false;
	sd_event_source_set_io_fd_own(*watch, true);
	fd = -1;
	return true;
}

int layers_init(struct server *server)
{
	const struct stack *stack = &server->screen.stack;
	int r = sd_event_add_time(server->loop, &server->expiry, CLOCK_MONOTONIC, UINT64_MAX,
	                          EXPIRY_ACCURACY_US, on_expiry, server);

	if (r < 0)
		return r;
	remove_expired(server);
	for (size_t i = stack->count; i-- > 0;)
		if (layer_is_owned(stack->layers[i]) && !watch_owner(server, stack->layers[i]))
			layers_remove(server, stack->layers[i]);
	return 0;
}

void layers_finish(struct server *server)
{
	for (size_t i = 0; i < PROTOCOL_MAX_LAYERS; i++)
		server->owners[i] = sd_event_source_disable_unref(server->owners[i]);
	server->expiry = sd_event_source_disable_unref(server->expiry);
}

/* ---- Coming and changing ---- */

static bool is_notice(const struct wire_layer *settings)
{
	return settings->flags & WIRE_LAYER_NOTICE;
}

static void make_room(struct server *server, const struct layer *replaced,
                      const struct wire_layer *settings)
{
	struct layer *notice;

	while ((notice = stack_find_notice_to_evict(&server->screen.stack, replaced, settings)))
		layers_remove(server, notice);
}

static int add(struct call *call, const struct wire_layer *settings, struct layer **layer)
{
	struct server *server = call->server;
	int r;

	make_room(server, NULL, settings);
	r = stack_add(&server->screen.stack, settings, monotonic_ns(), layer, &call->error);
	if (r < 0)
		return r;
	(*layer)->record->owner_pid = call->client->pid;
	log_debug("layer %08x \"%s\" comes", (*layer)->record->settings.id, settings->name);
	follow_stack(server);
	light_notice(server, *layer);
	return 1;
}

static int change(struct call *call, struct layer *layer, const struct wire_layer *settings)
{
	struct server *server = call->server;
	uint32_t serial = layer->surface.serial;
	int r;

	make_room(server, layer, settings);
	r = stack_change(&server->screen.stack, layer, settings, monotonic_ns(), &call->error);
	if (r < 0)
		return r;
	follow_stack(server);
	light_notice(server, layer);
	if (layer->surface.serial != serial)
		reply_event(server, &layer->record->settings, &geometry_event);
	return 0;
}

static int explain_absence(const struct stack *stack, const char *name, struct error *error)
{
	struct nearest nearest = { .word = name };

	for (size_t i = 0; i < stack->count; i++)
		if (*stack->layers[i]->record->settings.name)
			nearest_consider(&nearest, stack->layers[i]->record->settings.name);
	return error_set(error, -ENOENT, "there is no layer \"%s\"%s", name,
	                 nearest_hint(&nearest, "; 'ili-cli layer add' makes one"));
}

/*
 * For a client that reconnects. If systemd kept the layers and this one is not among them, it was
 * removed on purpose, unless it ended only because its connection did.
 */
static int reopen(struct call *call, const struct hello_options *options, struct layer **layer)
{
	const struct stack *stack = &call->server->screen.stack;
	const struct wire_layer *settings = &options->layer;
	bool same_store = options->store_id == stack_store_id(stack);

	*layer = stack_find_id(stack, settings->id) ?: stack_find_name(stack, settings->name);
	/* A notice that has lost its name to a newer notice, or to a layer, stays gone. */
	if (*layer && is_notice(settings) && (*layer)->record->settings.id != settings->id)
		return error_set(&call->error, -ENOENT, "the layer has been removed");
	if (*layer) {
		unwatch_owner(call->server, *layer);
		(*layer)->record->owner_pid = call->client->pid;
		return 0;
	}
	if (same_store &&
	    (*settings->name || settings->lifetime_ms || (settings->flags & WIRE_LAYER_DISMISS)))
		return error_set(&call->error, -ENOENT, "the layer has been removed");
	return add(call, settings, layer);
}

/* For a hello that gives new settings under the name of a layer that exists. */
static int replace(struct call *call, const struct wire_layer *settings, struct layer **layer)
{
	bool was_notice = is_notice(&(*layer)->record->settings);
	int r;

	if (is_notice(settings) && !was_notice)
		return error_set(&call->error, -EEXIST,
		                 "\"%s\" is the name of a layer, so a notice needs another",
		                 settings->name);
	r = change(call, *layer, settings);
	if (r < 0 || !was_notice)
		return r;

	/* The old card stays until the new one is presented, but its sender may no longer draw. */
	if (is_notice(settings)) {
		stack_renumber(&call->server->screen.stack, *layer);
		return 0;
	}
	layers_remove(call->server, *layer);
	return add(call, settings, layer);
}

int layers_open(struct call *call, const struct hello_options *options, struct layer **layer)
{
	const struct stack *stack = &call->server->screen.stack;
	const struct wire_layer *settings = &options->layer;
	const struct wire_rect *box = &settings->box;
	bool as_it_is = *settings->name && !box->x && !box->y && !box->width && !box->height;

	if (options->store_id)
		return reopen(call, options, layer);
	*layer = stack_find_name(stack, settings->name);
	if (as_it_is)
		return *layer ? 0 : explain_absence(stack, settings->name, &call->error);
	return *layer ? replace(call, settings, layer) : add(call, settings, layer);
}

/* ---- Requests ---- */

int serve_get_layer(struct call *call)
{
	call->answer.body.layer = layer_get_settings(call->layer, monotonic_ns());
	call->answer.body_size = sizeof(call->answer.body.layer);
	return 0;
}

int serve_set_layer(struct call *call)
{
	int r = change(call, call->layer, &call->body->layer);

	return r < 0 ? r : serve_get_layer(call);
}

int serve_remove_layer(struct call *call)
{
	layers_remove(call->server, call->layer);
	return 0;
}

static void list_layer(const struct server *server, const struct layer *layer,
                       struct report *report)
{
	struct wire_layer settings = layer_get_settings(layer, monotonic_ns());

	report_text(report, "name", "%s", settings.name);
	report_integer(report, "x", settings.box.x);
	report_integer(report, "y", settings.box.y);
	report_integer(report, "width", settings.box.width);
	report_integer(report, "height", settings.box.height);
	report_integer(report, "z", settings.z);
	report_integer(report, "opacity", 100 - settings.transparency);
	report_boolean(report, "hidden", settings.flags & WIRE_LAYER_HIDDEN);
	report_boolean(report, "touch",
	               (settings.flags & (WIRE_LAYER_TOUCH | WIRE_LAYER_DISMISS)) ||
	                       reply_has_touch_listener(server, &settings));
	report_boolean(report, "notice", settings.flags & WIRE_LAYER_NOTICE);
	if (settings.flags & WIRE_LAYER_COLOR_KEY)
		report_text(report, "transparent", "0x%04X", settings.color_key);
	if (settings.lifetime_ms)
		report_decimal(report, "seconds_left", settings.lifetime_ms / 1e3);
	if (layer_is_owned(layer))
		report_integer(report, "owner", layer->record->owner_pid);
}

int serve_list_layers(struct call *call)
{
	const struct stack *stack = &call->server->screen.stack;

	for (size_t i = 0; i < stack->count; i++)
		list_layer(call->server, stack->layers[i], call->answer.report);
	return 0;
}
