#include "simulate.h"

#include <string.h>

#include "input.h"

static int check_simulated(struct call *call)
{
	if (!call->server->config->simulated)
		return error_set(
			&call->error, -EPERM,
			"the panel is a real one, so only its own touchscreen and buttons work it");
	return 0;
}

static void set_bit(uint32_t *bits, int index, bool value)
{
	*bits = (*bits & ~(1U << index)) | (uint32_t)value << index;
}

int serve_simulate_touch(struct call *call)
{
	const struct wire_event *event = &call->body->event;
	bool down = event->type != WIRE_EVENT_TOUCH_UP;
	int r = check_simulated(call);

	if (r == 0)
		r = touch_simulate(call->server->touch, event->point, down, event->x, event->y,
		                   &call->error);
	if (r == 0)
		set_bit(&call->client->simulated_fingers, event->point, down);
	return r;
}

int serve_simulate_button(struct call *call)
{
	const struct wire_button_event *event = &call->body->button;
	const struct button_settings *settings = &call->server->config->buttons;
	bool down = event->type != WIRE_EVENT_BUTTON_UP;
	char name[sizeof(event->name) + 1] = "";
	char names[ERROR_MAX];
	int r = check_simulated(call);
	int index;

	if (r < 0)
		return r;
	memcpy(name, event->name, sizeof(event->name));
	index = buttons_find(settings, name);
	if (index < 0) {
		buttons_list_names(settings, names, sizeof(names));
		return error_set(&call->error, -ENODEV,
		                 "no button is called \"%s\"; the board has %s", name,
		                 *names ? names : "none");
	}
	if (down != (call->client->simulated_buttons >> index & 1))
		input_deliver_button(call->server, index, down);
	set_bit(&call->client->simulated_buttons, index, down);
	return 0;
}

void simulate_release(struct server *server, struct client *client)
{
	for (int point = 0; point < FINGERS_MAX; point++)
		if (client->simulated_fingers >> point & 1)
			touch_simulate(server->touch, point, false, 0, 0, NULL);
	for (int index = 0; index < BUTTONS_MAX; index++)
		if (client->simulated_buttons >> index & 1)
			input_deliver_button(server, index, false);
}
