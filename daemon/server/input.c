#include "input.h"

#include <assert.h>

#include "io/input_device.h"
#include "layers.h"
#include "lighting.h"
#include "rect.h"
#include "touch/calibration.h"
#include "touch_mapping.h"

struct calibration_task {
	struct task task;
	const char *path; /* in the configuration, which never changes */
	struct calibration calibration;
};

/* ---- Fingers ---- */

/* The topmost layer under the finger that wants it. */
static struct layer *find_taker(const struct server *server, const struct wire_event *event)
{
	const struct stack *stack = &server->screen.stack;

	for (size_t i = stack->count; i-- > 0;) {
		const struct wire_layer *settings = &stack->layers[i]->record->settings;

		if ((settings->flags & WIRE_LAYER_HIDDEN) ||
		    !rect_holds(settings->box, event->x, event->y))
			continue;
		if ((settings->flags & (WIRE_LAYER_TOUCH | WIRE_LAYER_DISMISS)) ||
		    reply_has_touch_listener(server, settings))
			return stack->layers[i];
	}
	return NULL;
}

static void send_to_layer(struct server *server, struct finger *finger, struct wire_event event)
{
	struct layer *layer = stack_find_id(&server->screen.stack, finger->layer.id);

	if (layer)
		finger->layer = layer->record->settings;
	event.x -= finger->layer.box.x;
	event.y -= finger->layer.box.y;
	reply_event(server, &finger->layer, &event);
	if (layer && event.type == WIRE_EVENT_TOUCH_UP &&
	    (finger->layer.flags & WIRE_LAYER_DISMISS))
		layers_remove(server, layer);
}

static void on_touch(const struct wire_event *event, void *data)
{
	struct server *server = data;
	struct finger *finger = &server->fingers[event->point];
	bool wakes = lighting_wake(server);

	assert(event->point >= 0 && event->point < FINGERS_MAX);
	if (event->type == WIRE_EVENT_TOUCH_DOWN) {
		const struct layer *layer = find_taker(server, event);

		/* Whoever touches a dark screen cannot see what they would press. */
		if (wakes)
			*finger = (struct finger){ .target = TO_NOBODY };
		else if (layer)
			*finger = (struct finger){ .target = TO_LAYER,
				                   .layer = layer->record->settings };
		else
			*finger = (struct finger){ .target = TO_SCREEN };

		/* A finger that rests on the glass is first seen before touch_create() returns. */
		if (finger->target != TO_SCREEN && server->touch)
			touch_claim(server->touch, event->point);
	}
	finger->down = event->type != WIRE_EVENT_TOUCH_UP;

	if (finger->target == TO_LAYER)
		send_to_layer(server, finger, *event);
	else if (finger->target == TO_SCREEN)
		reply_event(server, NULL, event);
}

static struct touch_screen touch_screen_of(const struct server *server)
{
	const struct screen *screen = &server->screen;

	return (struct touch_screen){ .width = screen->base.width,
		                      .height = screen->base.height,
		                      .rotation = screen_get_state(screen).rotation,
		                      .mirror = server->config->module.panel.mirror };
}

void input_follow_screen(struct server *server)
{
	touch_set_screen(server->touch, touch_screen_of(server));

	/* A mapping on the screen itself is for a picture that its client now has to draw again. */
	if (server->mapper && !(server->mapper->flags & HELLO_LAYER))
		server->mapping = (struct wire_mapping){ 0 };
	touch_mapping_update(server);
}

/* ---- Buttons ---- */

bool input_deliver_button(struct server *server, int index, bool down)
{
	server->buttons_down = (server->buttons_down & ~(1U << index)) | (uint32_t)down << index;

	/* Whoever presses a button in the dark cannot see what it would do. */
	if (lighting_wake(server) && down)
		return false;
	reply_button_event(server, index, down);
	return true;
}

static bool on_button(int index, bool down, void *server)
{
	return input_deliver_button(server, index, down);
}

static int open_buttons(struct server *server)
{
	const struct buttons_options options = {
		.loop = server->loop,
		.host = server->host,
		.gpio_chip = server->config->module.bus.chip,
		.settings = &server->config->buttons,
		.uinput_path = UINPUT_PATH,
		.handler = on_button,
		.data = server,
	};

	return buttons_create(&options, &server->buttons);
}

void input_follow_listeners(struct server *server)
{
	buttons_set_listening(server->buttons, reply_has_listener(server, HELLO_BUTTONS));
}

int input_init(struct server *server)
{
	const struct config *config = server->config;
	int r = touch_create(server->loop, server->host, config->module.bus.chip, &config->touch,
	                     touch_screen_of(server), on_touch, server, &server->touch);

	return r < 0 ? r : open_buttons(server);
}

/* ---- Calibration ---- */

static int save_calibration(struct job *job, UNUSED struct panel *panel)
{
	const struct calibration_task *task = (struct calibration_task *)job;

	return calibration_save(task->path, &task->calibration, &job->error);
}

static void adopt_calibration(struct task *task, struct server *server)
{
	if (task->job.status == 0)
		touch_adopt(server->touch, &((struct calibration_task *)task)->calibration);
}

static int32_t shifted(int32_t coordinate, int32_t by)
{
	return (int32_t)CLAMP((int64_t)coordinate + by, INT32_MIN, INT32_MAX);
}

int serve_calibrate(struct call *call)
{
	struct wire_sample samples[PROTOCOL_MAX_SAMPLES];
	struct calibration fitted;
	struct calibration_task *task;
	int r;

	for (size_t i = 0; i < call->count; i++) {
		samples[i] = call->body->samples[i];
		if (call->layer) {
			samples[i].x = shifted(samples[i].x, call->layer->record->settings.box.x);
			samples[i].y = shifted(samples[i].y, call->layer->record->settings.box.y);
		}
	}
	r = touch_fit(call->server->touch, samples, call->count, &fitted, call->answer.report,
	              &call->error);
	if (r < 0)
		return r;

	task = task_create(sizeof(*task), JOB_WAIT, save_calibration);
	if (!task)
		return error_no_memory(&call->error);
	task->task.on_worker = true;
	task->task.finish = adopt_calibration;
	task->path = call->server->config->touch.calibration;
	task->calibration = fitted;
	return call_defer(call, &task->task);
}
