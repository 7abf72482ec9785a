#include "lighting.h"

#include "backlight/backlight.h"
#include "log.h"

#define IDLE_ACCURACY_US 100000

struct backlight_task {
	struct task task;
	int before, wanted;
};

static const struct backlight_settings *settings_of(const struct server *server)
{
	return &server->config->module.backlight;
}

/* ---- A backlight on the touch chip ---- */

static void switch_touch_gpio(struct server *server)
{
	const struct backlight_settings *settings = settings_of(server);
	bool lit = !screen_is_dark(&server->screen);

	if (settings->touch_gpio != GPIO_NONE)
		touch_set_gpio(server->touch, settings->touch_gpio, lit != settings->active_low);
}

static void finish_repaint(UNUSED struct task *task, struct server *server)
{
	if (--server->awaited_repaints == 0)
		switch_touch_gpio(server);
}

/*
 * The refresh thread switches every other backlight, but only the touch chip's thread can reach
 * this one. It goes out at once, and comes on when the refresh thread has sent the picture.
 */
static void update_touch_gpio(struct server *server)
{
	struct task *task = NULL;

	if (settings_of(server)->touch_gpio != GPIO_NONE && !screen_is_dark(&server->screen))
		task = task_create(sizeof(*task), JOB_WAIT, NULL);
	if (!task) {
		switch_touch_gpio(server);
		return;
	}
	task->finish = finish_repaint;
	server->awaited_repaints++;
	refresh_submit(server->refresh, &task->job);
}

static void set_state(struct server *server, struct output_state state)
{
	screen_set_state(&server->screen, state);
	update_touch_gpio(server);
}

/* ---- Idleness ---- */

static void set_idle(struct server *server, bool is_idle)
{
	screen_set_idle(&server->screen, is_idle);
	update_touch_gpio(server);
}

bool lighting_wake(struct server *server)
{
	bool was_idle = server->screen.is_idle;

	if (!server->idle)
		return false;
	sd_event_source_set_time(
		server->idle,
		(monotonic_ns() + settings_of(server)->idle_seconds * NS_PER_SECOND) / NS_PER_US);
	sd_event_source_set_enabled(server->idle, SD_EVENT_ONESHOT);
	if (was_idle)
		set_idle(server, false);
	return was_idle;
}

/* A resting finger or a held button sends nothing, and its release starts the time again. */
static int on_idle(UNUSED sd_event_source *source, UNUSED uint64_t now_us, void *data)
{
	struct server *server = data;

	if (server->buttons_down)
		return 0;
	for (size_t i = 0; i < FINGERS_MAX; i++)
		if (server->fingers[i].down)
			return 0;
	log_debug("the screen goes dark, as nobody has touched it");
	set_idle(server, true);
	return 0;
}

int lighting_init(struct server *server)
{
	const struct backlight_settings *settings = settings_of(server);
	int r;

	switch_touch_gpio(server);
	if (!settings->idle_seconds)
		return 0;
	if (server->config->touch.type == TOUCH_NONE)
		log_info(
			"with no touch screen, only a button that is in use, 'ili-cli backlight', 'power on' or 'notify' ends the darkness of backlight.idle_seconds");
	r = sd_event_add_time(server->loop, &server->idle, CLOCK_MONOTONIC, UINT64_MAX,
	                      IDLE_ACCURACY_US, on_idle, server);
	if (r >= 0)
		lighting_wake(server);
	return MIN(r, 0);
}

void lighting_finish(struct server *server)
{
	server->idle = sd_event_source_disable_unref(server->idle);
}

void lighting_prepare_exit(struct server *server, bool machine_stops)
{
	enum on_exit choice = server->config->module.panel.on_exit;

	if (choice == ON_EXIT_DARK || (choice == ON_EXIT_AUTO && machine_stops)) {
		screen_shut_down(&server->screen);
		update_touch_gpio(server);
	}
}

/* ---- Requests ---- */

int serve_power(struct call *call)
{
	struct output_state state = screen_get_state(&call->server->screen);

	state.power = call->body->value != 0;
	set_state(call->server, state);
	lighting_wake(call->server);
	return call_defer(call, task_create(sizeof(struct task), JOB_WAIT, NULL));
}

/* A brightness that the backlight has refused is not kept. */
static void finish_backlight(struct task *task, struct server *server)
{
	const struct backlight_task *change = (struct backlight_task *)task;
	struct output_state state = screen_get_state(&server->screen);

	if (task->job.status == 0 || server->stopping || state.brightness != change->wanted ||
	    !refresh_get_status(server->refresh).light_error)
		return;
	state.brightness = change->before;
	set_state(server, state);
}

int serve_backlight(struct call *call)
{
	struct output_state state = screen_get_state(&call->server->screen);
	int percent = call->body->value;
	struct backlight_task *change;

	if (percent < 0 || percent > 100)
		return error_set(&call->error, -EINVAL, "a brightness is 0 to 100 percent, not %d",
		                 percent);
	change = task_create(sizeof(*change), JOB_WAIT_FOR_LIGHT, NULL);
	if (!change)
		return error_no_memory(&call->error);
	change->task.finish = finish_backlight;
	change->before = state.brightness;
	change->wanted = percent;

	state.brightness = percent;
	set_state(call->server, state);
	lighting_wake(call->server);
	return call_defer(call, &change->task);
}
